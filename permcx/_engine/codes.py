"""The kernel: one integer for each window's ordinal pattern, found without sorting.

Give each sample of a window a digit: the number of later samples in the window that are strictly
smaller. The window (9, 10, 6, 11) has the digits (1, 1, 0, 0). They are the Lehmer code of its
ranks, so they fix the pattern, and read in the factorial base they give a number below L!::

    1·3! + 1·2! + 0·1! = 8

Overlapping windows share their digits, so L − 1 comparisons of the whole series with a shifted
copy of itself give the codes of all windows. An equal later sample is not smaller, which is the
paper's rule for ties. The samples are only ever compared, never converted.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permcx._typing import IntArray

MAX_L = 100

MAX_INTEGER_L = 20
"""21! needs more than 64 bits. The code of a longer window is its string of digits."""

# k! in the narrowest type that holds the codes of length k + 1. Multiplying by it widens the
# codes only when they need it: 8 bits serve up to L = 5, 16 up to 8, and 32 up to 12.
_PLACE_VALUE = [
    np.array(math.factorial(k), dtype=np.min_scalar_type(math.factorial(k + 1) - 1))
    for k in range(MAX_INTEGER_L)
]


def window_codes(
    x: NDArray[Any], L: int, delay: int, keys: NDArray[Any] | None = None
) -> NDArray[Any]:
    """Return the code of every window. With `keys`, equal samples are ordered by their keys."""
    smaller_counts = _smaller_counts(x, L, delay, keys)
    if L > MAX_INTEGER_L:
        n = len(x) - (L - 1) * delay
        digits = np.zeros((L, n), dtype=np.uint8)
        for k, smaller in enumerate(smaller_counts, start=1):
            digits[L - 1 - k] = smaller[-n:]
        return _digits_to_codes(digits)

    # A window of k + 1 samples is one new digit in front of the next window of k samples.
    codes = next(smaller_counts)
    for k, smaller in enumerate(smaller_counts, start=2):
        longer = smaller * _PLACE_VALUE[k]
        longer += codes[delay:]
        codes = longer
    return codes


def _smaller_counts(
    x: NDArray[Any], L: int, delay: int, keys: NDArray[Any] | None
) -> Iterator[NDArray[np.uint8]]:
    """For k = 1, …, L − 1, yield how many of the next k samples are smaller than each x[t]."""
    smaller = None
    for lag in range(delay, L * delay, delay):
        falls = x[lag:] < x[:-lag]
        if keys is not None:
            falls |= (x[lag:] == x[:-lag]) & (keys[lag:] < keys[:-lag])
        count = falls.view(np.uint8)
        if smaller is not None:
            count += smaller[:-delay]
        smaller = count
        yield smaller


def tied_windows(x: NDArray[Any], L: int, delay: int) -> NDArray[np.bool_]:
    """Mark the windows that hold two equal samples."""
    tied = x[delay:] == x[:-delay]
    for lag in range(2 * delay, L * delay, delay):
        # A tie is between the two ends, or within the window less its first or its last sample.
        tied = (x[lag:] == x[:-lag]) | tied[delay:] | tied[:-delay]
    return tied


def touching_windows(marked: NDArray[np.bool_], L: int, delay: int) -> NDArray[np.bool_]:
    """Mark the windows that hold a marked sample."""
    for _ in range(L - 1):
        marked = marked[delay:] | marked[:-delay]
    return marked


def decode(codes: NDArray[Any], L: int) -> IntArray:
    """Return the pattern of each code: a row of positions, from the smallest sample up."""
    ranks = _codes_to_digits(codes, L)
    # From the right: a digit is its sample's rank among the samples from there on, and each
    # later sample at or above that rank moves up by one.
    for i in range(L - 2, -1, -1):
        ranks[i + 1 :] += ranks[i + 1 :] >= ranks[i]
    patterns = np.empty((len(codes), L), dtype=np.int64)
    row_starts = np.arange(0, patterns.size, L)
    for position, rank in enumerate(ranks):
        patterns.reshape(-1)[row_starts + rank] = position
    return patterns


def decode_sorted(codes: NDArray[Any], L: int) -> tuple[IntArray, IntArray]:
    """Return the patterns in lexicographic order, and where each stands among the codes."""
    patterns = decode(codes, L)
    order = np.lexsort(patterns.astype(np.uint8).T[::-1])
    return patterns[order], order


def encode(patterns: IntArray) -> NDArray[Any]:
    """Return the code of each row of `patterns`; the inverse of `decode`."""
    ranks = np.ascontiguousarray(np.argsort(patterns, axis=1).T, dtype=np.uint8)
    digits = [(ranks[i:] < ranks[i]).sum(axis=0, dtype=np.uint8) for i in range(len(ranks))]
    return _digits_to_codes(np.array(digits))


def _digits_to_codes(digits: NDArray[np.uint8]) -> NDArray[Any]:
    L = len(digits)
    if L > MAX_INTEGER_L:
        return np.ascontiguousarray(digits.T).view(f"S{L}")[:, 0]
    codes = digits[-1]
    for k in range(1, L):
        codes = digits[L - 1 - k] * _PLACE_VALUE[k] + codes
    return codes


def _codes_to_digits(codes: NDArray[Any], L: int) -> NDArray[np.uint8]:
    if L > MAX_INTEGER_L:
        return np.ascontiguousarray(codes).view(np.uint8).reshape(-1, L).T.copy()
    digits = np.zeros((L, len(codes)), dtype=np.uint8)
    for k in range(1, L):
        higher = codes // (k + 1)
        digits[L - 1 - k] = codes - higher * (k + 1)
        codes = higher
    return digits
