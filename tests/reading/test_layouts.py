"""`read_series` gives the series that a person sees in the file, or says why it cannot."""

import csv
import io
from importlib.resources import files

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from permcx import ReadingWarning, datasets, read_series

nan = np.nan
V = [1.5, -2.25, 3]
D = ["2024-01-01", "2024-01-02", "2024-01-03"]


def read(text, column=None, **options):
    data = text if isinstance(text, bytes) else text.encode()
    return read_series(io.BytesIO(data), column, **options)


def dated(template, values=V):
    return "".join(template.format(d, v) + "\n" for d, v in zip(D, values, strict=True))


BODY = dated("{},{}")
YEARS = "".join(f"{year}-01-01,\n" for year in range(1600, 2000))

READABLE = {
    "one value": ("7", None, [7]),
    "one row": ("1.5,-2.25,3\n", None, V),
    "blank line in one column": ("x\n1\n\n3\n", None, [1, nan, 3]),
    "blank first cell": ("x\n\n1\n3\n", None, [nan, 1, 3]),
    "quoted empty cells": ('x\n""\n1\n""\n', None, [nan, 1, nan]),
    "NA first, no header": ("NA\n1\n2\n", None, [nan, 1, 2]),
    "#N/A is no comment": ("#N/A\n1\n#N/A\n2\n", None, [nan, 1, nan, 2]),
    "first value empty, no header": (dated("{},{}", ["", 1, 2]), None, [nan, 1, 2]),
    "last value empty": (dated("{},{}", [1, 2, ""]), None, [1, 2, nan]),
    "row of empty cells": ("a,b\n,\n1,2\n,\n3,4\n,\n", "b", [nan, 2, nan, 4]),
    "blank line in a table": ("a,b\n1,2\n\n3,4\n\n", "b", [2, 4]),
    "mostly gaps": ("d,v\n" + YEARS + "2024-01-02,5\n", None, [nan] * 400 + [5]),
    "decimal commas under the name asked for": ("x\n1,5\n2,75\n3,5\n", "x", [1.5, 2.75, 3.5]),
    "decimal commas, a zero tells": ("1,5\n2,05\n3,5\n", None, [1.5, 2.05, 3.5]),
    "decimal commas, a whole number tells": ("4,5\n2\n3,5\n1,2\n", None, [4.5, 2, 3.5, 1.2]),
    "decimal commas, name with a comma": ("Level, m\n1,5\n2,5\n", "level, m", [1.5, 2.5]),
    "decimal commas, quoted": (dated('{},"{}"', ["1,5", "-2,25", "3"]), None, V),
    "decimal commas beside spaces": (dated("{} {}", ["1,5", "-2,25", "3,0"]), None, V),
    "decimal commas in spaced columns": ("1,5 2,5\n3,5 4,5\n", 1, [2.5, 4.5]),
    "a neighbour shows the decimal comma": ("a;b\n1,234;0,5\n2,345;0,7\n", "a", [1.234, 2.345]),
    "leading zero rules out thousands": ("x\n1,234\n0,567\n", "x", [1.234, 0.567]),
    "two integer columns under names": ("a,b\n1,5\n2,05\n", 0, [1, 2]),
    "a position implies two columns": ("1,5\n2,7\n", 1, [5, 7]),
    "thousands": ('x\n"1,234.5"\n12\n', None, [1234.5, 12]),
    "thousands unquoted": ("x\n1,234.5\n2,000.5\n", None, [1234.5, 2000.5]),
    "thousands with points": ("x\n1.234,5\n12\n", None, [1234.5, 12]),
    "thousands with spaces": ("x\n1 234,5\n2\xa0000,5\n3\u202f000\n", None, [1234.5, 2000.5, 3e3]),
    "thousands with apostrophes": ("x\n1'234.5\n12\n", None, [1234.5, 12]),
    "three decimals": ("x\n1.234\n2.345\n", None, [1.234, 2.345]),
    "typeset minus and padding": ("x\n\xa01.5\n\u22122.25\xa0\n+3\n", None, V),
    "exponents and infinity": ("1e3\n1.0D+02\n.5\n-inf\n", None, [1e3, 100, 0.5, -np.inf]),
    "title with commas and years": ("Lake, 1990, 2024\n\ndate,v\n" + BODY, None, V),
    "title of two cells": ("Lake level, daily\ndate,v\n" + BODY, "v", V),
    "title and no header": ("Lake level in 2024\n" + BODY, None, V),
    "title beginning with a year": ("2024 lake level\nv\n1.5\n-2.25\n3\n", None, V),
    "title above one column": ('Lake level\n""\nv\n1.5\n-2.25\n3\n', None, V),
    "padded title": ("Lake,\n,\ndate,v\n" + BODY, "v", V),
    "keys and values above": ("Station,1234\nRate,100\n\ndate,v\n" + BODY, "v", V),
    "long preamble": ("".join(f"Remark {i}: fine\n" for i in range(60)) + "d,v\n" + BODY, "v", V),
    "units row": ("date,v\n[day],[m]\n" + BODY, "v", V),
    "comments": ("# a, b; 1\n% c\nx\n1.5\n# d\n-2.25 # odd\n3\n// e\n", "x", V),
    "header in a comment": ("# made by savetxt\n# t x\n0 1.5\n1 -2.25\n2 3\n", "x", V),
    "header named #": ("#,x\n1,1.5\n2,-2.25\n3,3\n", "x", V),
    "numeric names beside a date": ("date,2019\n" + BODY, None, V),
    "numeric name asked for": ("2019,2020\n1.5,1\n-2.25,2\n3,3\n", "2019", V),
    "unnamed pandas series": (pd.Series(V).to_csv(), 1, V),
    "R's row labels": ('"x" "y"\n"1" 1.5 0\n"2" -2.25 0\n"3" 3 0\n', "x", V),
    "trailing delimiters": ("date;v;\n" + dated("{};{};"), None, V),
    "trailing delimiters in rows only": ("date,v\n" + dated("{},{},"), "v", V),
    "trailing comma in one column": ("1.5,\n-2.25,\n3,\n", None, V),
    "date with no cell after it": (
        "d,v\n2024-01-01,1\n2024-01-02\n2024-01-03,3\n",
        "v",
        [1, nan, 3],
    ),
    "optional remarks": ("t,v,remark\n0,1.5\n1,-2.25,odd\n2,3\n", "v", V),
    "date and time in one spaced column": ("time v\n" + dated("{} 12:00:00 {}"), "v", V),
    "date and time in two": ("date time v\n" + dated("{} 12:00:00 {}"), 2, V),
    "date and time beside a comma": (dated("{} 12:00,{}", [1, 2, 3]), None, [1, 2, 3]),
    "dates in words": ("1 Jan 2024,5\n2 Jan 2024,7\n", None, [5, 7]),
    "compact dates": ("Date,v\n20240101,5\n20240102,7\n", None, [5, 7]),
    "aligned columns": ("Day         Lake level\n" + dated("{}  {:>10}"), "lake level", V),
    "runs of tabs": ("a\t\tb\n1\t\t1.5\n123456789\t-2.25\n3\t\t3\n", "b", V),
    "comma and tab": ("1,\t1.5\n2,\t-2.25\n3,\t3\n", 1, V),
    "empty cell between tabs": ("a\tb\tc\n1\t\t3\n4\t5\t6\n", "b", [nan, 5]),
    "labels with spaces": ("site,v\nRun 1,5\nRun 2,7\n", None, [5, 7]),
    "semicolons in remarks": (dated("{},{},wet; cold"), None, V),
    "quoted cell of two lines": ('r,v\n"a\nb",1.5\n"c, ""d""",-2.25\ne,3\n', "v", V),
    "declared delimiter": ("sep=;\ndate;v\n" + dated("{};{}"), None, V),
    "name in any case and padding": ('date, " Lake Level "\n' + BODY, "LAKE level ", V),
    "exact case tells names apart": ("t,T\n0,1.5\n1,-2.25\n2,3\n", "T", V),
    "first label beside a gap": ("month,v\nJan,\nFeb,NA\nMar,3\n", None, [nan, nan, 3]),
    "label beside NA, no header": ("Jan,NA\nFeb,2\nMar,3\n", None, [nan, 2, 3]),
    "banner of hashes": ("#####\n# Lake\n#####\n1.5\n-2.25\n3\n", None, V),
    "row commented out": ("d,v\n#2023-12-31,9\n" + BODY + "# checked, 2024\n", None, V),
    "name that begins with a sign": ("% wet,t\n1.5,0\n-2.25,1\n3,2\n", "% Wet", V),
    "three rows of header": ("Price,Close\nTicker,ABC\nDate,\n" + BODY, "close", V),
    "units in single quotes": ("'t','v'\n's','mV'\n0,1.5\n1,-2.25\n2,3\n", "v", V),
    "doubled carriage returns": ("x\r\r\n1\r\r\n2\r\r\n", None, [1, 2]),
    "Cyrillic code page": ("день;уровень\n1;1,5\n2;2,5\n".encode("cp1251"), "Уровень", [1.5, 2.5]),
}


