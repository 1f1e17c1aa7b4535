"""Which columns of a table hold its times, and the times that they spell together."""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress

import numpy as np

from permcx._input.dates.parsing import (
    CLOCK,
    DATE,
    Times,
    as_duration,
    month_number,
    parse_clocks,
    parse_compact,
    parse_dates,
)
from permcx._input.lines import factorize, floats, joined, lines
from permcx._typing import FloatArray

# The parts of a time that may have a column each: the column's name, and the range of its values.
_PARTS = {
    "year": ("year|yyyy|yr|jahr|année|annee|año|ano|anno|год", 0, 9999),
    "quarter": ("quarter|qtr", 1, 4),
    "month": ("month|mm|mon?|monat|mois|mes|mese|месяц", 1, 12),
    "week": ("week|wk", 1, 53),
    "day": ("day|dd|dy|doy|day.of.year|tag|jour|d[ií]a|день", 1, 366),
    "hour": ("hour|hh|hr|stunde|heure|hora", 0, 24),
    "minute": ("minute|min|mn|mm", 0, 59),
    "second": ("second|sec|ss", 0, 60),
}
_SECONDS = {"week": 604_800, "day": 86_400, "hour": 3600, "minute": 60, "second": 1}
_TIME_NAME = re.compile(
    rf"(?:t|(?i:date|datum|fecha|time|zeit|date.?time|time.?stamp|day|{_PARTS['year'][0]}))"
    r"(?:_\w+| ?[(\[].*)?"
)
_CLOCK_NAME = re.compile(r"(?i)(?:time|(?:uhr)?zeit|hour|hhmm|hrmn)(?:_\w+| ?[(\[].*)?")
_YEAR_MONTH = r"(?:1[6-9]|2[01])\d\d(?:0[1-9]|1[0-2])"
_YEAR_MONTH_DAY = _YEAR_MONTH + r"(?:0[1-9]|[12]\d|3[01])"
_COMPACT = {6: "%Y%m", 8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}


def find_time_columns(
    names: Sequence[str], samples: Sequence[Sequence[str]], skip: Collection[int] = ()
) -> dict[str, int]:
    """Return the position of each part of the time, coarsest first, or nothing.

    `samples` holds some filled cells of each column, in order. The parts are "date", "clock",
    "hhmm" for a clock without its colon or its minutes, those of `_PARTS`, and "number" for a count
    of seconds or the like.
    """
    free = [i for i in range(len(names)) if i not in skip and samples[i]]
    clocks = [i for i in free if _mostly(CLOCK, samples[i])]
    dates = [i for i in free if i not in clocks and _holds_dates(samples[i])]
    parts: dict[str, int] = {}
    for part, (pattern, low, high) in _PARTS.items():
        follows = {"month": "year", "minute": "hour"}.get(part)  # Either may be called "mm".
        for i in free:
            named = re.fullmatch(pattern, names[i], re.IGNORECASE) and i not in parts.values()
            if named and (not follows or follows in parts) and _within(samples[i], low, high):
                parts.setdefault(part, i)
    if not any(names) and 0 in free and _within(samples[0], 1600, 2200) and one_way(samples[0]):
        for i, part in enumerate(["year", "month", "day"]):
            if i not in free or not _within(samples[i], 1, [2200, 12, 31][i]):
                break
            parts[part] = i
    of_day = {part: i for part, i in parts.items() if part in ("hour", "minute", "second")}
    of_day = {"clock": clocks[0]} if clocks else of_day
    for i in free:
        if not of_day and _CLOCK_NAME.fullmatch(names[i]) and _within(samples[i], 0, 2400):
            of_day = {} if (_numbers(joined(samples[i])) % 100 >= 60).any() else {"hhmm": i}
    if dates:
        date = max(dates, key=lambda i: len(set(samples[i])))
        return {"date": date} | ({} if ":" in samples[date][-1] else of_day)
    if "year" in parts:
        finer = ("month", "day") if parts.keys() & {"month", "day"} else ("week",)
        found = [part for part in ("year", *finer) if part in parts]
        found += ["quarter"] * (found == ["year"] and "quarter" in parts)
        return {part: parts[part] for part in found} | (of_day if "day" in parts else {})
    # Lap times and reaction times are data. They neither stand first nor keep rising.
    for i in free:
        if i in clocks and one_way(parse_clocks(joined(samples[i]))):
            return {"clock": i}
        timed = _TIME_NAME.fullmatch(names[i]) and np.isfinite(_numbers(joined(samples[i]))).all()
        if timed and (one_way(samples[i]) or (i == 0 and names[i] != "t")):
            return {"number": i}
    return {}


