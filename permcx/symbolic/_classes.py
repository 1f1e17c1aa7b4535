"""From a complexity function g to its inverse, its Z-entropy and its group law."""

import sympy as sp

from permcx._input.arguments import check_int

__all__ = ["group_law", "group_law_defects", "pc_inverse", "z_formula", "z_series"]


def in_positive(expression: sp.Expr, symbol: sp.Symbol) -> tuple[sp.Expr, sp.Symbol]:
    """Rewrite an expression in a private symbol that is known to be positive."""
    if not isinstance(symbol, sp.Symbol):
        raise TypeError(f"the variable must be a sympy Symbol, got {symbol!r}")
    if not isinstance(expression, sp.Expr):
        raise TypeError(f"expected a sympy expression in {symbol}, got {expression!r}")
    if not expression.has(symbol):
        raise ValueError(
            f"{expression} does not depend on this {symbol}; symbols with the same name but "
            "different assumptions are different"
        )
    positive = sp.Dummy(symbol.name, positive=True)
    return expression.subs(symbol, positive), positive


def pc_inverse(g: sp.Expr, t: sp.Symbol, s: sp.Expr) -> sp.Expr:
    """Solve g(t) = s for t, on the branch where t grows with s.

    Parameters
    ----------
    g : sympy.Expr
        The complexity function. Declare any constants in it positive.
    t : sympy.Symbol
        Its variable.
    s : sympy.Expr
        The argument of the inverse, taken to be non-negative.

    Examples
    --------
    >>> t, s, c = sp.symbols("t s c", positive=True)
    >>> pc_inverse(c * t * sp.log(t), t, s)
    exp(LambertW(s/c))
    """
    function, u = in_positive(g, t)
    value = sp.Dummy("s", positive=True)
    try:
        roots = sp.solve(function - value, u)
    except NotImplementedError:
        roots = []
    rising = [root for root in roots if _increases(root, value)]
    if len(rising) != 1:
        raise ValueError(
            f"sympy finds no single increasing inverse of {g}. CustomClass inverts any increasing "
            "g numerically, and z_series expands its Z-entropy"
        )
    return rising[0].subs(value, sp.sympify(s, strict=True))


def _increases(root: sp.Expr, s: sp.Symbol) -> bool:
    """Tell branches apart by their values at two points, with every constant set to 1/2."""
    curve = root.subs(dict.fromkeys(root.free_symbols - {s}, sp.S.Half))
    first, second = (curve.evalf(subs={s: point}, chop=True) for point in (100, 200))
    return bool(first.is_positive and (second - first).is_positive)


def z_formula(g: sp.Expr, t: sp.Symbol, R: sp.Expr) -> sp.Expr:
    """Derive the Z-entropy g⁻¹(R) − g⁻¹(0) of Definition 8 in closed form, as in Theorem 9.

    Parameters
    ----------
    g : sympy.Expr
        The complexity function.
    t : sympy.Symbol
        Its variable.
    R : sympy.Expr
        The Rényi entropy.

    Examples
    --------
    >>> t, R = sp.symbols("t R", positive=True)
    >>> z_formula(t * sp.log(t), t, R)
    exp(LambertW(R)) - 1
    """
    s = sp.Dummy("s", positive=True)
    inverse = pc_inverse(g, t, s)
    origin = inverse.subs(s, 0)
    if origin.is_nonnegative is False or origin is sp.nan:
        raise ValueError(f"{g} has no zero at {t} ≥ 0; subtract a constant, which keeps the class")
    return inverse.subs(s, sp.sympify(R, strict=True)) - origin


