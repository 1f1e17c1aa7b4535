"""Time permcx beside other packages, check that the values agree, and print Markdown tables.

    python tests/benchmarks/run.py           # needs the `bench` extra
    python tests/benchmarks/run.py --write   # also puts the tables into book/appendix/speed.md
    python tests/benchmarks/run.py --cpu     # on a busy machine: processor time, not elapsed time

Exits with an error if any value differs. A missed target is reported in the tables.
"""

import argparse
import compileall
import itertools
import math
import os
import platform
import re
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
import warnings
from functools import partial
from importlib.metadata import version
from pathlib import Path

import numpy as np

import permcx as pc

PAGE = Path(__file__).resolve().parents[2] / "book" / "appendix" / "speed.md"
START, END = "<!-- results: start -->", "<!-- results: end -->"
PEERS = ["antropy", "tsfresh-rs", "pyentrp", "ordpy"]
LN2 = math.log(2)

ROUNDS = 30
SECONDS_A_ROUND = 0.01
SECONDS_A_CALL = 1.0

clock = time.perf_counter


def load_peers():
    """Return each peer's permutation entropy as a function of (x, L), in nats."""
    try:
        import antropy
        import ordpy
        from pyentrp import entropy as pyentrp
        from tsfresh_rs.feature_extraction import feature_calculators as tsfresh
    except ImportError as error:
        sys.exit(f'{error}. Install the other packages with: pip install -e ".[bench]"')
    return {
        "antropy": lambda x, L: antropy.perm_entropy(x, order=L) * LN2,
        "tsfresh-rs": lambda x, L: tsfresh.permutation_entropy(x, 1, L),
        "pyentrp": lambda x, L: pyentrp.permutation_entropy(x, order=L) * LN2,
        "ordpy": lambda x, L: ordpy.permutation_entropy(x, dx=L, base="e", normalized=False),
    }


def race(calls):
    """Return the shortest time and the value of each call.

    The calls take turns, so that a slow spell of the machine hits them all. Each gets up to
    ROUNDS turns, and drops out once it has used SECONDS_A_CALL.
    """
    best, spent, values = dict.fromkeys(calls, math.inf), dict.fromkeys(calls, 0.0), {}
    for _ in range(ROUNDS):
        for name, call in calls.items():
            if spent[name] > SECONDS_A_CALL:
                continue
            turn = 0.0
            while turn < SECONDS_A_ROUND:
                start = clock()
                values[name] = call()
                elapsed = clock() - start
                best[name] = min(best[name], elapsed)
                turn += elapsed
            spent[name] += turn
    return best, values


def compare(case, calls):
    """Race permcx against its peers, and stop if their values differ."""
    print(f"timing {case}", file=sys.stderr)
    times, values = race(calls)
    for name, value in values.items():
        if not np.allclose(value, values["permcx"], rtol=1e-9, atol=0):
            sys.exit(f"{case}: {name} gives {value}, but permcx gives {values['permcx']}")
    return times


def lead(times):
    """How many times as fast as the fastest peer permcx is."""
    return min(t for name, t in times.items() if name != "permcx") / times["permcx"]


def on_one_series(peers, x, L):
    functions = {"permcx": pc.permutation_entropy, **peers}
    return {name: partial(function, x, L) for name, function in functions.items()}


def figure(number):
    """Three significant digits, without an exponent."""
    return f"{number:,.{max(0, 2 - math.floor(math.log10(number)))}f}"


def verdict(lead):
    return figure(lead) if lead >= 1 else f"**{figure(lead)}, lost**"


def table(title, heading, rows):
    lines = [heading, ["---:"] * len(heading), *rows]
    return "\n".join([f"### {title}", "", *(f"| {' | '.join(map(str, r))} |" for r in lines)])


