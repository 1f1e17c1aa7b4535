"""Figure 1 of the paper with the Hurst exponent and the order α set free."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from permcx._typing import FloatArray
from permcx.classes import Factorial
from permcx.entropies import renyi_entropy
from permcx.experiments._paper_processes import SERIES_LENGTH, paper_processes
from permcx.explorers._base import Explorer, Slider
from permcx.explorers._panels import panels
from permcx.patterns import pattern_distribution
from permcx.plots._style import look
from permcx.processes._base import Process
from permcx.processes._gaussian import FractionalBrownianMotion, FractionalGaussianNoise

__all__ = ["hurst_exponent"]

HURSTS = [k / 10 for k in range(1, 10)]
_ALPHAS = [0.5, 1, 1.5, 2, 3]
_LENGTHS = np.arange(3, 8)
_REALIZATIONS = 4
_GAPS = [0, 0.001, 0.01, 0.1]


def hurst_exponent() -> Explorer:
    """Return an explorer of Z_fac,α / L for fBm and fGn of any Hurst exponent.

    White noise and the noisy logistic map of Figure 1 stand beside them. Each curve is the
    mean of four series of 50,000 points, with their standard deviation. A second panel
    magnifies the small gaps, by showing how far each curve lies below white noise.

    Examples
    --------
    >>> figure, sentence = hurst_exponent().render(hurst=0.4, alpha=1)
    >>> sentence.split(". ")[-1]
    'fBm crosses the noisy logistic map between L = 4 and 5.'
    """

    @cache
    def probabilities(process: Process) -> list[list[FloatArray]]:
        series = (process.sample(SERIES_LENGTH, seed) for seed in range(_REALIZATIONS))
        return [[pattern_distribution(x, int(L)).probabilities for L in _LENGTHS] for x in series]

    def draw(fig: Figure, hurst: float, alpha: float) -> str:
        paper = paper_processes()
        curves = [
            (paper["White noise"], look("White noise", ls=":")),
            (paper["Noisy logistic"], look("Noisy logistic", ls=":")),
            (FractionalGaussianNoise(hurst), look("fGn 0.2", label=f"fGn {hurst:g}")),
            (FractionalBrownianMotion(hurst), look("fBm 0.4", label=f"fBm {hurst:g}")),
        ]
        ax, close = panels(fig, 1, 2, left=0.1, right=0.98, bottom=0.13, top=0.83, wspace=0.42)
        means = []
        for process, style in curves:
            renyi = [[renyi_entropy(p, alpha) for p in row] for row in probabilities(process)]
            rates = Factorial().from_renyi(renyi) / _LENGTHS
            means.append(rates.mean(axis=0))
            spread = rates.std(axis=0, ddof=1)
            ax.errorbar(_LENGTHS, means[-1], spread, **style)
            _draw_gap(close, means[0] - means[-1], spread, style)
        for panel, title in ((ax, "As in Figure 1"), (close, "Gaps, magnified")):
            panel.set(xlabel="Pattern length L", xticks=_LENGTHS)
            panel.set_title(title, y=1)
        ax.set(ylabel="Z / L", ylim=(0.1, 0.62), yticks=[0.2, 0.4, 0.6])
        close.set_yticks(_magnified(np.array(_GAPS)), [f"{gap:g}" for gap in _GAPS])
        close.set(ylabel="Z / L below white noise", ylim=_magnified(np.array([0.6, -0.0006])))
        fig.legend(*ax.get_legend_handles_labels(), loc="upper center", ncols=4, columnspacing=1)
        white, logistic, fgn, fbm = means
        return (
            f"H = {hurst:g}, α = {alpha:g}: at L = 7, Z/L is {fbm[-1]:.3f} for fBm, {fgn[-1]:.3f} "
            f"for fGn and {white[-1]:.3f} for white noise. fBm {_position(fbm > logistic)}."
        )

    return Explorer(
        "hurst-exponent",
        draw,
        figsize=(6.4, 4.2),
        controls=[
            Slider("hurst", "Hurst exponent H", HURSTS, value=0.4),
            Slider("alpha", "Order α", _ALPHAS, value=1),
        ],
    )


def _magnified(gap: FloatArray) -> FloatArray:
    """Return heights on a scale that is linear near 0 and logarithmic beyond 0.001."""
    return np.arcsinh(gap / 0.0005)


def _draw_gap(ax: Axes, gap: FloatArray, spread: FloatArray, style: dict[str, Any]) -> None:
    low, middle, high = (_magnified(gap + sign * spread) for sign in (-1, 0, 1))
    ax.errorbar(_LENGTHS, middle, [middle - low, high - middle], **style)


def _position(above: np.ndarray) -> str:
    changes = np.flatnonzero(above[1:] != above[:-1])
    if changes.size == 0:
        return f"stays {'above' if above[0] else 'below'} the noisy logistic map"
    L = _LENGTHS[changes[0]]
    return f"crosses the noisy logistic map between L = {L} and {L + 1}"
