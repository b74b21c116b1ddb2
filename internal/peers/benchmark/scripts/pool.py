"""Shares small tasks among the cores. A forked process a core costs less than joblib does."""

import multiprocessing.pool

from threadpoolctl import threadpool_limits

from exchange import CORES


def workers() -> multiprocessing.pool.Pool:
    """The workers see the data that the script has loaded by now, and each has one BLAS thread."""
    threadpool_limits(1)
    return multiprocessing.get_context("fork").Pool(CORES)
