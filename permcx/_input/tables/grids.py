"""Text, workbooks and arrays behind one interface: named columns of cells."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, compress, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permcx._input.lines import joined, lines
from permcx._input.tables import arrays, workbook
from permcx._input.tables.body import Body
from permcx._input.tables.cells import NUMBER
from permcx._input.tables.errors import ReadError, quote
from permcx._input.tables.layout import Layout
from permcx._input.tables.numbers import Column
from permcx._input.tables.options import Options
from permcx._input.tables.rows import SPACES, split
from permcx._input.tables.text import MAX_LONE_LINE, check_lines, decode, trim, unpack
from permcx._typing import FloatArray

_GLIMPSE = 10_000  # characters of a lone row that settle its layout


class TextGrid:
    """A text table.

    Attributes
    ----------
    samples : list of list of str
        Some cells of each column, without the gaps.
    notes, doubts : list of str
        Sentences on how the file was opened, and on guesses that the caller must hear of.
    """

    def __init__(self, text: str, options: Options, column: str | int | None) -> None:
        text, last = trim(text, options.skip_lines, options.skip_footer)
        self._options = options
        self._row = ""
        start = text.rfind("\n", 0, -1) + 1
        if column is None and start < _GLIMPSE < len(text) - start:
            check_lines(text, MAX_LONE_LINE)
            glimpse = re.sub(r"[;|\s]+[^;|\s]*$|,[^,;|\s]*$", "", text[start : start + _GLIMPSE])
            self._lay_out(text[:start] + glimpse + "\n", last, None)
            self._row = self._row and text[start:-1]
        if not self._row:
            self._lay_out(text, last, column)
        self.names = self._layout.names
        self.samples = [
            [c for c in cells if c not in options.gaps] for cells in self._layout.samples
        ]
        self.notes: list[str] = []
        self.doubts = [self._layout.doubt] if self._layout.doubt else []
        self._kept: tuple[dict[int, str], NDArray[np.int32]] | None = None

    def _lay_out(self, text: str, last: int, column: str | int | None) -> None:
        self._layout = layout = Layout(text, self._options, column)
        self._body = Body(layout, last)
        if column is None and layout.width > 2 and not any(layout.names):
            first, *more = islice(self._body.rows(), 2)
            self._row = first.line if not more and len(self._body.numeric) > 2 else ""

    @property
    def numeric(self) -> list[int]:
        """The columns that hold numbers."""
        return self._body.numeric

    @property
    def empty(self) -> list[int]:
        """The columns that hold only gaps."""
        return [i for i, cells in enumerate(self._body.filled) if not cells]

    @property
    def truths(self) -> list[int]:
        """The columns of True and False."""
        return [i for i, unit in self._layout.shape.units.items() if unit is None]

    def lone_row(self) -> tuple[FloatArray, list[str]] | None:
        """Return the series, with notes, if the file's only row is the series."""
        if not self._row:
            return None
        delimiter, start = self._layout.delimiter, self._layout.start
        if '"' in self._row or delimiter == SPACES:
            text = joined(map(str.strip, split(self._row, delimiter)))
        else:
            text = joined(map(str.strip, lines(self._row.replace(delimiter, "\n") + "\n")))
        text = text.rstrip("\n") + "\n"
        numbers = np.broadcast_to(np.int32(start), text.count("\n"))
        column = Column(text, numbers, self._options.gaps, self._body.ways_around)
        values = column.values(self._options.decimal, False)
        return values, [f"The series is the row on line {start}.", column.note]

    def cells(self, columns: Sequence[int]) -> list[str]:
        """Return the cells of some columns, one to a line. Those read last are kept."""
        if not self._kept or not self._kept[0].keys() >= set(columns):
            texts, numbers = self._body.gather(columns)
            self._kept = dict(zip(columns, texts, strict=True)), numbers
        return [self._kept[0][i] for i in columns]

    def values(
        self, columns: Sequence[int], keep: NDArray[np.bool_] | None
    ) -> tuple[FloatArray, list[str]]:
        """Return the numbers in some columns and rows, row by row, with notes."""
        texts = [select(text, keep) for text in self.cells(columns)]
        assert self._kept
        every = self._kept[1]
        numbers = every if keep is None else every[keep]
        self._body.check_ending(columns[0], numbers)
        text = texts[0]
        if len(texts) > 1:
            text = joined(chain.from_iterable(zip(*map(lines, texts), strict=True)))
        places = numbers.repeat(len(texts)) if len(texts) > 1 else numbers
        column = Column(text, places, self._options.gaps, self._body.ways_around)
        values = column.values(self._options.decimal, self._commas_beside(columns))
        notes = [f"Read {len(numbers):,} rows from lines {numbers[0]:,} to {numbers[-1]:,}."]
        if skipped := every[-1] - every[0] + 1 - len(every):
            notes.append(f"Lines among them with no row (blank lines or comments): {skipped:,}.")
        return values, [*notes, column.note]

    def _commas_beside(self, columns: Sequence[int]) -> bool:
        others = (cells for i, cells in enumerate(self.samples) if i not in set(columns))
        commas = (cell for cell in chain.from_iterable(others) if "," in cell)
        return any(NUMBER[","].fullmatch(c) and not NUMBER["."].fullmatch(c) for c in commas)


