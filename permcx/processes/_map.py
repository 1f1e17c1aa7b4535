"""What all maps of the unit interval share: the formula, the start and the orbit."""

from abc import abstractmethod
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from permcx._input.arguments import check_int, check_real, check_rng
from permcx._typing import FloatArray, Seed
from permcx.processes._base import Process

Number: TypeAlias = float | Fraction

BURN_IN = 1000  # steps that carry a uniform start on to the attractor
_MAX_CACHED = 2**18
_MAX_CYCLE = 1000


class IntervalMap(Process):
    """A map f of [0, 1] into itself. Call it to apply f; `sample` returns an orbit."""

    x0: Number | None = None

    @abstractmethod
    def _apply(self, x: Any) -> Any:
        """Return f(x) for an array of floats."""

    @abstractmethod
    def _apply_exactly(self, x: Fraction) -> Fraction | None:
        """Return f(x) without rounding, or None if it may be irrational."""

    @abstractmethod
    def _orbit(self, x0: float, n: int, rng: "np.random.Generator") -> FloatArray:
        """Return `n` points from `x0` on, taking any digits that a float lacks from `rng`."""

    def _typical_start(self, rng: "np.random.Generator") -> float:
        return float(self._orbit(rng.random(), BURN_IN, rng)[-1])

    def __call__(self, x: ArrayLike) -> Any:
        """Return f(x) in plain floating point, for a number or an array in [0, 1]."""
        points = np.asarray(x, dtype=float)
        outside = ~((points >= 0) & (points <= 1))
        if outside.any():
            raise ValueError(f"x must lie in [0, 1], got {points[outside][0]}")
        image = self._apply(points)
        return image if points.ndim else float(image)

    def sample(self, n: int, rng: Seed = None) -> FloatArray:
        """Return an orbit x_0 … x_{n−1}, with x_{t+1} = f(x_t) to within rounding.

        A float has 53 binary digits, and a chaotic map uses them up. So a given `x0` such as
        0.2002 stands for a typical real number that rounds to it. The further digits are
        pseudo-random but fixed: the orbit starts at `x0`, is the same at every call, ignores
        `rng`, and never collapses on to a cycle that only rounding made.

        A start that needs no rounding (0, 0.75, or any `Fraction`) and whose true orbit
        repeats within 1,000 steps follows that orbit for ever.

        Parameters
        ----------
        n : int
            The number of points, at least 1.
        rng : int or numpy.random.Generator, optional
            Draws a typical start if the map has no `x0`.
        """
        n, rng = check_int("n", n, 1), check_rng(rng)
        if self.x0 is None:
            return self._orbit(self._typical_start(rng), n, rng)
        if periodic := self._periodic_orbit():
            transient, cycle = periodic
            return np.concatenate([transient, np.tile(cycle, n // len(cycle) + 1)])[:n]
        if n <= _MAX_CACHED:
            return _cached_orbit(self, float(self.x0), n).copy()
        return _fixed_orbit(self, float(self.x0), n)

    def _factorial_rate(self, alpha: float) -> float:
        return 0.0  # A piecewise monotone map allows only exponentially many patterns.

    def _periodic_orbit(self) -> tuple[list[float], list[float]] | None:
        """Return the transient and the cycle of an exact start that soon repeats."""
        if self.x0 is None or Fraction(str(self.x0)) != self.x0:
            return None
        x: Fraction | None = Fraction(self.x0)
        times: dict[Fraction, int] = {}
        while x is not None and len(times) <= _MAX_CYCLE and x.denominator.bit_length() < 2048:
            if x in times:
                orbit = [float(point) for point in times]
                return orbit[: times[x]], orbit[times[x] :]
            times[x] = len(times)
            x = self._apply_exactly(x)
        return None

    def _require_typical_start(self) -> None:
        if self._periodic_orbit():
            raise self._unknown("this start ends on a cycle (leave x0 out for a typical orbit)")


def _fixed_orbit(f: IntervalMap, x0: float, n: int) -> FloatArray:
    return f._orbit(x0, n, np.random.default_rng(x0.as_integer_ratio()))


_cached_orbit = lru_cache(maxsize=4)(_fixed_orbit)


def check_number(name: str, value: object, low: float, high: float, ends: str) -> Number:
    """Check a parameter like `check_real`, but leave an int or a Fraction as it is."""
    number = check_real(name, value, low, high, ends)
    return value if isinstance(value, int | Fraction) else number


def check_start(x0: object) -> Number | None:
    """Return a start in [0, 1], or None."""
    return None if x0 is None else check_number("x0", x0, 0, 1, "[]")


def as_rational(value: Number) -> Fraction:
    """Return the fraction that a parameter stands for: 3/10 for 0.3, and 1/3 for 1 / 3."""
    simple = Fraction(value).limit_denominator(10**6)
    return simple if float(simple) == value else Fraction(str(value))
