"""Counting codes: in a table while L! is small beside the data, and by sorting beyond."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permcx._engine.codes import MAX_INTEGER_L, window_codes
from permcx._engine.windows import BLOCK, Windows
from permcx._typing import IntArray

# Below this many codes, the extra calls of the short cuts cost more than they save.
_MANY_CODES = 2**14

# Up to L = 3 it is quicker to compare with each code in turn than to call `np.bincount`.
_FEW_PATTERNS = 6

# Odd numbers with well-mixed bits. The top bits of a code's product with one are its hash.
_MULTIPLIERS = (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9)


def count_codes(
    series: NDArray[Any], windows: Windows, name: str = "x"
) -> tuple[NDArray[Any], IntArray]:
    """Return the codes seen in a series, in increasing order, and how often each was seen."""
    blocks = (codes for codes, _ in windows.blocks(series, name))
    size = math.factorial(windows.L)
    if not _table_pays(size, len(series)):
        return _count_sparse(np.concatenate(list(blocks)), size)

    if size <= BLOCK:
        if _FEW_PATTERNS < size < 256 and len(series) >= _MANY_CODES:
            return _filled_cells(_tally_together(blocks, size))
        table = _tally(next(blocks), size)
        for codes in blocks:
            table += _tally(codes, size)
    else:
        # A fresh table for each block would cost more than the block, so add to one in place.
        table = np.zeros(size, dtype=np.min_scalar_type(len(series)))
        for codes in blocks:
            np.add.at(table, codes, table.dtype.type(1))
    return _filled_cells(table)


def counts_only(series: NDArray[Any], windows: Windows, name: str = "x") -> IntArray:
    """Return the counts of `count_codes` in no particular order, which is all an entropy needs."""
    size = math.factorial(windows.L)
    if (
        len(series) < _MANY_CODES
        or _narrow_table_pays(size, len(series))
        or windows.L > MAX_INTEGER_L
    ):
        return count_codes(series, windows, name)[1]
    # In a noisy series most long patterns occur once, and those need no sorting.
    codes = np.concatenate([codes for codes, _ in windows.blocks(series, name)])
    n = len(codes)
    for multiplier in _MULTIPLIERS:
        before, codes = len(codes), _drop_lone_codes(codes, multiplier)
        if 2 * len(codes) > before:
            break
    repeated = _count_sorted(codes)[1]
    counts = np.ones(n - len(codes) + len(repeated), dtype=np.int64)
    counts[: len(repeated)] = repeated
    return counts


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


def _narrow_table_pays(size: int, n: int) -> bool:
    """Tell whether a table of one-byte cells is still small enough beside n codes."""
    return size <= 4 * n


def _filled_cells(table: NDArray[Any]) -> tuple[NDArray[Any], IntArray]:
    seen = table.astype(bool).nonzero()[0]  # Booleans are searched faster than integers.
    return seen, table.take(seen).astype(np.int64, copy=False)


def _count_sparse(codes: NDArray[Any], size: int) -> tuple[NDArray[Any], IntArray]:
    """Count fewer codes than there are patterns: in narrow cells if they suffice, or by sorting."""
    if _narrow_table_pays(size, len(codes)):
        for cell in (np.uint8, np.uint32):
            table = np.zeros(size, dtype=cell)
            np.add.at(table, codes, cell(1))
            seen, counts = _filled_cells(table)
            if counts.sum() == len(codes):  # Otherwise a cell has overflowed.
                return seen, counts
    return _count_sorted(codes)


def _count_sorted(codes: NDArray[Any]) -> tuple[NDArray[Any], IntArray]:
    """Count codes by sorting them in place."""
    codes.sort()
    edges = _run_edges(codes).nonzero()[0]
    return codes[edges[:-1]], edges[1:] - edges[:-1]


def _drop_lone_codes(codes: NDArray[Any], multiplier: int) -> NDArray[Any]:
    """Drop the codes that are alone in their cell of a hash table, and so occur only once."""
    bits = len(codes).bit_length() + 2
    hashes = codes * np.uint64(multiplier)
    hashes >>= np.uint64(64 - bits)
    cells = hashes.view(np.int64)
    table = np.zeros(2**bits, dtype=np.uint8)
    np.add.at(table, cells, np.uint8(1))
    shared = (table.take(cells) != 1).nonzero()[0]
    # A cell that has overflowed to 1 would pass off 257 codes, or more, as lone ones.
    trusted = len(codes) - len(shared) == np.count_nonzero(table == 1)
    return codes.take(shared) if trusted else codes


def _tally(codes: NDArray[Any], size: int) -> IntArray:
    """Do what `np.bincount` does, with a short cut for many codes of few kinds."""
    if len(codes) < _MANY_CODES or size > _FEW_PATTERNS:
        return np.bincount(codes, minlength=size)
    rest = [np.count_nonzero(codes == code) for code in range(1, size)]
    return np.array([len(codes) - sum(rest), *rest])


def _tally_together(blocks: Iterator[NDArray[np.uint8]], size: int) -> IntArray:
    """Count two or three codes at a time, in a square or a cube whose margins are the counts."""
    ways = 3 if size**3 <= _MANY_CODES else 2
    table, counts = np.zeros(size**ways, dtype=np.int64), np.zeros(size, dtype=np.int64)
    for codes in blocks:
        used = len(codes) // ways * ways
        cells, *others = codes[:used].reshape(ways, -1)
        for other in others:
            cells = cells * np.uint16(size)
            cells += other
        table += np.bincount(cells, minlength=size**ways)
        counts += np.bincount(codes[used:], minlength=size)
    for _ in range(ways - 1):
        counts += table.reshape(size, -1).sum(axis=1)
        table = table.reshape(size, -1).sum(axis=0)
    return counts + table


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
    is_edge = np.ones(len(codes) + 1, dtype=bool)
    is_edge[1:-1] = codes[1:] != codes[:-1]
    return is_edge
