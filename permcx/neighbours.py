"""Other ordinal tools: the complexity–entropy plane, ordinal networks and weighted entropy."""

import math
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import entr, xlogy

from permcx._engine.codes import MAX_L
from permcx._engine.estimate import warn_of_shares
from permcx._engine.many import each_series
from permcx._engine.renyi import renyi_of_weights
from permcx._engine.undersampling import share_seen_once, warn_if_undersampled
from permcx._engine.windows import Windows
from permcx._input.amplitudes import amplitudes
from permcx._input.arguments import as_reals, check_alpha, check_int
from permcx._input.series import Batch, as_series_or_batch
from permcx._typing import FloatArray, IntArray, Seed
from permcx.distribution import PatternDistribution
from permcx.entropies import shannon_entropy
from permcx.patterns import _window_labels

__all__ = [
    "OrdinalNetwork",
    "complexity_bounds",
    "complexity_entropy",
    "ordinal_network",
    "weighted_permutation_entropy",
]

_FAINT = 1e-300  # Near the end of the range in which a float keeps its digits.


def complexity_entropy(d: PatternDistribution) -> tuple[float, float]:
    """Return the place of a pattern distribution in the complexity–entropy plane.

    Parameters
    ----------
    d : PatternDistribution
        Counted or exact.

    Returns
    -------
    entropy : float
        Shannon's entropy divided by ln L!.
    complexity : float
        That number times the Jensen–Shannon divergence of `d` from the uniform distribution on
        all L! patterns, the divergence being scaled so that its largest value is 1.

    Warns
    -----
    UndersamplingWarning
        If `d` was counted from too few windows. The complexity is then too high as a rule.

    Examples
    --------
    >>> from permcx import LogisticMap
    >>> np.round(complexity_entropy(LogisticMap().exact_distribution(3)), 4)
    array([0.8314, 0.1658])
    """
    if not isinstance(d, PatternDistribution):
        raise TypeError(
            f"d must be a PatternDistribution, got {type(d).__name__}; "
            "for a series, pass pattern_distribution(x, L)"
        )
    N = float(math.factorial(d.L))
    entropy = min(shannon_entropy(d) / math.log(N), 1.0)
    divergence = _divergence(d.probabilities, N).sum() + d.n_missing * _divergence(0, N)
    return entropy, float(entropy * _scaled(divergence, N))


def complexity_bounds(entropy: ArrayLike, L: int) -> tuple[FloatArray, FloatArray]:
    """Return the least and the greatest complexity possible at each normalized entropy.

    The least belongs to one likely pattern among equally unlikely others; the greatest to some
    equally likely patterns, one less likely, and the rest missing (Martin, Plastino and Rosso).

    Parameters
    ----------
    entropy : array_like
        Numbers in [0, 1], as `complexity_entropy` gives them.
    L : int
        The length of the patterns, from 2 to 100.

    Returns
    -------
    lower, upper : ndarray
        Each of the shape of `entropy`.

    Examples
    --------
    >>> lower, upper = complexity_bounds([0, 0.5, 1], 3)
    >>> lower.round(2), upper.round(2)
    (array([0.  , 0.22, 0.  ]), array([0.  , 0.28, 0.  ]))
    """
    N = float(math.factorial(check_int("L", L, 2, MAX_L)))
    h = as_reals("entropy", entropy)
    if not ((h >= 0) & (h <= 1)).all():
        raise ValueError("entropy must lie in [0, 1]; divide an entropy in nats by ln L!")
    # Both families have k equal patterns and one odd one; they differ in k, and in whether the
    # odd one is more likely than the others or less.
    lower = _extreme_complexity(h, N, np.full_like(h, N - 1), 0.0)
    upper = _extreme_complexity(h, N, np.clip(np.floor(N**h), 1, N - 1), 1.0)
    return lower, np.maximum(lower, upper)


def _extreme_complexity(h: FloatArray, N: float, k: FloatArray, end: float) -> FloatArray:
    """Bisect for the share of the k equal patterns: from `end` to k / (k + 1), entropy rises."""
    below, above = np.full_like(h, end), k / (k + 1)
    for _ in range(60):
        share = (below + above) / 2
        short = entr(share) + share * np.log(k) + entr(1 - share) < h * math.log(N)
        below, above = np.where(short, share, below), np.where(short, above, share)
    divergence = k * _divergence(share / k, N) + _divergence(1 - share, N)
    return h * _scaled(divergence + (N - k - 1) * _divergence(0, N), N)


def _divergence(p: FloatArray | float, N: float) -> FloatArray:
    """Return what a pattern of probability p adds to the divergence from the uniform 1 / N."""
    mean = (p + 1 / N) / 2
    return (xlogy(p, p / mean) - np.log(N * mean) / N) / 2


def _scaled(divergence: FloatArray, N: float) -> FloatArray:
    return np.clip(divergence / (_divergence(1, N) + (N - 1) * _divergence(0, N)), 0, 1)


