"""Which character separates the cells."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice, pairwise, takewhile

from permcx._input.lines import lines
from permcx._input.tables.cells import GAP_MARKS, Kind, fold, kind
from permcx._input.tables.errors import ReadError, Way, quote
from permcx._input.tables.options import Options
from permcx._input.tables.rows import NO_DELIMITER, SPACES, is_comment, split, spread_sample
from permcx._input.tables.units import bare, shared_unit, unit_of, without_signs

_VALUES = {Kind.NUMBER, Kind.DATE}
_WHEN = {
    ",": "if commas separate columns",
    SPACES: "if spaces separate columns",
    NO_DELIMITER: "if each line is one number",
}


def find_delimiter(text: str, options: Options, column: str | int | None) -> tuple[str, str]:
    """Return the delimiter and any doubt about it, or raise if two readings are equally good.

    Semicolons, tabs and bars never occur inside a number, so they are believed at once. Commas
    and spaces do, and must be weighed against each other and against there being one column.
    """
    sample = [line for line in spread_sample(text) if re.search(r"\d", line)]
    sample = sample[len(sample) // 4 :]  # Titles may hold digits too.
    clean = _unit_remover(text, sample, column)
    sample = list(map(clean, sample))
    tables = {d: [split(line, d) for line in sample] for d in [*";\t|,", SPACES, NO_DELIMITER]}
    support = {d: sum(_is_data(row, d) for row in table) for d, table in tables.items()}
    best = max(support.values())
    if best == 0:
        last = sample[-1] if sample else text[-1000:].splitlines()[-1]
        return next((d for d in ";\t,|" if d in last), NO_DELIMITER), ""
    everywhere = [d for d in ";\t," if support[d] and all(d in line for line in sample)]
    found = [d for d in tables if support[d] > best / 2 or d in everywhere]
    whole = [d for d in found if sum(map(_is_half_split, tables[d])) <= best / 2] or found
    runs = whole[0] == "\t" and SPACES in found and any("\t\t" in line for line in sample)
    tabbed = [row for row in tables["\t"] if len(row) > 1]
    if runs and _widths(tabbed) > _widths(tables[SPACES]) == 1:
        return SPACES, ""  # Columns lined up with runs of tabs.
    if whole[0] in (";", "\t", "|"):
        return whole[0], ""

    data = [line for line in sample if any(_is_data(split(line, d), d) for d in found)]
    rivals = [d for d in found if d not in (";", "\t", "|") and _can_be(d, data, found)]
    if len(rivals) > 1:
        header = _line_above(map(clean, lines(text)), data, rivals)
        name = header.lstrip("#%/ ").strip()
        # A title and the name of a single column look alike, so only the caller can vouch for one.
        named = isinstance(column, str) and fold(name) == fold(column)
        rivals = _narrow(rivals, _by_options(rivals, data, options.decimal, column))
        fits = [NO_DELIMITER] if named else _by_header(rivals, header, data, column)
        rivals = _narrow(rivals, fits or [NO_DELIMITER] * bool(options.header))
        rivals = _narrow(rivals, whole)
        rivals = _narrow(rivals, _by_digits(rivals, data))
    if len(rivals) <= 1:
        return (rivals or whole)[0], ""
    example = next(line for line in data if len(split(line, rivals[0])) > 1)
    numbered = enumerate(lines(text), 1)
    number, line = next((n, line) for n, line in numbered if clean(line) == example)
    ways: list[Way] = [({"delimiter": d}, _WHEN[d]) for d in rivals]
    if rivals == [",", NO_DELIMITER] and "." not in example:
        ways[1] = ({"decimal": ","}, "if the comma is a decimal mark")
        if re.search(r",\d{3}\b", example):
            ways.append(({"delimiter": "", "decimal": "."}, "if it groups thousands"))
        # A name over a fixed number of decimals is how much of Europe saves one column.
        fixed = len({len(line.strip().partition(",")[2]) for line in data}) == 1
        if fixed and not fits and not (len(data) >= 10 and _counts_up(data)):
            guess = f"{quote(line)} on line {number} is read as one number named {quote(name)}"
            return NO_DELIMITER, str(ReadError(guess, *ways))
    raise ReadError(f"{quote(line)} on line {number} is ambiguous", *ways)


def _unit_remover(text: str, sample: list[str], column: str | int | None) -> Callable[[str], str]:
    """Return what takes the unit off a line, so that "1,5 kg" is weighed as "1,5" would be."""
    if not (unit := shared_unit(sample)):
        return without_signs
    if any(f" {unit.after}" in line for line in sample) and unit.after:
        # "5 North" is two cells, unless the line above has one name.
        above = takewhile(lambda line: unit_of(line) != unit, islice(lines(text), 1000))
        names = [
            "",
            *(line for line in above if re.search(r"\w\w", line) and line not in GAP_MARKS),
        ]
        if len(names[-1].split()) != 1 and fold(names[-1]) != fold(str(column)):
            return without_signs
    return lambda line: bare(line, unit)


def _narrow(rivals: list[str], favoured: list[str]) -> list[str]:
    return [d for d in rivals if d in favoured] or rivals


def _widths(table: list[list[str]]) -> int:
    return len(set(map(len, table)))


def _usual_width(data: list[str], delimiter: str) -> int:
    return Counter(len(split(line, delimiter)) for line in data).most_common(1)[0][0]


def _is_data(row: list[str], delimiter: str) -> bool:
    if delimiter == NO_DELIMITER:
        return kind(row[0]) in _VALUES
    return len(row) > 1 and any(kind(c) in _VALUES or unit_of(c) for c in row)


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
            inside = re.search(rf"\d{other}\d", cell) and (
                kind(cell) is Kind.NUMBER or unit_of(cell)
            )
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


def _line_above(top: Iterable[str], data: list[str], rivals: list[str]) -> str:
    """Return the last line of words above the data, or failing that the last comment."""

    def outline(line: str) -> tuple[Kind, ...]:
        return tuple(kind(cell) for d in rivals for cell in split(line, d))

    header, outlines = "", set(map(outline, data))
    for line in islice(top, 1000):
        if is_comment(line):
            header = line if not header or is_comment(header) else header
            continue
        if outline(line) in outlines:
            break
        if any(kind(cell) is Kind.TEXT for cell in split(line, SPACES)):
            header = line
        elif re.search(r"\d", line):
            break
    return header


def _by_header(
    rivals: list[str], header: str, data: list[str], column: str | int | None
) -> list[str]:
    """Favour the readings that give each column a name. None does if the line is a lone name."""
    name = header.lstrip("#%/ ").strip()
    if not name:
        return rivals
    fits = [d for d in rivals if d and len(split(name, d)) == _usual_width(data, d)]
    if is_comment(header) and not isinstance(column, str):
        return rivals
    if "," in fits and (", " not in name or isinstance(column, str)):
        return [","]
    if SPACES in fits and "," not in name:
        return [SPACES]
    return rivals if fits or is_comment(header) else []  # "Level, m" may be one name or two.


def _by_digits(rivals: list[str], data: list[str]) -> list[str]:
    """Use what the digits give away: nobody writes the integers -0 or 05 in a table."""
    if "," in rivals and any(kind(cell) is Kind.DATE for cell in split(data[-1], ",")):
        return [","]
    odd_integers = any(
        re.search(r"^-0,|(?<![\d.])(?:0|[1-9]\d*)[, \xa0\u202f]0\d", line) for line in data
    )
    ragged = _widths([split(line, rivals[0]) for line in data]) > 1 and not _counts_up(data)
    if NO_DELIMITER in rivals and (odd_integers or ragged):
        return [NO_DELIMITER]
    return [SPACES] if odd_integers and "," in rivals else rivals


def _counts_up(data: list[str]) -> bool:
    """Tell whether the lines begin with rising integers, as with an index or a year."""
    leading = [
        int(match[1]) for line in data if (match := re.match(r"\s*(\d{1,18})(?![\d.])", line))
    ]
    return len(leading) == len(data) and all(a < b for a, b in pairwise(leading))
