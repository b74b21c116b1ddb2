"""mlp.py NEURONS RMSE

Times the fewest iterations of L-BFGS that come within 2 % of that validation error, with the
decay that needs fewest. The search for them, and for the best number of threads, is not timed.
"""

import sys
import warnings

from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor
from threadpoolctl import threadpool_limits

from exchange import CORES, SKLEARN, Result, measure, rmse, single_split

USUAL, MOST = 200, 1600  # iterations
DECAYS = [1e-4, 1e-2, 0.1, 1, 10]

warnings.simplefilter("ignore", ConvergenceWarning)
neurons, goal = int(sys.argv[1]), 1.02 * float(sys.argv[2])
x, y, later_x, later_y = single_split()
target = (y - y.mean()) / y.std()


def fit(iterations: int, decay: float, seed: int) -> MLPRegressor:
    network = MLPRegressor((neurons,), "tanh", solver="lbfgs", alpha=decay, max_iter=iterations, tol=0, random_state=seed)
    return network.fit(x, target)


def error(network: MLPRegressor) -> float:
    return rmse(y.mean() + y.std() * network.predict(later_x), later_y)


def attempt(iterations: int, decay: float, threads: int) -> Result:
    with threadpool_limits(threads):
        return measure(lambda seed: fit(iterations, decay, seed), error)


def fewest_iterations(decay: float, threads: int, most: int) -> tuple[int, Result]:
    """Returns the result of the most iterations where none are enough."""
    too_few, enough = 0, min(USUAL, most)
    result = attempt(enough, decay, threads)
    while result.score > goal and enough < most:
        too_few, enough = enough, min(2 * enough, most)
        result = attempt(enough, decay, threads)
    while result.score <= goal and enough - too_few > max(1, enough / 10):
        middle = (too_few + enough) // 2
        if (shorter := attempt(middle, decay, threads)).score <= goal:
            enough, result = middle, shorter
        else:
            too_few = middle
    return enough, result


def main() -> None:
    with threadpool_limits(1):
        decay, *others = sorted(DECAYS, key=lambda decay: error(fit(USUAL, decay, 1)))
    threads = min([1, CORES], key=lambda threads: attempt(10, decay, threads).seconds)
    usual = attempt(USUAL, decay, threads)
    print(f"    {SKLEARN} with its usual {USUAL} iterations: {usual.seconds:.3g} s, {usual.score:.5g}", file=sys.stderr)
    iterations, result = fewest_iterations(decay, threads, MOST)
    for other in others:  # the decay that ends best need not be the first to reach the goal
        fewer, sooner = fewest_iterations(other, threads, iterations)
        if sooner.score <= goal and (fewer < iterations or result.score > goal):
            decay, iterations, result = other, fewer, sooner
    result.report(f"{SKLEARN}, {iterations} iterations, decay {decay:g}")


main()