@pytest.mark.parametrize(("text", "column", "expected"), READABLE.values(), ids=READABLE)
def test_a_file_gives_the_series_that_a_person_sees(text, column, expected):
    assert_array_equal(read(text, column), np.array(expected, dtype=float), strict=True)


# The file, what the message must say, the options that settle it, and the series they give.
SETTLED = {
    "several columns": ("a,b\n1,2\n3,4\n", "0: 'a'; 1: 'b'", {"column": "b"}, [2, 4]),
    "duplicate names": ("a,a\n1,2\n3,4\n", "0: 'a'; 1: 'a'", {"column": 1}, [2, 4]),
    "comma or columns": ("1,5\n2,7\n", "line 1 is ambiguous", {"decimal": ","}, [1.5, 2.7]),
    "columns or comma": ("1,5\n2,7\n", "delimiter", {"delimiter": ",", "column": 0}, [1, 2]),
    "space or columns": ("1 100\n2 200\n", "ambiguous", {"delimiter": ""}, [1100, 2200]),
    "fraction": ("x\n1,234\n5,678\n", "line 2 is ambiguous", {"decimal": ","}, [1.234, 5.678]),
    "thousands": ('x\n"1,234"\n56\n', "line 2 is ambiguous", {"decimal": "."}, [1234, 56]),
    "thousands with a point": ("x\n987\n1.234\n", "line 3", {"decimal": ","}, [987, 1234]),
    "unknown gap mark": ("x\n1\n?\n3\n", "'?' on line 3", {"missing": "?"}, [1, nan, 3]),
    "spreadsheet error": ("1\n#DIV/0!\n3\n", "line 2", {"missing": ["#DIV/0!"]}, [1, nan, 3]),
    "word under the header": ("x\noops\n3\n4\n", "line 2", {"missing": "oops"}, [nan, 3, 4]),
    "error under a long name": ("Heart rate\nERR\n3\n", "line 2", {"missing": "ERR"}, [nan, 3]),
    "total": ("d,v\n" + BODY + "Total,2.25\n", "line 5.*skip_footer=1", {"skip_footer": 1}, V),
    "not a total": (BODY + "later,4\n", "skip_footer=0", {"skip_footer": 0}, [*V, 4]),
    "footer": ("d,v\n" + BODY + "\nSource: us\n", "line 6", {"skip_footer": 1}, V),
    "header or data": ("lake,2019\n" + BODY, "header=True", {"header": True}, V),
    "numeric title": ("2024\nx\n1\n2\n", "line 2.*skip_lines=2", {"skip_lines": 2}, [1, 2]),
    "label like a comment": ("id,v\nA,1\n#2,2\nC,3\n", "line 3", {"comments": False}, [1, 2, 3]),
    "first label like one": ("id,v\n#1,1\nB,2\nC,3\n", "line 2", {"comments": False}, [1, 2, 3]),
    "comment like a label": (
        "id,v\nA,1\n# B,2\nC,3\n",
        "comments=True",
        {"comments": True},
        [1, 3],
    ),
    "logger's error code": ("x\n1\n#ERR\n3\n", "line 3", {"missing": "#ERR"}, [1, nan, 3]),
    "error in Russian": ("x\n1\n#Н/Д\n3\n", "line 3", {"missing": "#Н/Д"}, [1, nan, 3]),
    "word beside the first label": ("site,v\nA,T\nB,2\n", "line 2", {"missing": "T"}, [nan, 2]),
    "second row of header": ("site,v\ncode,mean\nB,2\n", "header=True", {"header": True}, [2]),
    "year as a name": ("Land,2020\nA,5.5\nB,6.5\n", "header=True", {"header": True}, [5.5, 6.5]),
    "total with no label": ("site,v\nA,1\nB,2\n,3\n", "line 4", {"skip_footer": 1}, [1, 2]),
    "name like a number": ("PM 2.5\n1\n2\n", "header=True", {"header": True}, [1, 2]),
}


