"""The rows of data of a text table, and what to advise when one does not fit."""

import csv
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, islice, takewhile

import numpy as np
from numpy.typing import NDArray

from permcx._input.lines import joined, lines
from permcx._input.tables.cells import Kind, is_damaged_number, kind, respell
from permcx._input.tables.errors import ReadError, Way, quote
from permcx._input.tables.layout import Layout
from permcx._input.tables.rows import SPACES, Row, cell_ends, rows, split

BLOCK = 2**16  # characters that are split at once, if all their rows are regular
_SUMMARY = re.compile(r"(?i)((grand |sub)?totals?|sum|mean|average|median|min|max|count|std):?")


class Body:
    """The rows below the header. `last` is the line from which `skip_footer` counts."""

    def __init__(self, layout: Layout, last: int) -> None:
        self._layout, self._shape, self._options = layout, layout.shape, layout.options
        self._text, self._last = layout.text, last
        self._count = layout.text.count("\n") if layout.options.skip_footer else last
        self._offset = self._skip(0, layout.start - 1)

    def rows(self, offset: int | None = None, number: int | None = None) -> Iterator[Row]:
        """Yield the rows of data. In a single column a blank line is an empty cell."""
        layout = self._layout
        start = self._offset if offset is None else offset
        for n, line, cells in rows(self._text, layout.delimiter, start, number or layout.start):
            if cells:
                yield Row(n, line, cells)
            elif cells is None:
                if layout.is_row(n, line):
                    yield Row(n, line, split(line, layout.delimiter))
            elif self._shape.width == 1:
                yield Row(n, line, [""] * layout.width)

    def gather(
        self, columns: Sequence[int], strict: bool = True
    ) -> tuple[list[str], NDArray[np.int32]]:
        """Return the cells of some columns, one to a line, and the line number of each row."""
        pieces: list[list[str]] = [[] for _ in columns]
        numbers = []
        text, offset, number = self._text, self._offset, self._layout.start
        size = BLOCK * (1 + len(columns) // 100)
        while offset < len(text):
            end = text.index("\n", min(offset + size, len(text) - 1)) + 1
            count = text.count("\n", offset, end)
            if found := self._split_regular(text[offset:end], count, columns):
                numbers.append(np.arange(number, number + count, dtype=np.int32))
                offset, number = end, number + count
            else:
                some, resume = [], self._last + 1
                for row in self.rows(offset, number):
                    if row.number >= number + count:
                        resume = row.number
                        break
                    some.append((row.number, self._mend(row, strict)))
                found = [joined([cells[i].strip() for _, cells in some]) for i in columns]
                numbers.append(np.array([n for n, _ in some], np.int32))
                offset, number = self._skip(end, resume - number - count), resume
            for piece, cells in zip(pieces, found, strict=True):
                piece.append(cells)
        return ["".join(piece) for piece in pieces], np.concatenate(numbers)

    @cached_property
    def filled(self) -> list[list[str]]:
        """Some cells of each column that are not gaps, however far down they are."""
        gaps = self._options.gaps
        filled = [[cell for cell in cells if cell not in gaps] for cells in self._layout.samples]
        if empty := [i for i, cells in enumerate(filled) if not cells]:
            for i, text in zip(empty, self.gather(empty, strict=False)[0], strict=True):
                cells = (cell for cell in lines(text.strip() + "\n") if cell not in gaps)
                filled[i] = list(map(respell, islice(cells, 20)))
        return filled

    @cached_property
    def numeric(self) -> list[int]:
        """The columns of numbers. Spoilt ones count, or an index would be read in their place."""
        units = self._shape.units
        return [i for i, cells in enumerate(self.filled) if units.get(i) or _holds_numbers(cells)]

    def check_ending(self, column: int, numbers: NDArray[np.int32]) -> None:
        """Refuse a closing row such as "Total,1234" or "Source: us,", which would add a value."""
        ending = [n for n in numbers[1:][-10:].tolist() if n > self._count - 10]
        skipped = self._options.skip_footer
        for row in self._rows_from(ending[0]) if ending and skipped != 0 else ():
            remark = self._shape.is_remark(row)
            total = skipped is None and self._is_total(row, column)
            if row.number in ending and (remark or total):
                out: Way = ({"skip_footer": self._last - row.number + 1}, "to leave it out")
                ways = [] if self._has_data_from(row.number + 1) else [out]
                raise ReadError(
                    f"line {row.number}, {quote(row.line)}, looks like a "
                    f"{'footnote' if remark else 'summary'}, not data",
                    *ways,
                    ({"skip_footer": 0}, "to keep it"),
                    remedy="" if ways else "remove it",
                )

    def ways_around(self, number: int, mark: str) -> list[Way]:
        """Advise on a cell that is no number, so that no row of data is lost and none invented."""
        layout, shape, row = self._layout, self._shape, next(self._rows_from(number))
        cells = [cell.strip() for cell in row.cells]
        valued = sum(k in (Kind.NUMBER, Kind.DATE) for k in shape.kinds)
        is_data = self._is_data(row)
        # Where the cell is the row's only value, nothing else can vouch for the row.
        doubtful = valued == 1 and len(cells) >= shape.width and cells != layout.names
        ways: list[Way] = []
        if mark and (is_data or (doubtful and not shape.is_remark(row))):
            ways.append(
                ({"missing": [*filter(None, self._options.marks), mark]}, "if it marks a gap")
            )
        if is_data or any(map(is_damaged_number, cells)):
            # Between spaces, a sentence such as "Checked in 2024" can pass for a row.
            worded = layout.delimiter == SPACES and cells[0] == mark and mark.isalpha()
            if worded and Kind.DATE not in shape.kinds:
                ways += self._as_footer(number, passes=True)
            return ways
        ways += self._as_footer(number)
        if not any(layout.names) and number < self._count:
            headless = shape.width == 1 or self._options.header is False
            if headless and number - layout.start <= 2:
                ways.append(({"skip_lines": number}, "if the data begin below it"))
            elif not headless and number - layout.start <= 50 and self._begins_with_keys():
                ways.append(({"skip_lines": number - 1}, "if it is the header"))
        return ways

    def _begins_with_keys(self) -> bool:
        """Tell whether the first row could be a line such as "Gauge,7" above a header."""
        return kind(next(self.rows()).cells[0], self._options.gaps) is Kind.TEXT

    def _is_data(self, row: Row) -> bool:
        return self._shape.has_values(row) and not _SUMMARY.fullmatch(row.cells[0].strip())

    def _is_total(self, row: Row, column: int) -> bool:
        cells, usual = self._shape.bare(row).cells, self._shape.kinds[0]
        if not 0 < column < len(cells) or kind(cells[column]) is not Kind.NUMBER:
            return False
        if not (label := cells[0].strip()):
            labelled = usual is Kind.TEXT and self._layout.samples[0].count("") <= 1
            return (usual is Kind.DATE or labelled) and row.number == self._last
        odd = usual is not Kind.TEXT and kind(label, self._options.gaps) is Kind.TEXT
        odd = odd and not label[0].isdigit() and self._layout.samples[0].count(label) <= 1
        return odd or bool(_SUMMARY.fullmatch(label))

    def _skip(self, offset: int, count: int) -> int:
        """Return the offset `count` lines further on."""
        for line in islice(lines(self._text, offset), count):
            offset += len(line) + 1
        return offset

    def _rows_from(self, number: int) -> Iterator[Row]:
        offset = len(self._text) - 1
        for _ in range(self._count - number + 1):
            offset = self._text.rfind("\n", 0, offset)
        return self.rows(offset + 1, number)

    def _has_data_from(self, number: int) -> bool:
        return number <= self._count and any(map(self._is_data, self._rows_from(number)))

    def _as_footer(self, number: int, passes: bool = False) -> list[Way]:
        """Offer to skip the lines from one on, and totals just above, unless data follow.

        With `passes`, that line itself may look like data.
        """
        if self._has_data_from(number + passes):
            return []
        top = self._rows_from(max(number - 10, self._layout.start + 1))
        above = list(takewhile(lambda row: row.number < number, top))
        for row in reversed(above):
            if self._is_data(row) or not any(self._is_total(row, i) for i in range(len(row.cells))):
                break
            number = row.number
        return [({"skip_footer": self._last - number + 1}, f"if the data end above line {number}")]

    def _split_regular(self, block: str, count: int, columns: Sequence[int]) -> list[str]:
        """Return columns of a block whose lines are all rows of the usual length, or nothing."""
        delimiter, n = self._layout.delimiter, len(self._shape.kinds)
        if max(columns) >= n or (n < self._layout.width and not self._loses_nothing(n)):
            return []
        if any(sign in block for sign in "#%/") and re.search(r'\n[ "]*(?:[#%]|//)', "\n" + block):
            return []
        if delimiter == SPACES and ('"' in block or "#" in block or not block.isascii()):
            return []
        if '"' in block:
            reader = csv.reader(
                block.split("\n"), delimiter=delimiter or "\x1f", skipinitialspace=True
            )
            try:
                *table, closing = reader
            except csv.Error:
                return []
            if closing or len(table) != count or set(map(len, table)) != {n}:
                return []
            cells, step = list(chain.from_iterable(table)), n
        elif n == 1 and (not delimiter or (delimiter != SPACES and delimiter not in block)):
            return [_stripped(block)] * len(columns)
        elif delimiter != SPACES and delimiter.isascii() and len(columns) < 8:
            return list(map(_stripped, _cut(block, delimiter, n, columns)))
        else:  # A mark after each row shows whether all have the same length.
            cells = block.replace("\n", f"{delimiter}\0{delimiter}").split(
                None if delimiter == SPACES else delimiter
            )
            step = n + 1
            if cells[n : count * step : step].count("\0") != count:
                return []
        return [_stripped("\n".join(cells[i : count * step : step]) + "\n") for i in columns]

    def _loses_nothing(self, length: int) -> bool:
        """Tell whether a short row lacks only words, so that no value can have moved."""
        if self._layout.delimiter == SPACES:
            return False
        gaps = self._options.gaps
        beyond = (set(cells) - gaps for cells in self._layout.samples[length:])
        return not any(_holds_numbers(list(cells)) for cells in beyond)

    @cached_property
    def _shortest(self) -> int:
        """The fewest cells that a row may have."""
        return max([0, *self.numeric, *self._shape.units]) + 1

    def _mend(self, row: Row, strict: bool) -> list[str]:
        """Accept a row of another length only if no value can have moved to the wrong column."""
        cells, n, width = row.cells, len(row.cells), self._layout.width
        if n == width or not strict:
            return cells + [""] * (width - n)
        spaced = self._layout.delimiter == SPACES
        if spaced and self._shape.only_remarks_differ(row):
            return cells + [""] * (width - n)
        if n > width:
            if not any(cell.strip() for cell in cells[width:]):
                return cells
        elif spaced and len(row.line.split(" ")) == width:
            return row.line.split(" ")
        elif (
            (self._options.pad_rows and not self._is_shifted(row))
            or (n >= self._shortest and not spaced)
            or all(kind(cell) in (Kind.DATE, Kind.GAP) for cell in cells)
        ):
            return cells + [""] * (width - n)
        raise self._misfit(row)

    def _is_shifted(self, row: Row) -> bool:
        """Tell whether columns are lined up, and a short row leaves a blank before its end."""
        ends, own = self._shape.ends, cell_ends(row.line)
        return bool(ends) and own != ends[: len(own)] and set(own) <= set(ends)

    def _misfit(self, row: Row) -> ReadError:
        layout, n = self._layout, len(row.cells)
        is_data = self._is_data(row) and not self._is_shifted(row)
        pad: Way = ({"pad_rows": True}, "if they are its last ones")
        ways = self._as_footer(row.number)
        if n > layout.width:
            remedy = "quote any cell that holds the delimiter"
        else:
            remedy = "correct it" if ways else "write NA in each empty cell"
        if row.number == layout.start and not any(layout.names):
            ways = [pad] * (is_data and layout.width / 2 < n < layout.width)
            ways.append(({"skip_lines": row.number}, "if it is not a row of data"))
        elif n < layout.width and not ways and not self._is_shifted(row):
            if is_data or kind(row.cells[0]) is self._shape.kinds[0]:
                ways = [pad]
            else:
                remedy = "remove it, or begin it with # to make it a comment"
        return ReadError(
            f"line {row.number}, {quote(row.line)}, has {n} cell{'s' * (n != 1)} where the table "
            f"has {layout.width}",
            *ways,
            remedy=remedy,
        )


def _holds_numbers(cells: list[str]) -> bool:
    found = (
        (k := kind(cell)) is Kind.NUMBER or (k is Kind.TEXT and is_damaged_number(cell))
        for cell in cells
    )
    return next(islice(filter(None, found), len(cells) // 10, None), False)


def _cut(block: str, delimiter: str, n: int, columns: Sequence[int]) -> list[str]:
    """Return columns of lines that all have n cells, without making a string for each cell."""
    data = np.frombuffer(bytearray(block.encode()), np.uint8)
    ends = np.flatnonzero((data == ord(delimiter)) | (data == ord("\n")))
    closes = data[ends] == ord("\n")
    if len(ends) != n * closes.sum() or not closes[n - 1 :: n].all():
        return []
    data[ends] = ord("\n")
    owner = np.tile(np.arange(n, dtype=np.int16), len(ends) // n).repeat(np.diff(ends, prepend=-1))
    return [data[owner == i].tobytes().decode() for i in columns]


def _stripped(text: str) -> str:
    """Remove the padding of each line."""
    if text.startswith(" "):  # A space after each comma is common, and quick to remove.
        text = text[1:].replace("\n ", "\n")
    if text.isascii() and not any(space in text for space in " \t\v\f"):
        return text
    return joined(map(str.strip, lines(text)))
