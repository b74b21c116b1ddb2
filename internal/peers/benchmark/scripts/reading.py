"""reading.py FILE ZONE. It reads with the C parser, told the layout and the types, whole and in a part for each core."""

import io
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import BinaryIO

import numpy as np
import pandas as pd

from exchange import CORES, measure

path, zone = Path(sys.argv[1]), sys.argv[2]
with path.open("rb") as file:
    file.readline()
    stamp, status, *wavelengths = names = file.readline().decode().rstrip().split("\t")
    first_row = file.tell()


def parse(rows: BinaryIO) -> pd.DataFrame:
    types = {stamp: str, status: "category", **dict.fromkeys(wavelengths, np.float64)}
    return pd.read_csv(rows, sep="\t", names=names, dtype=types, na_filter=False, engine="c")


def times(parts: list[pd.DataFrame]) -> pd.Series:
    # With one blank between date and time, pandas takes its fast path for ISO stamps.
    stamps = pd.concat([part[stamp] for part in parts]).str.replace("  ", " ", regex=False)
    return pd.to_datetime(stamps, format="%Y.%m.%d %H:%M:%S").dt.tz_localize(zone, ambiguous="infer")


def whole(_: int) -> tuple[pd.Series, list[pd.DataFrame]]:
    with path.open("rb") as rows:
        rows.seek(first_row)
        parts = [parse(rows)]
    return times(parts), parts


def parse_part(part: int) -> pd.DataFrame:
    size = path.stat().st_size - first_row
    with path.open("rb") as rows:
        rows.seek(first_row + (part + 1) * size // CORES - 1)
        end = rows.tell() + len(rows.readline())
        rows.seek(first_row + part * size // CORES - 1)
        rows.readline()
        return parse(io.BytesIO(rows.read(end - rows.tell())))


def in_parts(_: int) -> tuple[pd.Series, list[pd.DataFrame]]:
    with ThreadPoolExecutor(CORES) as threads:  # the parser lets go of Python's lock
        parts = list(threads.map(parse_part, range(CORES)))
    return times(parts), parts


def mean_value(table: tuple[pd.Series, list[pd.DataFrame]]) -> float:
    return float(sum(part[wavelengths].to_numpy().sum() for part in table[1]) / (len(table[0]) * len(wavelengths)))


measure(whole, mean_value).report(f"pandas {pd.__version__}")
measure(in_parts, mean_value).report(f"pandas {pd.__version__} on {CORES} threads")
