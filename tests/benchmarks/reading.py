"""Time `read_series` beside `pandas.read_csv`, and measure it at its limits.

Run as ``python tests/benchmarks/reading.py``. Times are CPU times, the least of three.
"""

import io
import time
import tracemalloc

import numpy as np
import openpyxl
import pandas as pd

from permcx import read_series

N = 1_000_000


def seconds(call):
    times = []
    for _ in range(3):
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return min(times)


def long_files():
    """Yield a description, the text of a million rows, and what pandas needs to read it."""
    x = np.random.default_rng(0).normal(20, 5, N).tolist()
    times = (np.datetime64("2020-01-01T00:00:00") + 60 * np.arange(N)).astype(str).tolist()
    yield "one column, 2 decimals", "v\n" + "".join(f"{v:.2f}\n" for v in x), {}
    yield (
        "whole numbers and gaps",
        "v\n" + "".join(f"{v:.0f}\n" if v > 9 else "NA\n" for v in x),
        {},
    )
    yield "one column, 17 digits", "v\n" + "".join(f"{v}\n" for v in x), {}
    yield (
        "seconds and values",
        "t,v\n" + "".join(f"{t / 100},{v:.3f}\n" for t, v in enumerate(x)),
        {},
    )
    rows = list(zip(times, x, strict=True))
    yield "ISO times and values", "date,v\n" + "".join(f"{t},{v:.3f}\n" for t, v in rows), {}
    text = "".join(
        f"{t[8:10]}.{t[5:7]}.{t[:4]} {t[11:16]};" + f"{v:.2f}\n".replace(".", ",") for t, v in rows
    )
    yield "day first, decimal commas", "date;v\n" + text, {"sep": ";", "decimal": ","}
    yield "quoted cells", '"date","v"\n' + "".join(f'"{t}","{v:.3f}"\n' for t, v in rows), {}
    text = "".join(f"{v:9.3f}{-v:9.3f}{2 * v:9.3f}\n" for v in x)
    yield "three spaced columns", "u v w\n" + text, {"sep": r"\s+"}


def odd_files():
    """Yield a description, a text near or beyond a limit, and the column to read."""
    x = np.random.default_rng(0).normal(size=N)
    yield "a line of a million values", ",".join(f"{v:.6f}" for v in x), None
    rows = (",".join(f"{v:.3f}" for v in row) + "\n" for row in x.reshape(100, -1))
    yield "10,000 columns by 1,000 rows", "".join(rows) * 10, 5
    yield "one line, refused", "1.25," * 17_000_000, None


def workbook():
    """Return a workbook of 100,000 cells."""
    book, file = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in np.random.default_rng(0).normal(size=(50_000, 2)).tolist():
        sheet.append(row)
    book.save(file)
    return file.getvalue()


def attempt(data, column):
    try:
        read_series(io.BytesIO(data), column)
    except ValueError as error:
        assert "limit" in str(error), error


if __name__ == "__main__":
    for name, text, options in long_files():
        data = text.encode()
        ours = seconds(lambda data=data: read_series(io.BytesIO(data), "v"))
        theirs = seconds(lambda data=data, o=options: pd.read_csv(io.BytesIO(data), **o))
        print(f"{name:30}{len(data) / 1e6:4.0f} MB {ours:6.2f} s, {ours / theirs:.1f} times pandas")
    for name, text, column in odd_files():
        data = text.encode()
        ours = seconds(lambda data=data, column=column: attempt(data, column))
        tracemalloc.start()
        attempt(data, column)
        peak = tracemalloc.get_traced_memory()[1] + len(data)
        tracemalloc.stop()
        print(f"{name:30}{len(data) / 1e6:4.0f} MB {ours:6.2f} s, peak {peak / 1e6:.0f} MB")
    data = workbook()
    print(f"a workbook of 100,000 cells: {seconds(lambda: attempt(data, 1)):.2f} s")
