"""Writes features/spectra/testdata/savgol.json: SciPy's Savitzky-Golay filter on a made-up spectrum.

SciPy's filter needs an even grid, so on the uneven one NumPy fits each window's polynomial.
Run it from the top folder, with Debian's python3-scipy:

    /usr/bin/python3 internal/peers/savgol.py
"""

import json
from pathlib import Path
from typing import TypedDict

import numpy as np
import scipy
from numpy.polynomial import Polynomial
from numpy.typing import NDArray
from scipy.signal import savgol_filter

Vector = NDArray[np.float64]

SIZE = 25
STEP = 2.5
SETTINGS = [(3, 1), (5, 2), (11, 2), (9, 3), (15, 6), (SIZE, 4)]  # window, order


class Answer(TypedDict):
    even: bool
    window: int
    order: int
    derivative: int
    want: list[float]


def fit_windows(grid: Vector, values: Vector, window: int, order: int, derivative: int) -> Vector:
    result = np.empty(SIZE)
    for i, nm in enumerate(grid):
        start = min(max(i - window // 2, 0), SIZE - window)
        part = slice(start, start + window)
        result[i] = Polynomial.fit(grid[part], values[part], order).deriv(derivative)(nm)
    return result


def main() -> None:
    random = np.random.default_rng(1)
    even = 220 + STEP * np.arange(SIZE)
    uneven = np.round(220 + np.cumsum(random.uniform(0.5, 5, SIZE)), 2)
    values = np.round(80 * np.exp(-(even - 220) / 30) + random.normal(0, 2, SIZE), 3)
    answers: list[Answer] = []
    for window, order in SETTINGS:
        for derivative in range(min(order, 2) + 1):
            for is_even, want in [
                (True, savgol_filter(values, window, order, deriv=derivative, delta=STEP, mode="interp")),
                (False, fit_windows(uneven, values, window, order, derivative)),
            ]:
                rounded = [float(f"{v:.13g}") for v in want]
                answers.append(Answer(even=is_even, window=window, order=order, derivative=derivative, want=rounded))
    document = {
        "source": f"SciPy {scipy.__version__}, NumPy {np.__version__}",
        "even": even.tolist(),
        "uneven": uneven.tolist(),
        "values": values.tolist(),
        "answers": answers,
    }
    Path("features/spectra/testdata/savgol.json").write_text(json.dumps(document) + "\n")


if __name__ == "__main__":
    main()
