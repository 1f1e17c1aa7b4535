"""Entropy along a series, and across time scales."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from permcx._engine.counts import counts_only
from permcx._engine.many import each_series
from permcx._engine.renyi import renyi_of_counts
from permcx._engine.undersampling import MAX_SHARE_SEEN_ONCE, share_seen_once, warn_undersampled
from permcx._engine.windows import Windows
from permcx._input.arguments import check_alpha, check_int, check_sequence
from permcx._input.series import as_series
from permcx._typing import FloatArray, IntArray, Seed
from permcx.classes import PCClass, check_class
from permcx.patterns import _window_labels

__all__ = ["RollingEntropy", "entropy_by_delay", "rolling_entropy"]

# Up to this order, running sums in 64-bit integers keep about ten digits.
_MAX_RUNNING_ALPHA = 2
_TABLE_CELLS = 2**18
# Among thousands of positions some pass the usual limit by chance, so one alone has a higher one.
_MAX_SHARE_AT_ONE_POSITION = 0.2


@dataclass(frozen=True, eq=False)
class RollingEntropy:
    """The outcome of `rolling_entropy`: arrays with one entry for each position.

    Attributes
    ----------
    entropy : ndarray
        The entropy of ``x[start:stop]``, or NaN if an "omit" option left it no pattern.
    start, stop : ndarray of int
        Where the rolling window begins, and one past where it ends.
    n_windows : ndarray of int
        The number of patterns counted in it.
    """

    entropy: FloatArray
    start: IntArray
    stop: IntArray
    n_windows: IntArray

    @property
    def centre(self) -> FloatArray:
        """The middle of each rolling window, as an index of the series: plot against this."""
        return (self.start + self.stop - 1) / 2


@each_series()
def rolling_entropy(
    x: ArrayLike,
    L: int,
    window: int,
    *,
    step: int = 1,
    alpha: float = 1,
    pc_class: PCClass | None = None,
    axis: int | None = None,
    delay: int = 1,
    ties: str = "earlier",
    nan_policy: str = "raise",
    rng: Seed = None,
) -> RollingEntropy:
    """Return the permutation entropy of a window that rolls along a series.

    For α ≤ 2 the work is that of one sort of the series, whatever `window` and `step` are. For
    larger α it is the number of positions times the number of patterns visible at each.

    Parameters
    ----------
    x, L, axis, delay, ties, nan_policy, rng
        As in `pattern_distribution`. Random ties are broken once, for the whole series.
    window : int
        The number of samples in the rolling window. Only whole windows are used.
    step : int, default 1
        The number of samples by which it moves.
    alpha : float, default 1
        The order of Rényi's entropy, from 0 to ``math.inf``.
    pc_class : PCClass, optional
        Give the Z-entropy of this class instead of Rényi's entropy.

    Returns
    -------
    RollingEntropy
        The entropies and their positions. An entropy is NaN only where ``nan_policy="omit"`` or
        ``ties="omit"`` has skipped every pattern of that position.

    Warns
    -----
    UndersamplingWarning
        Once, if over 5% of the windows show a pattern seen only once in the positions taken
        together, or over 20% in any one position, as beside a long gap.

    Examples
    --------
    >>> result = rolling_entropy([1, 2, 3, 4, 5, 4, 5, 4, 5], 2, window=5, step=4)
    >>> result.centre, result.entropy.round(4)
    (array([2., 6.]), array([0.    , 0.6931]))
    """
    alpha = check_alpha(alpha)
    step = check_int("step", step, 1)
    if pc_class is not None:
        check_class(pc_class)
    span = Windows(L, delay).span
    labels, d = _window_labels(x, L, delay=delay, ties=ties, nan_policy=nan_policy, rng=rng)
    window = check_int("window", window, span, len(labels) + span - 1)
    width = window - span + 1  # patterns in one rolling window
    start = np.array(range(0, len(labels) - width + 1, step), dtype=np.int64)

    running = _RunningSums(labels, width, start)
    count = np.arange(width + 1)
    n = running.total(count)
    _warn_of_positions(d.L, running.total(count == 1), n, start, window)

    if alpha <= _MAX_RUNNING_ALPHA:
        renyi = _renyi_from_sums(running, n, alpha)
    else:
        renyi = _renyi_from_tables(labels, width, start, alpha)
    entropy = np.full(len(start), np.nan)
    entropy[n > 0] = renyi[n > 0] if pc_class is None else pc_class.from_renyi(renyi[n > 0])
    return RollingEntropy(entropy, start, start + window, n)


@each_series(stack=True)
def entropy_by_delay(
    x: ArrayLike,
    L: int,
    delays: Iterable[int],
    *,
    alpha: float = 1,
    pc_class: PCClass | None = None,
    axis: int | None = None,
    ties: str = "earlier",
    nan_policy: str = "raise",
    rng: Seed = None,
) -> FloatArray:
    """Return the permutation entropy of a series at each of several delays.

    Parameters
    ----------
    x, L, axis, ties, nan_policy, rng
        As in `pattern_distribution`.
    delays : iterable of int
        Such as ``range(1, 50)``.
    alpha, pc_class
        As in `rolling_entropy`.

    Returns
    -------
    ndarray
        One entropy for each delay, in the order given.
        For several series, these run along the last axis of one array.

    Warns
    -----
    UndersamplingWarning
        Once, naming the worst delay, if any has too few windows.

    Examples
    --------
    >>> entropy_by_delay([0, 1, 2] * 50, 3, [1, 3]).round(3)
    array([1.099, 0.   ])
    """
    alpha = check_alpha(alpha)
    if pc_class is not None:
        check_class(pc_class)
    series = as_series(x, nan_policy=nan_policy)
    readings = []
    for delay in check_sequence("delays", delays, "range(1, 50)"):
        readings.append(Windows(L, delay, ties, nan_policy, rng))
        readings[-1].number_in(series)
    if not readings:
        raise ValueError("delays is empty; pass at least one, such as range(1, 50)")

    renyi, shares = np.empty((2, len(readings)))
    for i, windows in enumerate(readings):
        counts = counts_only(series, windows, f"x at delay {windows.delay:,}")
        renyi[i], shares[i] = renyi_of_counts(counts, alpha), share_seen_once(counts)
    if shares.max() > MAX_SHARE_SEEN_ONCE:
        worst = readings[shares.argmax()]
        warn_undersampled(worst.L, shares.max(), f" at delay {worst.delay:,}")
    return renyi if pc_class is None else pc_class.from_renyi(renyi)


def _warn_of_positions(L: int, lone: IntArray, n: IntArray, start: IntArray, window: int) -> None:
    """Warn once, given the numbers of lone patterns and of windows at each position."""
    shares = lone / np.maximum(n, 1)
    if lone.sum() > MAX_SHARE_SEEN_ONCE * n.sum():
        warn_undersampled(L, lone.sum() / n.sum(), f" in a rolling window of {window:,} values")
    elif poor := np.count_nonzero(shares > _MAX_SHARE_AT_ONE_POSITION):
        worst = start[shares.argmax()]
        where = f" at {poor:,} of {len(n):,} positions, at worst in x[{worst}:{worst + window}]"
        warn_undersampled(L, shares.max(), where)


class _RunningSums:
    """Sums of f(count) over the patterns of each rolling window, without a table of counts.

    A pattern that enters or leaves changes one count by 1, and so one term of the sum.
    """

    def __init__(self, labels: IntArray, width: int, start: IntArray) -> None:
        self.width, self.start = width, start
        # Sorted by pattern and then by time, the repeats of a pattern stand side by side.
        order = np.argsort(labels, kind="stable")
        keys = labels[order] * (len(labels) + width) + order
        place = np.arange(len(labels))
        self.on_entry, self.on_exit = np.empty((2, len(labels)), dtype=np.int64)
        self.on_entry[order] = place + 1 - np.searchsorted(keys, keys - width, side="right")
        self.on_exit[order] = np.searchsorted(keys, keys + width) - place
        self.on_entry[labels < 0] = self.on_exit[labels < 0] = 0

    def total(self, f: ArrayLike) -> IntArray:
        """Return the sums, given the whole numbers f[0] = 0, f[1], …, f[width]."""
        rise = np.diff(np.asarray(f, dtype=np.int64), prepend=0).astype(np.int64)
        change = rise[self.on_entry]
        change[self.width :] -= rise[self.on_exit[: -self.width]]
        return np.cumsum(change)[self.start + self.width - 1]


def _renyi_from_sums(running: _RunningSums, n: IntArray, alpha: float) -> FloatArray:
    """Use R = ln n − ln(1 + (α − 1) S / n) / (α − 1), with S = Σ c (c^(α−1) − 1) / (α − 1)."""
    count = np.arange(running.width + 1)
    log_visible = np.log(np.maximum(running.total(count > 0), 1))
    if alpha == 0 or running.width == 1:
        return log_visible
    excess, log_count = alpha - 1, np.log(np.maximum(count, 1))
    terms = count * (np.expm1(excess * log_count) / excess if excess else log_count)
    # In fixed point a term leaves exactly as it entered, so no rounding error builds up.
    unit = 2.0 ** (math.ceil(math.log2(terms[-1])) - 62)
    n = np.maximum(n, 1)
    mean = running.total(np.rint(terms / unit)) * unit / n
    renyi = np.log(n) - (np.log1p(excess * mean) / excess if excess else mean)
    return np.clip(renyi, 0, log_visible) + 0.0


def _renyi_from_tables(labels: IntArray, width: int, start: IntArray, alpha: float) -> FloatArray:
    """Count the patterns of a few neighbouring positions at a time."""
    step = int(start[1]) if len(start) > 1 else 1
    kinds = min(int(labels.max()) + 2, 2 * width)
    size = max(1, min(_TABLE_CELLS // kinds, max(width, kinds * 16) // step))
    renyi = []
    for group in np.split(start, range(size, len(start), size)):
        seen, local = np.unique(labels[group[0] : group[-1] + width], return_inverse=True)
        time = np.arange(group[0], group[-1] + width)
        # Each pattern is counted from one position up to, but not including, another.
        first, last = (np.searchsorted(group, t, side="right") for t in (time - width, time))
        cells = (len(group) + 1) * len(seen)
        change = np.bincount(first * len(seen) + local, minlength=cells)
        change -= np.bincount(last * len(seen) + local, minlength=cells)
        counts = change.reshape(-1, len(seen))[:-1].cumsum(axis=0)
        if seen[0] < 0:  # Skipped windows count for nothing, unless there is nothing else.
            counts[:, 0] = counts[:, 0] == width
        renyi.append(renyi_of_counts(counts, alpha))
    return np.concatenate(renyi)
