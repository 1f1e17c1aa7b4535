"""The numbers behind a report. Nothing here draws or words anything."""

import functools
import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.special import ndtri

from permcx._engine.undersampling import MAX_SHARE_SEEN_ONCE, UndersamplingWarning, share_seen_once
from permcx._input.series import is_gap
from permcx._typing import FloatArray
from permcx.classes import Factorial
from permcx.distribution import PatternDistribution
from permcx.entropies import permutation_entropy, shannon_entropy
from permcx.intervals import EntropyInterval, entropy_interval
from permcx.patterns import pattern_distribution
from permcx.processes import LogisticMap, NoisyPeriodic
from permcx.surrogates import SurrogateTest, surrogate_test

LONGEST_PATTERN = 8
FEWEST_WINDOWS = 30
LONGEST_STRETCH: dict[Any, int] = {"shuffle": 50_000, "iaaft": 5_000}
STEPS_BEFORE_TESTS = LONGEST_PATTERN - 1


@dataclass(frozen=True)
class Length:
    """What the series shows at one pattern length. There is no interval if it is undersampled."""

    L: int
    n_windows: int
    n_visible: int
    well_sampled: bool
    z: EntropyInterval | None


@dataclass(frozen=True)
class Comparison:
    """A surrogate test on the rows from `start` up to `stop`."""

    test: SurrogateTest
    start: int
    stop: int
    unexplained: float
    """The share of variance that a linear forecast misses; NaN for a shuffle test."""


@dataclass(frozen=True, eq=False)
class Findings:
    """Everything that a report states or draws."""

    values: FloatArray
    delay: int
    n_gaps: int
    n_distinct: int
    drift: float
    """The rank correlation of the values with time."""
    suspect: float | None
    """A value such as -999 that may be a code for a gap."""
    distribution: PatternDistribution
    entropy: float
    entropy_with_random_ties: float
    shown: PatternDistribution
    """The distribution to draw, with few enough patterns to label."""
    lengths: dict[int, Length]
    tests: dict[str, Comparison]
    known_counts: dict[str, list[int]]


def examine(
    x: NDArray[Any],
    L: int | None,
    delay: int,
    n_surrogates: int,
    rng: np.random.Generator,
    advance: Callable[[], object],
) -> Findings:
    """Analyse a checked series, calling `advance` after each pattern length and surrogate."""
    gaps = is_gap(x)
    try:
        values = x.astype(float)
    except OverflowError:
        raise ValueError("the series has values too large to draw; rescale it") from None
    starts, stops = _unbroken_stretches(gaps, delay)
    n_windows = {
        k: int(np.maximum(stops - starts - k + 1, 0).sum()) for k in range(2, LONGEST_PATTERN + 1)
    }
    if L is None:  # Chosen by the amount of data alone, so that it cannot favour a result.
        L = max((k for k in (4, 5, 6) if n_windows[k] >= 10 * math.factorial(k)), default=3)
    if n_windows[L] == 0:
        raise ValueError(
            f"the series is too short or too broken: among its {len(x):,} values, of which "
            f"{gaps.sum():,} are gaps, there is no whole window with L = {L} and delay = {delay}"
        )
    options: dict[str, Any] = {"delay": delay, "nan_policy": "omit"}
    scores, levels = _normal_scores(x, gaps)
    lengths, distributions = {}, {}
    # The report states undersampling in its own words.
    with warnings.catch_warnings(action="ignore", category=UndersamplingWarning):
        for k, n in n_windows.items():
            if n:
                d = distributions[k] = pattern_distribution(x, k, **options)
                enough = n >= FEWEST_WINDOWS and share_seen_once(d.counts) <= MAX_SHARE_SEEN_ONCE
                z = None
                if enough and n >= 8 * ((k - 1) * delay + 1):
                    z = entropy_interval(x, k, pc_class=Factorial(), **options)
                lengths[k] = Length(k, n, d.n_visible, bool(enough), z)
            advance()
        d = distributions[L]
        entropy = untied = shannon_entropy(d)
        if d.n_tied:
            untied = permutation_entropy(x, L, ties="random", rng=rng, **options)
        tests = {}
        for method in LONGEST_STRETCH if len(levels) > 1 else ():
            if found := _compare(scores, method, L, delay, n_surrogates, rng, advance):
                tests[method] = found
    return Findings(
        values=values,
        delay=delay,
        n_gaps=int(gaps.sum()),
        n_distinct=len(levels),
        drift=np.corrcoef(np.flatnonzero(~gaps), scores[~gaps])[0, 1] if len(levels) > 1 else 0.0,
        suspect=_suspect(levels),
        distribution=d,
        entropy=entropy,
        entropy_with_random_ties=untied,
        shown=distributions[min(L, 4)],
        lengths=lengths,
        tests=tests,
        known_counts=_known_counts(),
    )


