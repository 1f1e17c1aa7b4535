"""The options of `read_series`, checked."""

import numbers
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

from permcx._input.arguments import check_choice, check_flag, check_int
from permcx._input.tables.cells import GAP_MARKS, NUMBER, respell

ColumnChoice: TypeAlias = str | int | tuple[str | int, ...] | None


@dataclass(frozen=True)
class Options:
    """See `read_series` for the meaning of each."""

    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    missing: str | float | Iterable[str | float] = ()
    skip_lines: int = 0
    skip_footer: int | None = None
    pad_rows: bool = False
    comments: bool | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    where: Mapping[Any, Any] | None = None
    sort: bool = False
    dayfirst: bool | None = None

    def __post_init__(self) -> None:
        delimiter = self.delimiter
        if delimiter is not None and (
            not isinstance(delimiter, str)
            or len(delimiter) > 1
            or delimiter.isalnum()
            or delimiter in ('"', "\n", "\r", ".", "-")
        ):
            raise ValueError(
                'delimiter must be one character such as ",", ";", "\\t" or " ", '
                f'or "" for a single column, got {delimiter!r}'
            )
        if self.decimal is not None:
            check_choice("decimal", self.decimal, (".", ","))
        if self.header is not None and not isinstance(self.header, bool):
            raise TypeError(
                f"header must be True, False or None, got {self.header!r}; "
                "skip_lines= passes over lines at the top"
            )
        for name, value in (("comments", self.comments), ("dayfirst", self.dayfirst)):
            if value is not None and not isinstance(value, bool):
                raise TypeError(f"{name} must be True, False or None, got {value!r}")
        check_flag("pad_rows", self.pad_rows)
        check_flag("sort", self.sort)
        if self.sheet is not None:
            object.__setattr__(self, "sheet", _name_or_position("sheet", self.sheet))
        if self.where is not None:
            object.__setattr__(self, "where", _check_where(self.where))
        if self.encoding is not None and not isinstance(self.encoding, str):
            raise TypeError(f'encoding must be a name like "cp1252", got {self.encoding!r}')
        object.__setattr__(self, "skip_lines", check_int("skip_lines", self.skip_lines, 0, 10**9))
        if self.skip_footer is not None:
            footer = check_int("skip_footer", self.skip_footer, 0, 10**9)
            object.__setattr__(self, "skip_footer", footer)

    @cached_property
    def marks(self) -> list[str]:
        """The marks of a gap that the caller gave, as text."""
        missing = self.missing
        marks = (
            [missing]
            if isinstance(missing, str) or not isinstance(missing, Iterable)
            else list(missing)
        )
        if not all(isinstance(mark, str | numbers.Real) for mark in marks):
            raise TypeError(f"missing must hold strings or numbers, got {self.missing!r}")
        return [respell(str(mark).strip()) for mark in marks]

    @cached_property
    def gaps(self) -> frozenset[str]:
        """The cells that stand for a gap."""
        return GAP_MARKS.union(self.marks)

    @property
    def gap_values(self) -> list[float]:
        """The numbers that stand for a gap, so that -999 also matches "-999.00"."""
        # A comma that cannot be grouping thousands, as in "-99,9", is a decimal mark.
        marks = (m if NUMBER["."].fullmatch(m) else m.replace(",", ".") for m in self.marks)
        plain = (mark for mark in marks if not set(mark) & set(", 'dD"))
        return [float(mark) for mark in plain if NUMBER["."].fullmatch(mark)]


def check_column(column: object) -> ColumnChoice:
    """Return a column's name or position, a tuple of several, or None."""
    if column is None:
        return None
    if not isinstance(column, Iterable) or isinstance(column, str | bytes | Set | Mapping):
        return _name_or_position("column", column)
    if getattr(column, "ndim", 1) == 0:
        return _name_or_position("column", column)
    if not (several := tuple(_name_or_position("column", one) for one in column)):
        raise ValueError("column is an empty list; give at least one name or position")
    return several


def _name_or_position(option: str, value: object) -> str | int:
    return str(value) if isinstance(value, str) else check_int(option, value, 0)


def _check_where(where: object) -> dict[str | int, Any]:
    if not isinstance(where, Mapping) or not all(
        isinstance(label, str | numbers.Real) for label in where.values()
    ):
        raise TypeError(
            f'where must give one label for each column, as in {{"site": "North"}}, got {where!r}'
        )
    return {_name_or_position("a key of where", key): label for key, label in where.items()}
