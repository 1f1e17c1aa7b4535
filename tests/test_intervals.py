"""The block jackknife, against its definition and against exact distributions."""

import math
import warnings
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import permcx as pc

quietly = pytest.mark.filterwarnings("ignore::permcx.UndersamplingWarning")
CLASSES = [pc.Exponential(0.7), pc.Factorial(), pc.SubFactorial(0.5), pc.IteratedLog(2)]


def trials(process, L, alpha, n):
    """Return the true entropy, and intervals from n series of 1,000 points."""
    rng = np.random.default_rng(0)
    truth = pc.renyi_entropy(process.exact_distribution(L), alpha)
    return truth, [pc.entropy_interval(process.sample(1000, rng), L, alpha=alpha) for _ in range(n)]


def hits(truth, intervals):
    return sum(i.low - 1e-12 <= truth <= i.high + 1e-12 for i in intervals)


def test_the_interval_is_that_of_the_pseudo_values():
    x = pc.FractionalBrownianMotion(0.7).sample(602, rng=0)
    patterns = [tuple(np.argsort(x[t : t + 3])) for t in range(600)]

    def entropy(kept):
        return stats.entropy(list(Counter(kept).values()))

    pseudo = [
        6 * entropy(patterns) - 5 * entropy(patterns[:t] + patterns[t + 100 :])
        for t in range(0, 600, 100)
    ]
    expected = stats.ttest_1samp(pseudo, 0).confidence_interval(0.9)
    result = pc.entropy_interval(x, 3, level=0.9, n_blocks=6)
    assert (result.low, result.high) == pytest.approx(expected)
    assert (result.estimate, result.plug_in) == pytest.approx((np.mean(pseudo), entropy(patterns)))


@pytest.mark.parametrize(
    ("process", "L", "alpha"),
    [
        (pc.LogisticMap(), 4, 1),
        (pc.LogisticMap(), 4, 2),
        (pc.FractionalBrownianMotion(0.4), 4, 1),
        (pc.FractionalBrownianMotion(0.6), 4, 0.5),
    ],
    ids=str,
)
def test_nineteen_intervals_in_twenty_hold_the_truth(process, L, alpha):
    assert stats.binomtest(hits(*trials(process, L, alpha, 300)), 300, 0.95).pvalue > 0.001


def test_white_noise_is_covered_more_often_than_stated():
    assert hits(*trials(pc.WhiteNoise(), 4, 1, 200)) >= 198


@quietly
@pytest.mark.parametrize(
    ("process", "L", "alpha"),
    [
        (pc.FractionalBrownianMotion(0.95), 4, 1),
        (pc.WhiteNoise(), 7, 1),
        (pc.LogisticMap(), 8, 0),
        (pc.WhiteNoise(), 4, math.inf),
    ],
    ids=["long memory", "undersampled", "alpha 0", "alpha infinite"],
)
def test_the_documented_failures_are_real(process, L, alpha):
    assert hits(*trials(process, L, alpha, 150)) < 0.88 * 150


def test_the_correction_removes_most_of_the_bias():
    truth, intervals = trials(pc.LogisticMap(), 6, 1, 200)
    before = np.mean([i.plug_in for i in intervals]) - truth
    after = np.mean([i.estimate for i in intervals]) - truth
    assert before < -0.02
    assert abs(after) < abs(before) / 3


@quietly
@given(
    st.lists(st.integers(0, 5), min_size=12, max_size=60),
    st.integers(2, 4),
    st.sampled_from([0, 0.5, 1, 2, 500, math.inf]),
)
def test_the_interval_is_ordered_and_possible(x, L, alpha):
    result = pc.entropy_interval(x, L, alpha=alpha)
    assert 0 <= result.low <= result.estimate <= result.high <= math.log(math.factorial(L))
    assert alpha > 0 or result.low >= result.plug_in


@pytest.mark.parametrize("pc_class", [*CLASSES, pc.CustomClass(lambda t: t**1.5)], ids=repr)
def test_the_interval_of_z_is_the_image_of_that_of_renyi(pc_class):
    x = pc.LogisticMap().sample(500, rng=0)
    r, z = (pc.entropy_interval(x, 4, alpha=2, pc_class=c) for c in (None, pc_class))
    assert z.plug_in == pytest.approx(pc.z_entropy(x, 4, pc_class, alpha=2))
    origin = pc_class.inverse(0)
    assert pc_class.g(np.array([z.low, z.high]) + origin) == pytest.approx([r.low, r.high])


def test_no_pattern_is_made_at_a_cut_or_across_a_gap():
    x = np.ma.array(np.int64(2**60) + np.arange(400) % 100, mask=np.arange(400) % 100 == 0)
    result = pc.entropy_interval(x, 4, nan_policy="omit")
    assert (result.low, result.estimate, result.high) == (0, 0, 0)


def test_options_reach_the_count():
    x = np.random.default_rng(0).integers(5, size=500)
    options = {"delay": 3, "ties": "random", "rng": 1}
    expected = pc.permutation_entropy(x, 3, **options)
    assert pc.entropy_interval(x, 3, **options).plug_in == pytest.approx(expected)


def test_undersampling_is_reported_once():
    with warnings.catch_warnings(record=True, action="always") as caught:
        pc.entropy_interval(pc.WhiteNoise().sample(300, rng=0), 6)
    assert [w.category for w in caught] == [pc.UndersamplingWarning]


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (range(6), {}, "too short for an interval"),
        (range(99), {"n_blocks": 50}, "smaller n_blocks"),
        (range(99), {"n_blocks": 1}, "n_blocks"),
        (range(99), {"level": 95}, "level"),
        (range(99), {"alpha": -1}, "alpha"),
        (range(99), {"pc_class": pc.Factorial}, "instance"),
        ([*range(99), np.nan], {}, "NaN"),
    ],
)
def test_bad_input_is_refused_by_name(x, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        pc.entropy_interval(x, 3, **options)
