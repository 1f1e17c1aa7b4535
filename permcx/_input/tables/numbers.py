"""From a column of cells to floats, under one decimal mark for the whole column."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

import numpy as np

from permcx._input.tables.cells import NUMBER, quote, respell
from permcx._input.tables.text import lines
from permcx._typing import FloatArray


class Column:
    """The cells of one column, held one to a line in a single string for the sake of speed."""

    def __init__(self, text: str, line_numbers: Sequence[int], gaps: Iterable[str]) -> None:
        marks = "|".join(map(re.escape, sorted(gaps)))
        self._text = re.sub(rf"(?m)^(?:{marks})\n", "nan\n", respell(text))
        self._line_numbers = line_numbers

    def values(self, decimal: str | None, commas_elsewhere: bool) -> FloatArray:
        """Return the numbers. `commas_elsewhere` says that other columns use a decimal comma."""
        if decimal is None:
            decimal = self._decimal_mark(commas_elsewhere)
        elif bad := self._first_misfit(decimal):
            raise self._not_a_number(bad, f' with decimal="{decimal}"')
        plain = {decimal: ".", ",."[decimal == ","]: "", " ": "", "'": "", "d": "e", "D": "e"}
        text = self._text.translate(str.maketrans(plain))
        values = np.fromiter(map(float, lines(text)), float, len(self._line_numbers))
        self._check_range(text, values)
        return values

    def _decimal_mark(self, commas_elsewhere: bool) -> str:
        no_point = self._first_misfit(".")
        if not no_point and "," not in self._text:
            if "." in self._text and not self._first_misfit(","):
                self._check_points(commas_elsewhere)
            return "."
        no_comma = self._first_misfit(",")
        if no_point and no_comma:
            if bad := self._first_misfit(".", ","):
                raise self._not_a_number(bad)
            raise ValueError(
                f"the column mixes decimal marks: {self._place(no_comma)} has a point and "
                f"{self._place(no_point)} a comma; use one of them throughout"
            )
        if no_comma:
            return "."
        if no_point or commas_elsewhere:
            return ","
        raise self._ambiguous(",")

    def _check_points(self, commas_elsewhere: bool) -> None:
        """Take 1.234 as a fraction, unless its neighbours suggest that it means 1234."""
        hundreds = re.search(r"(?m)^[-+]?\d{3}$", self._text)
        if commas_elsewhere or (hundreds and not re.search(r"\d{3}\.", self._text)):
            raise self._ambiguous(".")

    def _first_misfit(self, *marks: str) -> re.Match[str] | None:
        numbers = "|".join(NUMBER[mark].pattern for mark in marks)
        return re.search(rf"(?m)^(?!(?:{numbers}|nan)\n)(.*)\n", self._text)

    def _place(self, cell: re.Match[str]) -> str:
        row = self._text.count("\n", 0, cell.start())
        return f"{quote(cell[1])} on line {self._line_numbers[row]}"

    def _ambiguous(self, mark: str) -> ValueError:
        cell = re.search(rf"(?m)^(.*[{mark}].*)\n", self._text)
        assert cell
        return ValueError(
            f'{self._place(cell)} is ambiguous: pass decimal="{mark}" if it means '
            f'{cell[1].replace(mark, ".")}, or decimal="{",."[mark == ","]}" if it means '
            f"{cell[1].replace(mark, '')}"
        )

    def _not_a_number(self, cell: re.Match[str], condition: str = "") -> ValueError:
        row = self._text.count("\n", 0, cell.start())
        line, last = self._line_numbers[row], self._line_numbers[-1]
        advice = f"correct it, or pass missing=[{quote(cell[1])}] if it marks a gap"
        if last - line < min(row + 1, 10):
            advice += f", or skip_footer={last - line + 1} if the data end above it"
        elif row < 50:
            advice += f", or skip_lines={line} if the data begin below it"
        return ValueError(f"{self._place(cell)} is not a number{condition}; {advice}")

    def _check_range(self, text: str, values: FloatArray) -> None:
        """Refuse numbers that overflow, and extreme ones that would be rounded into false ties."""
        if re.search(r"[eE]-0*(?:[3-9]\d\d|\d{4,})\n", text):
            for row, cell in enumerate(lines(text)):
                if values[row] == 0 and re.match(r"[^eE]*[1-9]", cell):
                    where = f"{quote(cell)} on line {self._line_numbers[row]}"
                    raise ValueError(f"{where} is too close to 0 for a float; rescale the column")
        large = np.abs(values) >= 2.0**53
        if not large.any():
            return
        seen: dict[float, str] = {}
        for row, cell in enumerate(lines(text)):
            if large[row] and "n" not in cell.lower():
                where = f"{quote(cell)} on line {self._line_numbers[row]}"
                if np.isinf(values[row]):
                    raise ValueError(f"{where} is too large for a float; rescale the column")
                other = seen.setdefault(values[row], cell)
                if other != cell and Decimal(other) != Decimal(cell):
                    raise ValueError(
                        f"{where} and {quote(other)} are too large for a float to tell apart; "
                        "subtract a common offset, or load them as integers and pass the array"
                    )
