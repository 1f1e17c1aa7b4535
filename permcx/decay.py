"""The decay of the number of missing patterns as a series grows, Eqs. (57) and (63)."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from permcx._input.arguments import as_reals, check_flag, check_int
from permcx._typing import FloatArray

__all__ = ["DecayFit", "fit_decay"]

# Beyond 18!, a float cannot tell one count of missing patterns from the next.
_MAX_L = 18
# With fewer, the standard error comes out under half its true size one time in ten or more.
MIN_REALIZATIONS = 5


@dataclass(frozen=True, repr=False)
class DecayFit:
    """The law M(T) = (L! − 1) exp[−R (T^β − L^β)], as fitted by `fit_decay`.

    Attributes
    ----------
    L : int
        The pattern length.
    rate : float
        The decay rate R. Its unit is T^−β, so compare two rates only at the same β.
    beta : float
        The stretching exponent: exactly 1 in a plain fit.
    rate_error, beta_error : float or None
        Standard errors, from the scatter between realizations. They are None where that
        scatter is unknown, as for a single curve. A plain fit has no `beta_error`.
    residual : float
        The root-mean-square gap between the mean curve and the law, in patterns. It shows
        how well the law fits, and is no measure of the error of R.
    realizations : int
        The number of curves that were averaged.

    Examples
    --------
    >>> fit = fit_decay([3, 4, 5], [5, 2.5, 1.25], 3)
    >>> fit
    DecayFit(L=3, R=0.6931, no standard error: it takes 5 or more independent realizations)
    >>> fit.predict([6, 7]).round(4)
    array([0.625 , 0.3125])
    """

    L: int
    rate: float
    beta: float
    rate_error: float | None
    beta_error: float | None
    residual: float
    realizations: int

    def predict(self, T: ArrayLike) -> FloatArray:
        """Return the fitted number of missing patterns in series of length `T`."""
        exponent = self.rate * (_as_times(T, self.L) ** self.beta - self.L**self.beta)
        return (math.factorial(self.L) - 1) * np.exp(-exponent)

    def __repr__(self) -> str:
        parts = [f"L={self.L}", _with_error("R", self.rate, self.rate_error)]
        if self.beta != 1:
            parts.append(_with_error("beta", self.beta, self.beta_error))
        if self.rate_error is not None:
            parts.append(f"{self.realizations} realizations")
        else:
            parts.append(
                f"no standard error: it takes {MIN_REALIZATIONS} or more independent realizations"
            )
        return f"DecayFit({', '.join(parts)})"


def fit_decay(T: ArrayLike, missing: ArrayLike, L: int, *, stretched: bool = False) -> DecayFit:
    """Fit the decay of the number of missing patterns with the length of the series.

    The plain law is Eq. (57), M = (L! − 1) exp[−R (T − L)]. The stretched law is Eq. (63),
    M = C exp(−R T^β), with C fixed in the same way, by M = L! − 1 at T = L. Either is fitted
    by least squares to the mean of the counts, not to their logarithms.

    Parameters
    ----------
    T : array_like
        Three or more increasing series lengths, none below L.
    missing : array_like
        L! minus `visible_counts` at those lengths: one curve, or one row for each of several
        independent realizations. Pass the rows, not their mean, to get standard errors.
    L : int
        The pattern length, from 2 to 18.
    stretched : bool
        Whether to fit β too. It is not held below 1, which would hide its scatter.

    Returns
    -------
    DecayFit

    Raises
    ------
    ValueError
        If the counts are impossible, or cannot fix a rate: they never fall, they are zero
        at once, or they level off above zero, as they do when patterns are forbidden.

    Notes
    -----
    The standard errors are the jackknife's: the fit is repeated with each realization left
    out in turn. That takes five or more realizations, and n of them give the error to
    within about 1/√(2n − 2) of itself.

    A single curve gets no standard error. A pattern that turns up early lowers every later
    point, so the residuals are far from independent and the usual least-squares error is
    many times too small. Cut a long series into stretches and pass one row for each; they
    are nearly independent if each is much longer than the memory of the process.

    Unless the law is exact, R and β depend on the range of T. Compare fits over one range.

    Examples
    --------
    White noise shows each of its 120 patterns of length 5 about once in 120 windows.

    >>> from permcx import visible_counts
    >>> noise = np.random.default_rng(0).random((35, 1000))
    >>> missing = [120 - visible_counts(x, 5) for x in noise]
    >>> fit = fit_decay(range(5, 1001), missing, 5)
    >>> print(f"R = {fit.rate:.4f} ± {fit.rate_error:.4f}")
    R = 0.0085 ± 0.0001
    """
    L = check_int("L", L, 2, _MAX_L)
    stretched = check_flag("stretched", stretched)
    times, curves = _check_curves(T, missing, L)
    n = len(curves)
    mean = curves.mean(axis=0)
    _check_decay(times, mean, L, stretched)

    fit = _fit(times, mean, L, False, _first_guess(times, mean, L))
    _check_no_plateau(times, mean, fit)
    if stretched:
        fit = _fit(times, mean, L, True, (fit.rate, 1.0))
    fit = replace(fit, realizations=n)
    if n < MIN_REALIZATIONS or np.all(curves == curves[0]):
        return fit

    total, estimates = curves.sum(axis=0), []
    for curve in curves:
        rest = (total - curve) / (n - 1)
        try:
            _check_decay(times, rest, L, stretched)
            refit = _fit(times, rest, L, stretched, (fit.rate, fit.beta))
        except ValueError:
            # The whole fit rests on this one realization, so its scatter is unknown.
            return fit
        estimates.append((refit.rate, refit.beta))
    rate_error, beta_error = map(float, np.sqrt((n - 1) * np.var(estimates, axis=0)))
    return replace(fit, rate_error=rate_error, beta_error=beta_error if stretched else None)


def _first_guess(T: FloatArray, M: FloatArray, L: int) -> tuple[float, float]:
    """Return R and β of the plain law through the point nearest to half way down."""
    share = M / (math.factorial(L) - 1)
    usable = (T > L) & (share > 0) & (share < 1)
    i = np.argmin(np.where(usable, np.abs(share - 0.5), np.inf))
    return -math.log(share[i]) / (T[i] - L), 1.0


def _fit(
    T: FloatArray, M: FloatArray, L: int, stretched: bool, start: tuple[float, float]
) -> DecayFit:
    """Fit one curve, starting from `start` = (R, β)."""
    from scipy.optimize import leastsq

    top = math.factorial(L) - 1
    # The unknowns are ln R and ln β, with T in units of the decay time, where the two are
    # least correlated.
    unit = math.exp(min(-math.log(start[0]) / start[1], math.log(T[-1])))
    t, t0, seen = T / unit, L / unit, top - M

    def exponent(theta: FloatArray) -> FloatArray:
        if not stretched:
            return np.exp(theta[0]) * (t - t0)
        beta = np.exp(theta[1])
        return np.exp(theta[0]) * (t**beta - t0**beta)

    def gaps(theta: FloatArray) -> FloatArray:
        return (top * np.expm1(-exponent(theta)) + seen) / seen.max()

    guess = [math.log(start[0] * unit ** start[1]), math.log(start[1])][: 1 + stretched]
    with np.errstate(all="ignore"):
        # Shifted by one: MINPACK scales its steps by the size of the unknowns.
        step, _, info, _, status = leastsq(
            lambda s: gaps(guess + s - 1), np.ones(len(guess)), full_output=True, ftol=1e-13
        )
        theta = guess + step - 1
        beta = float(np.exp(theta[1])) if stretched else 1.0
        rate = float(np.exp(theta[0] - beta * math.log(unit)))
    if status not in (1, 2, 3, 4) or not (0 < rate < math.inf and 0.01 < beta < 10):
        raise ValueError(
            f"the {'stretched' if stretched else 'plain'} law does not fit these counts; "
            "use a range of T that follows their fall, or more realizations"
        )
    residual = float(seen.max() * np.sqrt(np.mean(info["fvec"] ** 2)))
    return DecayFit(L, rate, beta, None, None, residual, 1)


def _as_times(T: ArrayLike, L: int) -> FloatArray:
    times = as_reals("T", T)
    if np.any(times < L):
        raise ValueError(f"T is a series length and must be at least L = {L}, got {times.min():g}")
    return times


def _check_curves(T: ArrayLike, missing: ArrayLike, L: int) -> tuple[FloatArray, FloatArray]:
    """Return T, and the counts with one row for each realization."""
    times, curves = _as_times(T, L), as_reals("missing", missing)
    if times.ndim != 1:
        raise ValueError(
            f"T must list the series lengths, as range(L, len(x) + 1) does; got shape {times.shape}"
        )
    if times.size < 3:
        raise ValueError(f"too few points: the fit needs at least 3, got {times.size}")
    if np.any(np.diff(times) <= 0):
        raise ValueError("T must be strictly increasing; sort it, and missing with it")
    if curves.ndim not in (1, 2) or curves.shape[-1] != times.size or curves.size == 0:
        raise ValueError(
            f"missing must have shape ({times.size},) or (realizations, {times.size}) "
            f"to match T, got {curves.shape}"
        )
    top = math.factorial(L) - 1
    if curves.min() < 0 or curves.max() > top * (1 + 1e-15):
        worst = curves.min() if curves.min() < 0 else curves.max()
        raise ValueError(
            f"missing must lie between 0 and L! − 1 = {top}, got {worst:g}; "
            "check L, and pass L! minus the visible counts"
        )
    return times, np.atleast_2d(curves)


def _check_decay(T: FloatArray, M: FloatArray, L: int, stretched: bool) -> None:
    """Refuse a curve that holds no information on the rate."""
    later = M[T > L]
    if not later.any():
        raise ValueError(
            f"no pattern is missing from T = {T[T > L][0]:g} on, so the decay is too fast to "
            "measure; use smaller values of T or a larger L"
        )
    if M[-1] >= M[0]:
        raise ValueError(
            "the counts do not decay; pass the missing patterns, not the visible ones, "
            "over a range of T in which new patterns appear"
        )
    falling = np.count_nonzero((later > 0) & (later < math.factorial(L) - 1))
    if falling < 1 + stretched:
        raise ValueError(
            f"too few points on the way down: {falling} between L! − 1 and 0, where the fit "
            f"needs {1 + stretched}; use a finer grid of T or a larger L"
        )


def _check_no_plateau(T: FloatArray, M: FloatArray, plain: DecayFit) -> None:
    """Refuse a curve that has stopped falling and is closer to a constant than to the law."""
    late_fall = np.interp((T[0] + T[-1]) / 2, T, M) - M[-1]
    stopped = late_fall <= 0.02 * (math.factorial(plain.L) - 1 - M[-1])
    if M[-1] > 0 and stopped and plain.residual > M.std():
        raise ValueError(
            f"the counts level off at {M[-1]:g} and do not decay to zero, so those patterns may "
            "be forbidden; compare such series by their number of visible patterns"
        )


def _with_error(name: str, value: float, error: float | None) -> str:
    return f"{name}={value:.4g}" + ("" if error is None else f" ± {error:.2g}")
