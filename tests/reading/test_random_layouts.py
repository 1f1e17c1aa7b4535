"""A known series, written in a random layout, comes back as it was or is refused.

Whatever a refusal advises is then followed, and must end the same way.
"""

import csv
import gzip
import io
import random
import warnings
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_array_equal

from permcx import ReadingWarning, read_series
from permcx._input import lines
from permcx._input.tables import body
from permcx._input.tables.errors import ChoiceError, ReadError

TITLES = [
    ["Measurements"],
    ["Lake level, 1990 to 2024"],
    ["2024 survey", ""],
    ["# made by a logger; 3, 4"],
    ["Station{}1234", "Rate{}100", ""],
]
FOOTERS = [["Source: the survey"], ["", "End of file"], ["Checked in 2024", "by the office"]]
FORMS = ["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d-%b-%Y", "%Y-%m-%dT%H:%M:%S+01:00", "%Y%m%d"]
UNITS = ["${}", "{}%", "{} €", "{} inches", "{}°C"]


@dataclass
class Case:
    data: bytes
    series: list[float]
    options: dict
    position: int
    disordered: bool


def random_case(rng):
    def maybe(choices, otherwise, chance=0.3):
        return rng.choice(choices) if rng.random() < chance else otherwise

    n, digits = rng.choice([3, 5, 14, 40, 350]), rng.choice([0, 1, 2, 2, 4])
    series = [round(rng.uniform(-50, 900), digits) for _ in range(n)]
    for i in rng.sample(range(n), rng.choice([0, 0, n // 3])):
        series[i] = np.nan
    delimiter = rng.choice([",", ",", ";", "\t", " ", "|", "xlsx"])
    header = rng.random() < 0.8
    names = ["level", *rng.sample(["date", "index", "site", "other", "flag"], rng.randrange(5))]
    rng.shuffle(names)
    decimal, unit, form = rng.choice("..,"), maybe(UNITS, "{}"), rng.choice(FORMS)
    gap = rng.choice(["NA", "NaN", "lost"] + [""] * 3 * (delimiter != " " and len(names) > 1))
    several = {"date", "site"} <= set(names) and rng.random() < 0.5
    order = rng.choice([1, 1, -1]) if "date" in names else 1
    table = []
    for i in range(n)[::order]:
        for site in ["North", "South"][: 1 + several]:
            value = series[i] if site == "North" else rng.random()
            text = unit.format(f"{value:.{digits}f}".replace(".", decimal))
            as_is = delimiter == "xlsx" and unit == "{}"
            row = {
                "level": gap if np.isnan(value) else value if as_is else text,
                "date": (datetime(2023, 12, 27) + timedelta(i)).strftime(form),
                "index": i,
                "site": site,
                "other": f"{rng.random():.2f}".replace(".", decimal),
                "flag": rng.random() < 0.5,
            }
            table.append([row[name] for name in names])
    table = [names] * header + table
    top, bottom = maybe(TITLES, [], 0.5), maybe(FOOTERS, [], 0.15)
    if not header and (top[-1:] == [""] or delimiter == "xlsx"):
        top = []  # No reader could tell these from rows with a label or a gap.
    if delimiter == "xlsx":
        book, file = openpyxl.Workbook(), io.BytesIO()
        for row in [line.split("{}") for line in top] + table + [[line] for line in bottom]:
            book.active.append(row)
        book.save(file)
        data = file.getvalue()
    else:
        out, quoting = io.StringIO(), maybe([csv.QUOTE_ALL], csv.QUOTE_MINIMAL)
        csv.writer(out, delimiter=delimiter, lineterminator="\n", quoting=quoting).writerows(table)
        text = "\n".join([*top, out.getvalue()[:-1], *bottom]).replace("{}", delimiter)
        data = text.replace("\n", rng.choice(["\n", "\r\n"])).encode(maybe(["utf-16"], "utf-8"))
    position = names.index("level")
    options = {"column": rng.choice([position, None, "level" if header else position])}
    if several:
        options["where"] = {"site" if header else names.index("site"): "North"}
    if "date" in names and rng.random() < 0.5:
        options["sort"], order = True, 1
    return Case(maybe([gzip.compress(data)], data), series[::order], options, position, order < 0)


def outcomes(case, options, depth=0):
    """Yield the series and warnings at the end of each chain of advice."""
    assert depth < 6, f"the advice goes round in circles: {options}"
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", ReadingWarning)
            values = read_series(io.BytesIO(case.data), **options)
    except ChoiceError as error:
        if options["column"] is None:
            assert case.position in error.choices.values()
            yield from outcomes(case, options | {"column": case.position}, depth + 1)
    except ReadError as error:
        found = [list(outcomes(case, options | way, depth + 1)) for way in error.advice]
        # Two ways out are two readings of the file, between which the reader must choose.
        right = [ends for ends in found if all(is_right(case, values) for values, _ in ends)]
        yield from (end for ends in (right or found) for end in ends)
    else:
        yield values, " ".join(str(warning.message) for warning in caught)


def is_right(case, values):
    return np.array_equal(values, case.series, equal_nan=True)


@pytest.mark.parametrize("seed", range(4))
def test_a_series_in_a_random_layout_is_read_rightly_or_refused(seed, monkeypatch):
    if seed % 2:  # Short files take the paths of long ones.
        monkeypatch.setattr(body, "BLOCK", 60)
        monkeypatch.setattr(lines, "LONG", 0)
    read = 0
    for number in range(100):
        case = random_case(random.Random(100 * seed + number))
        ends = list(outcomes(case, case.options))
        for values, warned in ends:
            assert_array_equal(values, case.series, f"case {100 * seed + number}")
            assert ("run backwards" in warned) == case.disordered
        read += bool(ends)
    assert read >= 95
