"""X_p against brute force, the paper's Table 2, mpmath and its own samples."""

import itertools
import math
from collections import Counter
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import permcx as pc
from permcx import symbolic

ALPHAS = [0, 1e-12, 0.5, 1 - 1e-12, 1, 1 + 1e-12, 1.5, 500, math.inf]
SMALL = [(p, m) for p in range(2, 6) for m in range(p + 1)]


def brute_force(p, m, L, start):
    """Count the patterns of one starting phase over every ranking of the noise values."""
    level = (start + np.arange(L)) % p
    noise = np.array(list(itertools.permutations(range(L)))) / L
    windows = level + noise * (level < p - m)
    return Counter(map(tuple, np.argsort(windows, axis=1, kind="stable").tolist()))


def mpmath_renyi(p, m, L, alpha):
    """Sum over starting phases and levels at 60 digits, with no grouping or rescaling."""
    with mpmath.workdps(60):
        if L < p:
            groups = [(L - 1, mpmath.mpf(1) / p), (1, mpmath.mpf(p - L + 1) / p)]
        else:
            groups = []
            for start in range(p):
                visits = [(L - 1 - (k - start) % p) // p + 1 for k in range(p - m)]
                n = mpmath.fprod(mpmath.factorial(v) for v in visits)
                groups.append((n, 1 / (p * n)))
        if alpha == math.inf:
            return float(-mpmath.log(max(P for _, P in groups)))
        if alpha == 1:
            return float(-sum(N * P * mpmath.log(P) for N, P in groups))
        a = mpmath.mpf(alpha)
        return float(mpmath.log(sum(N * P**a for N, P in groups)) / (1 - a))


@pytest.mark.parametrize(("p", "m"), SMALL)
def test_distribution_count_and_groups_match_brute_force(p, m):
    process = pc.NoisyPeriodic(p, m)
    for L in range(2, 8):
        by_start = [brute_force(p, m, L, start) for start in range(p)]
        total = sum(by_start, Counter())
        expected = {r: Fraction(n, p * math.factorial(L)) for r, n in total.items()}
        assert process.exact_distribution(L).fractions == expected
        assert process.n_allowed(L) == len(expected)
        assert process.groups(L) == sorted(process.groups(L), key=lambda group: group[1])
        assert {P: N for N, P in process.groups(L)} == Counter(expected.values())
        # Two starts share a pattern exactly when the window is shorter than the period.
        assert (sum(map(len, by_start)) > len(total)) == (L < p)


@pytest.mark.parametrize(("p", "m", "L"), [(2, 1, 7), (3, 1, 7), (5, 2, 8), (3, 0, 5), (6, 1, 4)])
def test_sample_frequencies_approach_the_exact_distribution(p, m, L):
    process = pc.NoisyPeriodic(p, m)
    counted = pc.pattern_distribution(process.sample(200_000, rng=0), L)
    exact = process.exact_distribution(L).fractions
    assert counted.n_visible == len(exact)
    for pattern, P in exact.items():
        assert abs(counted[pattern] - P) < 6 * math.sqrt(P / 200_000)


def test_sample_starts_at_the_lowest_level_and_only_the_top_levels_are_exact():
    x = pc.NoisyPeriodic(5, noiseless=2).sample(500, rng=1).reshape(-1, 5)
    assert (x[:, 3:] == [3, 4]).all()
    assert (np.abs(x - np.arange(5)) < 0.5).all()
    assert len(np.unique(x[:, :3])) == 300
    assert np.array_equal(x.ravel(), pc.NoisyPeriodic(5, noiseless=2).sample(500, rng=1))


@given(st.integers(2, 12), st.integers(1, 40), st.data())
def test_groups_are_those_of_equations_65_and_75(p, nu, data):
    mu = data.draw(st.integers(1, p - 1))
    short, long = math.factorial(nu), math.factorial(nu + 1)
    N1 = (p - mu) * long**mu * short ** (p - mu - 1)
    N2 = mu * long ** (mu - 1) * short ** (p - mu)
    expected = [(N1, Fraction(p - mu, p * N1)), (N2, Fraction(mu, p * N2))]
    assert pc.NoisyPeriodic(p).groups(nu * p + mu) == expected


@pytest.mark.parametrize("alpha", ALPHAS)
@pytest.mark.parametrize(("p", "m"), [(2, 1), (3, 1), (7, 3), (7, 0), (7, 7), (41, 17)])
def test_renyi_entropy_agrees_with_mpmath_up_to_a_million(p, m, alpha):
    for L in (2, 5, 13, 100, 10**6, 10**6 + 1, 10**15 + 1):
        value = pc.NoisyPeriodic(p, m).renyi_entropy(L, alpha)
        assert value == pytest.approx(mpmath_renyi(p, m, L, alpha), rel=1e-10, abs=0)


@pytest.mark.parametrize("alpha", ALPHAS)
def test_a_tiny_entropy_keeps_its_digits(alpha):
    value = pc.NoisyPeriodic(10_000).renyi_entropy(2, alpha)
    assert value == pytest.approx(mpmath_renyi(10_000, 1, 2, alpha), rel=1e-10, abs=0)


@given(st.integers(2, 30), st.integers(2, 2000), st.data())
def test_entropy_falls_with_alpha_from_the_log_of_the_count(p, L, data):
    process = pc.NoisyPeriodic(p, data.draw(st.integers(0, p)))
    values = [process.renyi_entropy(L, alpha) for alpha in [*ALPHAS[:-1], 1e308, math.inf]]
    assert values[0] == pytest.approx(math.log(process.n_allowed(L)), rel=1e-12)
    assert (np.diff(values) <= 1e-12 * values[0]).all()
    assert sum(N * P for N, P in process.groups(L)) == 1


def test_count_is_exact_at_a_million():
    count = pc.NoisyPeriodic(30, noiseless=29).n_allowed(10**6)
    nu, mu = divmod(10**6, 30)
    assert count == mu * math.factorial(nu + 1) + (30 - mu) * math.factorial(nu)


@pytest.mark.parametrize(("p", "m"), [(2, 1), (3, 1), (6, 1), (5, 3), (4, 0)])
def test_class_constant_is_the_growth_rate_for_every_remainder(p, m):
    process = pc.NoisyPeriodic(p, m)
    for L in range(10**200, 10**200 + p):
        assert process.renyi_entropy(L, 0) / process.pc_class.g(L) == pytest.approx(1, abs=0.01)


def test_printed_constant_takes_the_topological_rate_past_one_at_52_and_towards_two():
    def rate(L):
        return pc.SubFactorial(1 / 3).from_renyi(pc.NoisyPeriodic(3).renyi_entropy(L, 0)) / L

    assert next(L for L in range(4, 100, 3) if rate(L) > 1) == 52
    assert rate(10**200) == pytest.approx(2, abs=0.02)


def test_no_noiseless_level_is_factorial_and_no_noisy_level_has_no_class():
    assert pc.NoisyPeriodic(3, noiseless=0).pc_class == pc.Factorial()
    assert pc.NoisyPeriodic(3, noiseless=3).n_allowed(10**30) == 3
    with pytest.raises(ValueError, match="no PC class"):
        _ = pc.NoisyPeriodic(3, noiseless=3).pc_class


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pc.NoisyPeriodic(1), "period must be between 2"),
        (lambda: pc.NoisyPeriodic(2.5), "whole number"),
        (lambda: pc.NoisyPeriodic(3, 4), "noiseless must be between 0 and 3"),
        (lambda: pc.NoisyPeriodic(3).sample(0), "n must be at least 1"),
        (lambda: pc.NoisyPeriodic(3).n_allowed(1), "L must be at least 2"),
        (lambda: pc.NoisyPeriodic(3).n_allowed(10**9), "digits"),
        (lambda: pc.NoisyPeriodic(3).groups(10**9), "digits"),
        (lambda: pc.NoisyPeriodic(3).renyi_entropy(10**400), "at most"),
        (lambda: pc.NoisyPeriodic(3).renyi_entropy(5, -1), "alpha"),
        (lambda: pc.NoisyPeriodic(3).renyi_entropy(5, math.nan), "alpha"),
        (lambda: pc.NoisyPeriodic(3).exact_distribution(17), "200,000 patterns"),
        (lambda: pc.NoisyPeriodic(3).exact_distribution(10**9), "200,000 patterns"),
        (lambda: symbolic.periodic_constant(3, 3), "mu must be between 0 and 2"),
        (lambda: symbolic.periodic_log_allowed(3, 1, 0), "nu must be at least 1"),
        (lambda: symbolic.periodic_renyi(alpha=math.inf), "finite"),
    ],
)
def test_bad_arguments_name_their_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_derived_constant_is_free_of_mu_and_is_that_of_the_class():
    assert {symbol.name for symbol in symbolic.periodic_constant().free_symbols} == {"p"}
    for p in range(2, 7):
        assert float(symbolic.periodic_constant(p, 1)) == pc.NoisyPeriodic(p).pc_class.c


@pytest.mark.parametrize(("p", "mu", "nu"), [(2, 0, 1), (2, 1, 3), (3, 1, 4), (6, 4, 2), (5, 0, 9)])
def test_derived_count_and_entropy_match_the_numerical_code(p, mu, nu):
    process, L = pc.NoisyPeriodic(p), nu * p + mu
    assert sp.simplify(sp.exp(symbolic.periodic_log_allowed(p, mu, nu))) == process.n_allowed(L)
    for alpha in (0, sp.Rational(1, 2), 1, 1.0, 1.5, 500):
        derived = float(symbolic.periodic_renyi(p, mu, nu, alpha))
        assert derived == pytest.approx(process.renyi_entropy(L, float(alpha)), rel=1e-12)
