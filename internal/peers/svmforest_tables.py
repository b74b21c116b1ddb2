"""Reads the tables of the Go package svmforest, for svm.py and forest.py."""

import subprocess
from typing import NamedTuple, TypedDict

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class Shape(TypedDict):
    rows: int
    later: int
    inputs: int


class Table(NamedTuple):
    y: Array
    labels: Array
    x: Array

    def rmse(self, estimates: Array) -> float:
        return round(float(np.sqrt(np.mean((estimates - self.y) ** 2))), 4)

    def accuracy(self, classes: Array) -> float:
        return round(float(np.mean(classes == self.labels)), 4)


def tables(shape: Shape) -> tuple[Table, Table]:
    """Returns the rows to train on and the rows to score."""
    flags = [f"-{name}={value}" for name, value in shape.items()]
    values = np.loadtxt(run("go", "run", "./internal/peers/svmforest/print", *flags))
    training, later = (Table(v[:, 0], v[:, 1], v[:, 2:].copy()) for v in np.split(values, [shape["rows"]]))
    return training, later


def run(*command: object) -> list[str]:
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True).stdout.splitlines()
