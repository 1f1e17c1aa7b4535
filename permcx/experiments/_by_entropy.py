"""Figure 1 of the paper: seven processes of the factorial class, told apart by Z/L."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from permcx._engine.codes import MAX_L
from permcx._input.arguments import as_alphas, as_lengths, check_int
from permcx._typing import FloatArray, IntArray, Seed
from permcx.classes import Factorial
from permcx.entropies import renyi_entropy
from permcx.experiments._paper_processes import REALIZATIONS, SERIES_LENGTH, paper_series
from permcx.patterns import pattern_distribution

__all__ = ["figure1"]


@dataclass(frozen=True, eq=False)
class FiniteRates:
    """The data of Figure 1; see `figure1`."""

    lengths: IntArray
    alphas: tuple[float, ...]
    rates: dict[str, dict[float, FloatArray]]


def figure1(
    *,
    realizations: int = REALIZATIONS,
    T: int = SERIES_LENGTH,
    lengths: Iterable[int] = range(3, 8),
    alphas: Iterable[float] = (0.5, 1, 1.5),
    rng: Seed = 0,
) -> FiniteRates:
    """Compute Figure 1: Z_fac,α / L of the seven `paper_processes`.

    Parameters
    ----------
    realizations : int, default 35
        The number of series for each process, at least 2.
    T : int, default 50,000
        The length of each series. All of it is used: the paper stops counting once the
        frequencies settle, by a rule that it does not give.
    lengths : iterable of int, default 3 to 7
        The pattern lengths. Those too long for T give an `UndersamplingWarning`.
    alphas : iterable of float, default (0.5, 1, 1.5)
        The orders of the entropy.
    rng : int or numpy.random.Generator, default 0
        A seed or a generator.

    Returns
    -------
    result
        ``result.rates[name][alpha]`` has a row for each realization and a column for each
        length in ``result.lengths``. ``result.alphas`` lists the orders.

    Examples
    --------
    >>> result = figure1(realizations=3, T=10_000, lengths=[3, 4])
    >>> result.rates["White noise"][1].mean(axis=0).round(2)
    array([0.41, 0.49])
    """
    whole = as_lengths(lengths, MAX_L)
    T = check_int("T", T, max(whole))
    orders = as_alphas(alphas)

    renyi = defaultdict(list)
    for name, x in paper_series(realizations, T, rng):
        distributions = [pattern_distribution(x, L) for L in whole]
        renyi[name].append([[renyi_entropy(d, alpha) for d in distributions] for alpha in orders])
    rates = {}
    for name, values in renyi.items():
        by_order = np.swapaxes(Factorial().from_renyi(values) / np.array(whole), 0, 1)
        rates[name] = dict(zip(orders, by_order, strict=True))
    return FiniteRates(np.array(whole), orders, rates)
