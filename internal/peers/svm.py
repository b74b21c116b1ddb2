"""Writes models/svm/testdata/peers.json: the answers of LIBSVM and scikit-learn on generated tables.

Run it from the top folder, with Debian's python3-sklearn and libsvm-tools:

    /usr/bin/python3 -B internal/peers/svm.py
"""

import json
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import sklearn
from sklearn.metrics import log_loss
from sklearn.svm import SVC, SVR

from svmforest_tables import Array, Shape, Table, run, tables

SKLEARN = f"scikit-learn {sklearn.__version__}"
EXACT, USUAL = 1e-6, 1e-3  # tolerances of the solvers


class Settings(NamedTuple):
    c: float
    gamma: float
    epsilon: float = 0.1
    weights: tuple[float, ...] = (1, 1, 1, 1, 1)


def libsvm(x: Array, y: Array, later: Array, s: Settings, tolerance: float, *flags: object) -> Array:
    with tempfile.TemporaryDirectory() as folder:
        training, rows, model, answers = (Path(folder, name) for name in ["training", "later", "model", "answers"])
        for path, inputs, targets in [(training, x, y), (rows, later, np.zeros(len(later)))]:
            columns = [f"{j + 1}:%.6g" for j in range(inputs.shape[1])]
            np.savetxt(path, np.column_stack([targets, inputs]), fmt=["%.17g", *columns])
        run("svm-train", "-q", "-m", 1000, "-c", s.c, "-g", s.gamma, "-e", tolerance, *flags, training, model)
        run("svm-predict", rows, model, answers)
        return np.loadtxt(answers)


def scikit_learn(model: SVR | SVC, x: Array, y: Array, later: Array) -> Array:
    return model.set_params(cache_size=1000).fit(x, y).predict(later)


def regress(training: Table, later: Table, s: Settings, tolerance: float) -> dict[str, Array]:
    mean, spread = training.y.mean(), training.y.std()
    data = training.x, (training.y - mean) / spread, later.x
    results = {
        "LIBSVM": libsvm(*data, s, tolerance, "-s", 3, "-p", s.epsilon),
        SKLEARN: scikit_learn(SVR(C=s.c, gamma=s.gamma, epsilon=s.epsilon, tol=tolerance), *data),
    }
    return {peer: mean + spread * r for peer, r in results.items()}


def svc(s: Settings, tolerance: float) -> SVC:
    weights = dict(enumerate(s.weights))
    return SVC(C=s.c, gamma=s.gamma, class_weight=weights, tol=tolerance, decision_function_shape="ovo", random_state=1)


def classify(training: Table, later: Table, s: Settings, tolerance: float) -> dict[str, Array]:
    data = training.x, training.labels, later.x
    flags = [part for label, weight in enumerate(s.weights) for part in (f"-w{label}", weight)]
    return {"LIBSVM": libsvm(*data, s, tolerance, *flags), SKLEARN: scikit_learn(svc(s, tolerance), *data)}


def case(shape: Shape, s: Settings) -> str:
    training, later = tables(shape)
    decisions = svc(s, EXACT).fit(training.x, training.labels).decision_function(later.x[:10])
    estimates = {peer: r.round(3).tolist() for peer, r in regress(training, later, s, EXACT).items()}
    classes = {peer: r.astype(int).tolist() for peer, r in classify(training, later, s, EXACT).items()}
    answers = {"estimates": estimates, "classes": classes, "decisions": decisions.round(5).tolist()}
    return json.dumps({"shape": shape, **s._asdict(), **answers}, separators=(",", ":"))


def calibration(shape: Shape, s: Settings) -> str:
    training, later = tables(shape)
    model = svc(s, USUAL).set_params(probability=True).fit(training.x, training.labels)
    loss = round(log_loss(later.labels, model.predict_proba(later.x)), 4)
    return json.dumps({"shape": shape, "c": s.c, "gamma": s.gamma, "peer": SKLEARN, "logLoss": loss})


def write() -> None:
    cases = [
        case(Shape(rows=400, later=60, inputs=9), Settings(4, 0.125)),
        case(Shape(rows=1500, later=60, inputs=5), Settings(16, 0.5, 0.05, (1, 0.5, 1, 2, 6))),
        case(Shape(rows=300, later=60, inputs=3), Settings(1024, 0.02, 0.3)),
        case(Shape(rows=500, later=60, inputs=70), Settings(8, 0.004)),
        case(Shape(rows=41, later=60, inputs=4), Settings(0.03, 0.25)),
    ]
    shape = Shape(rows=700, later=1500, inputs=9)
    calibrations = [calibration(shape, Settings(c, gamma)) for c, gamma in [(1, 0.125), (16, 0.125), (128, 0.5)]]
    text = '{"cases":[\n' + ",\n".join(cases) + '\n],"calibrations":[\n' + ",\n".join(calibrations) + "\n]}\n"
    Path("models/svm/testdata/peers.json").write_text(text)


if __name__ == "__main__":
    write()
