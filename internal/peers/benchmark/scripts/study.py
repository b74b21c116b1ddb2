"""The reference study in scikit-learn: the grids of job.toml on the same folds, then the same runs, then the test period.

All fits of a stage share one queue, so that no core waits. PLS and LDA fit once for their whole grid.
"""

import itertools
import json
import math
import statistics
import sys
import time
import tomllib
import warnings
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import numpy as np
from sklearn.exceptions import ConvergenceWarning

from exchange import SKLEARN, Array, Result, Split, matrix, rmse, splits
from learners import CLASSIFIERS, REGRESSORS, Point
from pool import workers


class Case:
    def __init__(self, target: str, inputs: str, classes: list[float], ours: dict[str, float]) -> None:
        self.classes, self.ours = classes, ours
        self.x, self.y = matrix(f"{target}.{inputs}"), matrix(f"{target}.y")[:, 0]
        self.splits = {stage: splits(f"{target}.{stage}") for stage in ("folds", "runs", "test")}


class Candidate(NamedTuple):
    case: int
    method: str


class Task(NamedTuple):
    candidate: Candidate
    split: Split
    points: list[Point]


warnings.simplefilter("ignore", ConvergenceWarning)
job = tomllib.loads(Path("job.toml").read_text())
cases = [Case(**case) for case in json.loads(Path("cases.json").read_text())]
candidates = [Candidate(i, method) for i in range(len(cases)) for method in job["train"]["methods"]]
busy: Counter[str] = Counter()  # seconds, by method


def grid(method: str) -> list[Point]:
    axes = {name: np.atleast_1d(values).tolist() for name, values in job["methods"].get(method, {}).items()}
    return [Point(**dict(zip(axes, values))) for values in itertools.product(*axes.values())]


def errors(task: Task) -> tuple[list[float], float]:
    """Returns the RMSE of each point, and the time taken. A class stands for the mean of its training values."""
    start = time.perf_counter()
    case, method = cases[task.candidate.case], task.candidate.method
    x, y = case.x[task.split.train], case.y[task.split.train]
    centre, scale = x.mean(axis=0), x.std(axis=0)
    x, later = (x - centre) / scale, (case.x[task.split.validate] - centre) / scale
    if method in CLASSIFIERS:
        labels = np.searchsorted(case.classes, y, side="right")
        means = np.bincount(labels, y) / np.maximum(np.bincount(labels), 1)
        estimates = [means[classes] for classes in CLASSIFIERS[method](x, labels, later, task.points)]
    else:
        estimates = [y.mean() + y.std() * z for z in REGRESSORS[method](x, (y - y.mean()) / y.std(), later, task.points)]
    return [rmse(np.maximum(e, 0), case.y[task.split.validate]) for e in estimates], time.perf_counter() - start


def stage(name: str, points: dict[Candidate, list[Point]]) -> dict[Candidate, list[list[float]]]:
    """Returns the errors of each candidate, by split and point."""
    start = time.perf_counter()
    tasks = [Task(c, split, own) for c, own in points.items() for split in cases[c.case].splits[name]]
    found: dict[Candidate, list[list[float]]] = {c: [] for c in points}
    for task, (figures, seconds) in zip(tasks, pool.imap(errors, tasks)):
        found[task.candidate].append(figures)
        busy[task.candidate.method] += seconds
    print(f"      the peer's {name}: {time.perf_counter() - start:.1f} s", file=sys.stderr)
    return found


def choose(method: str, errors: Array) -> int:
    """Takes the point with the lowest mean over the folds or, for PLS, the first within a standard error of it."""
    best = np.argmin(errors.mean(axis=0))
    behind = errors - errors[:, [best]]
    as_good = behind.mean(axis=0) <= behind.std(axis=0, ddof=1) / math.sqrt(len(errors))
    return int(np.argmax(as_good) if method == "pls" else best)


def study() -> dict[Candidate, float]:
    best = {c: grid(c.method) for c in candidates}
    for c, figures in stage("folds", {c: points for c, points in best.items() if len(points) > 1}).items():
        best[c] = [best[c][choose(c.method, np.array(figures))]]
    runs = stage("runs", best)
    stage("test", best)
    return {c: float(np.median(figures)) for c, figures in runs.items()}


def compare(medians: dict[Candidate, float]) -> None:
    for method in job["train"]["methods"]:
        ratios = [case.ours[method] / medians[Candidate(i, method)] for i, case in enumerate(cases)]
        if method == "mlr" and not all(math.isclose(ratio, 1, rel_tol=1e-6) for ratio in ratios):
            sys.exit("least squares gives other errors than in the pipeline, so the rows or the splits are not the same")
        change = 100 * (statistics.geometric_mean(ratios) - 1)
        print(f"      {method}: the peer's cores worked {busy[method]:.1f} s; our RMSE differs by {change:+.1f} %", file=sys.stderr)


with workers() as pool:
    began = time.perf_counter()
    outcome = study()
    elapsed = time.perf_counter() - began
compare(outcome)
Result(elapsed, statistics.geometric_mean(outcome.values())).report(SKLEARN)
