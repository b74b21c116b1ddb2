"""svm.py numbers|classes C GAMMA EPSILON

Runs LIBSVM as a program and as scikit-learn's dense copy of it, with and without shrinking.
Its cache holds the whole kernel matrix, and it fits no probabilities. It has no threads.
"""

import subprocess
import sys

import numpy as np
from sklearn.svm import SVC, SVR

from exchange import SKLEARN, Array, mcr, measure, rmse, single_split

CACHE_MB = 1000

classifies = sys.argv[1] == "classes"
c, gamma, epsilon = map(float, sys.argv[2:])
x, y, later_x, later_y = single_split()
mean, spread = (0, 1) if classifies else (y.mean(), y.std())
target = (y - mean) / spread


def error(answers: Array) -> float:
    return (mcr if classifies else rmse)(mean + spread * answers, later_y)


def write(path: str, inputs: Array, targets: Array) -> None:
    columns = [f"{j + 1}:%.6g" for j in range(inputs.shape[1])]
    np.savetxt(path, np.column_stack([targets, inputs]), fmt=["%.9g", *columns])


def run(*command: object) -> None:
    subprocess.run(list(map(str, command)), check=True)


def program_error(_: None) -> float:
    run("svm-predict", "-q", "later.svm", "model.svm", "answers.svm")
    return error(np.loadtxt("answers.svm"))


def compare(shrinking: bool) -> None:
    note = "" if shrinking else ", no shrinking"
    flags = ["-q", "-s", 0 if classifies else 3, "-m", CACHE_MB, "-h", int(shrinking), "-c", c, "-g", gamma, "-p", epsilon]
    measure(lambda _: run("svm-train", *flags, "training.svm", "model.svm"), program_error).report(f"LIBSVM{note}")
    model = (SVC() if classifies else SVR(epsilon=epsilon)).set_params(C=c, gamma=gamma, shrinking=shrinking, cache_size=CACHE_MB)
    measure(lambda _: model.fit(x, target), lambda fitted: error(fitted.predict(later_x))).report(f"LIBSVM in {SKLEARN}{note}")


write("training.svm", x, target)
write("later.svm", later_x, later_y)
compare(shrinking=True)
compare(shrinking=False)
