"""What a single cell holds: a number, a date, a gap or text."""

import re
import unicodedata
from enum import Enum

from permcx._input.dates.parsing import DATE

# "Na" is left out: it is sodium.
GAP_MARKS = frozenset(
    {"", "NA", "na", "N/A", "n/a", "N/a", "N.A.", "n.a.", "#N/A", "#NV", "<NA>"}
    | {"NaN", "nan", "NAN", "Nan", "-nan", "NULL", "null", "Null", "None"}
)
# In any language: #N/A, #Н/Д, #DIV/0!, #¿NOMBRE?
SPREADSHEET_ERROR = re.compile(r"#(?:[^\W\da-z]/[^\W\da-z]\b|NV\b|[^\s,;#a-z]{2,}[!?])")

_SPELLINGS = str.maketrans(
    dict.fromkeys("\u2212\u2013\u2010\u2011", "-")
    | dict.fromkeys("\xa0\u202f\u2009\u2007", " ")
    | {"\u2019": "'"}
    | dict(zip("０１２３４５６７８９＋－．", "0123456789+-.", strict=True))
)


def _number(decimal: str, group: str) -> str:
    """Return a pattern for a number. Python's `float` is too lenient: it takes 1_000."""
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+)"
    digits = rf"(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)"
    return rf"[-+]?(?:{digits}(?:[eE][-+]?[0-9]+|[dD][-+][0-9]+)?|(?i:inf(?:inity)?))"


NUMBER = {".": re.compile(_number(".", ",")), ",": re.compile(_number(",", "."))}

_ALMOST_NUMBER = re.compile(r"[-+<>~≈≤≥$€£¥(=\"'* ]*[.,]?\d[\d.,_ eE+-]*[^\d]{0,4}\d*")


class Kind(Enum):
    """The kinds of cell."""

    NUMBER = "numbers"
    DATE = "dates"
    GAP = "empty"
    TEXT = "text"


def respell(text: str) -> str:
    """Replace typeset signs and spaces, and drop single quotes and remarks, cell by line."""
    if not text.isascii():
        text = text.translate(_SPELLINGS)
    if "'" in text:
        text = re.sub(r"(?m)^'(.*)'$", r"\1", text)
    if "#" in text:
        text = re.sub(r"[ \t]#[ \t].*", "", text)
        text = re.sub(r"(?m)(?<![ \t])[ \t]+$", "", text)
    return text


def kind(cell: str, gaps: frozenset[str] = GAP_MARKS) -> Kind:
    """Classify a cell, allowing either decimal mark."""
    cell = respell(cell.strip())
    if cell in gaps:
        return Kind.GAP
    if NUMBER["."].fullmatch(cell) or NUMBER[","].fullmatch(cell):
        return Kind.NUMBER
    return Kind.DATE if DATE.fullmatch(cell) else Kind.TEXT


def is_damaged_number(cell: str) -> bool:
    """Tell whether a text cell, such as "1.2.3", "<5", "12 kg" or "#DIV/0!", stands for a value."""
    cell = respell(cell.strip())
    if SPREADSHEET_ERROR.match(cell) or cell in {"-", "--", "?", ".", "*", "—"}:
        return True
    return len(cell) < 40 and bool(_ALMOST_NUMBER.fullmatch(cell)) and not _has_word(cell)


def _has_word(cell: str) -> bool:
    return bool(re.search(r"[^\W\d_]{4}", cell))


def fold(name: str) -> str:
    """Return a name without its case, padding and quotes."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().strip(" \t\"'").split())
