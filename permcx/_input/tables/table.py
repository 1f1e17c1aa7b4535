"""A text table: its columns, and the series in one of them."""

import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from io import StringIO
from itertools import islice, pairwise

import numpy as np

from permcx._input.tables.cells import CLOCK, NUMBER, Kind, is_damaged_number, kind, quote, respell
from permcx._input.tables.delimiter import find_delimiter
from permcx._input.tables.header import Shape, find_start, fold
from permcx._input.tables.numbers import Column
from permcx._input.tables.options import Options
from permcx._input.tables.rows import SPACES, Row, is_comment, rows, split, spread_sample
from permcx._input.tables.text import decode
from permcx._typing import FloatArray

_HEAD = 2000  # lines searched for the header
_SUMMARY = re.compile(r"(?i)(grand |sub)?totals?|sum|mean|average|median|min|max|count|std")


@dataclass(frozen=True)
class Reading:
    """A column's values and name, with sentences on how they were read."""

    values: FloatArray
    name: str
    notes: tuple[str, ...]


class Table:
    """The layout of a file. The `column` that will be asked for helps to settle it."""

    def __init__(self, data: bytes, options: Options, column: str | int | None = None) -> None:
        wanted = column if isinstance(column, str) else None
        text = _trim(decode(data, options.encoding, wanted), options)
        delimiter = options.delimiter
        if declared := re.match(r'(?i)(\n*)"?sep=(.)"?\2*\n', text):  # Excel's own convention.
            text = declared[1] + "\n" + text[declared.end() :]
            delimiter = declared[2] if delimiter is None else delimiter
        if delimiter is None:
            delimiter = find_delimiter(text, options.decimal, column)
        if delimiter == SPACES:
            text = _join_dates_and_times(text)
        self._text, self._options = text, options
        sample = [split(line, delimiter) for line in spread_sample(text)]
        self._shape = shape = Shape.of(sample, delimiter, options.gaps)
        if not shape.kinds:
            raise _no_numbers(text)
        top = rows(text, delimiter, options.skip_lines)
        head = [Row(n, line, cells or []) for n, line, cells in islice(top, _HEAD)]
        self._start, names = find_start(head, shape, options.header, wanted)
        for row in reversed([row for row in head if row.number < self._start]):
            banner = not re.search(r"\w", row.line)
            if banner or not is_comment(row.line) or not self._is_row(row.number, row.line):
                break
            self._start = row.number
        self.width = max(len(shape.kinds), len(names))
        self.names = names + [""] * (self.width - len(names))
        top_rows = [row.cells for row in head if row.number >= self._start and row.cells]
        sample = top_rows[:100] + (sample[len(sample) // 4 :] if len(head) > 100 else [])
        self._samples = [
            [respell(row[i].strip()) for row in sample if i < len(row)] for i in range(self.width)
        ]
        self.numeric = [i for i in range(self.width) if self._holds_values(i)]

    def label(self, i: int) -> str:
        """Return the position and name of a column, for a message or a menu."""
        example = next((cell for cell in self._samples[i] if cell), "")
        return f"{i}: {quote(self.names[i])}" if self.names[i] else f"{i}: {quote(example)}, ..."

    def read(self, column: str | int | None) -> Reading:
        """Return the series in a column."""
        gaps = self._options.gaps
        body = [cells for *_, cells in islice(self._body(), 2)] if self.width > 2 else []
        if column is None and len(body) == 1 and not any(self.names) and len(self.numeric) > 2:
            text = "".join(cell.strip() + "\n" for cell in body[0])
            row = Column(text, [self._start] * len(body[0]), gaps)
            values = self._mark_gaps(row.values(self._options.decimal, False))
            return Reading(values, "", (f"The series is the row on line {self._start}.",))
        i = self._position(column)
        text, numbers = self._gather(i)
        values = Column(text, numbers, gaps).values(self._options.decimal, self._commas_beside(i))
        values = self._mark_gaps(values)
        if np.isnan(values).all():
            raise ValueError(f"column {self.label(i)} holds no numbers, only gaps")
        notes = [f"Read {len(values):,} rows from lines {numbers[0]:,} to {numbers[-1]:,}."]
        if skipped := numbers[-1] - numbers[0] + 1 - len(values):
            notes.append(f"Lines among them with no row (blank lines or comments): {skipped:,}.")
        return Reading(values, self.names[i], (*notes, *self._date_notes()))

    def _mark_gaps(self, values: FloatArray) -> FloatArray:
        values[np.isin(values, self._options.gap_values)] = np.nan
        return values

    def _holds_values(self, i: int) -> bool:
        """Count spoilt and empty columns too, or an index beside them would be read instead."""
        cells = [cell for cell in self._samples[i] if cell not in self._options.gaps]
        if not cells:
            column = (row[i].strip() for *_, row in self._body() if i < len(row))
            cells = list(islice((cell for cell in column if cell not in self._options.gaps), 20))
        if not cells:
            return bool(self.names[i]) and Kind.DATE not in self._shape.kinds and self._has_index()
        if fold(self.names[i]) == "date" and self.width > 1:
            return False  # Such as 20240131, or a spreadsheet's count of days.
        kinds = [kind(cell) for cell in cells]
        spoilt = sum(
            k is Kind.TEXT and is_damaged_number(c) for k, c in zip(kinds, cells, strict=True)
        )
        return kinds.count(Kind.NUMBER) + spoilt > len(cells) / 10

    def _has_index(self) -> bool:
        first = self._samples[0][:100]
        if not all(NUMBER["."].fullmatch(cell) for cell in first):
            return False
        return first == sorted(set(first), key=lambda cell: (len(cell), cell))

    def _position(self, column: str | int | None) -> int:
        if column is None:
            found, problem = self.numeric, "the file has several numeric columns"
            if not found:
                raise ValueError(
                    f"no column holds numbers; they are {self._list(range(self.width))}"
                )
        elif isinstance(column, str):
            found = [i for i, name in enumerate(self.names) if name and fold(name) == fold(column)]
            found = [i for i in found if self.names[i] == column] or found
            problem = f"{'several columns are' if found else 'no column is'} named {quote(column)}"
        else:
            found = [column] if column < self.width else []
            problem = f"there is no column at position {column}"
        if len(found) == 1:
            return found[0]
        raise ValueError(
            f"{problem}; choose one with column=, by name or position. They are "
            + self._list(found or range(self.width))
        )

    def _list(self, positions: list[int] | range) -> str:
        more = f" and {len(positions) - 30} more" if len(positions) > 30 else ""
        return "; ".join(self.label(i) for i in positions[:30]) + more

    def _commas_beside(self, i: int) -> bool:
        others = (cell for j in self.numeric if j != i for cell in self._samples[j])
        return any(NUMBER[","].fullmatch(c) and not NUMBER["."].fullmatch(c) for c in others)

    def _body(self) -> Iterator[tuple[int, str, list[str]]]:
        """Yield the rows of data. In a single column a blank line is an empty cell."""
        single = self._shape.width == 1
        for number, line, cells in rows(self._text, self._shape.delimiter, self._start - 1):
            if cells:
                yield number, line, cells
            elif cells is None:
                if self._is_row(number, line):
                    yield number, line, split(line, self._shape.delimiter)
            elif single:
                yield number, line, [""] * self.width

    def _is_row(self, number: int, comment: str) -> bool:
        """Tell whether a line that begins like a comment is data."""
        if self._options.comments or not self._shape.could_be_row(comment):
            return False
        if self._options.comments is None and comment.strip() not in self._options.gaps:
            raise ValueError(
                f"line {number}, {quote(comment)}, could be a comment or a row; pass "
                "comments=True to leave such lines out, or comments=False to read them"
            )
        return True

    def _gather(self, i: int) -> tuple[str, "array[int]"]:
        """Return the cells of column i, one to a line, and their line numbers."""
        text, numbers = StringIO(), array("i")
        last: list[tuple[int, str, list[str]]] = []
        near_end = self._text.count("\n") - 10
        for row in self._body():
            number, _, cells = row
            if len(cells) != self.width:
                cells = self._mend(Row(*row))
            text.write(cells[i].strip() + "\n")
            numbers.append(number)
            if number > near_end:
                last.append(row)
        if self._options.skip_footer is None and i > 0:
            for row in last:
                self._check_not_a_total(Row(*row), i)
        return text.getvalue(), numbers

    def _mend(self, row: Row) -> list[str]:
        """Accept a row of another length only if no value can have moved to the wrong column."""
        cells, n = row.cells, len(row.cells)
        if n > self.width:
            if not any(cell.strip() for cell in cells[self.width :]):
                return cells
            ends_in_words = self._shape.delimiter == SPACES and self._shape.kinds[-1] is Kind.TEXT
            if ends_in_words and self._shape.matches(row._replace(cells=cells[: self.width])):
                return cells
            advice = "quote any cell that holds the delimiter, or pass the right delimiter="
        else:
            if self._shape.delimiter == SPACES and len(row.line.split(" ")) == self.width:
                return row.line.split(" ")
            no_value_lost = n > max(self.numeric, default=0) and self._shape.delimiter != SPACES
            dated = all(kind(cell) in (Kind.DATE, Kind.GAP) for cell in cells)
            if self._options.pad_rows or no_value_lost or dated:
                return cells + [""] * (self.width - n)
            advice = "write NA in each empty cell, or pass pad_rows=True if they are its last ones"
        if (left := self._text.count("\n") - row.number + 1) <= 10:
            advice += f", or skip_footer={left} if the data end above it"
        raise ValueError(
            f"line {row.number}, {quote(row.line)}, has {n} cell{'s' * (n != 1)} where the table "
            f"has {self.width}; {advice}"
        )

    def _check_not_a_total(self, row: Row, i: int) -> None:
        """Refuse a closing row such as "Total,1234", which would pass for one more value."""
        label, usual = row.cells[0].strip(), self._shape.kinds[0]
        if (
            row.number == self._start
            or i >= len(row.cells)
            or kind(row.cells[i]) is not Kind.NUMBER
        ):
            return
        odd = usual is not Kind.TEXT and kind(label, self._options.gaps) is Kind.TEXT
        lone = usual is Kind.DATE or (usual is Kind.TEXT and self._samples[0].count("") <= 1)
        unlabelled = not label and lone and row.number == self._text.count("\n")
        if (odd and not label[0].isdigit()) or unlabelled or _SUMMARY.fullmatch(label.rstrip(":")):
            raise ValueError(
                f"line {row.number}, {quote(row.line)}, looks like a summary, not data; pass "
                f"skip_footer={self._text.count(chr(10)) - row.number + 1} to leave it out, or "
                "skip_footer=0 to keep it"
            )

    def _date_notes(self) -> list[str]:
        """Say if ISO dates in the first column run backwards or skip: patterns take no notice."""
        dates = [cells[0].strip() for *_, cells in islice(self._body(), 50_000)]
        if len(dates) < 3 or not all(
            re.fullmatch(r"\d{4}-\d\d-\d\d([T ][\d:]+)?", d) for d in dates
        ):
            return []
        try:
            steps = np.diff(np.array(dates, dtype="datetime64[s]")).astype(np.int64)
        except ValueError:
            return []
        if (steps < 0).all():
            return ["The dates run backwards, and rows are taken in the order of the file."]
        if steps.min() <= 0 or steps.max() > 1.5 * steps.min():
            return ["The dates do not rise in even steps, but the rows are taken as evenly spaced."]
        return []


def _trim(text: str, options: Options) -> str:
    """Blank the lines to be skipped, keeping their numbers, and cut off the empty end."""
    skipped = text.split("\n", options.skip_lines)
    text = _without_empty_rows("\n" * (len(skipped) - 1) + skipped[-1])
    if options.skip_footer:
        text = _without_empty_rows(text.rsplit("\n", options.skip_footer + 1)[0] + "\n")
    return text


def _without_empty_rows(text: str) -> str:
    """Remove the blank lines and rows of bare delimiters that spreadsheets leave at the end."""
    return text[: text.index("\n", len(text.rstrip(" \t\n,;"))) + 1]


def _join_dates_and_times(text: str) -> str:
    """Make one cell of "2020-01-31 12:00", unless the header names the two apart."""
    if ":" not in text:
        return text
    joined = re.sub(rf"(\d[-/.]\d{{1,2}}[-/.]\d{{1,4}}) ({CLOCK})(?!\S)", r"\1T\2", text)
    top = spread_sample(text[: text.index("\n", min(5000, len(text) - 1)) + 1])
    for above, line in pairwise(top):
        if re.search(CLOCK, line) and not re.search(CLOCK, above):
            return text if len(above.split()) == len(line.split()) else joined
    return joined


def _no_numbers(text: str) -> ValueError:
    top = ((n, line) for n, line, cells in rows(text, "") if cells)
    found = list(islice(top, 2))
    if not found:
        return ValueError("the file is empty, or holds only comments and skipped lines")
    number, line = found[-1]
    return ValueError(
        f"the file holds no numbers: line {number} reads {quote(line)}; if it has rows of data, "
        "remove any units from their cells, or pass the right delimiter="
    )
