"""Inversion of increasing functions of a real variable, applied element by element."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from permcx._typing import FloatArray

Curve: TypeAlias = Callable[[FloatArray], FloatArray]


def like_input(values: FloatArray) -> float | FloatArray:
    """Return a Python float for a single number and an array otherwise, with no −0.0."""
    return float(values) + 0.0 if np.ndim(values) == 0 else values + 0.0


def invert(f: Curve, target: ArrayLike, low: ArrayLike, high: ArrayLike) -> FloatArray:
    """Return the first float in [low, high] at which the increasing `f` reaches `target`.

    Non-negative floats are ordered like their bit patterns, so bisecting the patterns finds a
    root of any magnitude to its last bit in 63 steps. A NaN counts as short of the target.
    """
    target, low, high = np.broadcast_arrays(target, low, high)
    below = (low + 0.0).astype(np.float64).view(np.int64) - 1
    above = high.astype(np.float64).view(np.int64)
    with np.errstate(all="ignore"):
        while (above - below > 1).any():
            middle = np.asarray(above - (above - below) // 2)
            reached = f(middle.view(np.float64)) >= target
            below, above = np.where(reached, below, middle), np.where(reached, middle, above)
            below = np.minimum(below, above - 1)
    return np.asarray(above).view(np.float64)
