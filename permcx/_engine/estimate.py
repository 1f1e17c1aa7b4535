"""From one series, or from many at once, to Rényi's entropy of the patterns."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permcx._engine.codes import MAX_INTEGER_L
from permcx._engine.counts import count_rows, counts_only, rows_at_once
from permcx._engine.renyi import renyi_of_counts
from permcx._engine.undersampling import (
    MAX_SHARE_SEEN_ONCE,
    share_seen_once,
    warn_if_undersampled,
    warn_undersampled,
)
from permcx._engine.windows import Windows
from permcx._input.arguments import check_alpha
from permcx._input.series import Batch, as_series_or_batch, has_gaps
from permcx._typing import FloatArray, IntArray


def estimate_entropy(
    x: Any, windows: Windows, alpha: float, axis: int | None, transform: Callable[[Any], Any]
) -> Any:
    """Return ``transform(R)`` for each series in `x`, with at most one warning.

    `transform` acts elementwise on a float or an array. The result is a float for one series,
    an array for an array with `axis`, and a pandas Series for a DataFrame.
    """
    alpha = check_alpha(alpha)
    data = as_series_or_batch(x, axis)
    renyi, shares = _measure(data, windows, alpha)
    warn_of_shares(data, windows.L, shares)
    return data.arrange(transform(renyi)) if isinstance(data, Batch) else float(transform(renyi))


def estimate_entropies(
    x: Any, readings: list[Windows], alpha: float, axis: int | None
) -> FloatArray:
    """Return R for each series in `x` and, along the last axis, for each way of reading it.

    There is at most one warning, about the smallest L that has too few windows.
    """
    alpha = check_alpha(alpha)
    data = as_series_or_batch(x, axis)
    results = [(windows.L, *_measure(data, windows, alpha)) for windows in readings]
    for L, _, shares in sorted(results, key=lambda result: result[0]):
        if warn_of_shares(data, L, shares):
            break
    arrange = data.arrange if isinstance(data, Batch) else np.asarray
    return np.stack([arrange(renyi) for _, renyi, _ in results], axis=-1)


def entropy_of_counts(counts: IntArray, L: int, alpha: float) -> float:
    """Return Rényi's entropy of the counts of one series, and warn if they are too few."""
    warn_if_undersampled(counts, L)
    return float(renyi_of_counts(counts, alpha))


def _measure(data: NDArray[Any] | Batch, windows: Windows, alpha: float) -> tuple[Any, Any]:
    """Return R and the share of windows with a lone pattern: floats, or arrays for a batch."""
    if not isinstance(data, Batch):
        counts = counts_only(data, windows)
        return renyi_of_counts(counts, alpha), share_seen_once(counts)
    entropies, shares = [], []
    for counts in _count_batch(data, windows):
        entropies.append(renyi_of_counts(counts, alpha))
        shares.append((counts == 1).sum(axis=1) / counts.sum(axis=1))
    return np.concatenate(entropies), np.concatenate(shares)


def warn_of_shares(data: NDArray[Any] | Batch, L: int, shares: Any, where: str = "") -> bool:
    """Warn if the share of lone patterns is too large in any series, and tell whether it was."""
    if not isinstance(data, Batch):
        if poor := shares > MAX_SHARE_SEEN_ONCE:
            warn_undersampled(L, shares, where)
    elif poor := np.count_nonzero(shares > MAX_SHARE_SEEN_ONCE):
        worst = int(shares.argmax())
        among = f" in {poor:,} of {len(shares):,} series, at worst in {data.name(worst)}"
        warn_undersampled(L, shares[worst], among + where)
    return bool(poor)


def _count_batch(batch: Batch, windows: Windows) -> Iterator[IntArray]:
    """Yield arrays with a row of counts for each series, in order.

    Short series are counted a block at a time, unless windows must be skipped or ties broken.
    """
    plain = windows.ties == "earlier" and windows.L <= MAX_INTEGER_L
    done = 0
    for table in batch.tables:
        windows.number_in(table[0], "each series in x")
        height = rows_at_once(table.shape[1], windows)
        for start in range(0, len(table), height):
            group = table[start : start + height]
            if plain and height > 2 and group.dtype.kind != "O" and not has_gaps(group):
                yield count_rows(group, windows)
            else:
                for i, series in enumerate(group, start=done):
                    yield counts_only(series, windows, batch.name(i))[None, :]
            done += len(group)
