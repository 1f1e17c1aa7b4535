"""Where the data begin, and what the columns are called.

The danger is a row of data passing for a title or a header. So a line is left out only if it
does not resemble the rows below it, and a doubtful line is an error.
"""

import re
from itertools import pairwise

from permcx._input.tables.cells import Kind, fold, is_damaged_number, kind, respell
from permcx._input.tables.errors import ReadError, Way, quote
from permcx._input.tables.rows import SPACES, Row, cell_ends, is_comment, split
from permcx._input.tables.shape import Shape

AXIS_NAME = re.compile(r"(?i)date|time|datetime|timestamp|year|month|day|t|index|id|name|label")
_FAILED_READING = re.compile(
    r"(?i)err(or)?|missing|invalid|bad|fail(ed)?|unknown|no ?data|n\.?d\.?"
)
_YEAR = re.compile(r"(?:18|19|20)\d\d")
_UNIT = re.compile(
    r"[(\[].*[)\]]|.*[°%/µ].*|[kcmnu]?(?:[msglLVAW]|Hz)|[hkM]?Pa|[KCFNhd-]?|dB|ppmv?|bpm"
    r"|[Dd]eg ?\w*|sec|min|[ymd-]{6,}|hh:mm.*"
)


def find_start(
    head: list[Row], shape: Shape, header: bool | None, wanted: str | None
) -> tuple[int, list[str]]:
    """Return the line on which the data begin, and the columns' names if they have any."""
    filled = [row for row in head if "".join(row.cells).strip()]
    first = _first_data_row(filled, shape)
    numeric_header = header is not False and _is_numeric_header(
        filled, first, shape, header, wanted
    )
    if numeric_header:
        first += 1
    heading = first - 1
    if 0 < first < len(filled) and header is not False and _is_dashes(filled[first], shape):
        if not header:
            row = filled[first]
            raise ReadError(
                f"line {row.number}, {quote(row.line)}, could be units or data",
                ({"header": True}, "if it is part of the header"),
                ({"missing": ["-"]}, 'if "-" marks a gap'),
            )
        first += 1
    if first == len(filled):
        raise ReadError("the file has a header but no rows of data")
    start = filled[first].number
    if header is False:
        above = filled[first - 1] if first else None
        if above and len(above.cells) == len(shape.kinds) and len(above.line.split()) == 1:
            return above.number, []  # Neither a header nor a title, so it is data.
        return _with_empty_rows(start, head, blank_lines=False), []
    if numeric_header:
        named: Row | None = filled[heading]
    else:
        named = _choose_header(
            [row for row in head if row.number < start], shape, wanted, bool(header)
        )
    if wanted is not None and not (named and _is_among(wanted, _names(named, shape))):
        _check_no_header_below([row for row in filled if row.number >= start], shape, wanted)
    if named is None:
        return _with_empty_rows(start, head, blank_lines=False), []
    names = _names(named, shape) or named.cells
    if _is_among(wanted, whole := split(named.line, shape.delimiter)) and len(whole) == len(names):
        names = whole  # "# of cases" and "% humidity" keep their signs.
    is_title = len(named.line.split()) > 2 and not (wanted or header)
    blank_lines = shape.width == 1 and not is_comment(named.line) and not is_title
    return _with_empty_rows(start, head, blank_lines), [name.strip() for name in names]


def _check_no_header_below(rows: list[Row], shape: Shape, wanted: str) -> None:
    """Do not deny that a name exists when it stands below lines that pass for data."""
    for row in rows[:200]:
        if not shape.has_values(row) and _is_among(wanted, _names(row, shape)):
            raise ReadError(
                f"line {row.number} names {quote(wanted)}, but there are numbers above it",
                ({"skip_lines": row.number - 1}, "if the table begins there"),
            )


def _with_empty_rows(start: int, head: list[Row], blank_lines: bool) -> int:
    """Move the start of the data up over rows of empty cells, which are gaps."""
    empty = {row.number for row in head if not "".join(row.cells).strip()}
    empty -= {row.number for row in head if is_comment(row.line)}
    if not blank_lines:
        empty -= {row.number for row in head if not row.cells}
    while start - 1 in empty:
        start -= 1
    return start