@pytest.mark.parametrize(("text", "message", "options", "expected"), SETTLED.values(), ids=SETTLED)
def test_an_option_settles_what_the_error_names(text, message, options, expected):
    with pytest.raises(ValueError, match=message):
        read(text)
    assert_array_equal(read(text, **options), expected)


REFUSED = {
    "spoilt first value": ("1.2.3\n4\n5\n", None, "line 1"),
    "spoilt first row": ("2024-01-01,oops\n" + BODY, None, "line 1"),
    "spoilt second value": ("1\noops\n3\n4\n5\n", None, "line 2"),
    "spoilt second row": ("1,2\nx,y\n3,4\n5,6\n7,8\n", 1, "line 2"),
    "word under a named header": ("Lake level\noops\n3\n", "lake level", "line 2"),
    "letter under a named header": ("Rain\nT\n1\n2\n", "rain", "line 2"),
    "junk row under the header": ("a,b\nfoo,bar\n3,4\n", "b", "line 2"),
    "repeated header": ("a,b\n1,2\na,b\n3,4\n", "b", "line 3"),
    "line number after comments": ("# c\n\nx\n1\n# c\n2x\n", None, "line 6"),
    "underscore": ("x\n1\n1_000\n", None, "'1_000' on line 3"),
    "mixed marks": ("x\n1.5\n2,5\n", None, "line 2.*line 3"),
    "units beside an index": ("t,v\n1,5 kg\n2,6 kg\n", None, "several"),
    "empty column beside an index": ("t,v\n1,\n2,\n", None, "several"),
    "unquoted decimal commas": ("d,v\n" + dated("{},{}", ["1,5", "2,5", "3,5"]), 1, "line 1"),
    "one long row": ("d,v\n" + dated("{},{}", [1, "2,5", 3]), "v", "line 3"),
    "short row": ("a,b,c\n1,2,3\n4,6\n7,8,9\n", "b", "line 3.*pad_rows"),
    "short first row of spaces": ("1 2\n3 4 5\n6 7 8\n9 1 2\n", 1, "line 1"),
    "pandas' default names": ("0,1\n0.5,0.7\n0.1,0.2\n", 1, "header=True"),
    "open quote": ('v,r\n1,"a\n2,b\n3,c\n', "v", "quote.*line 2"),
    "ditto marks": ('v,r\n1,a\n2,"\n3,"\n4,b\n', "v", "quote.*line 3"),
    "overflow": ("x\n1\n" + "9" * 400 + "\n", None, "line 3.*too large"),
    "false ties": (f"{2**60}\n{2**60 + 1}\n", None, "line 2.*tell apart"),
    "unknown name": ("a,b\n1,2\n", "c", "no column is named 'c'.*'a'.*'b'"),
    "position too large": ("a,b\n1,2\n", 2, "position 2"),
    "negative position": ("a,b\n1,2\n", -1, "at least 0"),
    "date column": ("d,v\n" + BODY, "d", "line 2"),
    "empty": ("", None, "empty"),
    "header alone": ("a,b\n", None, "no numbers"),
    "workbook": (b"PK\x03\x04" + bytes(50), None, "workbook.*CSV"),
    "binary": (np.arange(100.0).tobytes(), None, "binary.*CSV"),
}


