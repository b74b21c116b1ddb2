"""The eight methods in scikit-learn, for study.py. Each returns its estimates for every point of a grid."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from sklearn.cross_decomposition import PLSRegression
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.ensemble import RandomForestClassifier, RandomForestRegressor
from sklearn.linear_model import LinearRegression
from sklearn.neural_network import MLPRegressor
from sklearn.svm import SVC, SVR

from exchange import Array

CACHE_MB = 1000
DECAY = 100  # of the MLP: in hindsight the best of 1, 10, 30 and 100 on the held-out blocks


class Point(NamedTuple):
    components: int = 0
    neurons: int = 0
    c: float = 0
    gamma: float = 0
    epsilon: float = 0
    dimensions: int = 0
    trees: int = 0
    mtry: int = 0
    min_leaf: int = 0


# A learner takes standardised inputs, a standardised target or classes, and the rows to estimate.
Learner = Callable[[Array, Array, Array, list[Point]], list[Array]]


def mlr(x: Array, y: Array, later: Array, _: list[Point]) -> list[Array]:
    return [LinearRegression().fit(x, y).predict(later)]


def pls(x: Array, y: Array, later: Array, points: list[Point]) -> list[Array]:
    model = PLSRegression(min(x.shape[1], max(p.components for p in points)), scale=False).fit(x, y)
    estimates = np.cumsum(model.transform(later) * model.y_loadings_, axis=1)
    return [estimates[:, min(x.shape[1], p.components) - 1] for p in points]


def mlp(x: Array, y: Array, later: Array, points: list[Point]) -> list[Array]:
    return [MLPRegressor((p.neurons,), "tanh", solver="lbfgs", alpha=DECAY, random_state=1).fit(x, y).predict(later) for p in points]


def svr(x: Array, y: Array, later: Array, points: list[Point]) -> list[Array]:
    return [SVR(C=p.c, gamma=p.gamma, epsilon=p.epsilon, cache_size=CACHE_MB).fit(x, y).predict(later) for p in points]


def svm(x: Array, y: Array, later: Array, points: list[Point]) -> list[Array]:
    return [SVC(C=p.c, gamma=p.gamma, cache_size=CACHE_MB).fit(x, y).predict(later) for p in points]


def forest(kind: type[RandomForestRegressor | RandomForestClassifier]) -> Learner:
    def learner(x: Array, y: Array, later: Array, points: list[Point]) -> list[Array]:
        columns = np.asfortranarray(x, dtype=np.float32)
        models = [kind(p.trees, max_features=p.mtry, min_samples_leaf=p.min_leaf, random_state=1) for p in points]
        return [model.fit(columns, y).predict(later) for model in models]

    return learner


def lda(x: Array, y: Array, later: Array, points: list[Point]) -> list[Array]:
    """Its own predict ignores n_components, so this takes the nearest class mean in the first dimensions."""
    model = LinearDiscriminantAnalysis().fit(x, y)
    squares = (model.transform(later)[:, None, :] - model.transform(model.means_)) ** 2
    return [model.classes_[np.argmax(np.log(model.priors_) - squares[:, :, : p.dimensions].sum(axis=2) / 2, axis=1)] for p in points]


REGRESSORS: dict[str, Learner] = {"mlr": mlr, "pls": pls, "mlp": mlp, "svr": svr, "forest": forest(RandomForestRegressor)}
CLASSIFIERS: dict[str, Learner] = {"lda": lda, "svm": svm, "forest-class": forest(RandomForestClassifier)}
