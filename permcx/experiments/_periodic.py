"""The experiments of the paper's Section 5.3, on the noisy periodic processes X_p."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from permcx._input.arguments import as_alphas, check_int, check_rng
from permcx._typing import FloatArray, IntArray, Seed
from permcx.classes import Factorial, SubFactorial
from permcx.entropies import renyi_entropy
from permcx.patterns import complexity_function, pattern_distribution
from permcx.processes._periodic import NoisyPeriodic

__all__ = ["figure3", "figure4", "table2"]


@dataclass(frozen=True, eq=False)
class GrowthCurves:
    """The data of Figure 3; see `figure3`."""

    L: int
    T: IntArray
    g: dict[int, FloatArray]
    ceiling: dict[int, float]


@dataclass(frozen=True, eq=False)
class PatternCounts:
    """The data of Table 2; see `table2`."""

    formula: dict[int, dict[int, int]]
    counted: dict[int, dict[int, int]]


@dataclass(frozen=True, eq=False)
class RateCurve:
    """Z/L of one X_{p,μ} for one constant c; see `figure4`."""

    c: float
    lengths: IntArray
    exact: dict[float, FloatArray]
    simulated: dict[float, FloatArray]


@dataclass(frozen=True, eq=False)
class RateCurves:
    """The data of Figure 4; see `figure4`."""

    alphas: tuple[float, ...]
    corrected: dict[tuple[int, int], RateCurve]
    printed: dict[tuple[int, int], RateCurve]


def printed_class(period: int, mu: int) -> SubFactorial:
    """Return the class that the preprint's Eqs. (71) and (74) give to X_{p,μ}."""
    return SubFactorial((mu or period - 1) / period)


def figure3(*, realizations: int = 35, T: int = 50, rng: Seed = 0) -> GrowthCurves:
    """Compute Figure 3: g(6, T) of X_p for the periods 2 to 6.

    Parameters
    ----------
    realizations : int, default 35
        The number of series for each period, at least 2.
    T : int, default 50
        The length of each series.
    rng : int or numpy.random.Generator, default 0
        A seed or a generator.

    Returns
    -------
    result
        ``result.g[p]`` has a row for each realization and a column for each length in
        ``result.T``. ``result.ceiling[p]`` is the exact ln A_L, and ``result.L`` is 6.

    Examples
    --------
    >>> result = figure3()
    >>> result.g[2].shape, round(result.ceiling[2], 3)
    ((35, 45), 2.485)
    """
    L = 6
    realizations, T = check_int("realizations", realizations, 2), check_int("T", T, L)
    generator = check_rng(rng)
    g, ceiling = {}, {}
    for p in range(2, 7):
        process = NoisyPeriodic(p)
        series = (process.sample(T, generator) for _ in range(realizations))
        g[p] = np.array([complexity_function(x, L) for x in series])
        ceiling[p] = math.log(process.n_allowed(L))
    return GrowthCurves(L, np.arange(L, T + 1), g, ceiling)


def table2(*, T: int = 1_000_000, rng: Seed = 0) -> PatternCounts:
    """Compute Table 2: the allowed patterns of X_p for 2 ≤ p ≤ 6 and p ≤ L ≤ 14.

    Parameters
    ----------
    T : int, default 1,000,000
        The length of the one series counted for each period. The rarest pattern in the table
        has probability 1/43,200, so by default it is expected 23 times.
    rng : int or numpy.random.Generator, default 0
        A seed or a generator.

    Returns
    -------
    result
        ``result.formula[p][L]`` is Eq. (64), and ``result.counted[p][L]`` the number of
        patterns visible in the series. Each can be passed to `pandas.DataFrame`.

    Examples
    --------
    >>> result = table2(T=2000)
    >>> result.formula[3][7], result.counted[3][7]
    (28, 28)
    """
    T, generator = check_int("T", T, 14), check_rng(rng)
    formula, counted = {}, {}
    for p in range(2, 7):
        process = NoisyPeriodic(p)
        x = process.sample(T, generator)
        formula[p] = {L: process.n_allowed(L) for L in range(p, 15)}
        counted[p] = {L: pattern_distribution(x, L).n_visible for L in range(p, 15)}
    return PatternCounts(formula, counted)


def figure4(
    *,
    realizations: int = 35,
    T: int = 50_000,
    alphas: Iterable[float] = (0.5, 1, 1.5),
    rng: Seed = 0,
) -> RateCurves:
    """Compute Figure 4: Z_sub,α / L of X_2 and X_3 for p ≤ L ≤ 14, split by μ = L mod p.

    Parameters
    ----------
    realizations : int, default 35
        The number of series for each period, at least 2.
    T : int, default 50,000
        The length of each series. The paper gives none; this is that of its Figure 1. It
        leaves the longest patterns undersampled, as the exact values show, with no warning.
    alphas : iterable of float, default (0.5, 1, 1.5)
        The orders of the entropy.
    rng : int or numpy.random.Generator, default 0
        A seed or a generator.

    Returns
    -------
    result
        ``result.corrected[p, mu]`` is a curve with c = (p − 1)/p, and ``result.printed[p, mu]``
        one from the same series with the preprint's constant, which is μ/p for μ ≠ 0. A curve
        has ``.c``, ``.lengths``, ``.exact[alpha]`` and, with a row for each realization,
        ``.simulated[alpha]``. ``result.alphas`` lists the orders.

    Examples
    --------
    >>> result = figure4(realizations=2, T=1000)
    >>> result.corrected[3, 1].lengths
    array([ 4,  7, 10, 13])
    >>> round(result.corrected[3, 1].c, 3), round(result.printed[3, 1].c, 3)
    (0.667, 0.333)
    """
    realizations, T = check_int("realizations", realizations, 2), check_int("T", T, 14)
    orders = as_alphas(alphas)
    generator = check_rng(rng)
    corrected, printed = {}, {}
    for p in (2, 3):
        process, lengths = NoisyPeriodic(p), np.arange(p, 15)
        exact = np.array([[process.renyi_entropy(L, a) for a in orders] for L in lengths.tolist()])
        series = (process.sample(T, generator) for _ in range(realizations))
        simulated = np.array([[_estimates(x, L, orders) for L in lengths.tolist()] for x in series])
        for mu in range(p):
            keep = lengths % p == mu
            data = (lengths[keep], orders, exact[keep], simulated[:, keep])
            corrected[p, mu] = _rate_curve(process.pc_class, *data)
            printed[p, mu] = _rate_curve(printed_class(p, mu), *data)
    return RateCurves(orders, corrected, printed)


def _estimates(x: FloatArray, L: int, alphas: tuple[float, ...]) -> list[float]:
    # Bare probabilities raise no UndersamplingWarning: the bias is part of what Figure 4 shows.
    probabilities = pattern_distribution(x, L).probabilities
    return [renyi_entropy(probabilities, alpha) for alpha in alphas]


def _rate_curve(
    pc_class: SubFactorial | Factorial,
    lengths: IntArray,
    alphas: tuple[float, ...],
    exact: FloatArray,
    simulated: FloatArray,
) -> RateCurve:
    """Turn Rényi entropies, whose last two axes are L and α, into Z/L."""

    def rates(renyi: FloatArray) -> dict[float, FloatArray]:
        return {a: pc_class.from_renyi(renyi[..., i]) / lengths for i, a in enumerate(alphas)}

    return RateCurve(pc_class.c, lengths, rates(exact), rates(simulated))