class ArrayGrid:
    """An array of numbers, with the attributes and methods of `TextGrid`."""

    def __init__(self, array: NDArray[Any]) -> None:
        self._array = array
        self.names = [""] * array.shape[1]
        self.numeric = list(range(array.shape[1]))
        self.empty: list[int] = []
        self.truths: list[int] = []
        self.notes: list[str] = []
        self.doubts: list[str] = []

    @cached_property
    def samples(self) -> list[list[str]]:
        rows = self._array[:: len(self._array) * len(self.names) // 20_000 + 1][:2000]
        return [list(map(_as_cell, column)) for column in rows.T.tolist()]

    def lone_row(self) -> None:
        return None

    def cells(self, columns: Sequence[int]) -> list[str]:
        return [joined(map(_as_cell, self._array[:, i].tolist())) for i in columns]

    def values(
        self, columns: Sequence[int], keep: NDArray[np.bool_] | None
    ) -> tuple[FloatArray, list[str]]:
        rows = self._array[slice(None) if keep is None else keep][:, list(columns)]
        return arrays.as_floats(rows.ravel()), [f"Read {len(rows):,} rows of an array."]


def open_grid(
    data: bytes, options: Options, column: str | int | None
) -> tuple[TextGrid | ArrayGrid, workbook.Sheet | None]:
    """Open a file by what it holds, whatever its name."""
    data = unpack(data)
    tabbed = replace(options, delimiter=workbook.DELIMITER)
    if data.startswith(b"PK\x03\x04"):
        sheet = workbook.read_sheet(data, options.sheet, options.decimal)
        grid = TextGrid(sheet.text, tabbed, column)
        grid.notes.append(f"The sheet is {quote(sheet.name)}.")
        return grid, sheet
    if options.sheet is not None:
        raise ReadError("sheet= is for workbooks, and the file is not one")
    if data.startswith(arrays.MAGIC):
        array = arrays.read_array(data)
        if array.dtype.names:
            text = workbook.as_text(arrays.records(array), options.decimal)
            return TextGrid(text, replace(tabbed, header=True), column), None
        if options.skip_lines + (options.skip_footer or 0) >= len(array):
            raise ReadError(f"skip_lines and skip_footer leave none of the {len(array):,} rows")
        return ArrayGrid(array[options.skip_lines : len(array) - (options.skip_footer or 0)]), None
    words = [column, *chain.from_iterable((options.where or {}).items())]
    clue = next((word for word in words if isinstance(word, str) and not word.isascii()), None)
    text, guess = decode(data, options.encoding, clue)
    del data
    grid = TextGrid(text, options, column)
    if guess and not clue and not "".join(grid.names).isascii():
        grid.notes.append(
            f"The encoding was guessed to be {guess}. If names look garbled, set it, "
            'as with encoding="cp1251" for Cyrillic.'
        )
    return grid, None


def select(text: str, keep: NDArray[np.bool_] | None) -> str:
    """Return some of the lines of a text."""
    return text if keep is None else joined(compress(lines(text), keep.tolist()))


def _as_cell(value: float) -> str:
    return str(value).removesuffix(".0")
