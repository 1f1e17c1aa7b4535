"""Figures 1 and 2 and Table 1 of the paper, drawn from the data of `permcx.experiments`."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from permcx._typing import FloatArray
from permcx.experiments._by_complexity import DecayRates, VisibleCurves
from permcx.experiments._by_entropy import FiniteRates
from permcx.plots._style import GREY, look

__all__ = ["plot_figure1", "plot_figure2", "plot_table1"]


def plot_figure1(data: FiniteRates) -> Figure:
    """Draw Z_fac,α / L against L, with a row of panels for each order α.

    The left panel is the paper's. The right one has the mean of white noise taken away,
    which spreads the curves. Bars are one standard deviation of a single realization; the
    standard errors of the means would be too small to see.

    Parameters
    ----------
    data
        The result of `experiments.figure1`.

    Examples
    --------
    >>> from permcx.experiments import figure1
    >>> fig = plot_figure1(figure1(realizations=2, T=2000, lengths=[3, 4]))
    >>> len(fig.axes)
    6
    >>> import matplotlib.pyplot as plt
    >>> plt.close(fig)
    """
    _check_data(data, FiniteRates, "figure1")
    rows = len(data.alphas)
    import matplotlib.pyplot as plt

    fig, axes = plt.subplots(
        rows,
        2,
        figsize=(6.4, 1 + 2.3 * rows),
        sharex=True,
        sharey="col",
        squeeze=False,
        layout="constrained",
    )
    for i, (alpha, (left, right)) in enumerate(zip(data.alphas, axes, strict=True)):
        white = data.rates["White noise"][alpha].mean(axis=0)
        for name, rates in data.rates.items():
            mean, spread = rates[alpha].mean(axis=0), rates[alpha].std(axis=0, ddof=1)
            left.errorbar(data.lengths, mean, spread, **look(name))
            right.errorbar(data.lengths, mean - white, spread, **look(name))
        left.set_title(f"({chr(ord('a') + i)}) α = {alpha:g}")
        left.set_ylabel(r"$\langle Z_{\mathrm{fac},\alpha}\,/\,L\rangle$")
        right.set_ylabel("Minus white noise")
    for ax in axes[-1]:
        ax.set(xlabel="Pattern length $L$", xticks=data.lengths)
    _legend(fig, axes[0, 0])
    return fig


def plot_figure2(data: VisibleCurves) -> Figure:
    """Draw the mean of g(L, T) against T, with a close-up of the first 3/7 of the range.

    Bands are one standard deviation of a single realization.

    Parameters
    ----------
    data
        The result of `experiments.figure2`.

    Examples
    --------
    >>> from permcx.experiments import figure2
    >>> fig = plot_figure2(figure2(realizations=2, T=700, series_length=700))
    >>> [float(ax.get_xlim()[1]) for ax in fig.axes]
    [700.0, 300.0]
    >>> import matplotlib.pyplot as plt
    >>> plt.close(fig)
    """
    _check_data(data, VisibleCurves, "figure2")
    import matplotlib.pyplot as plt

    fig, (whole, close) = plt.subplots(2, figsize=(6.4, 6.6), layout="constrained")
    ceiling, end = math.lgamma(data.L + 1), data.T[-1]
    # About 140 points a curve, as in the paper, and every one of the first steep few.
    shown = (data.T % max(1, end // 140) == 0) | (data.T < data.L + 50)
    T = data.T[shown]
    for ax in (whole, close):
        for i, (name, g) in enumerate(data.g.items()):
            mean, spread = _mean_and_spread(g[:, shown])
            style = look(name, markevery=(0.02 * i + 0.05, 0.14))
            ax.plot(T, mean, **style)
            ax.fill_between(T, mean - spread, mean + spread, color=style["color"], alpha=0.2, lw=0)
        ax.axhline(ceiling, color=GREY, ls=":", label=f"ln {data.L}!")
        ax.set(xlabel="Series length $T$", ylabel=rf"$\langle g({data.L}, T)\rangle$")
    whole.set(xlim=(0, end), title="(a) The whole range")
    low = min(g[:, len(data.T) // 20].mean() for g in data.g.values())
    close.set(xlim=(0, 3 * end / 7), ylim=(low, ceiling + 0.05), title="(b) Close-up")
    _legend(fig, whole)
    return fig


def plot_table1(data: DecayRates) -> Figure:
    r"""Draw how far each printed rate lies from the computed one, in standard errors.

    Parameters
    ----------
    data
        The result of `experiments.table1`.

    Examples
    --------
    >>> from permcx.experiments import table1
    >>> fig = plot_table1(table1(realizations=5, lengths=[4], series_length=7000))
    >>> fig.axes[0].get_ylabel()
    'Printed − computed,\nin standard errors'
    >>> import matplotlib.pyplot as plt
    >>> plt.close(fig)
    """
    _check_data(data, DecayRates, "table1")
    import matplotlib.pyplot as plt

    fig, ax = plt.subplots(figsize=(6.4, 3.8), layout="constrained")
    for i, (name, deviation) in enumerate(data.deviation.items()):
        place = np.array(list(deviation)) + 0.09 * (i - 3)
        ax.plot(place, list(deviation.values()), **look(name, ls="", ms=7))
    ax.axhspan(-2, 2, color=GREY, alpha=0.15, lw=0, label="within ±2")
    ax.axhline(0, color=GREY, lw=0.8)
    ax.set(xlabel="Pattern length $L$", ylabel="Printed − computed,\nin standard errors")
    ax.set_xticks(list(data.deviation["White noise"]))
    _legend(fig, ax)
    return fig


def _mean_and_spread(rows: FloatArray) -> tuple[FloatArray, FloatArray]:
    return rows.mean(axis=0), rows.std(axis=0, ddof=1)


def _legend(fig: Figure, ax: Axes) -> None:
    handles, labels = ax.get_legend_handles_labels()
    fig.legend(handles, labels, loc="outside upper center", ncols=4, columnspacing=1)


def _check_data(data: object, kind: type, source: str) -> None:
    if not isinstance(data, kind):
        raise TypeError(
            f"data must be the result of experiments.{source}(), got {type(data).__name__}"
        )