@pytest.mark.parametrize(("text", "column", "message"), REFUSED.values(), ids=REFUSED)
def test_a_doubtful_file_is_refused_with_the_cause(text, column, message):
    with pytest.raises(ValueError, match=message):
        read(text, column)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x\n1,5\n2,5\n3,5\n", [1.5, 2.5, 3.5]),
        ("Water level\n1,5\n7,5\n3,5\n", [1.5, 7.5, 3.5]),
        ("x\n1,234\n0,567\n", [1.234, 0.567]),
    ],
)
def test_fixed_decimal_commas_under_a_name_are_read_but_not_in_silence(text, expected):
    with pytest.warns(ReadingWarning, match=r'read as one number.*delimiter=",".*decimal=","'):
        assert_array_equal(read(text), expected)
    assert_array_equal(read(text, decimal=","), expected)
    assert_array_equal(read(text, header=True), expected)
    assert_array_equal(read(text, 0, delimiter=","), np.floor(expected))


def test_short_rows_are_padded_on_request():
    assert_array_equal(read("a,b\n1,2.5\n3\n5,6.5\n", "b", pad_rows=True), [2.5, nan, 6.5])


def test_a_numeric_gap_mark_matches_any_spelling():
    assert_array_equal(read("x\n1\n-999.00\n-999\n", missing=-999), [1, nan, nan])


