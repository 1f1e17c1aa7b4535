"""Stirling's formula, Shannon's entropy as a limit, and extensivity."""

from collections.abc import Sequence

import sympy as sp

from permcx._input.arguments import check_int
from permcx.symbolic._classes import in_positive

__all__ = ["entropy_rate", "renyi_limit", "stirling_series"]


def stirling_series(L: sp.Symbol, order: int = 1) -> sp.Expr:
    """Expand ln L! for large L; the leading term is Eq. (11).

    Parameters
    ----------
    L : sympy.Symbol
        The pattern length.
    order : int
        Terms of size L^(−order) and smaller are dropped; from 1 to 12.

    Examples
    --------
    >>> stirling_series(sp.Symbol("L"))
    L*log(L) - L + log(L)/2 + log(2)/2 + log(pi)/2
    """
    order = check_int("order", order, 1, 12)
    _, n = in_positive(L, L)
    series = sp.loggamma(n + 1).series(n, sp.oo, order + 1).removeO()
    terms = sp.Add.make_args(sp.expand(series))
    return sp.Add(*(term for term in terms if term.as_coeff_exponent(n)[1] > -order)).subs(n, L)


def renyi_limit(p: Sequence[sp.Expr]) -> sp.Expr:
    """Take the limit α → 1 of Rényi's entropy, Eq. (25), which gives Shannon's.

    Parameters
    ----------
    p : sequence of sympy expressions
        Probabilities that sum to 1 identically, such as `[q, 1 - q]`.

    Examples
    --------
    >>> q = sp.Symbol("q", positive=True)
    >>> renyi_limit([q, 1 - q])
    -q*log(q) + (q - 1)*log(1 - q)
    """
    terms = [sp.nsimplify(sp.sympify(term, strict=True), rational=True) for term in p]
    if sp.simplify(sum(terms) - 1) != 0 or any(term.is_negative for term in terms):
        raise ValueError(f"p must be non-negative and sum to 1, as [q, 1 - q] does; got {terms}")
    alpha = sp.Dummy("alpha", positive=True)
    renyi = sp.log(sum(term**alpha for term in terms if term != 0)) / (1 - alpha)
    limit = sp.limit(renyi, alpha, 1)
    return sp.collect(limit, sorted(limit.atoms(sp.log), key=sp.default_sort_key))


def entropy_rate(g: sp.Expr, renyi: sp.Expr, L: sp.Symbol) -> sp.Expr:
    """Derive the limit of Z/L for a class g, given how the Rényi entropy grows.

    Z/L tends to the factor k for which g(kL) and the Rényi entropy grow alike: g(kL) ends up
    above the entropy for any larger k and below it for any smaller one. No formula for g⁻¹ is
    needed. With ln A_L for the entropy and the process's own class, the limit is 1: the
    Z-entropy is extensive (Theorem 12).

    Parameters
    ----------
    g : sympy.Expr
        The complexity function, written in terms of L.
    renyi : sympy.Expr
        The Rényi entropy of the patterns of length L. Write ln L! as `loggamma(L + 1)`.
    L : sympy.Symbol
        The pattern length.

    Returns
    -------
    sympy.Expr
        The limit; 0 if g grows too fast for the process, and `oo` if too slowly.

    Examples
    --------
    >>> L = sp.Symbol("L")
    >>> [entropy_rate(g, sp.loggamma(L + 1), L) for g in (L, L * sp.log(L), L**2)]
    [oo, 1, 0]
    """
    g, n = in_positive(g, L)
    renyi = sp.sympify(renyi, strict=True).subs(L, n)
    if renyi.is_zero:
        return sp.S.Zero
    k = sp.Dummy("k", positive=True)
    ratio = sp.limit(g.subs(n, k * n) / renyi, n, sp.oo)
    if not ratio.has(sp.Limit, sp.nan):
        if not ratio.has(k) and (ratio - 1).is_extended_nonzero:
            if (ratio - 1).is_extended_positive:
                return sp.S.Zero
            if (ratio - 1).is_extended_negative:
                return sp.oo
        elif ratio.has(k) and ratio.is_finite is not False and not ratio.has(sp.oo):
            factors = sp.solve(ratio - 1, k)
            if len(factors) == 1:
                return factors[0]
    raise ValueError(
        f"the limit of g(kL)/R is {ratio.subs(k, sp.Symbol('k'))}, which does not settle the "
        "rate. g must grow like a power of L, up to slower factors, and other symbols must be "
        "declared positive"
    )