@dataclass(frozen=True, eq=False, repr=False)
class OrdinalNetwork:
    """The outcome of `ordinal_network`: which pattern follows which, and how often.

    Attributes
    ----------
    nodes : ndarray of int, shape (patterns, L)
        The visible patterns, in lexicographic order.
    edges : ndarray of int, shape (transitions, 2)
        For each transition seen, the rows in `nodes` of the earlier and the later pattern.
    counts : ndarray of int
        How often each transition was seen.
    """

    nodes: IntArray
    edges: IntArray
    counts: IntArray

    def entropy(self) -> float:
        """Return the entropy of the next pattern given the present one, in nats.

        This is also called the global node entropy. Each node is weighted by the transitions
        that leave it; weighting by those that enter, as ordpy does, differs only through the
        first and last windows.

        Warns
        -----
        UndersamplingWarning
            If too many transitions were seen only once.
        """
        warn_if_undersampled(self.counts, self.nodes.shape[1], ", taken in successive pairs")
        leaving = np.bincount(self.edges[:, 0], self.counts)[self.edges[:, 0]]
        return float(self.counts @ np.log(leaving / self.counts) / self.counts.sum())

    def __repr__(self) -> str:
        return (
            f"OrdinalNetwork(L = {self.nodes.shape[1]}: {len(self.nodes):,} nodes, "
            f"{len(self.edges):,} edges, {self.counts.sum():,} transitions)"
        )


@each_series()
def ordinal_network(
    x: ArrayLike,
    L: int,
    *,
    axis: int | None = None,
    delay: int = 1,
    ties: str = "earlier",
    nan_policy: str = "raise",
    rng: Seed = None,
) -> OrdinalNetwork:
    """Count the transitions from the pattern at each time t to the pattern at t + 1.

    Parameters
    ----------
    x, L, axis, delay, ties, nan_policy, rng
        As in `pattern_distribution`. No edge crosses a skipped window.

    Returns
    -------
    OrdinalNetwork

    Examples
    --------
    >>> network = ordinal_network([0, 1, 2] * 10, 3)
    >>> network
    OrdinalNetwork(L = 3: 3 nodes, 3 edges, 27 transitions)
    >>> network.entropy()
    0.0
    """
    labels, d = _window_labels(x, L, delay=delay, ties=ties, nan_policy=nan_policy, rng=rng)
    source, target = labels[:-1], labels[1:]
    pairs = (source * d.n_visible + target)[(source >= 0) & (target >= 0)]
    if len(pairs) == 0:
        raise ValueError(
            "x has no two successive usable windows, so there is no transition; "
            "use a longer series or a smaller L"
        )
    pairs, counts = np.unique(pairs, return_counts=True)
    return OrdinalNetwork(d.patterns, np.column_stack(np.divmod(pairs, d.n_visible)), counts)


def weighted_permutation_entropy(
    x: ArrayLike,
    L: int,
    *,
    alpha: float = 1,
    axis: int | None = None,
    delay: int = 1,
    ties: str = "earlier",
    nan_policy: str = "raise",
    rng: Seed = None,
) -> Any:
    """Return the entropy of the patterns when each window counts as much as its variance.

    This is the weighted permutation entropy of Fadlallah, Chen, Keil and Príncipe, in nats. It
    is unchanged by shifting or scaling the series, but not by other increasing functions. A flat
    window has no weight, and a series with only flat windows has entropy 0.

    Parameters
    ----------
    x, L, axis, delay, ties, nan_policy, rng
        As in `permutation_entropy`, except that infinities are refused: they have no variance.
    alpha : float, default 1
        The order of Rényi's entropy, from 0 to ``math.inf``.

    Returns
    -------
    float, ndarray or pandas.Series
        One value for each series, as in `permutation_entropy`.

    Warns
    -----
    UndersamplingWarning
        If more than 5% of the windows show a pattern seen only once.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore"):  # four windows are too few
    ...     round(weighted_permutation_entropy([1, 1, 1, 0, 2, 1], 3), 4)
    1.0042
    """
    alpha = check_alpha(alpha)
    windows = Windows(L, delay, ties, nan_policy, rng)
    data = as_series_or_batch(x, axis)
    if not isinstance(data, Batch):
        entropy, share = _weighted_entropy(data, windows, alpha, "x")
        warn_of_shares(data, windows.L, share)
        return entropy

    rows = enumerate(chain.from_iterable(data.tables))
    entropies, shares = np.transpose(
        [_weighted_entropy(series, windows, alpha, data.name(i)) for i, series in rows]
    )
    warn_of_shares(data, windows.L, shares)
    return data.arrange(entropies)


def _weighted_entropy(
    series: NDArray[Any], windows: Windows, alpha: float, name: str
) -> tuple[float, float]:
    """Return the weighted entropy, and the share of windows whose pattern is seen only once."""
    codes, kept = windows.codes(series, name)
    _, labels, counts = np.unique(codes, return_inverse=True, return_counts=True)
    times = np.flatnonzero(kept)

    # A wild value in a skipped window must not set the scale, and so round the others away.
    lags = range(0, windows.span, windows.delay)
    used = np.zeros(len(series), dtype=bool)
    for lag in lags:
        used[times + lag] = True
    levels = amplitudes(series, used, "the variance of a window needs", name)

    # Measured from its own first sample, a flat window has a variance of exactly 0.
    first = levels[times]
    total, squares = np.zeros((2, len(times)))
    for lag in lags[1:]:
        rise = levels[times + lag] - first
        total += rise
        squares += rise**2
    weights = np.bincount(labels, squares - total**2 / windows.L)
    # A weight lost to underflow matters if α is near 0, or if no larger one is left.
    if (faint := weights < _FAINT).any() and (_FAINT / max(weights.max(), _FAINT)) ** alpha > 1e-12:
        starts = times[faint[labels]]
        if any((series[starts + lag] != series[starts]).any() for lag in lags[1:]):
            raise ValueError(
                f"{name} spans too many orders of magnitude for the variances of its windows to be "
                f"compared; if index {np.abs(levels).argmax()} holds a code for a gap, make it NaN"
            )
    entropy = float(renyi_of_weights(weights, alpha)) if weights.any() else 0.0
    return entropy, share_seen_once(counts)
