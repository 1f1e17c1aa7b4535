"""The Laplace walk, against counting and against sums over all its patterns."""

import math
from itertools import pairwise

import numpy as np
import pytest

import permcx as pc

WALK = pc.LaplaceWalk()


@pytest.mark.parametrize("L", range(2, 8))
def test_the_probabilities_sum_to_one_and_give_the_closed_form_of_the_entropy(L):
    exact = WALK.exact_distribution(L)
    assert len(exact.fractions) == math.factorial(L)
    assert sum(exact.fractions.values()) == 1
    assert WALK.permutation_entropy(L) == pytest.approx(pc.shannon_entropy(exact), rel=1e-12)
    patterns, probabilities = zip(*exact.fractions.items(), strict=True)
    assert np.exp(WALK.log_probability(patterns)) == pytest.approx(np.array(probabilities, float))


def test_the_probabilities_are_the_frequencies_in_a_long_walk():
    counted = pc.pattern_distribution(WALK.sample(1_000_000, rng=0), 5)
    for pattern, p in WALK.exact_distribution(5).fractions.items():
        assert counted[pattern] == pytest.approx(p, abs=6 * math.sqrt(p / 1e6))


def test_a_long_pattern_agrees_with_a_plain_count_of_crossings():
    x = WALK.sample(200, rng=0)
    middles = [(a + b) / 2 for a, b in pairwise(sorted(x))]
    crossings = [sum(min(step) < y < max(step) for step in pairwise(x)) for y in middles]
    expected = -sum(math.log(2 * k) for k in crossings)
    assert WALK.log_probability(np.argsort(x).astype(np.uint8)) == pytest.approx(expected)


def test_the_entropy_of_long_patterns_is_the_mean_of_minus_their_log_probability():
    windows = WALK.sample(1_000_000, rng=0).reshape(-1, 500)
    surprise = -WALK.log_probability(np.argsort(windows))
    error = surprise.std() / math.sqrt(len(surprise))
    assert WALK.permutation_entropy(500) == pytest.approx(surprise.mean(), abs=4 * error)


@pytest.mark.parametrize("L", [10**5, 10**9])
def test_the_entropy_per_point_approaches_its_asymptote(L):
    expected = (math.log(L) + 1 - np.euler_gamma) / 2
    assert WALK.permutation_entropy(L) / L == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("pattern", [3, [0], [0, 0, 1], [1, 2, 3], [0.5, 0.1], [[0, 1], [1, 1]]])
def test_what_is_not_a_pattern_is_refused(pattern):
    with pytest.raises((TypeError, ValueError), match=r"^pattern must"):
        WALK.log_probability(pattern)


def test_too_many_patterns_to_list_points_to_the_log_probability():
    with pytest.raises(ValueError, match="log_probability"):
        WALK.exact_distribution(10)
