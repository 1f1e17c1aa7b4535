"""Rényi's entropy to full relative precision, and the check of a vector of probabilities."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permcx._input.containers import as_numbers
from permcx._typing import FloatArray, IntArray

# R_alpha lies between R_inf and alpha / (alpha − 1) times R_inf, which coincide in float64 here.
AS_GOOD_AS_INFINITE = 1e17

# Plain Python beats NumPy on few counts, and grouping equal counts pays on many.
_FEW_COUNTS = 24
_MANY_COUNTS = 2**13


def as_probabilities(p: Any, name: str = "p") -> FloatArray:
    """Return `p` as floats, having checked that they are non-negative and sum to 1.

    The sum may be off by 1e-8, or by the rounding error of a type narrower than float64.
    """
    given = as_numbers(p, name)
    if given.ndim != 1:
        raise ValueError(f"{name} must be one vector of probabilities, got shape {given.shape}")
    values = _as_floats(given, name)
    if not (values >= 0).all():
        i = int(np.argmin(values >= 0))
        raise ValueError(f"probabilities cannot be negative or NaN, but {name}[{i}] is {values[i]}")
    rounding = 4 * float(np.finfo(given.dtype).eps) if given.dtype.kind == "f" else 0
    with np.errstate(over="ignore"):
        total = float(values.sum())
    if abs(total - 1) > max(1e-8, rounding):
        raise ValueError(
            f"probabilities must sum to 1, but these sum to {total:.10g}; "
            "if they are counts or weights, divide them by their sum"
        )
    return values


def _as_floats(given: NDArray[Any], name: str) -> FloatArray:
    """Convert to float64, unless that would lose a value: at small α even the least one counts."""
    try:
        with np.errstate(over="ignore"):
            values = given.astype(float)
    except OverflowError:
        raise ValueError(f"probabilities lie in [0, 1], but {name} holds a huge number") from None
    zeros = np.flatnonzero(values == 0)
    if (lost := zeros[given[zeros] != 0]).size:
        raise ValueError(f"{name}[{lost[0]}] is not 0, but is too close to 0 for a float to hold")
    return values


def renyi_of_counts(counts: IntArray, alpha: float, lone: int = 0) -> Any:
    """Return the entropy of the relative frequencies along the last axis. Zeros are allowed.

    For one series, `lone` more patterns may have been seen once each.
    """
    if counts.ndim == 1 and len(counts) > _MANY_COUNTS and counts.max() < len(counts):
        # Many patterns share a few small counts, so take the logarithm of each count only once.
        repeats = np.bincount(counts)
        repeats[1] += lone
        distinct = repeats.nonzero()[0]
        return renyi_of_weights(distinct, alpha, repeats[distinct])
    if alpha != 1:
        if lone:
            return renyi_of_weights(np.r_[counts, 1], alpha, np.r_[np.ones_like(counts), lone])
        return renyi_of_weights(counts, alpha)
    # ln(n / c) as log1p((n − c) / c) keeps its digits when one pattern has nearly all windows.
    if counts.ndim == 1 and len(counts) <= _FEW_COUNTS:
        few = counts.tolist()
        n = sum(few) + lone
        return math.fsum([lone * math.log(n), *[k * math.log1p((n - k) / k) for k in few if k]]) / n
    c = counts.astype(float)
    total = np.add.reduce(c, axis=-1) + lone
    terms = np.vecdot(c, np.log1p((total[..., None] - c) / np.maximum(c, 1.0)))
    return (terms + lone * np.log(total)) / total


def renyi_of_weights(weights: NDArray[Any], alpha: float, repeats: IntArray | int = 1) -> Any:
    """Return the entropy of the weights along the last axis, once divided by their sum.

    Each weight occurs `repeats` times.

    The textbook formula ln(Σ p^α) / (1 − α) underflows for large α, is 0/0 near α = 1, and
    loses every digit when one p is close to 1. So we take the largest probability out, and work
    with the ratios r = p / p_max of the others::

        R_∞ = ln(1 + Σ r)
        R_α = (α R_∞ − ln(1 + Σ r^α)) / (α − 1)
            = R_∞ − ln(1 + Σ p (r^(α−1) − 1)) / (α − 1)

    The first form of R_α is accurate away from α = 1, and the second near it.
    """
    present = weights > 0
    times = present * repeats
    if alpha == 0:
        return np.log(times.sum(axis=-1))
    largest = weights.max(axis=-1, keepdims=True)
    times -= np.arange(weights.shape[-1]) == weights.argmax(axis=-1, keepdims=True)
    others = times * weights
    rest = others.sum(axis=-1, keepdims=True)
    r_inf = np.log1p(rest / largest)[..., 0]
    if alpha > AS_GOOD_AS_INFINITE:
        return r_inf

    log_r = np.log(np.where(present, weights, largest)) - np.log(largest)
    step = alpha - 1
    if abs(step) > 0.25:
        powers = (np.exp(alpha * log_r) * times).sum(axis=-1)
        return (alpha * r_inf - np.log1p(powers)) / step + 0.0  # Adding 0.0 turns −0.0 into 0.0.

    # Dividing by α − 1 before multiplying by p keeps tiny terms from underflowing.
    slopes = np.expm1(step * log_r) / step if step else log_r
    mean_slope = (others / (largest + rest) * slopes).sum(axis=-1)
    u = step * mean_slope
    log1p_over_u = np.divide(np.log1p(u), u, out=np.ones_like(u), where=u != 0)
    return r_inf - mean_slope * log1p_over_u


def tsallis_from_renyi(r: float, alpha: float) -> float:
    """Return (exp((1 − α) R) − 1) / (1 − α), and its limits at α = 1 and ∞."""
    if alpha == math.inf:
        return 0.0
    exponent = (1 - alpha) * r
    return r if abs(exponent) < 1e-16 else math.expm1(exponent) / (1 - alpha)
