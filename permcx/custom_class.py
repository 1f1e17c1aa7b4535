"""A complexity class built from any increasing function, which is inverted numerically."""

import math
from collections.abc import Callable

import numpy as np

from permcx._engine.monotone import invert
from permcx._input.arguments import check_real
from permcx._typing import FloatArray
from permcx.classes import PCClass

__all__ = ["CustomClass"]

# Where g is examined: 16 points an octave, from 1e-6 to 1e12.
_GRID = 2.0 ** (np.arange(-20 * 16, 40 * 16 + 1) / 16)
# Closer to g⁻¹(0) than this share of it, rounding t costs more digits than a cubic fit does.
_NEAR = 2.0**-11


class CustomClass(PCClass):
    """The complexity class of your own function g, with its Z-entropy and group law.

    Parameters
    ----------
    g : callable
        Takes a float t and returns a float. From its largest zero onwards it must be continuous
        and strictly increasing; this is checked at about a thousand points up to t = 1e12.
        To the left of that zero it may be negative or undefined.
    origin : float, optional
        That zero, g⁻¹(0). It is found by search unless g only touches zero there, as
        t (ln(t/3))² does at 3.

    Notes
    -----
    Small entropies keep ten digits if g⁻¹(0) = 0 and g itself keeps them, or if g is smooth with
    a positive slope at g⁻¹(0). Otherwise, as for t √(ln t), Z has an absolute error of about
    1e-16 g⁻¹(0).

    Examples
    --------
    >>> root_log = CustomClass(lambda t: t * math.sqrt(math.log(t)))
    >>> root_log.inverse(0)
    1.0
    >>> round(root_log.from_renyi(root_log.g(10)), 10)
    9.0
    """

    _origin = 0.0

    def __init__(self, g: Callable[[float], float], origin: float | None = None) -> None:
        if not callable(g):
            raise TypeError(
                f"g must be a function of t, such as lambda t: t**1.5, got {g!r}; "
                "sympy.lambdify makes one from a sympy expression"
            )
        self._function = g
        with np.errstate(all="ignore"):
            if origin is None:
                self._origin = self._largest_zero()
            else:
                self._origin = check_real("origin", origin, 0, math.inf, "[)")
            self._check_shape()
            self._fit_near_origin()

    def __repr__(self) -> str:
        return f"CustomClass({getattr(self._function, '__name__', self._function)})"

    def _value(self, t: float) -> float:
        """Return g(t), with NaN where g is undefined and infinity where it overflows."""
        try:
            value = self._function(t)
        except OverflowError:
            return math.inf
        except (ValueError, ZeroDivisionError):
            return math.nan
        try:
            if isinstance(value, str | bytes):
                raise TypeError
            number = complex(value)
        except TypeError:
            raise TypeError(f"g must return a real number, but g({t:g}) is {value!r}") from None
        return math.nan if number.imag else number.real

    def _g(self, t: FloatArray) -> FloatArray:
        return np.reshape([self._value(value) for value in np.ravel(t).tolist()], np.shape(t))

    def _largest_zero(self) -> float:
        t = np.append(0.0, _GRID)
        positive = self._g(t) > 0
        if positive.all():
            raise ValueError(
                f"g has no zero, so g⁻¹(0) does not exist: g(0) = {self._value(0.0):g}. Subtract "
                "a constant, which leaves the class as it is"
            )
        last = np.flatnonzero(~positive)[-1]
        if last == len(t) - 1:
            raise ValueError(
                f"g must be positive and increasing for large t, but g({t[-1]:.3g}) = "
                f"{self._value(t[-1]):g}"
            )
        start = self._value(t[last])
        if start == 0 or (last == 0 and math.isnan(start)):
            return float(t[last])
        return float(invert(self._g, 0.0, t[last], t[last + 1]))

    def _check_shape(self) -> None:
        t = self._origin + max(self._origin, 1) * _GRID
        values = self._g(t)
        overflowed = np.minimum(values[:-1], values[1:]) == np.inf
        rising = (values[1:] > values[:-1]) | overflowed
        if not rising.all():
            k = int(np.argmin(rising))
            raise ValueError(
                f"g must be strictly increasing beyond t = {self._origin:.6g}, but "
                f"g({t[k]:.8g}) = {values[k]:.8g} and g({t[k + 1]:.8g}) = {values[k + 1]:.8g}. If "
                "it only rises later, shift it or pass its last zero as origin"
            )
        start = self._value(self._origin)
        if math.isnan(start):
            start = self._value(max(math.nextafter(self._origin, math.inf), 1e-300))
        if not abs(start) <= 1e-7 * self._value(self._origin + max(self._origin, 1)):
            raise ValueError(
                f"g must rise from 0 at g⁻¹(0), but it starts from {start:g} at "
                f"t = {self._origin:.10g}. Subtract a constant, which leaves the class as it is"
            )

    def _fit_near_origin(self) -> None:
        """Fit χ(z)/z by a cubic for small z, if a fifth point confirms that g is smooth there."""
        self._near = 0.0
        self._cubic = np.zeros(1)
        if self._origin == 0:
            return
        t = self._origin * (1 + _NEAR * np.arange(1, 6))
        z = t - self._origin
        slopes = self._g(t) / z
        if np.isfinite(slopes).all():
            cubic = np.polyfit(z[:4] / z[0], slopes[:4], 3)
            if abs(np.polyval(cubic, z[4] / z[0]) - slopes[4]) < 1e-10 * cubic[-1]:
                self._near, self._cubic = float(z[0]), cubic

    def _chi(self, z: FloatArray) -> FloatArray:
        values = self._g(self._origin + z)
        if self._near:
            values = np.where(z < self._near, z * np.polyval(self._cubic, z / self._near), values)
        return np.where(z == 0, 0.0, values)

    def _chi_inverse(self, r: FloatArray) -> FloatArray:
        high, largest = 1.0, r.max(initial=0)
        while not self._value(self._origin + high) >= largest:
            high *= 2
            if high == math.inf:
                raise ValueError(f"g does not reach {largest:g} at any t that a float can hold")
        z = invert(self._chi, r, 0.0, high)
        jumped = (z > _GRID[0] * max(self._origin, 1)) & ~(self._chi(z) <= r * (1 + 1e-6))
        if jumped.any():
            raise ValueError(
                f"g must be continuous, but it jumps over {r[jumped][0]:g} at "
                f"t = {self._origin + z[jumped][0]:.10g}"
            )
        return z
