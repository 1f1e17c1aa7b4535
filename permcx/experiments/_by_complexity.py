"""Figure 2 and Table 1 of the paper: how fast the patterns of seven processes appear."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from permcx._engine.codes import MAX_L
from permcx._input.arguments import as_lengths, check_int
from permcx._typing import FloatArray, IntArray, Seed
from permcx.decay import MIN_REALIZATIONS, DecayFit, fit_decay
from permcx.experiments._paper_processes import REALIZATIONS, SERIES_LENGTH, paper_series
from permcx.patterns import visible_counts

__all__ = ["figure2", "table1"]

_T = 7000

# Table 1 as the preprint prints it. It is only ever compared with, never used in a result.
_PRINTED = {
    "White noise": {4: 4.43e-2, 5: 8.47e-3, 6: 1.40e-3},
    "fGn 0.2": {4: 4.93e-2, 5: 8.17e-3, 6: 1.21e-3},
    "fBm 0.2": {4: 4.20e-2, 5: 7.52e-3, 6: 1.13e-3},
    "fBm 0.4": {4: 3.76e-2, 5: 6.32e-3, 6: 8.12e-4},
    "fBm 0.6": {4: 3.24e-2, 5: 4.07e-3, 6: 5.05e-4},
    "Noisy logistic": {4: 3.36e-2, 5: 5.55e-3, 6: 7.54e-4},
    "Noisy Schuster": {4: 4.43e-2, 5: 8.09e-3, 6: 1.30e-3},
}


@dataclass(frozen=True, eq=False)
class VisibleCurves:
    """The data of Figure 2; see `figure2`."""

    L: int
    T: IntArray
    g: dict[str, FloatArray]
    missing: dict[str, IntArray]


@dataclass(frozen=True, eq=False)
class DecayRates:
    """The data of Table 1; see `table1`."""

    fits: dict[str, dict[int, DecayFit]]
    printed: dict[str, dict[int, float]]
    deviation: dict[str, dict[int, float]]


def figure2(
    *,
    realizations: int = REALIZATIONS,
    T: int = _T,
    L: int = 6,
    series_length: int = SERIES_LENGTH,
    rng: Seed = 0,
) -> VisibleCurves:
    """Compute Figure 2: g(L, T) = ln A_{L,T} of the seven `paper_processes`.

    Parameters
    ----------
    realizations : int, default 35
        The number of series for each process, at least 2.
    T : int, default 7,000
        The number of points to read from the start of each series.
    L : int, default 6
        The pattern length, from 2 to 18.
    series_length : int, default 50,000
        The number of points drawn, at least T. The series are those that `figure1` has with
        this as its T and the same seed, as in the paper. Drawing only T points is faster.
    rng : int or numpy.random.Generator, default 0
        A seed or a generator.

    Returns
    -------
    result
        ``result.g[name]`` has a row for each realization and a column for each length in
        ``result.T``, from ``result.L`` up. ``result.missing[name]`` has the same shape and
        holds the counts that `fit_decay` takes.

    Examples
    --------
    >>> result = figure2(realizations=3, T=500, series_length=500)
    >>> result.g["fBm 0.4"].shape, result.missing["fBm 0.4"][:, 0]
    ((3, 495), array([719, 719, 719]))
    """
    L = check_int("L", L, 2, 18)
    T = check_int("T", T, L)
    visible = _visible([L], T, realizations, series_length, rng)
    g = {name: np.log(counts[L]) for name, counts in visible.items()}
    missing = {name: math.factorial(L) - counts[L] for name, counts in visible.items()}
    return VisibleCurves(L, np.arange(L, T + 1), g, missing)


def table1(
    *,
    realizations: int = REALIZATIONS,
    lengths: Iterable[int] = (4, 5, 6),
    series_length: int = SERIES_LENGTH,
    rng: Seed = 0,
) -> DecayRates:
    """Compute Table 1: the decay rate R of the missing patterns of the `paper_processes`.

    The paper does not say how it fitted R. Here `fit_decay` fits Eq. (57) to the mean number
    of missing patterns for T = L … 7,000.

    Parameters
    ----------
    realizations : int, default 35
        The number of series for each process, at least 5.
    lengths : iterable of int, default (4, 5, 6)
        The columns of the table that are wanted.
    series_length : int, default 50,000
        The number of points drawn, at least 7,000; see `figure2`.
    rng : int or numpy.random.Generator, default 0
        A seed or a generator.

    Returns
    -------
    result
        ``result.fits[name][L]`` is a `DecayFit` and ``result.printed[name][L]`` the value in
        the preprint. ``result.deviation[name][L]`` is printed minus computed, in standard
        errors of that difference. These include the printed value's own error, taken to be
        that of 35 realizations. By chance, about one cell in twenty lies beyond ±2.

    Examples
    --------
    >>> result = table1(lengths=[6], series_length=7000)
    >>> round(result.fits["White noise"][6].rate, 4), result.printed["White noise"][6]
    (0.0014, 0.0014)
    """
    n = check_int("realizations", realizations, MIN_REALIZATIONS)
    columns = [check_int("each length in Table 1", L, 4, 6) for L in as_lengths(lengths, MAX_L)]
    result = DecayRates({}, {}, {})
    for name, counts in _visible(columns, _T, n, series_length, rng).items():
        fits = {
            L: fit_decay(np.arange(L, _T + 1), math.factorial(L) - counts[L], L) for L in counts
        }
        result.fits[name] = fits
        result.printed[name] = {L: _PRINTED[name][L] for L in fits}
        result.deviation[name] = {L: _deviation(_PRINTED[name][L], fits[L]) for L in fits}
    return result


def _deviation(printed: float, fit: DecayFit) -> float:
    assert fit.rate_error is not None
    return (printed - fit.rate) / (fit.rate_error * math.sqrt(1 + fit.realizations / REALIZATIONS))


def _visible(
    lengths: list[int], T: int, realizations: int, series_length: int, rng: Seed
) -> dict[str, dict[int, IntArray]]:
    """Return A_{L,T} for each process and length, with a row for each realization."""
    series_length = check_int("series_length", series_length, T)
    starts = defaultdict(list)
    for name, x in paper_series(realizations, series_length, rng):
        starts[name].append(x[:T].copy())
    return {
        name: {L: np.array([visible_counts(x, L) for x in series]) for L in lengths}
        for name, series in starts.items()
    }
