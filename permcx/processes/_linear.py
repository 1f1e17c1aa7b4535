"""Piecewise linear maps: tent, skew tent, shift and constant slope."""

import math
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Any, TypeAlias

import numpy as np

from permcx._input.arguments import check_int
from permcx._typing import FloatArray, Pattern
from permcx.distribution import PatternDistribution
from permcx.processes._map import IntervalMap, Number, as_rational, check_number, check_start
from permcx.processes._partition import MAX_BRANCHES, Branch, Interval, ordinal_partition

__all__ = ["ConstantSlopeMap", "ShiftMap", "SkewTentMap", "TentMap"]

_Step: TypeAlias = Callable[[int, int], int]

_BLOCK = 2**16
_MAX_SLOPE = 10**15  # beyond it, one step uses up every digit of a float
_ZERO, _ONE = Fraction(0), Fraction(1)


class _PiecewiseLinear(IntervalMap):
    """An expanding map made of straight branches.

    Orbits are computed in whole numbers k that stand for k / 2¹²⁸. Each step pushes digits out
    at the top, so the lowest 64 are drawn afresh, far below anything that a float can show.
    """

    @abstractmethod
    def _step(self, one: int) -> _Step:
        """Return (k, digits) ↦ one · f(k / one), within [0, one), with its low digits redrawn."""

    @abstractmethod
    def _branches(self) -> list[Branch]:
        """Return the branches from left to right."""

    @property
    def _preserves_length(self) -> bool:
        """Whether the uniform measure is invariant."""
        return True

    def _typical_start(self, rng: "np.random.Generator") -> float:
        return rng.random() if self._preserves_length else super()._typical_start(rng)

    def _orbit(self, x0: float, n: int, rng: "np.random.Generator") -> FloatArray:
        one = 1 << (128 - min(math.frexp(x0)[1], 0))  # a tiny start gets more digits
        unseen = Fraction(rng.uniform(-0.5, 0.5)) * Fraction(math.ulp(x0))
        k = min(abs(int((Fraction(x0) + unseen) * one)), one - 1)
        step, orbit = self._step(one), np.empty(n)
        orbit[0] = x0
        for t in range(1, n, _BLOCK):
            digits = rng.integers(2**64, size=min(_BLOCK, n - t), dtype=np.uint64).tolist()
            _, *states = accumulate(digits, step, initial=k)
            orbit[t : t + _BLOCK] = [state / one for state in states]
            k = states[-1]
        return orbit

    def partition(self, L: int) -> dict[Pattern, list[Interval]]:
        """Return the bins P_r of Eq. (2): for each allowed pattern, its intervals in [0, 1].

        The ends are exact fractions, and the length of the result is the number of allowed
        patterns. All of [0, 1] is covered, also any part that orbits leave for good. A
        parameter such as 0.3 is read as 3/10.

        The number of monotone pieces of f^{L−1}, times L, may not exceed 250,000: so L ≤ 15 for
        two full branches, L ≤ 10 for three and L ≤ 5 for ten. L is never above 40.
        """
        return ordinal_partition(self._branches(), check_int("L", L, 2))

    def exact_distribution(self, L: int) -> PatternDistribution:
        """Return p(r), the total length of P_r, as exact fractions; see `partition` for limits."""
        if not self._preserves_length:
            raise self._unknown("its invariant measure is not the uniform one")
        self._require_typical_start()
        bins = self.partition(L)
        lengths = [sum(high - low for low, high in intervals) for intervals in bins.values()]
        return PatternDistribution.from_probabilities(list(bins), lengths)


class _ConstantSlope(_PiecewiseLinear):
    """A map that stretches every part of the interval by the same factor."""

    @property
    @abstractmethod
    def _stretch(self) -> Fraction:
        """The size of the slope."""

    @property
    def _preserves_length(self) -> bool:
        return self._stretch.denominator == 1

    @property
    def topological_entropy(self) -> float:
        """h₀(f) in nats: the logarithm of the size of the slope."""
        return math.log1p(self._stretch - 1)

    @property
    def metric_entropy(self) -> float:
        """h(f) in nats, for the measure that typical orbits follow. It equals h₀(f)."""
        return self.topological_entropy

    def _strips(self) -> list[tuple[int, Fraction, Fraction]]:
        """Return each j with the interval on which slope · x lies between j and j + 1."""
        s = self._stretch
        if s > MAX_BRANCHES:
            raise ValueError(
                f"{self!r} has too many branches to list; the limit is {MAX_BRANCHES:,}. "
                "Count the patterns of a long sample instead"
            )
        return [(j, j / s, min((j + 1) / s, _ONE)) for j in range(math.ceil(s))]