def read_times(parts: Mapping[str, str], dayfirst: bool | None = None) -> list[Times]:
    """Return each reading of the times, given the cells of each part, one to a line."""
    if "number" in parts:
        return [_plain_times(parts["number"])]
    if "date" in parts:
        first = next(filter(None, lines(parts["date"])), "")
        compact = first.isdigit() and len(first) in _COMPACT
        days = [_plain_times(parts["date"])] if compact else parse_dates(parts["date"], dayfirst)
    elif "year" in parts:
        years = _numbers(parts["year"])
        if 0 < len(seen := np.unique(years[years < 100])) and not (years >= 100).any():
            gaps = np.diff(seen, prepend=seen[-1] - 100)  # With two digits, 00 may follow 99.
            years[years < seen[gaps.argmax()]] += 100
        months = 12 * (years - 1970)
        for part, length in (("quarter", 3), ("month", 1)):
            months += length * (_numbers(parts[part]) - 1) if part in parts else 0
        known = np.abs(months) < 1e6
        days = [np.where(known, months, 0).astype(np.int64).view("M8[M]").astype("M8[us]")]
        days[0][~known] = np.datetime64("NaT", "us")
    else:
        seconds = parse_clocks(parts["clock"])
        known = ~np.isnan(seconds)
        if (seconds[known] <= 86_400).all():  # A clock starts again at midnight.
            seconds[known] = np.unwrap(seconds[known], period=86_400)
        return [as_duration(seconds)]
    offsets = [parse_clocks(parts["clock"])] if "clock" in parts else []
    # Where the dates alone tell the rows apart, a "time" may be a counter or a measurement.
    if "hhmm" in parts and any(len(np.unique(day)) < len(day) for day in days):
        clock = _numbers(parts["hhmm"])
        hours, minutes = np.divmod(clock, 100 if (clock > 24).any() else 1)
        offsets.append(3600 * hours + 60 * minutes)
    for part in parts.keys() & _SECONDS.keys():
        offsets.append(_SECONDS[part] * (_numbers(parts[part]) - (part in ("week", "day"))))
    if not offsets:
        return days
    return [day + as_duration(np.sum(offsets, axis=0)) for day in days if day.dtype.kind == "M"]


def one_way(values: Sequence[str] | FloatArray) -> bool:
    """Tell whether numbers move, and four steps in five go the same way, as an axis's do."""
    numbers = values if isinstance(values, np.ndarray) else _numbers(joined(values))
    up, down = (numbers[1:] > numbers[:-1]).sum(), (numbers[1:] < numbers[:-1]).sum()
    return bool(max(up, down) >= max(1, 4 * min(up, down)))


def _mostly(pattern: str | re.Pattern[str], cells: Sequence[str]) -> bool:
    cells = cells[:: len(cells) // 5 + 1]
    flags = re.IGNORECASE if isinstance(pattern, str) else 0
    return sum(bool(re.fullmatch(pattern, cell, flags)) for cell in cells) > len(cells) / 2


def _holds_dates(cells: Sequence[str]) -> bool:
    compact = (re.fullmatch(_YEAR_MONTH_DAY, cell) for cell in cells)
    return all(compact) or _mostly(DATE, cells)


def _within(cells: Sequence[str], low: int, high: int) -> bool:
    """Tell whether cells are whole numbers in a range. One in ten may be something else."""
    values = _numbers(joined(cells))
    return bool(np.mean((low <= values) & (values <= high) & (values == values.round())) >= 0.9)


def _numbers(text: str) -> FloatArray:
    """Return numbers, or the numbers of months that have names, and NaN for other cells."""
    try:
        return floats(text)
    except ValueError:
        codes, cells = factorize(lines(text))
        return np.array([_number(cell) for cell in cells], float)[codes]


def _number(cell: str) -> float:
    try:
        return float(cell.replace(",", ".").removeprefix("Q"))
    except ValueError:
        return month_number(cell) or np.nan


def _plain_times(text: str) -> Times:
    """Read numbers as dates if all are like 202401 or 20240131, and otherwise as they are."""
    first = next(filter(None, lines(text)), "")
    if first.isdigit() and len(first) in _COMPACT and re.match(_YEAR_MONTH, first):
        times = parse_compact(text, _COMPACT[len(first)])
        if len(first) == 8 or not np.isnat(times).any():
            return times
    if len(first) > 15:  # Nanoseconds since 1970, which floats would round into repeats.
        with suppress(ValueError, OverflowError):
            return np.fromiter(map(int, lines(text)), np.int64)
    return _numbers(text)
