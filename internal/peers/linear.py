"""Writes models/linear/testdata/peers.json: generated tables, with the answers of scikit-learn and R's pls.

Run it from the top folder, with Debian's python3-sklearn and r-cran-pls:

    /usr/bin/python3 internal/peers/linear.py
"""

import json
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, TypedDict

import numpy as np
import sklearn
from numpy.typing import NDArray
from sklearn.cross_decomposition import PLSRegression
from sklearn.linear_model import LinearRegression, Ridge

Array = NDArray[np.float64]

COMPONENTS = 6
LAMBDAS = [1e-5, 0.01, 3.0]
SKLEARN = f"scikit-learn {sklearn.__version__}"


class Table(NamedTuple):
    name: str
    x: Array
    y: Array


class Answer(TypedDict):
    peer: str
    method: str
    setting: float
    values: list[float]  # the intercept and the coefficients, or each input's VIP


def spectra(random: np.random.Generator, rows: int, inputs: int) -> tuple[Array, Array]:
    """Returns mixtures of four overlapping bands, and a target that depends on two of them."""
    bands = np.exp(-(((np.linspace(0, 1, inputs) - np.linspace(0.1, 0.9, 4)[:, None]) / 0.3) ** 2))
    amounts = random.uniform(1, 20, (rows, 4))
    x = amounts @ bands + random.normal(0, 0.05, (rows, inputs))
    return x.round(3), (amounts @ [9, 0, 4, 0] + random.normal(0, 3, rows)).round(2)


def tables() -> Iterator[Table]:
    random = np.random.default_rng(1)
    probes = (random.normal(size=(40, 6)) * [50, 0.2, 100, 0.8, 30, 2] + [130, 7.4, 400, 8, 55, 3]).round(2)
    y = (probes @ [-0.5, 40, 0.3, 6, 1.5, 0] + random.normal(0, 15, 40)).round(1)
    yield Table("probes", probes, y)
    yield Table("constant and duplicate columns", np.column_stack([probes, np.full(40, 4.0), probes[:, 0]]), y)
    yield Table("more rows than one block", *spectra(random, 270, 7))
    yield Table("more inputs than rows", *spectra(random, 14, 30))


def answer(peer: str, method: str, setting: float, values: Array) -> Answer:
    return Answer(peer=peer, method=method, setting=setting, values=[float(f"{v:.12g}") for v in values])


def plane(model: LinearRegression | Ridge | PLSRegression) -> Array:
    """Returns the intercept and the coefficients, whose layout in PLSRegression depends on the version."""
    inputs = model.n_features_in_
    at = model.predict(np.vstack([np.zeros(inputs), np.eye(inputs)])).ravel()
    return np.r_[at[0], at[1:] - at[0]]


def scikit_learn(table: Table) -> Iterator[Answer]:
    _, x, y = table
    if len(y) > x.shape[1]:
        yield answer(SKLEARN, "mlr", 0, plane(LinearRegression().fit(x, y)))
    else:
        # LinearRegression takes the rounding left by centring for one more direction, and misses the shortest solution.
        shortest = np.linalg.pinv(x - x.mean(axis=0), 1e-10) @ (y - y.mean())
        yield answer(f"NumPy {np.__version__}", "mlr", 0, np.r_[y.mean() - x.mean(axis=0) @ shortest, shortest])
    for penalty in LAMBDAS:
        yield answer(SKLEARN, "ridge", penalty, plane(Ridge(alpha=penalty * len(y), solver="svd").fit(x, y)))
    for components in range(1, COMPONENTS + 1):
        pls = PLSRegression(components, scale=False).fit(x, y)
        yield answer(SKLEARN, "pls", components, plane(pls))
        explained = pls.y_loadings_[0] ** 2 * (pls.x_scores_**2).sum(axis=0)
        yield answer(SKLEARN, "vip", components, np.sqrt(x.shape[1] * pls.x_weights_**2 @ explained / explained.sum()))


def r(table: Table) -> Iterator[Answer]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.txt")
        np.savetxt(path, np.column_stack([table.y, table.x]))
        command = ["Rscript", str(Path(__file__).with_suffix(".R")), str(path), str(COMPONENTS)]
        peer, *lines = subprocess.check_output(command, text=True).splitlines()
    for components, line in enumerate(lines, start=1):
        yield answer(peer, "pls", components, np.array(line.split(), dtype=float))


def main() -> None:
    cases = [
        json.dumps({"name": t.name, "x": t.x.ravel().tolist(), "y": t.y.tolist(), "answers": [*scikit_learn(t), *r(t)]}, separators=(",", ":"))
        for t in tables()
    ]
    Path("models/linear/testdata/peers.json").write_text("[\n" + ",\n".join(cases) + "\n]\n")


if __name__ == "__main__":
    main()
