"""The step between times, and how many steps have no row."""

from typing import NamedTuple

import numpy as np

from permcx._input.dates.parsing import Times
from permcx._typing import FloatArray

_DAY = 86_400.0
_MONTH = 365.2425 / 12 * _DAY
_UNITS = {"year": 12 * _MONTH, "month": _MONTH, "day": _DAY, "hour": 3600, "minute": 60}


class Spacing(NamedTuple):
    """See `Timing` for the meaning of each."""

    step: str = ""
    missing: int = 0
    holes: int = 0
    uneven: bool = False


def spacing(times: Times) -> Spacing:
    """Measure distinct times in rising order.

    Each interval is rounded to a whole number of steps, which absorbs months of unequal length,
    summer time and a logger's jitter.
    """
    if len(times) < 3:
        return Spacing()
    timed = times.dtype.kind in "mM"
    elapsed = (times - times[0]) / (np.timedelta64(1, "s") if timed else 1)
    intervals = np.diff(elapsed)
    some = intervals[:: len(intervals) // 10_000 + 1]
    short = np.quantile(some, 0.25, method="lower")
    step = float(np.median(some[some < 1.5 * short])) if short > 0 else 0
    if not 0 < step < np.inf:
        return Spacing(uneven=True)
    if times.dtype.kind == "M":
        months = round(step / _MONTH)
        if months and abs(step - months * _MONTH) < 2.5 * _DAY and step != 28 * _DAY:
            step = months * _MONTH
        elif step <= _DAY:
            intervals -= 2 * _DAY * _weekends(times, elapsed, step)
    unusual = intervals[(intervals < 0.8 * step) | (intervals > 1.2 * step)] / step
    steps = np.maximum(np.round(unusual), 1)
    if (np.abs(unusual - steps) > 0.2).sum() > len(intervals) / 10:
        return Spacing(uneven=True)
    words = _in_words(step) if timed else f"{step:.6g}"
    return Spacing(words, int(steps.sum()) - len(steps), int((steps > 1).sum()))


def _weekends(times: Times, elapsed: FloatArray, step: float) -> FloatArray:
    """Count the weekends in each interval, if two days of the week never have a row."""
    if step == _DAY:
        days = np.round(elapsed / _DAY).astype(np.int64) + times[0].astype("M8[D]").astype(np.int64)
    else:
        days = times.astype("M8[D]").astype(np.int64)
    used = np.bincount((days % 7).astype(np.intp), minlength=7) > 0
    # Day 2 was a Saturday. Other countries and time zones shift the weekend by a day.
    for saturday in (2, 1, 3) if days[-1] - days[0] >= 14 else (2,):
        if not used[saturday] and not used[saturday + 1]:
            return np.diff((days - saturday) // 7).astype(float)
    return np.zeros(len(days) - 1)


def _in_words(seconds: float) -> str:
    whole = (unit for unit, size in _UNITS.items() if round(seconds / size, 6) % 1 == 0)
    unit = next((unit for unit in whole if seconds >= _UNITS[unit] / 2), "second")
    count = f"{seconds / _UNITS.get(unit, 1):.6g}"
    return f"{count} {unit}{'s' * (count != '1')}"
