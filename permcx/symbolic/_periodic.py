"""The counts, the constant c and the Rényi entropy of X_p, derived from its starting phases.

Throughout, L = νp + μ with ν ≥ 1 and 0 ≤ μ < p, and one level is noiseless. The results are in
the symbols p, mu, nu and alpha. Any of them can be replaced by passing a number or a symbol.
"""

from functools import cache

import sympy as sp

from permcx._input.arguments import check_alpha, check_int

__all__ = ["periodic_constant", "periodic_log_allowed", "periodic_renyi"]

_P, _NU, _ALPHA = sp.symbols("p nu alpha", positive=True)
_MU = sp.Symbol("mu", nonnegative=True)


def periodic_log_allowed(p: sp.Expr = _P, mu: sp.Expr = _MU, nu: sp.Expr = _NU) -> sp.Expr:
    """Return ln A_L of X_p for L = νp + μ as a sum of three terms, equivalent to Eq. (68).

    Parameters
    ----------
    p, mu, nu : int or sympy expression, optional
        The period, L mod p, and the number of whole periods in L. By default, symbols.

    Examples
    --------
    >>> periodic_log_allowed(3, 1)
    log(2*nu + 3) + 2*loggamma(nu + 1)
    >>> sp.exp(periodic_log_allowed(3, 1, 2))
    28
    """
    return _log_allowed().subs(_values(p, mu, nu), simultaneous=True)


def periodic_constant(p: sp.Expr = _P, mu: sp.Expr = _MU) -> sp.Expr:
    """Return c, the limit of ln A_L / (L ln L) along L = νp + μ.

    The limit is taken for symbolic p and μ, and μ drops out. Eq. (74) of the preprint has μ/p.

    Parameters
    ----------
    p, mu : int or sympy expression, optional
        The period and L mod p. By default, symbols.

    Examples
    --------
    >>> periodic_constant()
    (p - 1)/p
    """
    return _constant().subs(_values(p, mu, _NU), simultaneous=True)


def periodic_renyi(
    p: sp.Expr = _P, mu: sp.Expr = _MU, nu: sp.Expr = _NU, alpha: sp.Expr = _ALPHA
) -> sp.Expr:
    """Return the Rényi entropy of the patterns of X_p for L = νp + μ, Eq. (75).

    Parameters
    ----------
    p, mu, nu : int or sympy expression, optional
        The period, L mod p, and the number of whole periods in L. By default, symbols.
    alpha : float or sympy expression, optional
        The order, finite and at least 0. At 1 the limit is taken, by l'Hôpital's rule.

    Examples
    --------
    >>> round(periodic_renyi(3, 1, 4, alpha=1), 6)
    8.527679
    """
    values = _values(p, mu, nu)
    if not _is_symbolic(alpha) and check_alpha(alpha) == float("inf"):
        raise ValueError("alpha must be finite here; NoisyPeriodic.renyi_entropy accepts inf")
    # Each of `phases` starts has `orders` patterns, which share its probability 1/p equally.
    power_sum = sum(phases * orders * (_P * orders) ** -_ALPHA for phases, orders in _starts())
    if (sp.sympify(alpha) - 1).is_zero:
        renyi = -sp.diff(power_sum, _ALPHA).subs(_ALPHA, 1)
    else:
        renyi = sp.log(power_sum) / (1 - _ALPHA)
    return renyi.subs(values | {_ALPHA: alpha}, simultaneous=True)


def _starts() -> list[tuple[sp.Expr, sp.Expr]]:
    """Return, for each kind of starting phase, how many there are and the patterns of each.

    A window visits μ levels ν + 1 times and the others ν times. The noiseless level is among
    those μ for μ of the p starts. Each of the p − 1 noisy levels orders its visits freely.
    """

    def orders(longer: sp.Expr) -> sp.Expr:
        return sp.factorial(_NU) ** (_P - 1) * (_NU + 1) ** longer

    return [(_P - _MU, orders(_MU)), (_MU, orders(_MU - 1))]


@cache
def _log_allowed() -> sp.Expr:
    common = _starts()[1][1]
    rest = sum(phases * sp.powsimp(orders / common) for phases, orders in _starts())
    terms = sp.expand_log(sp.log(common), force=True) + sp.log(sp.expand(rest))
    return terms.subs(sp.log(sp.factorial(_NU)), sp.loggamma(_NU + 1))


@cache
def _constant() -> sp.Expr:
    L = _NU * _P + _MU
    return sp.limit(_log_allowed() / (L * sp.log(L)), _NU, sp.oo)


def _is_symbolic(value: object) -> bool:
    return isinstance(value, sp.Expr) and not value.is_number


def _values(p: sp.Expr, mu: sp.Expr, nu: sp.Expr) -> dict[sp.Symbol, sp.Expr]:
    """Check those arguments that are numbers, and pair each with the symbol it replaces."""
    if not _is_symbolic(p):
        p = check_int("p", p, 2)
    if not _is_symbolic(mu):
        mu = check_int("mu", mu, 0, None if _is_symbolic(p) else p - 1)
    if not _is_symbolic(nu):
        nu = check_int("nu", nu, 1)
    return {_P: p, _MU: mu, _NU: nu}
