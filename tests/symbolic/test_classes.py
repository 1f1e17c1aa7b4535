"""The sympy derivations for classes, and the numerical code held against them."""

import math

import pytest
import sympy as sp

from permcx import symbolic
from permcx.classes import Exponential, Factorial, IteratedLog, SubFactorial
from permcx.custom_class import CustomClass
from permcx.entropies import renyi_entropy

t, R, x, y, c, L = sp.symbols("t R x y c L", positive=True)
CLOSED_FORMS = [
    (3 * t, Exponential(3)),
    (t * sp.log(t), Factorial()),
    (2 * t * sp.log(t) / 3, SubFactorial(2 / 3)),
    (t * sp.sqrt(sp.log(t)), CustomClass(lambda t: t * math.sqrt(math.log(t)))),
    (t**2 - t, CustomClass(lambda t: t**2 - t)),
]


@pytest.mark.parametrize(("g", "pc_class"), CLOSED_FORMS, ids=str)
def test_numerical_classes_agree_with_the_derived_formulas(g, pc_class):
    inverse, z = symbolic.pc_inverse(g, t, R), symbolic.z_formula(g, t, R)
    for r in (0.125, 8.5, 1e6):
        assert pc_class.inverse(r) == pytest.approx(float(inverse.subs(R, r)), rel=1e-12)
        assert pc_class.from_renyi(r) == pytest.approx(float(z.subs(R, r)), rel=1e-12)
    law = symbolic.group_law(g, t, x, y)
    assert pc_class.compose(0.5, 7) == pytest.approx(float(law.subs({x: 0.5, y: 7})), rel=1e-12)


def test_theorem_9_follows_for_any_c():
    assert symbolic.z_formula(c * t, t, R) == R / c
    assert symbolic.z_formula(c * t * sp.log(t), t, R) == sp.exp(sp.LambertW(R / c)) - 1


def test_symbols_need_no_assumptions():
    u, r = sp.symbols("u r")
    assert symbolic.z_formula(u**2, u, r) == sp.sqrt(r)


def test_the_series_from_derivatives_is_that_of_the_closed_form():
    g = c * t * sp.log(t)
    assert symbolic.z_series(g, t, R, 6) == sp.series(symbolic.z_formula(g, t, R), R, 0, 6)


@pytest.mark.parametrize("n", [1, 2, 3])
def test_small_entropies_follow_the_series(n):
    logarithm = t
    for _ in range(n):
        logarithm = sp.log(logarithm)
    series = symbolic.z_series(t * logarithm, t, R, 4).removeO()
    assert IteratedLog(n).from_renyi(1e-4) == pytest.approx(float(series.subs(R, 1e-4)), 1e-11, 0)


@pytest.mark.parametrize("g", [c * t, t * sp.log(t), c * t * sp.log(t), t**2], ids=str)
def test_derived_group_laws_satisfy_the_three_axioms(g):
    defects = symbolic.group_law_defects(symbolic.group_law(g, t, x, y), x, y)
    assert defects == {"symmetry": 0, "associativity": 0, "null-composability": 0}


@pytest.mark.parametrize(
    ("law", "broken"),
    [
        (x + y + c * x * y, set()),
        (x + y + x**2 * y**2, {"associativity"}),
        (x + y + 1, {"null-composability"}),
        (x + 2 * y, {"symmetry", "associativity"}),
    ],
    ids=["tsallis", "not associative", "shifted", "lopsided"],
)
def test_other_laws_break_exactly_the_axioms_they_should(law, broken):
    defects = symbolic.group_law_defects(law, x, y)
    assert {axiom for axiom, defect in defects.items() if defect != 0} == broken


@pytest.mark.parametrize(
    ("g", "growth", "rate"),
    [
        (c * L, c * L + sp.log(L) + 3, 1),
        (L * sp.log(L), sp.loggamma(L + 1), 1),
        (L * sp.log(sp.log(L)), L * sp.log(sp.log(L)) + 5 * L, 1),
        (c * L * sp.log(L), sp.loggamma(L + 1), 1 / c),
        (L**2, 9 * L**2 + L, 3),
        (L, sp.loggamma(L + 1), sp.oo),
        (L * sp.log(L), c * L, 0),
        (L * sp.log(L), 0, 0),
    ],
    ids=str,
)
def test_z_is_extensive_in_its_own_class_and_not_in_a_distant_one(g, growth, rate):
    assert symbolic.entropy_rate(g, growth, L) == rate


def test_numerical_rates_close_in_on_the_derived_limit():
    limit = float(symbolic.entropy_rate(L * sp.log(L) / 2, sp.loggamma(L + 1), L))
    for n in (1e10, 1e100, 1e300):
        gap = limit - SubFactorial(0.5).from_renyi(math.lgamma(n + 1)) / n
        assert 0 < gap < 4 / math.log(n)


@pytest.mark.parametrize(("order", "error"), [(1, 1 / 12 / 20), (2, 1 / 360 / 20**3)])
def test_stirlings_series_is_off_by_its_first_dropped_term(order, error):
    series = float(symbolic.stirling_series(L, order).subs(L, 20))
    assert abs(series - math.log(math.factorial(20))) == pytest.approx(error, rel=0.01)


def test_the_limit_of_renyis_entropy_is_the_numerical_value_at_one():
    limit = symbolic.renyi_limit([x, y, 0, 1 - x - y])
    assert float(limit.subs({x: 0.1, y: 0.6})) == pytest.approx(renyi_entropy([0.1, 0.6, 0.3], 1))
    assert symbolic.renyi_limit([0.5, 0.5]) == sp.log(2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: symbolic.pc_inverse(t * sp.log(sp.log(t)), t, R), "CustomClass"),
        (lambda: symbolic.pc_inverse(1 / t, t, R), "no single increasing inverse"),
        (lambda: symbolic.pc_inverse(t**2, sp.Symbol("t"), R), "does not depend"),
        (lambda: symbolic.z_formula(t + 1, t, R), "no zero"),
        (lambda: symbolic.z_series(t**2, t, R), "no power series"),
        (lambda: symbolic.z_series(t + 1, t, R), "no power series"),
        (lambda: symbolic.z_series(sp.sqrt(t), t, R), "no power series"),
        (lambda: symbolic.renyi_limit([x, y]), "sum to 1"),
        (lambda: symbolic.entropy_rate(sp.log(L), sp.log(L) + 1, L), "does not settle"),
    ],
)
def test_what_cannot_be_derived_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