@dataclass(frozen=True)
class TentMap(_ConstantSlope):
    """The tent map, f(x) = slope · min(x, 1 − x).

    Parameters
    ----------
    slope : float or Fraction
        In (1, 2]. The exact distribution is known at 2.
    x0 : float or Fraction, optional
        The start, in [0, 1]; `sample` says how it is read. By default a typical one is drawn.

    Examples
    --------
    >>> TentMap(x0=0.2002).sample(4).round(4)
    array([0.2002, 0.4004, 0.8008, 0.3984])
    >>> TentMap().partition(3)[(0, 2, 1)]
    [(Fraction(1, 3), Fraction(2, 5))]
    >>> [len(TentMap().partition(L)) for L in range(2, 8)]
    [2, 5, 12, 31, 75, 178]
    """

    slope: Number = 2
    x0: Number | None = None

    def __post_init__(self) -> None:
        self._set(slope=check_number("slope", self.slope, 1, 2, "(]"), x0=check_start(self.x0))

    @property
    def _stretch(self) -> Fraction:
        return as_rational(self.slope)

    def _apply(self, x: Any) -> Any:
        return float(self.slope) * np.minimum(x, 1 - x)

    def _apply_exactly(self, x: Fraction) -> Fraction:
        return self._stretch * min(x, 1 - x)

    def _step(self, one: int) -> _Step:
        (p, q), half, top = self._stretch.as_integer_ratio(), one // 2, one - 1
        return lambda k, digits: ((k if k < half else top - k) * p // q) ^ digits

    def _branches(self) -> list[Branch]:
        s, half = self._stretch, Fraction(1, 2)
        return [Branch(_ZERO, half, s, _ZERO), Branch(half, _ONE, -s, s)]


@dataclass(frozen=True)
class ShiftMap(_ConstantSlope):
    """The shift map, f(x) = base · x mod 1, which drops the leading digit of x.

    Parameters
    ----------
    base : int
        From 2, the doubling map, to 10¹⁵.

    Examples
    --------
    >>> ShiftMap(10)(0.125)
    0.25
    >>> [ShiftMap().exact_distribution(L).n_missing for L in (3, 4)]
    [0, 6]
    """

    base: int = 2

    def __post_init__(self) -> None:
        self._set(base=check_int("base", self.base, 2, _MAX_SLOPE))

    @property
    def _stretch(self) -> Fraction:
        return Fraction(self.base)

    def _apply(self, x: Any) -> Any:
        return self.base * x % 1

    _apply_exactly = _apply

    def _step(self, one: int) -> _Step:
        base, top = self.base, one - 1
        return lambda k, digits: ((base * k) & top) ^ digits

    def _branches(self) -> list[Branch]:
        return [Branch(low, high, self._stretch, Fraction(-j)) for j, low, high in self._strips()]


@dataclass(frozen=True)
class ConstantSlopeMap(_ConstantSlope):
    """A zigzag with slopes ±`slope`: f(x) is the distance from slope · x to an even number.

    Its topological entropy is ln(slope), so the slope eᶜ gives a map for any c > 0.

    Parameters
    ----------
    slope : float or Fraction
        Above 1, and at most 10¹⁵. The exact distribution is known for whole numbers.
    x0 : float or Fraction, optional
        The start, in [0, 1]; `sample` says how it is read. By default a typical one is drawn.

    Examples
    --------
    >>> ConstantSlopeMap(2.5)([0, 0.4, 0.8, 1])
    array([0. , 1. , 0. , 0.5])
    >>> len(ConstantSlopeMap(3).partition(4))
    22
    """

    slope: Number
    x0: Number | None = None

    def __post_init__(self) -> None:
        slope = check_number("slope", self.slope, 1, _MAX_SLOPE, "(]")
        self._set(slope=slope, x0=check_start(self.x0))

    @property
    def _stretch(self) -> Fraction:
        return as_rational(self.slope)

    def _apply(self, x: Any) -> Any:
        y = float(self.slope) * x % 2
        return np.minimum(y, 2 - y)

    def _apply_exactly(self, x: Fraction) -> Fraction:
        y = self._stretch * x % 2
        return min(y, 2 - y)

    def _step(self, one: int) -> _Step:
        (p, q), top = self._stretch.as_integer_ratio(), 2 * one - 1

        def step(k: int, digits: int) -> int:
            y = (k * p // q) & top
            return (y if y < one else top - y) ^ digits

        return step

    def _branches(self) -> list[Branch]:
        s = self._stretch
        return [
            Branch(low, high, -s, Fraction(j + 1)) if j % 2 else Branch(low, high, s, Fraction(-j))
            for j, low, high in self._strips()
        ]


@dataclass(frozen=True)
class SkewTentMap(_PiecewiseLinear):
    """The skew tent map: f(x) = x / peak up to the peak, and (1 − x) / (1 − peak) beyond.

    Every peak gives the same allowed patterns, with different probabilities.

    Parameters
    ----------
    peak : float or Fraction
        Where the map reaches 1, in (0, 1).
    x0 : float or Fraction, optional
        The start, in [0, 1]; `sample` says how it is read. By default a typical one is drawn.

    Examples
    --------
    >>> f = SkewTentMap(0.2)
    >>> round(f.metric_entropy, 4), round(f.topological_entropy, 4)
    (0.5004, 0.6931)
    >>> f.exact_distribution(2).fractions[(0, 1)]
    Fraction(5, 9)
    """

    peak: Number
    x0: Number | None = None

    def __post_init__(self) -> None:
        self._set(peak=check_number("peak", self.peak, 0, 1, "()"), x0=check_start(self.x0))

    @property
    def topological_entropy(self) -> float:
        """h₀(f) in nats: ln 2, wherever the peak is."""
        return math.log(2)

    @property
    def metric_entropy(self) -> float:
        """h(f) in nats, for the uniform measure: the Shannon entropy of (peak, 1 − peak)."""
        a = float(self.peak)
        return -a * math.log(a) - (1 - a) * math.log1p(-a)

    def _apply(self, x: Any) -> Any:
        a = float(self.peak)
        return np.minimum(x / a, (1 - x) / (1 - a))

    def _apply_exactly(self, x: Fraction) -> Fraction:
        a = as_rational(self.peak)
        return min(x / a, (1 - x) / (1 - a))

    def _step(self, one: int) -> _Step:
        a = as_rational(self.peak)
        (p, q), peak, top = a.as_integer_ratio(), math.ceil(a * one), one - 1
        return lambda k, digits: (k * q // p if k < peak else (top - k) * q // (q - p)) ^ digits

    def _branches(self) -> list[Branch]:
        a = as_rational(self.peak)
        return [Branch(_ZERO, a, 1 / a, _ZERO), Branch(a, _ONE, 1 / (a - 1), 1 / (1 - a))]