def test_a_file_over_the_limit_is_refused_by_its_size(tmp_path):
    path = tmp_path / "large.csv"
    with path.open("wb") as file:
        file.truncate(100_000_001)
    with pytest.raises(ValueError, match="100 MB"):
        read_series(path)


@pytest.mark.parametrize(
    "options",
    [{"delimiter": ";;"}, {"decimal": ";"}, {"header": 0}, {"skip_lines": -1}, {"encoding": "?"}],
)
def test_a_bad_option_is_named(options):
    with pytest.raises((ValueError, TypeError), match=next(iter(options))):
        read("1\n2\n", **options)


def test_the_shipped_records_agree_with_pandas():
    for name, record in [("sunspots", datasets.sunspots()), ("co2", datasets.co2())]:
        path = files("permcx") / "data" / f"{name}.csv"
        expected = pd.read_csv(path, comment="#")[name]
        assert_array_equal(read_series(path, name), expected)
        assert_array_equal(record.values, expected)
    assert np.diff(datasets.co2().time) * 365.25 == pytest.approx(7, abs=0.02)


def test_a_long_file_is_read_in_full():
    values = np.random.default_rng(0).normal(size=30_000)
    assert_array_equal(
        read("t,x\n" + "".join(f"{t},{x}\n" for t, x in enumerate(values)), 1), values
    )


