"""Counting codes: in a table while L! is small beside the data, and by sorting beyond."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permcx._engine.codes import window_codes
from permcx._engine.windows import BLOCK, Windows
from permcx._typing import IntArray

# Below this many codes, the extra calls of the short cuts cost more than they save.
_MANY_CODES = 2**14

# Up to L = 3 it is quicker to compare with each code in turn than to call `np.bincount`.
_FEW_PATTERNS = 6


def count_codes(series: NDArray[Any], windows: Windows) -> tuple[NDArray[Any], IntArray]:
    """Return the codes seen in a series, in increasing order, and how often each was seen."""
    size = math.factorial(windows.L)
    if _table_pays(size, len(series)):
        table = _table(series, windows, size)
        seen = table.astype(bool).nonzero()[0]  # Booleans are searched faster than integers.
        return seen, table.take(seen).astype(np.int64)
    codes = _sorted_codes(series, windows)
    edges = _run_edges(codes).nonzero()[0].astype(np.int64, copy=False)
    return codes[edges[:-1]], edges[1:] - edges[:-1]


def counts_only(series: NDArray[Any], windows: Windows) -> tuple[IntArray, int]:
    """Return what an entropy needs: some counts, and how many other patterns were seen once.

    The counts may include zeros. In noise nearly all long patterns are among the others.
    """
    size = math.factorial(windows.L)
    if _table_pays(size, len(series)):
        return _table(series, windows, size), 0
    codes = _sorted_codes(series, windows)
    is_edge = _run_edges(codes)
    # These are, in turn, the first and the last place of each run of two or more equal codes.
    ends = (is_edge[1:] != is_edge[:-1]).nonzero()[0]
    counts = ends[1::2] - ends[::2] + 1
    return counts, len(codes) - int(np.add.reduce(counts))


def rows_at_once(T: int, windows: Windows) -> int:
    """Return how many series of T values `count_rows` can take within a few megabytes."""
    size = math.factorial(windows.L)
    width = max(T, size) if _table_pays(size, T) else T
    return max(1, BLOCK // width)


def count_rows(rows: NDArray[Any], windows: Windows) -> IntArray:
    """Count the patterns in each row of a small array without gaps, all at once.

    Returns a row of counts for each series, padded with zeros and in no particular order.
    """
    n_series, T = rows.shape
    n, size = T - windows.span + 1, math.factorial(windows.L)
    # Run the kernel once on the rows laid end to end, and drop the windows across the joins.
    joined = window_codes(rows.ravel(), windows.L, windows.delay)
    codes = np.concatenate([joined, np.zeros(T - n, joined.dtype)]).reshape(n_series, T)[:, :n]
    if not _table_pays(size, T):
        is_edge = _run_edges(np.sort(codes).ravel())
        is_edge[::n] = True
        edges = is_edge.nonzero()[0]
        counts = np.zeros(n_series * n, dtype=np.int64)
        counts[edges[:-1]] = edges[1:] - edges[:-1]
        return counts.reshape(n_series, n)
    if size <= _FEW_PATTERNS and n >= 256:
        return _tally_rows_by_bits(codes, size)
    # Each series counts into a stretch of its own in one long table.
    total = n_series * size
    bins = codes + np.arange(0, total, size, dtype=np.min_scalar_type(total))[:, None]
    return np.bincount(bins.ravel(), minlength=total).reshape(n_series, size)


def _table_pays(size: int, n: int) -> bool:
    """Tell whether to count n codes in a table of `size` cells, which must follow the data."""
    return size <= n or size <= min(8 * n, BLOCK)


def _table(series: NDArray[Any], windows: Windows, size: int) -> NDArray[Any]:
    """Return the count of every possible code."""
    blocks = windows.blocks(series)
    if size <= BLOCK:
        table = _tally(next(blocks)[0], size)
        for codes, _ in blocks:
            table = table + _tally(codes, size)
        return table
    # A fresh table for each block would cost more than the block, so add to one in place.
    table = np.zeros(size, dtype=np.int32 if len(series) < 2**31 else np.int64)
    for codes, _ in blocks:
        np.add.at(table, codes, table.dtype.type(1))
    return table.astype(np.intp)


def _sorted_codes(series: NDArray[Any], windows: Windows) -> NDArray[Any]:
    codes = np.concatenate([codes for codes, _ in windows.blocks(series)])
    codes.sort()
    return codes


def _tally(codes: NDArray[Any], size: int) -> IntArray:
    """Do what `np.bincount` does, with short cuts for many codes of one byte."""
    if len(codes) < _MANY_CODES or codes.itemsize > 1:
        return np.bincount(codes, minlength=size)
    if size <= _FEW_PATTERNS:
        rest = [np.count_nonzero(codes == code) for code in range(1, size)]
        return np.array([len(codes) - sum(rest), *rest])
    # Read two codes as one number, and count into a square whose margins are the counts.
    odd = len(codes) % 2
    square = np.bincount(codes[odd:].view(np.uint16), minlength=256 * size).reshape(size, 256)
    return square.sum(axis=0)[:size] + square.sum(axis=1) + np.bincount(codes[:odd], minlength=size)


def _tally_rows_by_bits(codes: NDArray[np.uint8], size: int) -> IntArray:
    """Count each code in each row by packing its matches into 64-bit words."""
    n_series, n = codes.shape
    padded = np.full((n_series, -(-n // 64) * 64), size, dtype=np.uint8)
    padded[:, :n] = codes
    matches = padded == np.arange(size, dtype=np.uint8)[:, None, None]
    words = np.packbits(matches).view(np.uint64).reshape(size, n_series, -1)
    return np.bitwise_count(words).sum(axis=2, dtype=np.int64).T


def _run_edges(codes: NDArray[Any]) -> NDArray[np.bool_]:
    """Mark where each run of equal codes starts, and the end of the last."""
    is_edge = np.empty(len(codes) + 1, dtype=bool)
    is_edge[0] = is_edge[-1] = True
    np.not_equal(codes[1:], codes[:-1], out=is_edge[1:-1])
    return is_edge