def z_series(g: sp.Expr, t: sp.Symbol, R: sp.Symbol, order: int = 3) -> sp.Expr:
    """Expand the Z-entropy in powers of a small Rényi entropy, as in Eq. (33).

    Each derivative of g⁻¹ comes from the last by d/dR = (1/g′) d/dt, so g⁻¹ itself need not
    have a closed form.

    Parameters
    ----------
    g : sympy.Expr
        The complexity function, smooth and with a positive slope at its largest zero.
    t : sympy.Symbol
        Its variable.
    R : sympy.Symbol
        The Rényi entropy.
    order : int
        The power of R in the remainder, from 2 to 8.

    Examples
    --------
    >>> t, R = sp.symbols("t R", positive=True)
    >>> z_series(t * sp.log(t), t, R, 4)
    R - R**2/2 + 2*R**3/3 + O(R**4)
    """
    order = check_int("order", order, 2, 8)
    function, u = in_positive(g, t)
    try:
        origin = sp.Max(0, *sp.solve(function, u))
    except NotImplementedError:
        raise ValueError(f"sympy cannot solve {g} = 0; use CustomClass instead") from None
    slope = function.diff(u)
    first = sp.limit(slope, u, origin)
    if sp.limit(function, u, origin) != 0 or first.is_positive is False:
        raise ValueError(
            f"Z has no power series: {g} must rise from 0 with a finite, positive slope"
        )
    derivative, series = u, sp.O(R**order, R)
    for k in range(1, order):
        derivative = sp.together(derivative.diff(u) / slope)
        coefficient = sp.simplify(derivative.subs(u, origin) / sp.factorial(k))
        if coefficient.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
            raise ValueError(f"Z has no power series: {g} is not smooth at {t} = {origin}")
        series += coefficient * R**k
    return series


def group_law(g: sp.Expr, t: sp.Symbol, x: sp.Expr, y: sp.Expr) -> sp.Expr:
    """Derive the law Φ(x, y) = χ⁻¹(χ(x) + χ(y)) that combines two independent Z-entropies.

    Here χ(z) = g(z + g⁻¹(0)) turns a Z-entropy back into a Rényi entropy, and those add.

    Parameters
    ----------
    g : sympy.Expr
        The complexity function.
    t : sympy.Symbol
        Its variable.
    x, y : sympy.Expr
        The two Z-entropies.

    Examples
    --------
    >>> t, x, y = sp.symbols("t x y", positive=True)
    >>> group_law(t**2, t, x, y)
    sqrt(x**2 + y**2)
    """
    origin = pc_inverse(g, t, sp.S.Zero)
    total = g.subs(t, x + origin) + g.subs(t, y + origin)
    s = sp.Dummy("s", positive=True)
    scale, rest = sp.factor_terms(total).as_independent(*sp.Tuple(x, y).free_symbols, as_Add=False)
    return z_formula(g, t, scale * s).subs(s, rest)


def group_law_defects(law: sp.Expr, x: sp.Symbol, y: sp.Symbol) -> dict[str, sp.Expr]:
    """Work out how far a law Φ(x, y) is from each of the three axioms of Remark 7.

    Parameters
    ----------
    law : sympy.Expr
        Φ in terms of x and y.
    x, y : sympy.Symbol
        The two entropies, taken to be positive.

    Returns
    -------
    dict
        The difference between the two sides of "symmetry", "associativity" (with a third
        entropy z) and "null-composability", simplified. Zero proves the axiom.

    Examples
    --------
    >>> t, x, y = sp.symbols("t x y", positive=True)
    >>> group_law_defects(group_law(t * sp.log(t), t, x, y), x, y)
    {'symmetry': 0, 'associativity': 0, 'null-composability': 0}
    >>> group_law_defects(x + y + x * y**2, x, y)["symmetry"]
    x*y*(-x + y)
    """
    law, a = in_positive(law, x)
    law, b = in_positive(law, y)
    c = sp.Dummy("z", positive=True)

    def phi(first: sp.Expr, second: sp.Expr) -> sp.Expr:
        return _use_lambert(law.subs({a: first, b: second}, simultaneous=True))

    defects = {
        "symmetry": phi(a, b) - phi(b, a),
        "associativity": phi(a, phi(b, c)) - phi(phi(a, b), c),
        "null-composability": phi(a, sp.S.Zero) - a,
    }
    names = {a: x, b: y, c: sp.Symbol("z", positive=True)}
    return {axiom: sp.simplify(defect).subs(names) for axiom, defect in defects.items()}


def _use_lambert(expression: sp.Expr) -> sp.Expr:
    """Apply W(u) exp(W(u)) = u and its converse, Eq. (28), neither of which sympy knows."""

    def reduce(argument: sp.Expr) -> sp.Expr:
        for w in argument.atoms(sp.LambertW):
            root = sp.Dummy(positive=True)
            argument = sp.expand(argument.subs(w, root)).subs(sp.exp(root), w.args[0] / root)
            argument = argument.subs(root, w)
        argument = sp.expand(argument)
        for logarithm in argument.atoms(sp.log):
            w = sp.factor(argument).as_coeff_Mul()[0] * logarithm
            if w.is_nonnegative and sp.expand(w * sp.exp(w) - argument) == 0:
                return w
        return sp.LambertW(argument)

    return expression.replace(sp.LambertW, reduce)
