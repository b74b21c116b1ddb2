"""pls.py COMPONENTS. Each run fits once, and scores every count of components."""

import statistics
import sys

import numpy as np
from sklearn.cross_decomposition import PLSRegression

from exchange import SKLEARN, Split, matrix, measure, rmse, splits
from pool import workers

components = int(sys.argv[1])
x, y, runs = matrix("x"), matrix("y"), splits("runs")


def one_run(split: Split) -> float:
    pls = PLSRegression(components, scale=False, copy=False).fit(x[split.train], y[split.train])
    estimates = y[split.train].mean() + np.cumsum(pls.transform(x[split.validate]) * pls.y_loadings_, axis=1)
    return rmse(estimates, y[split.validate])


with workers() as pool:
    measure(lambda _: pool.map(one_run, runs), statistics.mean).report(SKLEARN)