def _first_data_row(filled: list[Row], shape: Shape) -> int:
    """Return the first row like the data, passing over "key, value" lines above a header."""
    full = (
        i for i, row in enumerate(filled) if len(row.cells) >= shape.width and shape.matches(row)
    )
    sure = next(full, len(filled))
    alike = [i for i in range(sure) if shape.resembles(filled[i]) or _is_gap(filled, i, shape)]
    headers = [i for i in range(sure) if i not in alike and len(_names(filled[i], shape)) > 1]
    for i in alike:
        key = filled[i].cells[0]
        is_key = kind(key, shape.gaps) is Kind.TEXT and not is_damaged_number(key)
        headed = i - 1 in headers and ", " not in filled[i - 1].line
        is_label = headed and shape.kinds[0] is Kind.TEXT
        misfit = len(filled[i].cells) < shape.width and not headed
        if is_label or not ((is_key or misfit) and any(h > i for h in headers)):
            return i
    if sure == len(filled):
        raise ReadError("no row of data was found near the top; pass skip_lines= to reach them")
    return sure


def _is_gap(filled: list[Row], i: int, shape: Shape) -> bool:
    """Tell ",Oslo" under "rain,site" from a header that leaves its first column unnamed."""
    if not i or shape.kinds[0] is Kind.TEXT or not shape.has_only_labels(filled[i]):
        return False
    above = filled[i - 1]
    named = _names(above, shape) and not is_comment(above.line) and ", " not in above.line
    return bool(named) and above.number == filled[i].number - 1 and not _is_units(filled[i])


def _is_numeric_header(
    filled: list[Row], first: int, shape: Shape, header: bool | None, wanted: str | None
) -> bool:
    """Decide whether the first row that resembles data is a header, as in "date,2019,2020"."""
    row = filled[first]
    above = [names for r in filled[:first] if (names := _names(r, shape))]
    cells = [cell.strip() for cell in row.cells]
    if _is_among(wanted, cells) and not any(_is_among(wanted, names) for names in above):
        return True
    if above and _names(filled[first - 1], shape):
        return False
    if header:  # Names further up are the header, with units between.
        return not (above and shape.matches(row))
    below = [r.cells for r in filled[first + 1 : first + 20]]
    if not below or len(cells) == 1:
        return False
    if AXIS_NAME.fullmatch(cells[0]) and cells[0] != below[0][0].strip():
        return True
    # How pandas labels an index and unnamed columns, but also a gap beside a counter's first value.
    unnamed = cells == ["", *map(str, range(len(cells) - 1))]
    counter = all(r[1:2] == [str(i)] for i, r in enumerate(below, 1))
    if unnamed and not (counter and shape.kinds[0] is Kind.NUMBER and below[0][0] != "0"):
        return True
    counting = all(re.fullmatch(r"[0-9]{1,4}", cell) for cell in cells) and (
        (cells[0] == "0" or 1800 <= int(cells[0]) <= 2100)
        and all(int(b) == int(a) + 1 for a, b in pairwise(cells))
        and not any(cell.strip().isdigit() for r in below for cell in r)
    )
    years = all(_YEAR.fullmatch(cell) for cell in cells[1:]) and not any(
        _YEAR.fullmatch(cell.strip()) for r in below for cell in r[1:]
    )
    titled = years and kind(cells[0], shape.gaps) is Kind.TEXT  # As in "Country,2020".
    unlabelled = not cells[0] and shape.kinds[0] is Kind.DATE
    worded = kind(cells[0], shape.gaps) is Kind.TEXT or all(c.isalnum() for c in cells)
    misfit = worded and not shape.matches(row) and len(cells) >= shape.width
    spoilt = misfit and not set(cells[1:]) <= shape.gaps
    if unnamed or counting or titled or unlabelled or spoilt:
        raise ReadError(
            f"line {row.number}, {quote(row.line)}, could be a header or data",
            ({"header": True}, "if it names the columns"),
            ({"header": False}, "if it is data"),
        )
    return False


def _names(row: Row, shape: Shape) -> list[str]:
    """Return one name for each column, or nothing if the row cannot be a header."""
    line = row.line.lstrip("#%/ ") if is_comment(row.line) else row.line
    if not re.search(r"\w", line):
        return []
    cells = row.cells
    if is_comment(row.line):
        cells = split(line, shape.delimiter)
        if len(cells) != len(shape.kinds):
            cells = split(row.line, shape.delimiter)  # "#" is itself a name.
    if shape.delimiter == SPACES:
        if len(cells) > len(shape.kinds):
            cells = re.split(r"\s{2,}|\t", line.strip())
        if len(cells) == len(shape.kinds) - 1:
            indent = len(line) - len(line.lstrip())
            if line[0] == '"' or indent >= cell_ends(shape.example)[0]:
                return ["", *cells]  # R and pandas leave their row labels unnamed.
            if shape.kinds[-1] is Kind.TEXT and len(cells) > 1 and indent:
                return [*cells, ""]
        return cells if len(cells) == len(shape.kinds) else []
    if len(cells) == shape.width - 1 > 0 and line.startswith('"') and _all_quoted(line, cells):
        return ["", *cells]
    if len(cells) > len(shape.kinds) and ", " in line:
        return []
    padded_title = shape.width > 1 and not any(cell.strip() for cell in cells[1:])
    return cells if len(cells) >= shape.width and not padded_title else []