def _unbroken_stretches(gaps: NDArray[np.bool_], delay: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return where the runs without a gap begin and end, taking every `delay`-th value."""
    if delay >= len(gaps):
        return np.zeros(0, int), np.zeros(0, int)
    padded = np.append(gaps, np.ones(delay + -len(gaps) % delay, bool))
    edges = np.diff(padded.reshape(-1, delay).T.ravel().astype(np.int8), prepend=1)
    return np.flatnonzero(edges == -1), np.flatnonzero(edges == 1)


def _normal_scores(x: NDArray[Any], gaps: NDArray[np.bool_]) -> tuple[FloatArray, NDArray[Any]]:
    """Return Gaussian values with the order and ties of x, and the distinct values of x.

    The patterns are unchanged, and no outlier or skew is left to distort the spectrum.
    """
    levels, index, counts = np.unique(x[~gaps], return_inverse=True, return_counts=True)
    scores = np.full(len(x), np.nan)
    scores[~gaps] = ndtri((np.cumsum(counts) - counts / 2) / counts.sum())[index]
    return scores, levels


def _suspect(levels: NDArray[Any]) -> float | None:
    codes = (99, 999, 9999, 99999, 32767, 32768, 99.9, 99.99, 999.9, 999.99, 9999.9)
    if len(levels) > 3:
        low, next_low, next_high, high = (float(levels[i]) for i in (0, 1, -2, -1))
        for value, distance in ((low, next_low - low), (high, high - next_high)):
            if abs(value) in codes and distance > (next_high - next_low) / 2:
                return value
    return None


def _compare(
    scores: FloatArray,
    method: Literal["shuffle", "iaaft"],
    L: int,
    delay: int,
    n_surrogates: int,
    rng: np.random.Generator,
    advance: Callable[[], object],
) -> Comparison | None:
    """Test whether the entropy is lower than that of surrogates, if there is enough to test."""
    gaps = np.isnan(scores)
    start, stop = int(gaps.argmin()), len(scores)
    if method == "iaaft":
        starts, stops = _unbroken_stretches(gaps, 1)
        longest = np.argmax(stops - starts)
        start, stop = int(starts[longest]), int(stops[longest])
    stop = min(stop, start + LONGEST_STRETCH[method])
    if method == "iaaft":
        start, stop = _match_ends(scores, start, stop)
    first, last = _unbroken_stretches(gaps[start:stop], delay)
    if np.maximum(last - first - L + 1, 0).sum() < FEWEST_WINDOWS:
        return None
    stretch = scores[start:stop]
    if np.nanmin(stretch) == np.nanmax(stretch):
        return None
    stretch = _normal_scores(stretch, gaps[start:stop])[0]
    test = surrogate_test(
        stretch,
        lambda y: permutation_entropy(y, L, delay=delay, nan_policy="omit"),
        method=method,
        n_surrogates=n_surrogates,
        alternative="less",
        nan_policy="omit",
        rng=rng,
        progress=lambda done, total: advance(),
    )
    unexplained = _unexplained(stretch, L, delay) if method == "iaaft" else math.nan
    return Comparison(test, start, stop, unexplained)


def _unexplained(x: FloatArray, L: int, delay: int) -> float:
    """Return the share of variance left when a window's last value is regressed on the others."""
    windows = sliding_window_view(x, (L - 1) * delay + 1)[:, ::delay]
    past, present = windows[:, :-1], windows[:, -1]
    return float(np.var(present - past @ np.linalg.lstsq(past, present, rcond=None)[0]) / x.var())


def _match_ends(x: FloatArray, start: int, stop: int) -> tuple[int, int]:
    """Trim up to a tenth from each end, so that the end leads smoothly into the beginning.

    A Fourier transform joins the two, and would spread a jump through the surrogates as noise.
    """
    reach = (stop - start) // 10
    if reach < 3:
        return start, stop
    heads, tails = np.arange(start, start + reach), np.arange(stop - 2 - reach, stop - 2)
    mismatch = sum(np.subtract.outer(x[heads + k], x[tails + k]) ** 2 for k in range(3))
    i, j = np.unravel_index(np.argmin(mismatch), (reach, reach))
    return int(heads[i]), int(tails[j])


@functools.cache
def _known_counts() -> dict[str, list[int]]:
    """Return the allowed patterns of one member of each class, from L = 2."""
    lengths = range(2, LONGEST_PATTERN + 1)
    return {
        "Factorial": [math.factorial(L) for L in lengths],
        "Sub-factorial": [NoisyPeriodic(2).n_allowed(L) for L in lengths],
        "Exponential": [LogisticMap().exact_distribution(L).n_visible for L in lengths],
    }
