"""The factorial rate of one series, read from the jumps of long patterns (Chapter 10)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import stdtrit

from permcx._engine.cautions import caution
from permcx._engine.long_windows import LongWindows
from permcx._engine.many import each_series
from permcx._engine.windows import NoWindowError
from permcx._input.arguments import as_lengths, check_int
from permcx._typing import FloatArray, NanPolicy, Seed, Ties

__all__ = ["RateWarning", "ZEstimate", "estimate_z", "mean_log_jump"]

_SHORTEST, _FEWEST_LENGTHS, _MOST_LENGTHS = 32, 4, 5
_LONGEST_WINDOWS = 8
_MOST_BLOCKS = 20
_MAX_BEND, _BEND_CONFIDENCE = 0.1, 0.999
_MAX_TIED_SHARE = 0.1

MIN_POINTS = _LONGEST_WINDOWS * _SHORTEST * 2 ** (_FEWEST_LENGTHS - 1)
"""The length of the shortest series for which `estimate_z` can choose the lengths."""


class RateWarning(UserWarning):
    """The slope that `estimate_z` found may not be the rate of the process.

    Either the curve of J against ln L bends, or ties are common. The result says which, in
    `ZEstimate.is_bent` and `ZEstimate.has_many_ties`.
    """


@dataclass(frozen=True)
class ZEstimate:
    """The outcome of `estimate_z`.

    Attributes
    ----------
    rate : float
        The slope of J against ln L, which ``float(estimate)`` also gives. It is not clipped, and
        may lie a little outside [0, 1].
    error : float
        The standard error of `rate`: its scatter from series to series. It does not cover bias.
    lengths : tuple of int
        The lengths L of the fit, in increasing order.
    values : tuple of float
        J(L) at those lengths, as `mean_log_jump` gives it.
    bend : float
        The slope beyond some length less the slope before it, at the length where the two differ
        most clearly. It is positive if the curve steepens.
    is_bent : bool
        Whether the size of `bend` exceeds both 0.1 and what chance explains (Student's 99.9%
        quantile times its standard error). No one slope then describes the curve.
    tied_share : float
        In the longest windows, the share of neighbours in sorted order that are equal.
    """

    rate: float
    error: float
    lengths: tuple[int, ...]
    values: tuple[float, ...]
    bend: float
    is_bent: bool
    tied_share: float

    def __float__(self) -> float:
        return self.rate

    @property
    def has_many_ties(self) -> bool:
        """Whether `tied_share` is above 10%, so that the rule for ties shapes the patterns."""
        return self.tied_share > _MAX_TIED_SHARE

    @property
    def slopes(self) -> FloatArray:
        """The slope of J against ln L from each length to the next."""
        return np.diff(self.values) / np.diff(np.log(self.lengths))


@each_series("number")
def mean_log_jump(
    x: ArrayLike,
    L: int,
    *,
    axis: int | None = None,
    delay: int = 1,
    ties: Ties = "earlier",
    nan_policy: NanPolicy = "raise",
    rng: Seed = None,
) -> float:
    """Return J(L), the mean logarithm of the jumps in windows of length `L`.

    Rank the points of a window from 0, and let the first follow the last. Write s_i for the
    rank that comes next in time after rank i. The jumps are the L − 1 differences s_{i+1} − s_i.
    J is the mean of ln|jump|. It stays bounded for a map, and is near ln L − 3/2 for white noise.

    Parameters
    ----------
    x, delay, ties, nan_policy, rng
        As in `pattern_distribution`.
    L : int
        The length of the windows, from 3 to the length of the series.
    axis : int, optional
        The dimension of `x` along which time runs, if it holds several series.

    Returns
    -------
    float
        The mean over the windows. Several series give an array, and a DataFrame a pandas Series.

    Notes
    -----
    Windows do not overlap. They are laid end to end from the start of the series, and afresh
    after each gap; what is left over is not used. With a delay, each of the interleaved series
    ``x[k::delay]`` is cut up in this way.

    Examples
    --------
    These seven points have the jumps 2, 3, −2, 1, −3 and −2:

    >>> round(mean_log_jump([4, 7, 9, 10, 6, 11, 3], 7), 4), round(math.log(72) / 6, 4)
    (0.7128, 0.7128)
    """
    L = check_int("L", L, 3)
    windows = LongWindows(x, delay, ties, nan_policy, rng)
    return float(_log_jumps(windows.sorted(L).patterns).mean())


def _blank(model: ZEstimate) -> ZEstimate:
    nan = math.nan
    values = (nan,) * len(model.lengths)
    return replace(
        model, rate=nan, error=nan, values=values, bend=nan, is_bent=False, tied_share=nan
    )


@each_series(blank=_blank)
def estimate_z(
    x: ArrayLike,
    lengths: Iterable[int] | None = None,
    *,
    axis: int | None = None,
    delay: int = 1,
    ties: Ties = "earlier",
    nan_policy: NanPolicy = "raise",
    rng: Seed = None,
) -> ZEstimate:
    """Estimate an upper bound on the rate z_fac,1, as the slope of J(L) against ln L.

    The limit of that slope is proved to be at least the rate. The slope is seen to be near it for
    white noise, fGn, fBm and maps of an interval with or without noise. The method is the book's
    own: it is not in the paper, and has not been refereed.

    Parameters
    ----------
    x, axis, delay, ties, nan_policy, rng
        As in `pattern_distribution`.
    lengths : iterable of int, optional
        Three or more different lengths, the longest of which fits into the series twice. By
        default they are up to five successive powers of two, none below 32, and the longest fits
        eight times: 256 to 4,096 for 50,000 points. That needs 2,048 points, times the delay.

    Returns
    -------
    ZEstimate
        The least-squares slope as its `rate`, with an error and the curve behind it.

    Warns
    -----
    RateWarning
        If the curve bends, or if ties are common.

    Notes
    -----
    Jumps look one value back, and miss any other order. So the noiseless Hénon map, periodic
    signals with exact levels and coarsely rounded data all read far above their rates. And a
    slope speaks only for its lengths: noise too fine for the longest window to resolve is missed.

    The error is that of a jackknife, which leaves out each of up to 20 stretches of time in turn.
    It is too small if the memory outlasts those stretches: by about half for fBm with H = 0.9.
    The reading also has a bias, mostly downwards, which shrinks as the lengths grow. Chapter 10
    measures the bias, and how often the error covers the mean reading.

    Examples
    --------
    >>> from permcx import FractionalBrownianMotion
    >>> walk = FractionalBrownianMotion(0.4)
    >>> estimate = estimate_z(walk.sample(50_000, rng=0))
    >>> round(estimate.rate, 1), walk.factorial_rate()
    (0.6, 0.6)
    >>> estimate.lengths
    (256, 512, 1024, 2048, 4096)
    """
    windows = LongWindows(x, delay, ties, nan_policy, rng)
    chosen = _default_lengths(windows) if lengths is None else _checked_lengths(lengths, windows)
    values, left_out, tied_share = _measure(windows, chosen)

    def fit(weights: FloatArray) -> tuple[float, float]:
        """Return a weighted sum of the values of J, and its standard error."""
        spread = math.sqrt(len(left_out) - 1) * (left_out @ weights).std()
        return float(values @ weights), float(spread)

    def slope(part: slice) -> FloatArray:
        """Return the weights that give the least-squares slope over some of the lengths."""
        weights, log_L = np.zeros(len(chosen)), np.log(chosen[part])
        weights[part] = (log_L - log_L.mean()) / (len(log_L) * log_L.var())
        return weights

    rate, error = fit(slope(slice(None)))
    bends = [fit(slope(slice(k, None)) - slope(slice(k + 1))) for k in range(1, len(chosen) - 1)]
    quantile = stdtrit(len(left_out) - 1, _BEND_CONFIDENCE)
    excess, bend = max((abs(b) / max(_MAX_BEND, quantile * spread), b) for b, spread in bends)
    estimate = ZEstimate(
        rate, error, tuple(chosen), tuple(values.tolist()), bend, bool(excess > 1), tied_share
    )
    _warn_of(estimate)
    return estimate


def _log_jumps(patterns: NDArray[np.intp]) -> FloatArray:
    """Return the mean of ln|jump| for each row of `patterns`."""
    ranks = np.empty_like(patterns)
    np.put_along_axis(ranks, patterns, np.arange(patterns.shape[1]), axis=1)
    successors = np.take_along_axis(np.roll(ranks, -1, axis=1), patterns, axis=1)
    return np.log(np.abs(np.diff(successors, axis=1))).mean(axis=1)


def _default_lengths(windows: LongWindows) -> list[int]:
    if windows.size < MIN_POINTS * windows.delay:
        with_delay = f" with delay {windows.delay:,}" if windows.delay > 1 else ""
        raise ValueError(
            f"x is too short to estimate a rate: its length is {windows.size:,}, and at least "
            f"{MIN_POINTS * windows.delay:,} points are needed{with_delay}; compare z_entropy "
            "at one small L instead"
        )
    lengths, L = [], _SHORTEST
    while len(windows.ends(L)) >= _LONGEST_WINDOWS * windows.delay:
        lengths.append(L)
        L *= 2
    if len(lengths) < _FEWEST_LENGTHS:
        raise NoWindowError(
            f"x has too many gaps to estimate a rate: there must be room between them for "
            f"{_LONGEST_WINDOWS * windows.delay:,} windows of {MIN_POINTS // _LONGEST_WINDOWS} "
            "points"
        )
    return lengths[-_MOST_LENGTHS:]


def _checked_lengths(lengths: Iterable[int], windows: LongWindows) -> list[int]:
    chosen = sorted({check_int("each length L", L, 3) for L in as_lengths(lengths)})
    if len(chosen) < 3:
        raise ValueError(
            "lengths must hold at least three different lengths, such as [64, 256, 1024], "
            f"so that a bend can show; got {chosen}"
        )
    if windows.size < (needed := 2 * chosen[-1] * windows.delay):
        raise ValueError(
            f"x is too short for these lengths: its length is {windows.size:,}, and an error "
            f"needs two windows of L = {chosen[-1]:,}, or {needed:,} points"
        )
    return chosen


def _measure(windows: LongWindows, lengths: list[int]) -> tuple[FloatArray, FloatArray, float]:
    """Return J at each length, the same with each block of time left out, and the tied share."""
    longest = lengths[-1] * windows.delay
    n_longest = windows.size // longest
    width = longest * math.ceil(n_longest / _MOST_BLOCKS)
    n_blocks = math.ceil(n_longest * longest / width)
    sums, counts = np.zeros((2, n_blocks, len(lengths)))
    for k, L in enumerate(lengths):
        patterns, centres, tied_share = windows.sorted(L)
        block = np.minimum(centres // width, n_blocks - 1)
        sums[:, k] = np.bincount(block, _log_jumps(patterns), n_blocks)
        counts[:, k] = np.bincount(block, minlength=n_blocks)
        if np.count_nonzero(counts[:, k]) < 2:
            raise NoWindowError(
                f"x has too few windows of L = {L:,} left for an error, once those with a gap or "
                "a tie are omitted; pass shorter lengths"
            )
    total, count, used = sums.sum(axis=0), counts.sum(axis=0), counts.any(axis=1)
    return total / count, (total - sums[used]) / (count - counts[used]), tied_share


def _warn_of(estimate: ZEstimate) -> None:
    if estimate.is_bent:
        caution(
            RateWarning,
            "the curve of J against ln L bends",
            f"its slope changes by {estimate.bend:+.2f} between L = {estimate.lengths[0]:,} and "
            f"{estimate.lengths[-1]:,}, so no one slope describes it; look at the result's slopes",
            severity=(abs(estimate.bend),),
            kind="bend",
        )
    if estimate.has_many_ties:
        caution(
            RateWarning,
            "ties are common",
            f"in windows of L = {estimate.lengths[-1]:,}, {estimate.tied_share:.0%} of the values "
            f"equal the next in size (the limit is {_MAX_TIED_SHARE:.0%}), so the slope reflects "
            "the rounding and the rule for ties; use values with more digits",
            severity=(estimate.tied_share,),
            kind="ties",
        )
