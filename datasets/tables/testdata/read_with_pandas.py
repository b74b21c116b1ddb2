"""Time pandas on the file that BenchmarkReadYearOfSpectra leaves with -spectra FILE."""

import resource
import sys
import time

import pandas as pd


def main(path: str) -> None:
    names: list[str] = list(pd.read_csv(path, sep="\t", nrows=0).columns)
    types: dict[str, str] = {name: "float64" for name in names[2:]}
    wall, cpu = time.perf_counter(), time.process_time()
    table = pd.read_csv(path, sep="\t", dtype=types, engine="c")
    table[names[0]] = pd.to_datetime(table[names[0]], format="%Y.%m.%d  %H:%M:%S")
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    print(f"{len(table)} rows, {wall:.2f} s, {cpu:.2f} s of CPU, {peak_mb:.0f} MB")


if __name__ == "__main__":
    main(sys.argv[1])
