"""Eliminates on each split, orders the inputs by their mean rank, and scores the first few of that order.

A plain loop is faster than SequentialFeatureSelector, which would also have to start again for each size.
"""

import statistics

import numpy as np
from sklearn.linear_model import LinearRegression

from exchange import SKLEARN, Array, Split, matrix, measure, rmse, splits
from pool import workers

x, y, runs = matrix("x"), matrix("y")[:, 0], splits("runs")


class Rows:
    def __init__(self, split: Split) -> None:
        self.x, self.y, self.later_x, self.later_y = x[split.train], y[split.train], x[split.validate], y[split.validate]

    def error(self, inputs: list[int]) -> float:
        model = LinearRegression(copy_X=False).fit(self.x[:, inputs], self.y)
        return rmse(self.later_x[:, inputs] @ model.coef_ + model.intercept_, self.later_y)


def ranks(split: Split) -> Array:
    rows, left, rank = Rows(split), list(range(x.shape[1])), np.ones(x.shape[1])
    while len(left) > 1:
        dropped = min(left, key=lambda out: rows.error([j for j in left if j != out]))
        rank[dropped] = len(left)
        left.remove(dropped)
    return rank


def mean_over_sizes(split: Split, order: list[int]) -> float:
    rows = Rows(split)
    return statistics.mean(rows.error(order[: size + 1]) for size in range(len(order)))


def eliminate(_: int) -> list[float]:
    order = np.argsort(np.mean(pool.map(ranks, runs), axis=0), kind="stable").tolist()
    return pool.starmap(mean_over_sizes, [(split, order) for split in runs])


with workers() as pool:
    measure(eliminate, statistics.mean).report(SKLEARN)
