"""Writes models/mlp/testdata/peers.json: scikit-learn's errors on the problems of the MLP's tests.

Run it from the top folder, with Debian's python3-sklearn:

    OPENBLAS_NUM_THREADS=1 /usr/bin/python3 internal/peers/mlp.py
"""

import json
import subprocess
import tempfile
import warnings
from itertools import groupby
from pathlib import Path
from typing import NamedTuple, TypedDict

import numpy as np
import sklearn
from numpy.typing import NDArray
from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import GridSearchCV
from sklearn.neural_network import MLPRegressor
from sklearn.preprocessing import StandardScaler

# On 80 rows the error turns sharply with the decay, so whole powers of ten would be too coarse.
GRID = {"alpha": [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30], "max_iter": [1000]}


class Draw(TypedDict):
    Name: str
    Neurons: int
    X: list[float]
    Y: list[float]
    LaterX: list[float]
    LaterY: list[float]


class Result(NamedTuple):
    target_mean: float
    default_nmse: float
    tuned_nmse: float


def generated_draws() -> list[Draw]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "inputs.json")
        subprocess.run(["go", "test", "./models/mlp", "-count=1", f"-inputs={path}"], check=True)
        draws: list[Draw] = json.loads(path.read_text())
        return draws


def evaluate(draw: Draw, seed: int) -> Result:
    y, later_y = np.array(draw["Y"]), np.array(draw["LaterY"])
    scaler = StandardScaler()
    x = scaler.fit_transform(np.reshape(draw["X"], (len(y), -1)))
    later_x = scaler.transform(np.reshape(draw["LaterX"], (len(later_y), -1)))
    target = (y - y.mean()) / y.std()

    def nmse(scaled: NDArray[np.float64]) -> float:
        return float(np.mean((y.mean() + y.std() * scaled - later_y) ** 2) / later_y.var())

    network = MLPRegressor((draw["Neurons"],), activation="tanh", solver="lbfgs", random_state=seed)
    network.fit(x, target)
    tuned = GridSearchCV(network, GRID, cv=5, scoring="neg_mean_squared_error").fit(x, target)
    return Result(y.mean(), nmse(network.predict(later_x)), nmse(tuned.predict(later_x)))


def main() -> None:
    warnings.simplefilter("ignore", ConvergenceWarning)
    problems: dict[str, dict[str, float]] = {}
    for name, draws in groupby(generated_draws(), lambda draw: draw["Name"]):
        mean = Result(*np.mean([evaluate(draw, seed) for seed, draw in enumerate(draws)], axis=0))
        print(f"{name:17} NMSE {mean.default_nmse:.4f}, tuned {mean.tuned_nmse:.4f}", flush=True)
        problems[name] = {
            "target_mean": round(mean.target_mean, 10),
            "default_nmse": round(mean.default_nmse, 6),
            "tuned_nmse": round(mean.tuned_nmse, 6),
        }
    answers = {"peer": f"scikit-learn {sklearn.__version__}", "problems": problems}
    Path("models/mlp/testdata/peers.json").write_text(json.dumps(answers, indent=1) + "\n")


if __name__ == "__main__":
    main()
