"""Which character separates the cells."""

import re
from collections import Counter
from itertools import islice, pairwise

from permcx._input.tables.cells import Kind, kind, quote
from permcx._input.tables.rows import NO_DELIMITER, SPACES, is_comment, split, spread_sample
from permcx._input.tables.text import lines

_VALUES = {Kind.NUMBER, Kind.DATE}
_ADVICE = {
    ",": 'delimiter="," if commas separate columns',
    SPACES: 'delimiter=" " if spaces separate columns',
    NO_DELIMITER: 'delimiter="" if each line is one number',
}


def find_delimiter(text: str, decimal: str | None, column: str | int | None) -> str:
    """Return the delimiter, or raise if two readings of the file are equally good.

    Semicolons, tabs and bars never occur inside a number, so they are believed at once. Commas
    and spaces do, and must be weighed against each other and against there being one column.
    """
    sample = [line for line in spread_sample(text) if re.search(r"\d", line)]
    sample = sample[len(sample) // 4 :]  # Titles may hold digits too.
    tables = {d: [split(line, d) for line in sample] for d in [*";\t|,", SPACES, NO_DELIMITER]}
    support = {d: sum(_is_data(row, d) for row in table) for d, table in tables.items()}
    best = max(support.values())
    if best == 0:
        return next((d for d in ";\t," if sample and d in sample[-1]), NO_DELIMITER)
    everywhere = [d for d in ";\t," if support[d] and all(d in line for line in sample)]
    found = [d for d in tables if support[d] > best / 2 or d in everywhere]
    whole = [d for d in found if sum(map(_is_half_split, tables[d])) <= best / 2] or found
    if (
        whole[0] == "\t"
        and SPACES in found
        and _widths(tables["\t"]) > _widths(tables[SPACES]) == 1
    ):
        return SPACES  # Columns lined up with runs of tabs.
    if whole[0] in (";", "\t", "|"):
        return whole[0]

    data = [line for line in sample if any(_is_data(split(line, d), d) for d in found)]
    rivals = [d for d in found if d not in (";", "\t", "|") and _can_be(d, data, found)]
    if len(rivals) > 1:
        rivals = _narrow(rivals, _by_options(rivals, data, decimal, column))
        rivals = _narrow(rivals, _by_header(rivals, text, data, column))
        rivals = _narrow(rivals, whole)
        rivals = _narrow(rivals, _by_digits(rivals, data))
    if len(rivals) <= 1:
        return (rivals or whole)[0]
    example = next(line for line in data if len(split(line, rivals[0])) > 1)
    number = next(n for n, line in enumerate(lines(text), 1) if line == example)
    advice = [_ADVICE[d] for d in rivals]
    if rivals == [",", NO_DELIMITER] and "." not in example:
        advice[1] = 'decimal="," if the comma is a decimal mark'
        if re.search(r",\d{3}\b", example):
            advice.append('delimiter="" with decimal="." if it groups thousands')
    raise ValueError(f"{quote(example)} on line {number} is ambiguous: pass {', or '.join(advice)}")


def _narrow(rivals: list[str], favoured: list[str]) -> list[str]:
    return [d for d in rivals if d in favoured] or rivals


def _widths(table: list[list[str]]) -> int:
    return len(set(map(len, table)))


def _usual_width(data: list[str], delimiter: str) -> int:
    return Counter(len(split(line, delimiter)) for line in data).most_common(1)[0][0]


def _is_data(row: list[str], delimiter: str) -> bool:
    return (len(row) > 1 or delimiter == NO_DELIMITER) and any(kind(c) in _VALUES for c in row)


def _is_half_split(row: list[str]) -> bool:
    """Tell whether some cell is several values, still joined by another delimiter."""
    for cell in row:
        if kind(cell) is Kind.TEXT:
            parts = re.findall(r"[^,\s]+", cell)
            if parts and all(kind(part) in _VALUES for part in parts):
                return True
    return False


def _can_be(delimiter: str, data: list[str], found: list[str]) -> bool:
    """Rule out a reading that leaves another's delimiter anywhere but inside numbers."""
    others = {",": "", SPACES: ",", NO_DELIMITER: ", "}[delimiter]
    cells = [cell.strip() for line in data for cell in split(line, delimiter)]
    for other in set(others) & set(found):
        for cell in cells:
            inside = kind(cell) is Kind.NUMBER and re.search(rf"\d{other}\d", cell)
            if other in cell and not inside and re.search(r"\d", cell):
                return False
    return True


def _by_options(
    rivals: list[str], data: list[str], decimal: str | None, column: str | int | None
) -> list[str]:
    if decimal == ",":
        rivals = [d for d in rivals if d != ","]
    if isinstance(column, int):
        rivals = [d for d in rivals if column < _usual_width(data, d)]
    if decimal == "." and not all(re.fullmatch(r"[^,]*(,\d{3}\b[^,]*)*", line) for line in data):
        rivals = [d for d in rivals if d == "," or "," not in rivals]
    return rivals


def _by_header(
    rivals: list[str], text: str, data: list[str], column: str | int | None
) -> list[str]:
    """Favour the readings under which the line above the data has one name for each column."""
    header = ""
    for line in islice(lines(text), 1000):
        if not is_comment(line) and all(kind(c) is not Kind.TEXT for c in split(line, SPACES)):
            if re.search(r"\d", line):
                break
        elif not is_comment(line) and line in data:
            break
        elif not is_comment(line) or not header or is_comment(header):
            header = line
    name = header.lstrip("#%/ ").strip()
    if not name:
        return rivals
    if isinstance(column, str) and name.strip('"').casefold() == column.strip().casefold():
        return [NO_DELIMITER]
    fits = [d for d in rivals if d and len(split(name, d)) == _usual_width(data, d)]
    if is_comment(header) and not isinstance(column, str):
        return rivals
    if "," in fits and (", " not in name or isinstance(column, str)):
        return [","]
    if SPACES in fits and "," not in name:
        return [SPACES]
    if fits or is_comment(header) or (len(data) >= 10 and _counts_up(data)):
        return rivals  # "Level, m" may be one name or two; a title may stand above an index.
    return [NO_DELIMITER]


def _by_digits(rivals: list[str], data: list[str]) -> list[str]:
    """Use what the digits give away: nobody writes the integers -0 or 05 in a table."""
    if "," in rivals and any(kind(cell) is Kind.DATE for cell in split(data[-1], ",")):
        return [","]
    odd_integers = any(re.search(r"^-0,|(?<![\d.])(?:0|[1-9]\d*)[, ]0\d", line) for line in data)
    ragged = _widths([split(line, rivals[0]) for line in data]) > 1 and not _counts_up(data)
    if NO_DELIMITER in rivals and (odd_integers or ragged):
        return [NO_DELIMITER]
    return [SPACES] if odd_integers and "," in rivals else rivals


def _counts_up(data: list[str]) -> bool:
    """Tell whether the lines begin with rising integers, as with an index or a year."""
    leading = [int(match[1]) for line in data if (match := re.match(r"\s*(\d{1,18})", line))]
    return len(leading) == len(data) and all(a < b for a, b in pairwise(leading))
