"""Figures in the style of the book. These functions draw; they never simulate."""

from permcx.plots._noisy_processes import plot_figure1, plot_figure2, plot_table1
from permcx.plots._patterns import plot_distribution
from permcx.plots._periodic import plot_figure3, plot_figure4
from permcx.plots._style import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, look, use_style

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "ORANGE",
    "PURPLE",
    "RED",
    "SKY",
    "look",
    "plot_distribution",
    "plot_figure1",
    "plot_figure2",
    "plot_figure3",
    "plot_figure4",
    "plot_table1",
    "use_style",
]
