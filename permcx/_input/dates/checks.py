"""What is wrong with the order of a table's times, and which column of labels explains it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from permcx._input.dates.parsing import Times
from permcx._input.dates.spacing import Spacing, spacing

MOST_LABELS = 8  # columns tried as the explanation


class Labels(NamedTuple):
    """A column that may tell series apart: its name or position, and its factorized cells."""

    key: str | int
    codes: NDArray[np.intp]
    groups: Sequence[str]


@dataclass(frozen=True)
class Timing:
    """Findings on the times of some rows, in the order in which they were given.

    Attributes
    ----------
    name : str
        That of the time column, if it has one.
    newest_first : bool
        Most steps go back in time; within each series, if there is a `label`.
    jumps : int
        The steps against that direction.
    repeats : int
        The rows whose time an earlier row has.
    example : str
        The time of the first repeat, or else of the first jump.
    label : str, int or None
        The column that explains the jumps or repeats by splitting the rows into series.
    groups : tuple of str
        Its values, in order of appearance.
    step : str
        The usual interval, such as "1 month".
    missing, holes : int
        How many steps have no row, and in how many places. Weekends do not count.
    uneven : bool
        There is no usual interval.
    undated : int
        The rows without a readable time. The other findings leave them out.
    order : ndarray or None
        The positions of the rows in time order. None if some are undated, or if that order
        depends on whether the day or the month comes first.
    """

    name: str
    newest_first: bool = False
    jumps: int = 0
    repeats: int = 0
    example: str = ""
    label: str | int | None = None
    groups: tuple[str, ...] = ()
    step: str = ""
    missing: int = 0
    holes: int = 0
    uneven: bool = False
    undated: int = 0
    order: NDArray[np.intp] | None = field(default=None, repr=False, compare=False)


def check_times(
    name: str, readings: Sequence[Times], labels: Callable[[], Sequence[Labels]]
) -> Timing | None:
    """Check the most orderly of the readings of a column; None if most rows have no time.

    `labels` is called only if there is something to explain.
    """
    candidates = [_Order(times) for times in readings if np.isfinite(times).mean() > 0.5]
    if not candidates:
        return None
    best = min(candidates, key=lambda c: (c.jumps(), c.spacing.uneven, c.spacing.missing))
    # A dozen dates do not fall into order by chance, so such a reading is the right one.
    proven = not best.jumps() and len(best.times) - best.repeats >= 12
    settled = proven or all(np.array_equal(c.order, best.order) for c in candidates)
    label = _explanation(best, labels()) if best.repeats or best.jumps() else None
    backwards = best.runs_backwards(label.codes[best.dated] if label else None)
    faults = best.order[1:][~best.fresh] if best.repeats else best.against(backwards)
    undated = len(best.dated) - len(best.times)
    return Timing(
        name,
        newest_first=backwards,
        jumps=len(best.against(backwards)),
        repeats=best.repeats,
        example=_in_words(best.times[faults.min()]) if len(faults) else "",
        label=label.key if label else None,
        groups=tuple(label.groups) if label else (),
        undated=undated,
        order=best.order if settled and not undated else None,
        **best.spacing._asdict(),
    )


class _Order:
    """The rows that have a time, and how they sort."""

    def __init__(self, times: Times) -> None:
        self.dated = np.isfinite(times)
        self.times = times[self.dated]
        self._ticks = self.times.view(np.int64) if times.dtype.kind in "mM" else self.times
        self.order = np.argsort(self._ticks, kind="stable")
        ordered = self.times[self.order]
        self.fresh = ordered[1:] != ordered[:-1]
        self.repeats = int((~self.fresh).sum())
        self.spacing: Spacing = spacing(ordered[np.append(True, self.fresh)])

    def against(self, backwards: bool) -> NDArray[np.intp]:
        """Return the rows at which the times move against a direction."""
        before, after = self._ticks[:-1], self._ticks[1:]
        return np.flatnonzero(after > before if backwards else after < before) + 1

    def jumps(self) -> int:
        return min(len(self.against(True)), len(self.against(False)))

    def runs_backwards(self, codes: NDArray[np.intp] | None) -> bool:
        if codes is None:
            return len(self.against(False)) > len(self.against(True))
        rows = np.argsort(codes, kind="stable")
        steps = np.diff(self._ticks[rows])[np.diff(codes[rows]) == 0]
        return bool((steps < 0).sum() > (steps > 0).sum())

    def is_split_by(self, codes: NDArray[np.intp]) -> bool:
        """Tell whether labels make series of the rows, and not just by chance."""
        sizes = np.unique(codes, return_counts=True)[1]
        if not 1 < len(sizes) <= len(codes) / 2:
            return False
        changes = np.flatnonzero(np.diff(codes)) + 1
        stacked = len(changes) == len(sizes) - 1 <= 2 * self.jumps()  # One series below another.
        if stacked and any(np.isin(self.against(way), changes).all() for way in (False, True)):
            return True
        moment = np.append(0, np.cumsum(self.fresh, dtype=np.int64))
        if self.repeats < (len(codes) - sizes.max()) / 2:  # The series would hardly overlap.
            return False
        if len(sizes) > 2 * np.unique(moment, return_counts=True)[1].max():
            return False
        pairs = np.sort(moment * (int(codes.max()) + 1) + codes[self.order])
        return bool((pairs[1:] == pairs[:-1]).sum() <= self.repeats / 10)


def _explanation(order: _Order, labels: Sequence[Labels]) -> Labels | None:
    """Return the column with the fewest labels that splits the rows, alone or with another."""
    labels = [label for label in labels if 1 < len(label.groups) <= len(label.codes) / 2]
    labels.sort(key=lambda label: len(label.groups))
    for label in labels:
        if order.is_split_by(label.codes[order.dated]):
            return label
    for a, b in combinations(labels[:4], 2):
        if order.is_split_by((a.codes.astype(np.int64) * len(b.groups) + b.codes)[order.dated]):
            return a
    return None


def _in_words(time: np.generic) -> str:
    if isinstance(time, np.datetime64):
        return str(np.datetime_as_string(time, "auto")).replace("T", " ")
    if isinstance(time, np.timedelta64):
        return _in_words(np.datetime64(0, "s") + time).partition(" ")[2] or "00:00"
    return str(time).removesuffix(".0")
