"""Reads what the benchmark shares, and measures as it does."""

import os
import statistics
import time
from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np
import sklearn
from numpy.typing import NDArray

Array = NDArray[np.float64]
Outcome = TypeVar("Outcome")

REPEATS, CORES = int(os.environ["REPEATS"]), int(os.environ["CORES"])
SKLEARN = f"scikit-learn {sklearn.__version__}"

sklearn.set_config(assume_finite=True)


class Split(NamedTuple):
    train: NDArray[np.intp]
    validate: NDArray[np.intp]


class Result(NamedTuple):
    seconds: float
    score: float

    def report(self, name: str) -> None:
        print(f'{self.seconds} {self.score} "{name}"', flush=True)


def matrix(name: str) -> Array:
    values = np.fromfile(f"{name}.f64", "<f8")
    return values[2:].reshape(values[:2].astype(int))


def splits(name: str) -> list[Split]:
    return [Split(np.flatnonzero(roles == 1), np.flatnonzero(roles == 2)) for roles in matrix(name)]


def single_split() -> tuple[Array, Array, Array, Array]:
    """Returns the inputs and the target to train on, and those to score."""
    x, y, (split,) = matrix("x"), matrix("y")[:, 0], splits("runs")
    return x[split.train], y[split.train], x[split.validate], y[split.validate]


def rmse(estimates: Array, y: Array) -> float:
    return float(np.sqrt(np.mean((estimates - y) ** 2)))


def mcr(classes: Array, y: Array) -> float:
    return float(100 * np.mean(classes != y))


def measure(do: Callable[[int], Outcome], score: Callable[[Outcome], float]) -> Result:
    """Returns the median time of do and the mean of its scores, over the seeds from 1."""
    seconds, scores = [], []
    for seed in range(1, REPEATS + 1):
        start = time.perf_counter()
        outcome = do(seed)
        seconds.append(time.perf_counter() - start)
        scores.append(score(outcome))
    return Result(statistics.median(seconds), statistics.mean(scores))
