"""mlp.py NEURONS RMSE

Times the fewest iterations of L-BFGS that come within 2 % of that validation error.
The search for them, and for the best decay and threads, is not timed.
"""

import sys
import warnings

from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor
from threadpoolctl import threadpool_limits

from exchange import CORES, SKLEARN, Result, measure, rmse, single_split

USUAL, MOST = 200, 1600  # iterations
DECAYS = [1e-4, 1e-2, 1]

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


def main() -> None:
    with threadpool_limits(1):
        decay = min(DECAYS, key=lambda decay: error(fit(USUAL, decay, 1)))
    threads = min([1, CORES], key=lambda threads: attempt(10, decay, threads).seconds)
    usual = attempt(USUAL, decay, threads)
    print(f"    {SKLEARN} with its usual {USUAL} iterations: {usual.seconds:.3g} s, {usual.score:.5g}", file=sys.stderr)
    too_few, enough, result = 0, USUAL, usual
    while result.score > goal and enough < MOST:
        too_few, enough = enough, 2 * enough
        result = attempt(enough, decay, threads)
    while enough - too_few > max(1, enough / 10):
        middle = (too_few + enough) // 2
        if (shorter := attempt(middle, decay, threads)).score <= goal:
            enough, result = middle, shorter
        else:
            too_few = middle
    result.report(f"{SKLEARN}, {enough} iterations")


main()
