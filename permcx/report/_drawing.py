"""A report's pictures. They hold none of the user's text, which matplotlib could take for math."""

import io
from collections.abc import Callable
from typing import NamedTuple

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from permcx.plots._patterns import plot_distribution
from permcx.plots._style import BLUE, GREEN, GREY, PURPLE, RC, RED, look
from permcx.report._findings import Findings

_WIDE, _SMALL = (6.4, 1.7), (3.6, 2.9)
_DPI = 170
_MOST_POINTS = 4000
_CLOSE_UP = 80
_MEMBERS = {"Factorial": "white noise", "Sub-factorial": "X₂", "Exponential": "logistic map"}


class Picture(NamedTuple):
    """A PNG image with its caption."""

    png: bytes
    caption: str
    wide: bool


def pictures(f: Findings) -> list[Picture]:
    """Draw the panels for which there is something to show."""
    panels: list[Callable[[Axes, Findings], str]] = [_series, _patterns, _growth]
    if len(f.values) > 3 * _CLOSE_UP:
        panels.insert(1, _close_up)
    if any(length.z for length in f.lengths.values()):
        panels.append(_rates)
    if f.tests:
        panels.append(_surrogates)
    drawn = []
    with matplotlib.style.context(["default", RC, {"font.size": 10, "legend.fontsize": 8.5}]):
        for draw in panels:
            wide = draw in (_series, _close_up)
            figure = Figure(figsize=_WIDE if wide else _SMALL)
            caption = draw(figure.subplots(), f)
            file = io.BytesIO()
            figure.savefig(file, format="png", dpi=_DPI, metadata={"Software": None})
            drawn.append(Picture(file.getvalue(), caption, wide))
    return drawn


def _close_up(ax: Axes, f: Findings) -> str:
    start = min(int(np.isnan(f.values).argmin()), len(f.values) - _CLOSE_UP)
    return _series(ax, f, slice(start, start + _CLOSE_UP), "Its beginning, close up.")


def _series(
    ax: Axes, f: Findings, part: slice = slice(0, None), caption: str = "The series."
) -> str:
    x = f.values[part]
    # matplotlib overflows in finding the limits of values near the largest float.
    y = np.clip(np.where(np.isfinite(x), x, np.nan), -1e300, 1e300)
    t, gaps = part.start + np.arange(len(x)), part.start + np.flatnonzero(np.isnan(x))
    if len(y) > _MOST_POINTS:
        starts = np.linspace(0, len(y), _MOST_POINTS // 4, endpoint=False).astype(int)
        low, high = np.fmin.reduceat(y, starts), np.fmax.reduceat(y, starts)
        ax.fill_between(starts, low, high, color=BLUE, linewidth=0.6)
        gaps = starts[np.unique(np.searchsorted(starts, gaps, side="right") - 1)]
        caption = "The series, as the range of each short stretch."
    else:
        near = len(y) <= 3 * _CLOSE_UP
        ax.plot(t, y, color=BLUE, linewidth=0.6, marker=".", markersize=4 if near else 0.8)
        if near and f.distribution.n_tied:
            apart, reach = np.abs(np.subtract.outer(t, t)), f.distribution.L * f.delay
            in_window = (apart > 0) & (apart < reach) & (apart % f.delay == 0)
            tied = (np.equal.outer(x, x) & in_window).any(axis=1)
            ax.plot(t[tied], y[tied], "o", color=RED, markerfacecolor="none")
            caption += " Ringed values tie within a window." if tied.any() else ""
    if len(gaps):
        ax.vlines(gaps, 0, 0.07, color=RED, linewidth=1, transform=ax.get_xaxis_transform())
        caption += " Marks on the axis are gaps."
    ax.set_xlabel("Position", fontsize=12)
    ax.set_ylabel("Value", fontsize=12)
    ax.tick_params(labelsize=11)
    ax.locator_params(axis="x", integer=True, nbins=5)
    ax.xaxis.set_major_formatter("{x:,.0f}")
    return caption


def _patterns(ax: Axes, f: Findings) -> str:
    d = f.shown
    plot_distribution(d, ax, color=BLUE)
    edges = np.arange(len(f.shown_without_order) + 1) - 0.5
    ax.stairs(f.shown_without_order, edges, baseline=None, color=GREY, linestyle="--", linewidth=1)
    ax.tick_params(axis="x", labelsize=7.5 if d.L > 3 else 10)
    rival = "The shuffled series" if f.coarse else "White noise"
    caption = f"Patterns of length {d.L}. {rival} would lie on the dashed line."
    return caption + (" Crosses are missing patterns." if d.n_missing else "")


def _growth(ax: Axes, f: Findings) -> str:
    for (name, counts), dashes in zip(f.known_counts.items(), ("-", ":", "--"), strict=True):
        style = look(name, label=f"{name} ({_MEMBERS[name]})", linestyle=dashes, linewidth=1.2)
        ax.plot(range(2, 2 + len(counts)), counts, **style)
    for length in f.lengths.values():
        fill = RED if length.well_sampled else "white"
        ax.plot(length.L, length.n_visible, "o", color=RED, markerfacecolor=fill)
    ax.set(yscale="log", xlabel="Pattern length L", ylabel="Patterns", ylim=(0.7, 3e6))
    ax.set_xticks(range(2, 2 + len(counts)))
    ax.set_yticks([1, 100, 10_000], ["1", "100", "10,000"])
    ax.legend(loc="upper left", borderaxespad=0.1)
    caption = (
        "Visible patterns (dots) beside one member of each class. The two lower curves change "
        "places at greater L."
    )
    if all(length.well_sampled for length in f.lengths.values()):
        return caption
    return caption + " Hollow dots rest on too few windows."


def _rates(ax: Axes, f: Findings) -> str:
    intervals = {L: length.z for L, length in f.lengths.items() if length.z}
    lengths = np.array(list(intervals))
    z, low, high = np.array([(i.estimate, i.low, i.high) for i in intervals.values()]).T / lengths
    rival = [f.lengths[L].z_without_order / L for L in intervals]
    label = "Shuffled" if f.coarse else "White noise"
    style = look("White noise", label=label, marker="_", markersize=12, linewidth=1)
    ax.plot(lengths, rival, **style)
    ax.errorbar(lengths, z, [z - low, high - z], fmt="o-", ms=4, color=RED, label="This series")
    ax.set(xlabel="Pattern length L", ylabel="Z / L", xticks=lengths)
    ax.figure.legend(loc="outside upper center", ncols=2)
    return "Factorial Z-entropy per step (α = 1), corrected for bias, with 95% intervals."


def _surrogates(ax: Axes, f: Findings) -> str:
    looks = {"shuffle": ("Shuffled", GREEN), "iaaft": ("Fourier", PURPLE)}
    for row, (method, comparison) in enumerate(f.tests.items()):
        test = comparison.test
        spread = np.linspace(-0.2, 0.2, len(test.surrogates))
        ax.plot(test.surrogates, row + spread, ".", color=looks[method][1], markersize=4)
        ax.vlines(test.statistic, row - 0.35, row + 0.35, color=RED, linewidth=2)
    ax.set_yticks(range(len(f.tests)), [looks[m][0] for m in f.tests], rotation=90, va="center")
    ax.set(xlabel=f"Permutation entropy, L = {f.distribution.L} (nats)", ylabel="Surrogates")
    ax.set_ylim(len(f.tests) - 0.4, -0.6)
    ax.locator_params(axis="x", nbins=4)
    return "The stretch of the series that each test used (line), against its surrogates (dots)."