@settings(max_examples=250)
@given(
    numbers=st.lists(st.none() | st.integers(-(10**6), 10**6), min_size=1, max_size=12),
    layout=st.sampled_from([["v"], ["date", "v"], ["v", "site"], ["date", "n", "v", "site"]]),
    delimiter=st.sampled_from(",;\t "),
    decimal=st.sampled_from(".,"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    title=st.sampled_from(["", "Lac Léman, 1990 to 2024", "# 1,2;3", "Gauge no. 7"]),
    header=st.booleans(),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_any_way_of_saving_gives_the_same_series(
    numbers, layout, delimiter, decimal, encoding, end, title, header, quoting
):
    values = [4.05, *(nan if n is None else n / 100 for n in numbers), -0.75]
    out = io.StringIO()
    out.write(title and title + end)
    writer = csv.writer(out, delimiter=delimiter, lineterminator=end, quoting=quoting)
    if header:
        writer.writerow(layout)
    for i, value in enumerate(values):
        cell = "NA" if np.isnan(value) else f"{value:.2f}".replace(".", decimal)
        row = {"date": f"{i + 1:02}.03.2024", "n": i, "v": cell, "site": "Genève"}
        writer.writerow([row[name] for name in layout])
    column = "V" if header else layout.index("v")
    assert_array_equal(read(out.getvalue().encode(encoding), column), values)


@settings(max_examples=250)
@given(
    cells=st.lists(st.sampled_from(["1.5", "-2", "", "NA", "trace", "#NUM!", "<5"]), max_size=4),
    label=st.sampled_from(["2024-01-0{}", "{}", "S{}", "Site {}", "Mon {} Jan", "#{}a"]),
    delimiter=st.sampled_from(",;\t"),
    column=st.sampled_from([1, "v"]),
)
def test_every_row_is_read_or_the_file_is_refused(cells, label, delimiter, column):
    assume("#" not in label or "trace" not in cells)  # "#1a,trace" is a comment to any reader.
    table = [(label.format(i), cell) for i, cell in enumerate(cells, 1)]
    last = label.replace("#", "")
    table = [("when", "v"), *table, (last.format(8), "4.5"), (last.format(9), "6")]
    try:
        values = read("".join(delimiter.join(row) + "\n" for row in table), column)
    except ValueError as error:
        assert "line" in str(error)
        assert "#" in label or set(cells) & {"trace", "#NUM!", "<5"}
    else:
        expected = [nan if cell in ("", "NA") else float(cell) for _, cell in table[1:]]
        assert_array_equal(values, expected)


@settings(max_examples=400)
@given(st.text('0123,,;. \t\n\n\n"#-:ax', max_size=40), st.sampled_from([None, 0, 1, "x"]))
def test_any_text_gives_floats_or_an_explanation(text, column):
    try:
        values = read(text, column)
    except ValueError as error:
        assert any(word in str(error) for word in ("line", "column", "file", "row"))
    else:
        assert values.dtype == float and values.ndim == 1 and len(values) > 0


@pytest.mark.parametrize("column", ["x", 1])
def test_a_row_of_dashes_is_units_or_gaps_as_the_options_say(column):
    data = b"year,x\n,-\n1990,1.5\n1991,-2.25\n1992,3\n"
    with pytest.raises(ValueError, match=r"line 2.*header=True.*missing="):
        read_series(io.BytesIO(data), column)
    assert_array_equal(read_series(io.BytesIO(data), column, header=True), V)
    assert_array_equal(read_series(io.BytesIO(data), column, missing="-"), [nan, *V])


@pytest.mark.parametrize("mark", [-99.9, "-99.9", "-99,9", "-99,90"])
def test_a_code_for_a_gap_matches_with_either_decimal_mark(mark):
    file = io.BytesIO(b"t;x\n1;1,5\n2;-99,90\n3;3\n")
    assert_array_equal(read_series(file, "x", missing=mark), [1.5, nan, 3])


def test_a_number_that_would_underflow_to_zero_is_refused():
    assert_array_equal(read_series(io.BytesIO(b"0e-400\n1e-305\n3\n")), [0, 1e-305, 3])
    with pytest.raises(ValueError, match="line 2 is too close to 0"):
        read_series(io.BytesIO(b"1\n2e-400\n3\n"))
