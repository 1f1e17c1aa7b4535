"""The layout of a text table: its delimiter, its header, and samples of its columns."""

import re
from collections.abc import Iterator
from itertools import pairwise

from permcx._input.dates.parsing import CLOCK
from permcx._input.tables.cells import respell
from permcx._input.tables.delimiter import find_delimiter
from permcx._input.tables.errors import ReadError, quote
from permcx._input.tables.header import find_start
from permcx._input.tables.options import Options
from permcx._input.tables.rows import SPACES, Row, is_comment, rows, split, spread_sample
from permcx._input.tables.shape import Shape
from permcx._input.tables.text import MAX_LINE, check_lines, check_width

# The header is looked for in this many lines, or in fewer if they hold this many cells.
_HEAD_LINES, _HEAD_CELLS = 2000, 100_000


class Layout:
    """What can be told from the top of a text and a sample of it.

    The `column` that will be asked for helps to settle that.

    Attributes
    ----------
    start : int
        The line on which the data begin.
    samples : list of list of str
        Some cells of each column, in the order of the file.
    doubt : str
        A sentence on a guess that the caller must hear of, if there was one.
    """

    def __init__(self, text: str, options: Options, column: str | int | None) -> None:
        check_lines(text, MAX_LINE)
        _refuse_lists(text)
        delimiter, self.doubt = options.delimiter, ""
        if declared := re.match(r'(?i)(\n*)"?sep=(.)"?\2*\n', text):  # Excel's own convention.
            text = declared[1] + "\n" + text[declared.end() :]
            delimiter = declared[2] if delimiter is None else delimiter
        if delimiter is None:
            delimiter, self.doubt = find_delimiter(text, options, column)
        if delimiter == SPACES:
            text = _join_dates_and_times(text)
        self.text, self.delimiter, self.options = text, delimiter, options
        sample = [Row(0, line, split(line, delimiter)) for line in spread_sample(text)]
        check_width(max((len(row.cells) for row in sample), default=0))
        self.shape = shape = Shape.of(sample, delimiter, options.gaps)
        if not shape.kinds:
            raise _no_numbers(text)
        head = list(self._head())
        wanted = column if isinstance(column, str) else None
        self.start, names = find_start(list(map(shape.bare, head)), shape, options.header, wanted)
        for row in reversed([row for row in head if row.number < self.start]):
            banner = not re.search(r"\w", row.line)
            if banner or not is_comment(row.line) or not self.is_row(row.number, row.line):
                break
            self.start = row.number
        self.width = max(len(shape.kinds), len(names))
        self.names = names + [""] * (self.width - len(names))
        top = [row for row in head if row.number >= self.start and row.cells]
        if len(top) > 100 or len(sample) > len(top) + self.start:
            seen = {row.line for row in head}
            later = [row for row in sample[len(sample) // 4 :] if row.line not in seen]
            top = top[:20] + top[20 :: len(top) // 80 + 1] + later
        self.samples = [
            [respell(row.cells[i].strip()) for row in top if i < len(row.cells)]
            for i in range(self.width)
        ]

    def is_row(self, number: int, comment: str) -> bool:
        """Tell whether a line that begins like a comment is data."""
        if self.options.comments or not self.shape.could_be_row(comment):
            return False
        if self.options.comments is None and comment.strip() not in self.options.gaps:
            raise ReadError(
                f"line {number}, {quote(comment)}, could be a comment or a row",
                ({"comments": True}, "to leave such lines out"),
                ({"comments": False}, "to read them"),
            )
        return True

    def _head(self) -> Iterator[Row]:
        first, size = self.options.skip_lines, 0  # The lines above are blank.
        top = rows(self.text, self.delimiter, min(first, len(self.text)), first + 1)
        for n, (number, line, cells) in enumerate(top, 1):
            yield Row(number, line, cells or [])
            size += len(cells or ())
            if n == _HEAD_LINES or (size > _HEAD_CELLS and n >= 10):
                return


def _refuse_lists(text: str) -> None:
    opens = re.match(r'\s*(?:array\(|np\.array\()?(?:\[\s*(?:[-+.\d\[{]|np\.)|\{\s*")', text)
    if opens and text[-100:].rstrip().endswith(("]", "}", "])")):
        raise ReadError(
            "the file is not a table but a list or mapping, as Python or JSON write them; "
            "load it with json.load and pass the values, or save it with one value to a line"
        )


def _join_dates_and_times(text: str) -> str:
    """Make one cell of "2020-01-31 12:00", unless the header names the two apart."""
    if ":" not in text:
        return text
    top = spread_sample(text[: text.index("\n", min(5000, len(text) - 1)) + 1])
    for above, line in pairwise(top):
        if re.search(CLOCK, line) and not re.search(CLOCK, above):
            if len(above.split()) == len(line.split()):
                return text
            break
    return re.sub(rf"(\d[-/.]\d{{1,2}}[-/.]\d{{1,4}}) ({CLOCK})(?!\S)", r"\1T\2", text)


def _no_numbers(text: str) -> ReadError:
    top = ((n, line) for n, line, cells in rows(text, "") if cells)
    first = next(top, None)
    if not first:
        return ReadError("the file is empty, or holds only comments and skipped lines")
    number, line = next(top, first)
    return ReadError(
        f"the file holds no numbers: line {number} reads {quote(line)}; if it has rows of data, "
        "give each column one unit, or name the character between the cells with delimiter="
    )