def long_series(peers, x):
    one_pass = race({"sum": x.sum})[0]["sum"]
    rows, leads = [], []
    for L in (3, 4, 5, 7, 10, 14):
        times = compare(f"10⁶ points, L = {L}", on_one_series(peers, x, L))
        leads.append(lead(times))
        cells = [*(t * 1e3 for t in times.values()), leads[-1], times["permcx"] / one_pass]
        rows.append([L, *map(figure, cells)])
    text = table("A million points (ms)", ["L", "permcx", *peers, "Lead", "Passes"], rows)
    mean = statistics.geometric_mean(leads)
    return f"{text}\n\nOne pass, `x.sum()`, takes {figure(one_pass * 1e3)} ms.", [
        ("10⁶ points: smallest lead", "≥ 5", min(leads), min(leads) >= 5),
        ("10⁶ points: geometric mean of the leads", "≥ 12", mean, mean >= 12),
    ]


def other_signals(peers, x):
    """Sorting is quicker on regular data than on noise, which favours the peers."""
    fastest = {name: peers[name] for name in ("antropy", "tsfresh-rs")}
    signals = {
        "Logistic map": pc.LogisticMap().sample(len(x), rng=0),
        "Slow sine wave": np.sin(np.arange(len(x)) / 50),
    }
    lengths, rows = (3, 4, 5, 7, 10, 14), []
    for name, y in signals.items():
        races = [compare(f"{name}, L = {L}", on_one_series(fastest, y, L)) for L in lengths]
        rows.append([name, *(verdict(lead(times)) for times in races)])
    heading = ["Signal", *(f"L = {L}" for L in lengths)]
    return table("A million points of other signals (lead)", heading, rows), []


def short_series(peers, x):
    rows, leads, over_antropy = [], [], []
    inputs = {"1,000": x[:1000], "300": x[:300], "100": x[:100]}
    inputs["1,000 in a list"] = x[:1000].tolist()
    for (points, series), L in itertools.product(inputs.items(), (3, 5)):
        times = compare(f"{points} points, L = {L}", on_one_series(peers, series, L))
        rows.append([points, L, *(figure(t * 1e6) for t in times.values()), verdict(lead(times))])
        if points == "1,000":
            leads.append(lead(times))
        if points == "100":
            over_antropy.append(times["antropy"] / times["permcx"])
    text = table("Short series (µs)", ["Points", "L", "permcx", *peers, "Lead"], rows)
    least = min(over_antropy)
    return text, [
        ("1,000 points: smallest lead", "≥ 1", min(leads), min(leads) >= 1),
        ("100 points: smallest lead over antropy", "≥ 1", least, least >= 1),
    ]


def many_series(peers, x):
    import pandas as pd
    from tsfresh_rs import extract_features

    rows_of_x = x.reshape(1000, 1000)
    frame = pd.DataFrame({"id": np.arange(1000).repeat(1000), "x": x})

    def loop(function, L):
        return [function(row, L) for row in rows_of_x]

    def in_chunks(L):
        return np.concatenate([peers["antropy"](part, L) for part in np.split(rows_of_x, 20)])

    def extract(L):
        wanted = {"permutation_entropy": [{"tau": 1, "dimension": L}]}
        return extract_features(frame, wanted, column_id="id").to_numpy()[:, 0]

    rows, leads = [], []
    for L in (3, 5):
        calls = {"permcx": partial(pc.permutation_entropy, rows_of_x, L, axis=1)}
        calls |= {f"{name}, in a loop": partial(loop, f, L) for name, f in peers.items()}
        calls["tsfresh-rs, `extract_features` on all cores"] = partial(extract, L)
        if L == 3:  # antropy takes a two-dimensional array only for L = 3 and 4.
            calls["antropy, one call"] = partial(peers["antropy"], rows_of_x, L)
            calls["antropy, 50 series a call"] = partial(in_chunks, L)
        times = compare(f"1,000 series, L = {L}", calls)
        rival = min((name for name in times if name != "permcx"), key=times.get)
        leads.append(lead(times))
        ours, theirs = figure(times["permcx"] * 1e3), figure(times[rival] * 1e3)
        rows.append([L, ours, theirs, rival, figure(leads[-1])])
    heading = ["L", "permcx", "Best peer", "Its route", "Lead"]
    text = table("A thousand series of a thousand points (ms)", heading, rows)
    return text, [("1,000 series: smallest lead", "≥ 3", min(leads), min(leads) >= 3)]


