"""Prints the CPU time of scikit-learn and R's pls for the work of BenchmarkPLSMonteCarlo, on spectra of the same size.

    OPENBLAS_NUM_THREADS=1 /usr/bin/python3 -B internal/peers/linear_speed.py
    go test ./models/linear -run '^$' -bench PLSMonteCarlo -cpu 1

Each run fits once, and scores every count of components on the rows left out.
"""

import subprocess
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np
from sklearn.cross_decomposition import PLSRegression

from linear import Array, spectra

ROWS, INPUTS, TRAINING_ROWS, RUNS, COMPONENTS = 939, 205, 657, 50, 20


def study(x: Array, y: Array) -> float:
    squares = []
    for run in range(RUNS):
        training = (np.arange(ROWS) + 19 * run) % ROWS < TRAINING_ROWS
        x_fit, y_fit = x[training], y[training]
        pls = PLSRegression(COMPONENTS, scale=False).fit(x_fit, y_fit)
        estimates = y_fit.mean() + np.cumsum(pls.transform(x[~training]) * pls.y_loadings_, axis=1)
        squares.append(np.mean((estimates - y[~training, None]) ** 2))
    return float(np.sqrt(np.mean(squares)))


def main() -> None:
    x, y = spectra(np.random.default_rng(1), ROWS, INPUTS)
    seconds = min(timeit.repeat(lambda: study(x, y), timer=time.process_time, repeat=3, number=1))
    print(f"scikit-learn: {seconds:.3f} s, RMSE {study(x, y):.4f}", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.txt")
        np.savetxt(path, np.column_stack([y, x]))
        arguments = [Path(__file__).with_suffix(".R"), path, TRAINING_ROWS, RUNS, COMPONENTS]
        subprocess.run(["Rscript", *map(str, arguments)], check=True)


if __name__ == "__main__":
    main()
