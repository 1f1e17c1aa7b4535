"""A distribution: reading it, pooling it, showing it, and being unable to change it."""

import copy
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest

import permcx as pc

from_probabilities = pc.PatternDistribution.from_probabilities


@pytest.fixture
def d():
    return pc.pattern_distribution([4, 7, 9, 10, 6, 11, 3], 3)


def test_the_example_of_bandt_and_pompe_has_three_visible_patterns(d):
    assert dict(d) == {(0, 1, 2): 0.4, (1, 0, 2): 0.2, (2, 0, 1): 0.4}
    assert d.probabilities.tolist() == [0.4, 0.2, 0.4]
    assert d.fractions[1, 0, 2] == Fraction(1, 5)
    assert (d.L, d.n_visible, d.n_missing, d.n_windows) == (3, 3, 3, 5)
    assert d.missing_patterns() == [(0, 2, 1), (1, 2, 0), (2, 1, 0)]
    assert [d[r] for r in d.missing_patterns()] == [0, 0, 0]
    assert (0, 1, 2) in d
    for other in [(2, 1, 0), "a", None, 3, (), (0, 1), (0, 0, 1), ((0, 1), 2)]:
        assert other not in d


@pytest.mark.parametrize("L", [20, 21, 100])
def test_missing_patterns_of_any_length_are_counted_but_not_listed(L):
    d = pc.pattern_distribution(np.arange(200), L)
    assert d.n_missing == math.factorial(L) - 1
    assert (d[range(L)], d[range(L)[::-1]]) == (1, 0)
    with pytest.raises(ValueError, match="limit is L = 9"):
        d.missing_patterns()


@pytest.mark.parametrize(
    ("key", "error"),
    [
        ((1, 2, 3), ValueError),
        ((0, 0, 1), ValueError),
        ((0, 1, -1), ValueError),
        ((0, 1), ValueError),
        ((0.5, 1, 2), TypeError),
        ("012", TypeError),
        (0, TypeError),
    ],
)
def test_what_is_not_a_pattern_has_no_probability(d, key, error):
    with pytest.raises(error, match="pattern"):
        d[key]


@pytest.mark.parametrize("L", [3, 9, 25])
def test_pooling_equals_counting_both_series_with_a_gap_between(L):
    a, b = np.random.default_rng(0).integers(0, 20, (2, 300))
    pooled = pc.pattern_distribution(a, L) + pc.pattern_distribution(b, L)
    expected = pc.pattern_distribution([*a, np.nan, *b], L, nan_policy="omit")
    assert pooled == expected
    assert (pooled.n_windows, pooled.n_tied) == (expected.n_windows, expected.n_tied)


def test_only_counts_of_one_length_can_be_pooled(d):
    with pytest.raises(ValueError, match="L = 3 and L = 2"):
        d + pc.pattern_distribution([1, 2], 2)
    with pytest.raises(ValueError, match="counted from data"):
        d + from_probabilities([(0, 1, 2)], [1.0])
    with pytest.raises(TypeError):
        d + 1


def test_neither_a_distribution_nor_its_copy_can_be_changed(d):
    assert len(d.patterns) == 3
    for each in (d, copy.deepcopy(d), pickle.loads(pickle.dumps(d))):
        assert each == d
        for name in ("patterns", "probabilities", "counts"):
            with pytest.raises(ValueError, match="read-only"):
                getattr(each, name)[0] = 0
        for name in ("L", "counts", "n_visible"):
            with pytest.raises(AttributeError):
                setattr(each, name, 4)
        with pytest.raises(TypeError):
            each[0, 1, 2] = 1


def test_known_probabilities_are_merged_sorted_and_copied():
    p = np.array([0.25, 0.5, 0, 0.25])
    d = from_probabilities([(2, 0, 1), (1, 2, 0), (0, 1, 2), (2, 0, 1)], p)
    p[:] = 0
    assert list(d.items()) == [((1, 2, 0), 0.5), ((2, 0, 1), 0.5)]
    assert not d.is_counted
    for name in ("counts", "n_windows", "n_tied", "n_skipped", "fractions"):
        assert not hasattr(d, name)


def test_fractions_stay_exact():
    tiny = Fraction(1, 3**50)
    d = from_probabilities([(1, 0), (0, 1)], [tiny, 1 - tiny])
    assert d.fractions == {(0, 1): 1 - tiny, (1, 0): tiny}
    assert d[1, 0] == float(tiny)


@pytest.mark.parametrize(
    ("patterns", "p", "message"),
    [
        ([(0, 1), (1, 0)], [0.5, 0.6], "sum to 1.1"),
        ([(0, 1), (1, 0)], [1.5, -0.5], "negative"),
        ([(0, 1), (1, 0)], [1, Fraction(1, 10**20)], "must sum to 1"),
        ([(0, 1), (1, 0)], [1.0], "2 patterns but 1"),
        ([(0, 1), (1, 1)], [0.5, 0.5], "permutation"),
        ([(0, 1), (0, 1, 2)], [0.5, 0.5], "same length"),
    ],
)
def test_a_table_that_is_no_distribution_is_refused(patterns, p, message):
    with pytest.raises(ValueError, match=message):
        from_probabilities(patterns, p)


def test_a_notebook_shows_a_row_for_each_pattern(d):
    html = d._repr_html_()
    assert html.count("<tr>") == 4
    assert "<td>(1, 0, 2)</td><td>1</td><td>0.2</td>" in html


def test_a_large_distribution_shows_only_its_most_probable_patterns():
    d = pc.pattern_distribution(np.random.default_rng(0).normal(size=5000).cumsum(), 6)
    lines = repr(d).splitlines()
    assert len(lines) == 13
    assert lines[2].split()[-2] == str(d.counts.max())
    assert lines[-1].startswith(f"and {d.n_visible - 10} more")