def peak_megabytes(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def scaling(rng):
    print("timing 10⁷ points", file=sys.stderr)
    rows, growths, peaks = [], [], []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "x.npy"
        np.save(path, rng.standard_normal(10**7))
        x = np.load(path, mmap_mode="r")
        for L in (3, 5, 8):
            calls = {
                n: partial(pc.permutation_entropy, x[:n], L) for n in (10**6, 5 * 10**6, 10**7)
            }
            each = [t / n * 1e9 for n, t in race(calls)[0].items()]
            growths.append(each[-1] / each[0])
            peaks.append(peak_megabytes(calls[10**7]))
            rows.append([L, *map(figure, [*each, peaks[-1]])])
        del x, calls  # Windows cannot remove a file that is still mapped.
    heading = ["L", "10⁶ points", "5 × 10⁶", "10⁷", "Peak memory at 10⁷ (MB)"]
    return table("A memory-mapped file (ns a point)", heading, rows), [
        ("Time a point, 10⁷ points over 10⁶", "< 2", max(growths), max(growths) < 2),
        ("10⁷ points: MB beyond the input", "< 20", max(peaks), max(peaks) < 20),
    ]


def imports():
    print("timing imports", file=sys.stderr)
    # pip compiles what it installs, but not an editable package.
    compileall.compile_dir(Path(pc.__file__).parent, quiet=1)
    statements = ["import numpy, scipy.special", "import permcx"]
    best = dict.fromkeys(statements, math.inf)
    for statement in statements * 7:
        script = f"from time import {clock.__name__} as c; t = c(); {statement}; print(c() - t)"
        output = subprocess.check_output([sys.executable, "-c", script], text=True)
        best[statement] = min(best[statement], float(output))
    ratio = best[statements[1]] / best[statements[0]]
    rows = [[f"`{statement}`", figure(t * 1e3)] for statement, t in best.items()]
    text = table("Import (ms)", ["Statement", "Time"], rows)
    return text, [("Import time over that of NumPy and `scipy.special`", "≤ 2", ratio, ratio <= 2)]


def machine():
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = model[1] if model else platform.processor() or "an unnamed processor"
    versions = ", ".join(f"{name} {version(name)}" for name in ["numpy", *PEERS])
    kind = "Elapsed" if clock is time.perf_counter else "Processor"
    return (
        f"{kind} time, measured on {processor} ({platform.machine()}, {os.cpu_count()} cores) "
        f"under {platform.system()}, with Python {platform.python_version()}, {versions}."
    )


def main():
    global clock
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--write", action="store_true", help=f"update {PAGE.name} in the book")
    parser.add_argument("--cpu", action="store_true", help="measure processor time")
    arguments = parser.parse_args()
    if arguments.cpu:
        clock = time.process_time

    warnings.simplefilter("ignore", pc.UndersamplingWarning)
    peers = load_peers()
    rng = np.random.default_rng(0)
    x = rng.standard_normal(10**6)
    for L in (3, 5):  # Let each package compile or load whatever it needs.
        for call in on_one_series(peers, x[:1000], L).values():
            call()

    parts = (long_series, other_signals, short_series, many_series)
    sections = [part(peers, x) for part in parts]
    sections += [scaling(rng), imports()]
    targets = [
        [what, target, figure(measured), "yes" if met else "**no**"]
        for _, results in sections
        for what, target, measured, met in results
    ]
    summary = table("Targets", ["Measure", "Target", "Measured", "Met"], targets)
    report = "\n\n".join([machine(), summary, *(text for text, _ in sections)])
    print(report)
    if arguments.write:
        before, rest = PAGE.read_text(encoding="utf-8").split(START)
        page = f"{before}{START}\n\n{report}\n\n{END}{rest.split(END)[1]}"
        PAGE.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
