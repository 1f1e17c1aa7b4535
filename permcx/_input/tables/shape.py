"""What a typical row of data looks like, and how another row compares with it."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import zip_longest

from permcx._input.tables.cells import Kind, is_damaged_number, kind
from permcx._input.tables.rows import SPACES, Row, cell_ends, split
from permcx._input.tables.units import Unit, are_truths, bare, shared_unit


@dataclass(frozen=True)
class Shape:
    """The usual kind of each cell.

    `units` has the columns whose numbers share a unit, and with None those of True and False.
    `example` is a line of data. If spaces line the columns up, `ends` is where each one ends.
    `labels` are words that the data hold.
    """

    delimiter: str
    kinds: list[Kind]
    gaps: frozenset[str]
    units: dict[int, Unit | None] = field(default_factory=dict)
    example: str = ""
    ends: tuple[int, ...] = ()
    labels: frozenset[str] = frozenset()

    @classmethod
    def of(cls, sample: list[Row], delimiter: str, gaps: frozenset[str]) -> "Shape":
        """Find the usual number of cells in the sample's rows, and the usual kind of each."""
        blank = cls(delimiter, [], gaps, _find_units(sample[len(sample) // 4 :], gaps))
        table = [(row.line, [kind(c, gaps) for c in blank.bare(row).cells]) for row in sample]
        table = [(line, row) for line, row in table if Kind.NUMBER in row or Kind.DATE in row]
        if not table:
            return blank
        overall = Counter(len(row) for _, row in table)
        table = table[len(table) // 4 :][::-1]  # Titles may hold numbers too.
        widths = Counter(len(row) for _, row in table)
        width = max(widths, key=lambda w: (widths[w], overall[w], w))
        usual, kinds = zip(*(pair for pair in table if len(pair[1]) == width), strict=True)
        columns = zip(*kinds, strict=True)
        filled = [[k for k in column if k is not Kind.GAP] or [Kind.GAP] for column in columns]
        commonest = [max(dict.fromkeys(column), key=column.count) for column in filled]
        ends = set(map(cell_ends, usual)) if delimiter == SPACES and len(usual) > 1 else set()
        lined_up = ends.pop() if len(ends) == 1 else ()
        worded = [i for i, k in enumerate(commonest) if k is Kind.TEXT]
        rows = (split(line, delimiter) for line in usual)
        labels = frozenset(cells[i].strip() for cells in rows for i in worded) - gaps
        return cls(delimiter, commonest, gaps, blank.units, usual[0], lined_up, labels)

    def bare(self, row: Row) -> Row:
        """Return a row without the units that its columns share."""
        if not self.units:
            return row
        cells = [bare(c, self.units[i]) if i in self.units else c for i, c in enumerate(row.cells)]
        return row._replace(cells=cells)

    @property
    def width(self) -> int:
        """The number of columns, less those that trailing delimiters make."""
        return max(i + 1 for i, k in enumerate(self.kinds) if k is not Kind.GAP)

    def _pairs(self, row: Row) -> list[tuple[Kind, Kind]]:
        pairs = zip(self.kinds, row.cells, strict=False)
        return [(k, kind(cell, self.gaps)) for k, cell in pairs if k in (Kind.NUMBER, Kind.DATE)]

    def matches(self, row: Row) -> bool:
        """Tell whether a row has values, and nothing else, where the data have them."""
        if self.delimiter == SPACES and len(row.cells) != len(self.kinds):
            return False
        if self.kinds[0] is Kind.GAP and kind(row.cells[0], self.gaps) is Kind.TEXT:
            return False
        pairs = self._pairs(row)
        return any(k is found for k, found in pairs) and all(f in (k, Kind.GAP) for k, f in pairs)

    def has_values(self, row: Row) -> bool:
        """Tell a row of data, even a spoilt one, from a footer or a repeated header."""
        pairs = self._pairs(self.bare(row))
        if not pairs or len(row.cells) == 1 < self.width:
            return False
        if any(k is Kind.DATE for k, _ in pairs):
            return (Kind.DATE, Kind.DATE) in pairs
        return 2 * sum(k is found for k, found in pairs) >= len(pairs)

    def has_only_labels(self, row: Row) -> bool:
        """Tell whether a full row has gaps wherever the data have values."""
        full = self.width <= len(row.cells) <= len(self.kinds)
        return full and all(found is Kind.GAP for _, found in self._pairs(row))

    def is_remark(self, row: Row) -> bool:
        """Tell a title or a footnote, which a spreadsheet pads, from a label beside gaps."""
        first, *rest = (cell.strip() for cell in self.bare(row).cells)
        if self.width == 1 or any(rest) or kind(first, self.gaps) is not Kind.TEXT:
            return False
        if self.kinds[0] is not Kind.TEXT:
            return " " in first or self.kinds[0] is Kind.DATE
        return first.count(" ") > max((label.count(" ") for label in self.labels), default=0) + 1

    def only_remarks_differ(self, row: Row) -> bool:
        """Tell whether a row has all its values in place, and more or fewer words after them."""
        n = max(i + 1 for i, k in enumerate(self.kinds) if k is not Kind.TEXT)
        row = self.bare(row)
        kinds = [kind(cell, self.gaps) for cell in row.cells]
        if len(kinds) < n or Kind.NUMBER in kinds[n : n + 1]:
            return False
        if n == len(self.kinds) and any(re.search(r"\d", cell) for cell in row.cells[n:]):
            return False
        pairs = self._pairs(row)
        return any(k is found for k, found in pairs) and all(f in (k, Kind.GAP) for k, f in pairs)

    def resembles(self, row: Row) -> bool:
        """Tell whether a row could be data with a cell missing or spoilt."""
        kinds = [kind(cell, self.gaps) for cell in row.cells]
        wordy = [
            cell
            for cell, k in zip(row.cells, kinds, strict=True)
            if k is Kind.TEXT and not is_damaged_number(cell)
        ]
        if not wordy:
            return True
        pairs = self._pairs(row)
        own = [c.strip() for k, c in zip(self.kinds, row.cells, strict=False) if k is Kind.TEXT]
        if own and len(row.cells) == len(self.kinds) and self.labels.issuperset(own):
            return True
        if pairs and self.has_only_labels(row):
            return self.kinds[0] is Kind.TEXT and not self.is_remark(row)
        if self.delimiter == SPACES and len(row.cells) != len(self.kinds):
            return kinds[0] is self.kinds[0] is Kind.DATE or (
                self.width > 1 and self.only_remarks_differ(row)
            )
        if self.delimiter != SPACES and row.cells[-1].startswith(" ") and kinds[0] is Kind.TEXT:
            return self.kinds[0] is Kind.TEXT and any(k is f for k, f in pairs)
        return any(k is found for k, found in pairs)

    def could_be_row(self, comment: str) -> bool:
        """Tell whether a comment could be a row whose first cell is, say, "#2" or "#ERROR"."""
        cells = split(comment, self.delimiter)
        first, *rest = (cell.strip() for cell in cells)
        if not self.width <= len(cells) <= len(self.kinds):
            return False
        labelled = self.kinds[0] is Kind.TEXT or 0 in self.units  # As with "1a", "2a".
        if not labelled and not re.fullmatch(r"#[^\W\da-z]{2,}|#{3,}", first):
            return False
        row = Row(0, comment, ["", *rest])
        return not rest or self.matches(row) or (" " not in first and self.resembles(row))


def _find_units(sample: list[Row], gaps: frozenset[str]) -> dict[int, Unit | None]:
    units: dict[int, Unit | None] = {}
    for i, column in enumerate(zip_longest(*(row.cells for row in sample), fillvalue="")):
        cells = [cell for cell in column if cell.strip() not in gaps]
        wordy = any(kind(cell) is Kind.TEXT for cell in cells[:: -1 - len(cells) // 3])
        if wordy and ((unit := shared_unit(cells)) or are_truths(cells)):
            units[i] = unit
    return units
