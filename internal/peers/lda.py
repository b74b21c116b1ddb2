"""Writes models/lda/testdata/peers.json: generated tables, with the answers of scikit-learn and R's MASS.

Run it from the top folder, with Debian's python3-sklearn and r-cran-mass:

    /usr/bin/python3 internal/peers/lda.py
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
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

Array = NDArray[np.float64]

LATER_ROWS = 15


class Table(NamedTuple):
    name: str
    x: Array
    labels: NDArray[np.int64]
    weights: list[float]
    later: Array

    def priors(self) -> Array:
        weighted = np.bincount(self.labels) * self.weights
        return weighted / weighted.sum()


class Answer(TypedDict):
    peer: str
    dimensions: int  # 0 for all
    probabilities: list[float]  # of the later rows, row by row


def generate(name: str, inputs: int, counts: list[int], weights: list[float], seed: int) -> Table:
    """Returns overlapping classes, with correlated inputs on unlike scales."""
    random = np.random.default_rng(seed)
    means = random.normal(0, 0.9, (len(counts), inputs))
    mixture = (np.eye(inputs) + random.normal(0, 0.4, (inputs, inputs))) * np.geomspace(0.3, 50, inputs)
    labels = random.permutation(np.repeat(np.arange(len(counts)), counts))
    drawn = np.r_[labels, random.integers(len(counts), size=LATER_ROWS)]
    x = ((means[drawn] + random.normal(size=(len(drawn), inputs))) @ mixture + 20).round(2)
    return Table(name, x[: len(labels)], labels, weights, x[len(labels) :])


def answer(peer: str, dimensions: int, probabilities: Array) -> Answer:
    return Answer(peer=peer, dimensions=dimensions, probabilities=probabilities.ravel().round(11).tolist())


def scikit_learn(table: Table) -> Answer:
    """scikit-learn classifies in all dimensions, whatever n_components is."""
    model = LinearDiscriminantAnalysis(priors=table.priors()).fit(table.x, table.labels)
    return answer(f"scikit-learn {sklearn.__version__}", 0, model.predict_proba(table.later))


def mass(table: Table) -> Iterator[Answer]:
    with tempfile.TemporaryDirectory() as folder:
        training, later = Path(folder, "training.txt"), Path(folder, "later.txt")
        np.savetxt(training, np.column_stack([table.labels, table.x]))
        np.savetxt(later, table.later)
        for dimensions in range(1, min(len(table.weights) - 1, table.x.shape[1]) + 1):
            arguments = [Path(__file__).with_suffix(".R"), training, later, dimensions, *table.priors()]
            peer, line = subprocess.check_output(["Rscript", *map(str, arguments)], text=True).splitlines()
            yield answer(peer, dimensions, np.array(line.split(), dtype=float))


def main() -> None:
    cases = []
    for table in [
        generate("two classes", 3, [25, 15], [1, 1], seed=1),
        generate("five unequal classes", 6, [40, 25, 15, 12, 5], [1, 1, 1, 1, 1], seed=2),
        generate("weighted classes", 4, [30, 20, 12, 6], [1, 0.5, 2, 6], seed=3),
        generate("more classes than inputs", 2, [12, 10, 9, 9, 8], [1, 1, 1, 1, 1], seed=4),
    ]:
        case = {
            "name": table.name,
            "x": table.x.ravel().tolist(),
            "labels": table.labels.tolist(),
            "weights": table.weights,
            "later": table.later.tolist(),
            "answers": [scikit_learn(table), *mass(table)],
        }
        cases.append(json.dumps(case, separators=(",", ":")))
    Path("models/lda/testdata/peers.json").write_text("[\n" + ",\n".join(cases) + "\n]\n")


if __name__ == "__main__":
    main()
