"""Cells that are numbers once a unit is taken off, and True and False."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from permcx._input.tables.cells import Kind, kind, respell

TRUTHS = {"true": "1", "false": "0"}
_SIGN = "[$¢-¥₠-₿]"
_CURRENCY = rf"(?:[A-Z]{{0,2}}{_SIGN}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD)"
_QUANTITY = re.compile(
    rf"[-+]?(?:({_CURRENCY}) ?)?([-+]?[.,]?\d(?:[\d.,' ]*\d)?(?:[eE][-+]?\d+)?)"
    rf" ?((?:(?:deg|degrees|per|sq|square|cubic) )?(?:[^\W\d_]|[%‰°℃℉]|{_SIGN})[^\s,;|]*)?"
)


class Unit(NamedTuple):
    """What stands before and after the number."""

    before: str
    after: str

    def __str__(self) -> str:
        return " ".join(filter(None, self))

    @property
    def pattern(self) -> str:
        """Matches a cell with this unit. Its two groups, joined, are the number."""
        return rf"([-+]?){re.escape(self.before)} ?([-+.,\d].*?) ?{re.escape(self.after)}"


def unit_of(cell: str) -> Unit | None:
    """Return the unit of a cell such as "$5" or "12.5 mm"."""
    match = _QUANTITY.fullmatch(respell(cell.strip())) if len(cell) < 60 else None
    if match and (match[1] or match[3]) and kind(match[2]) is Kind.NUMBER:
        return Unit(match[1] or "", match[3] or "") if kind(cell) is Kind.TEXT else None
    return None


def shared_unit(cells: Iterable[str]) -> Unit | None:
    """Return the unit that more than half of the cells with digits have."""
    units = Counter(unit_of(cell) for cell in cells if re.search(r"\d", cell))
    return next((unit for unit, n in units.items() if n > units.total() / 2), None)


def are_truths(cells: list[str]) -> bool:
    """Tell whether at least half of some filled cells are True or False."""
    return sum(cell.strip().lower() in TRUTHS for cell in cells) >= max(1, len(cells) / 2)


def bare(cell: str, unit: Unit | None) -> str:
    """Return the number in a cell with this unit or, for None, in True or False."""
    if unit is None:
        return TRUTHS.get(cell.strip().lower(), cell)
    match = re.fullmatch(unit.pattern, respell(cell.strip()))
    return match[1] + match[2] if match else cell


def without_signs(line: str) -> str:
    """Remove the currency and per cent signs beside digits, which say nothing of a layout."""
    return re.sub(rf"{_SIGN}(?=[-.]?\d)|(?<=\d)[ \xa0]?(?:%|{_SIGN})(?![-.]?\d)", "", line)
