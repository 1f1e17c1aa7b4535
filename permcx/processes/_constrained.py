"""A random process with forbidden patterns, after Section 2.2 of the paper."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import factorial

import numpy as np

from permcx._input.arguments import check_int, check_rng
from permcx._typing import FloatArray, Seed
from permcx.distribution import PatternDistribution
from permcx.processes._base import Process

__all__ = ["ConstrainedProcess"]

_MAX_L = 18
_MAX_HISTORIES = 2**18


@dataclass(frozen=True)
class ConstrainedProcess(Process):
    """A random process in which each new value must be among the `choices` largest so far.

    The paper draws x_t again and again until the pattern of x_0 … x_t is allowed. This rule
    allows ∏_{j=1}^{L} min(j, choices) patterns in any window, so their number grows like
    choices^L, as it does for a map of topological entropy ln(choices).

    Redrawing soon takes for ever, as the values crowd towards the top. So the sampler picks one
    of the allowed places in the order, each equally likely, and gives out values in [0, 1] only
    at the end. The allowed patterns are the same.

    Parameters
    ----------
    choices : int
        The number of places open to a new value, from 1 (a rising series) to 1,000.

    Examples
    --------
    >>> [ConstrainedProcess(2).n_allowed(L) for L in range(2, 7)]
    [2, 4, 8, 16, 32]
    >>> ConstrainedProcess(2).exact_distribution(3).missing_patterns()
    [(2, 0, 1), (2, 1, 0)]
    """

    choices: int = 2

    def __post_init__(self) -> None:
        self._set(choices=check_int("choices", self.choices, 1, 1000))

    def sample(self, n: int, rng: Seed = None) -> FloatArray:
        """Return `n` distinct values that obey the rule; `rng` is a seed or a generator."""
        n, rng = check_int("n", n, 1), check_rng(rng)
        x = np.empty(n)
        order = self._order(rng.integers(self.choices, size=n).tolist())
        x[order] = (np.arange(n) + rng.uniform(0.01, 0.99, n)) / n
        return x

    def n_allowed(self, L: int) -> int:
        """Return the number of allowed patterns of length `L`, for L up to a million."""
        L = check_int("L", L, 1, 10**6)
        free = min(L, self.choices)
        return factorial(free) * int(self.choices ** (L - free))

    def exact_distribution(self, L: int) -> PatternDistribution:
        """Return the probabilities as exact fractions, for L ≤ 18 and choices^L ≤ 262,144."""
        L = check_int("L", L, 2)
        if L > _MAX_L or self.choices**L > _MAX_HISTORIES:
            raise ValueError(
                f"L = {L} has too many cases to list; the limits are L ≤ {_MAX_L} and "
                f"choices^L ≤ {_MAX_HISTORIES:,}. n_allowed(L) counts the patterns for longer L"
            )
        histories = product(range(self.choices), repeat=L)
        counts = Counter(tuple(self._order(list(depths))) for depths in histories)
        total = self.choices**L
        return PatternDistribution.from_probabilities(
            list(counts), [Fraction(count, total) for count in counts.values()]
        )

    def _factorial_rate(self, alpha: float) -> float:
        return 0.0

    def _order(self, depths: list[int]) -> list[int]:
        """Return the times by increasing value, if x_t has depths[t] earlier values above it."""
        # Values from before the start (−1) give the first window the same law as the others.
        order = [-1] * (self.choices - 1)
        for t, depth in enumerate(depths):
            order.insert(len(order) - depth, t)
        return [t for t in order if t >= 0]
