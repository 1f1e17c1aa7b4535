"""The fit of the decay of missing patterns, against closed forms and the scatter over seeds."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import curve_fit

from permcx import LogisticMap, fit_decay, visible_counts


def law(T, L, rate, beta=1.0):
    """Eq. (63), with C from the condition that one pattern is visible at T = L."""
    C = (math.factorial(L) - 1) * math.exp(rate * L**beta)
    return C * np.exp(-rate * np.asarray(T, float) ** beta)


def coupons(L, T, realizations, rng):
    """Missing counts when every window draws a pattern independently and uniformly."""
    n = math.factorial(L)
    first_seen = np.cumsum(rng.geometric(np.arange(n, 0, -1) / n, (realizations, n)), axis=1)
    return n - np.array([np.searchsorted(row, T - L + 1, side="right") for row in first_seen])


@given(st.integers(3, 10), st.floats(1e-4, 0.5), st.floats(0.2, 30))
def test_an_exact_exponential_gives_back_its_rate(L, rate, decay_times):
    T = L + np.linspace(0, decay_times / rate, 80)
    fit = fit_decay(T, np.minimum(law(T, L, rate), math.factorial(L) - 1), L)
    assert fit.rate == pytest.approx(rate, rel=1e-7)
    assert fit.beta == 1


@given(st.integers(3, 8), st.floats(1e-3, 0.05), st.floats(0.4, 1.2))
def test_an_exact_stretched_exponential_gives_back_both_parameters(L, rate, beta):
    T = L + np.linspace(0, (4 / rate) ** (1 / beta), 200)[1:]
    fit = fit_decay(T, law(T, L, rate, beta), L, stretched=True)
    assert (fit.rate, fit.beta) == pytest.approx((rate, beta), rel=1e-6)
    np.testing.assert_allclose(fit.predict(T), law(T, L, rate, beta), rtol=1e-5)


@pytest.mark.parametrize("stretched", [False, True])
def test_the_fit_minimizes_squared_gaps_in_the_counts_as_curve_fit_does(stretched):
    T = np.arange(5, 1500)
    M = 119 * (0.5 * np.exp(-0.02 * (T - 5)) + 0.5 * np.exp(-0.003 * (T - 5)))
    best, _ = curve_fit(lambda t, *p: law(t, 5, *p), T, M, [0.01, 1][: 1 + stretched], ftol=1e-14)
    fit = fit_decay(T, M, 5, stretched=stretched)
    assert [fit.rate, fit.beta][: 1 + stretched] == pytest.approx(best, rel=1e-5)
    assert fit.residual == pytest.approx(np.sqrt(np.mean((M - law(T, 5, *best)) ** 2)))
    assert fit.beta < 0.9 if stretched else fit.beta == 1


def test_a_decay_that_has_barely_begun_is_measured():
    T = np.arange(15, 2000, dtype=np.int64)
    fit = fit_decay(T, math.factorial(15) - (T - 14), 15)
    assert fit.rate == pytest.approx(1 / math.factorial(15), rel=1e-6)


def test_independent_uniform_patterns_decay_at_the_coupon_collectors_rate():
    T = np.arange(5, 1200)
    fit = fit_decay(T, coupons(5, T, 200, np.random.default_rng(0)), 5)
    assert abs(fit.rate + math.log(1 - 1 / 120)) < 4 * fit.rate_error
    assert fit.rate_error < 0.01 * fit.rate


@pytest.mark.parametrize("stretched", [False, True])
def test_standard_errors_match_the_scatter_over_seeds(stretched):
    # Windows overlap here, as in real use. The scatter of 100 fits is known to 7%.
    T, fits = np.arange(4, 201), []
    for seed in range(100):
        walks = np.random.default_rng(seed).normal(size=(12, 200)).cumsum(axis=1)
        missing = [24 - visible_counts(x, 4) for x in walks]
        fits.append(fit_decay(T, missing, 4, stretched=stretched))
    for name in ["rate", "beta"][: 1 + stretched]:
        scatter = np.std([getattr(fit, name) for fit in fits], ddof=1)
        claimed = np.sqrt(np.mean([getattr(fit, f"{name}_error") ** 2 for fit in fits]))
        assert claimed / scatter == pytest.approx(1, abs=0.25)


def test_the_least_squares_error_would_be_many_times_too_small():
    T = np.arange(5, 3000)
    missing = coupons(5, T, 35, np.random.default_rng(1))
    _, covariance = curve_fit(lambda t, R: law(t, 5, R), T, missing.mean(axis=0), [0.01])
    assert fit_decay(T, missing, 5).rate_error > 10 * math.sqrt(covariance[0, 0])


def test_no_error_is_claimed_where_the_scatter_is_unknown():
    T = np.arange(4, 200)
    curves = coupons(4, T, 5, np.random.default_rng(0))
    for missing in (curves[0], curves[:1], curves[:4], [curves[0]] * 20):
        fit = fit_decay(T, missing, 4, stretched=True)
        assert (fit.rate_error, fit.beta_error) == (None, None)
        assert "no standard error" in repr(fit)
    assert "±" in repr(fit_decay(T, curves, 4))


def test_no_error_is_claimed_when_one_realization_carries_the_whole_fit():
    fit = fit_decay([2, 3, 4], [[1, 1, 0]] + [[1, 0, 0]] * 5, 2)
    assert fit.rate_error is None


def test_rows_give_the_same_rate_as_their_mean_and_are_left_unchanged():
    T = np.arange(4, 200)
    curves = coupons(4, T, 8, np.random.default_rng(0)).astype(float)
    curves.flags.writeable = False
    assert fit_decay(T, curves, 4).rate == fit_decay(T, curves.mean(axis=0), 4).rate


@pytest.mark.parametrize("stretched", [False, True])
@pytest.mark.parametrize(("L", "forbidden"), [(3, 1), (4, 12), (6, 645)])
def test_forbidden_patterns_are_not_given_a_decay_rate(L, forbidden, stretched):
    missing = math.factorial(L) - visible_counts(LogisticMap().sample(20_000, rng=0), L)
    with pytest.raises(ValueError, match=f"level off at {forbidden} "):
        fit_decay(range(L, 20_001), missing, L, stretched=stretched)


@pytest.mark.parametrize(
    ("T", "missing", "message"),
    [
        ([3, 4, 5], [5, 0, 0], "no pattern is missing from T = 4"),
        ([3, 4, 5], [5, 5, 5], "do not decay"),
        ([3, 4, 5], [1, 2, 3], "not the visible ones"),
        ([3, 4], [5, 4], "too few points"),
        ([], [], "too few points"),
        ([3, 4, 5], [5, 5, 0], "too few points on the way down"),
        ([3, 4, 5], [5, 4], r"shape \(3,\) or \(realizations, 3\)"),
        ([3, 4, 5], np.ones((3, 6)), "to match T"),
        ([3, 4, 5], np.ones((0, 3)), "to match T"),
        ([3, 4, 5], [[5, 4, 3], [5, 4]], "differ in length"),
        ([3, 4, 5], [5, np.nan, 3], "missing must be finite, got nan at index 1"),
        ([3, 4, np.inf], [5, 4, 3], "T must be finite"),
        ([3, 4, 5], np.ma.array([5, 4, 3], mask=[0, 1, 0]), "masked"),
        ([3, 4, 5], [6, 4, 3], "between 0 and L! − 1 = 5, got 6"),
        ([3, 4, 5], [5, 4, -1], "got -1"),
        ([0, 1, 2], [5, 4, 3], "at least L = 3"),
        ([3, 5, 4], [5, 4, 3], "strictly increasing"),
        (5, [5, 4, 3], "must list the series lengths"),
    ],
)
def test_degenerate_counts_get_an_error_that_names_the_cause(T, missing, message):
    with pytest.raises(ValueError, match=message):
        fit_decay(T, missing, 3)


def test_other_bad_arguments_are_refused():
    with pytest.raises(ValueError, match="the fit needs 2"):
        fit_decay([3, 4, 5], [5, 2, 0], 3, stretched=True)
    with pytest.raises(ValueError, match="L must be between 2 and 18"):
        fit_decay([30, 40, 50], [5, 4, 3], 19)
    with pytest.raises(TypeError, match="real number"):
        fit_decay([3, 4, 5], ["5", "4", "3"], 3)


def test_the_error_is_the_jackknifes():
    n, T = 5, np.arange(4, 150)
    curves = coupons(4, T, n, np.random.default_rng(0))
    means = [np.delete(curves, i, axis=0).mean(axis=0) for i in range(n)]
    rates = np.array([curve_fit(lambda T, R: law(T, 4, R), T, M, [0.04])[0][0] for M in means])
    expected = math.sqrt((n - 1) / n * np.sum((rates - rates.mean()) ** 2))
    assert fit_decay(T, curves, 4).rate_error == pytest.approx(expected, rel=1e-3)