def _is_among(wanted: str | None, names: list[str]) -> bool:
    return wanted is not None and fold(wanted) in map(fold, names)


def _all_quoted(line: str, cells: list[str]) -> bool:
    return line.count('"') == 2 * len(cells) and not any(" " in cell for cell in cells)


def _choose_header(above: list[Row], shape: Shape, wanted: str | None, certain: bool) -> Row | None:
    """Pick the header from the lines above the data, and check that the rest are not data."""
    worded = [row for row in above if re.search(r"\w", row.line)]
    plain = [row for row in worded if not is_comment(row.line)]
    fitting = [row for row in plain if _names(row, shape)]
    if plain and plain[-1] not in fitting:
        last = plain[-1]
        n = len([cell for cell in last.cells if cell.strip()])
        if n > 1 and shape.delimiter != SPACES and ", " not in last.line:
            # Without the header, the halves of an unquoted 1,5 would pass for two columns.
            halves = n < shape.width and re.search(r"(^|,)[^,\d]*\d+,\d", shape.example)
            unnamed: Way = ({"header": False}, "and choose the column by position")
            raise ReadError(
                f"the header on line {last.number} has {len(last.cells)} cells but the rows have "
                f"{len(shape.kinds)}",
                *([] if halves else [unnamed]),
                remedy="give each column a name, and quote any numbers that hold a comma",
            )
    comments = [row for row in worded if is_comment(row.line) and _names(row, shape)]
    if wanted is not None:
        named = [r for r in comments + fitting if _is_among(wanted, _names(r, shape))]
        if named:
            chosen = named[-1]
            for row in plain:
                # A row with a word where the dates stand holds units or more names.
                harmless = certain or _is_units(row) or shape.kinds[0] is Kind.DATE
                # Between spaces, a column without a unit leaves no empty cell.
                short = shape.delimiter == SPACES and len(row.cells) < shape.width
                harmless |= short and shape.kinds[0] is not Kind.TEXT
                if row.number > chosen.number and chosen in plain and not harmless:
                    raise _doubtful(row, chosen, shape)
            return chosen
    if not fitting:
        return comments[-1] if comments and comments[-1] == worded[-1] else None
    last = fitting[-1]
    single = shape.width == 1
    if single and not certain and re.fullmatch(r"(\S+ )?[-+]?\d+[.,]\d+( \S+)?", last.line.strip()):
        raise ReadError(
            f"{quote(last.line)} on line {last.number} is not a number",
            ({"header": True}, "if it is the header"),
            remedy="correct it",
        )
    if len(fitting) == 1 or fitting[-2].number != last.number - 1:
        return last
    upper = fitting[-2]
    if _is_units(last) and not _is_units(upper) and not (single and last.line.strip().isalpha()):
        return upper
    no_title = single and len(upper.line.split()) == 1 and len(last.line.strip()) > 1
    spoilt = _FAILED_READING.fullmatch(last.cells[-1].strip()) or (
        re.search(r"(^| )\d", last.line) if single else len(set(last.cells)) == 1
    )
    labelled = shape.kinds[0] is Kind.TEXT and not (  # Such as "Oslo,trace" under "site,rain".
        ", " in upper.line or AXIS_NAME.fullmatch(last.cells[0].strip())
    )
    if (no_title or spoilt or labelled) and not certain:
        raise _doubtful(last, upper, shape)
    return last


def _is_units(row: Row) -> bool:
    return all(_UNIT.fullmatch(respell(cell.strip())) for cell in row.cells)


def _is_dashes(row: Row, shape: Shape) -> bool:
    """Recognize ",-,-": no date or index, and the dash that stands for "no unit"."""
    cells = [cell.strip() for cell in row.cells]
    return cells[0] == "" and set(cells) == {"", "-"} and "-" not in shape.gaps


def _doubtful(row: Row, header: Row, shape: Shape) -> ReadError:
    pairs = zip(shape.kinds, row.cells, strict=False)
    marks = [c.strip() for k, c in pairs if k is Kind.NUMBER and kind(c, shape.gaps) is Kind.TEXT]
    gap: Way = ({"missing": list(dict.fromkeys(marks))}, "if it marks a gap")
    return ReadError(
        f"{quote(row.line)} on line {row.number} is not a number, and line {header.number} looks "
        "like the header",
        *([gap] if len(set(marks)) == 1 else []),
        ({"header": True}, "if it is part of the header"),
    )
