"""Writes models/forest/testdata/peers.json: the accuracy of ranger and scikit-learn on generated tables.

Run it from the top folder, with Debian's python3-sklearn and r-cran-ranger:

    /usr/bin/python3 -B internal/peers/forest.py
"""

import json
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import sklearn
from sklearn.ensemble import RandomForestClassifier, RandomForestRegressor

from svmforest_tables import Array, Shape, Table, run, tables

SEEDS = 3


class Settings(NamedTuple):
    classifies: bool
    trees: int
    mtry: int
    minLeaf: int


class Result(NamedTuple):
    peer: str
    score: float  # accuracy or RMSE


def score(later: Table, s: Settings, answers: Array) -> float:
    return later.accuracy(answers) if s.classifies else later.rmse(answers)


def scikit_learn(training: Table, later: Table, s: Settings, seed: int) -> Result:
    kind = RandomForestClassifier if s.classifies else RandomForestRegressor
    model = kind(s.trees, max_features=s.mtry, min_samples_leaf=s.minLeaf, random_state=seed)
    model.fit(training.x, training.labels if s.classifies else training.y)
    return Result(f"scikit-learn {sklearn.__version__}", score(later, s, model.predict(later.x)))


def ranger(training: Table, later: Table, s: Settings, seed: int) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        table, rows = Path(folder, "table.txt"), Path(folder, "later.txt")
        np.savetxt(table, np.column_stack([training.labels if s.classifies else training.y, training.x]))
        np.savetxt(rows, later.x)
        kind = "classes" if s.classifies else "numbers"
        peer, *answers = run("Rscript", Path(__file__).with_suffix(".R"), table, rows, kind, *s[1:], seed)
    return Result(peer, score(later, s, np.array(answers, dtype=float)))


def case(shape: Shape, s: Settings) -> str:
    training, later = tables(shape)
    runs = [[fit(training, later, s, seed + 1) for seed in range(SEEDS)] for fit in (ranger, scikit_learn)]
    scores = {results[0].peer: round(float(np.mean([r.score for r in results])), 4) for results in runs}
    return json.dumps({"shape": shape, **s._asdict(), "seeds": SEEDS, "scores": scores})


def write() -> None:
    narrow, wide = Shape(rows=1000, later=2000, inputs=9), Shape(rows=200, later=2000, inputs=60)
    cases = [
        case(narrow, Settings(False, 100, 3, 2)),
        case(narrow, Settings(False, 100, 6, 1)),
        case(wide, Settings(False, 100, 20, 1)),
        case(narrow, Settings(True, 500, 3, 1)),
        case(wide, Settings(True, 500, 7, 1)),
    ]
    Path("models/forest/testdata/peers.json").write_text("[\n" + ",\n".join(cases) + "\n]\n")


if __name__ == "__main__":
    write()
