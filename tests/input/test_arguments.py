"""Arguments that Python would quietly take in a sense that the caller did not mean."""

from io import BytesIO

import numpy as np
import pytest

import permcx as pc
from permcx import experiments

X = pc.WhiteNoise().sample(500, rng=0)
COUNTS = {3: 5, 4: 12, 5: 31}
D = pc.pattern_distribution(X, 3)


@pytest.mark.parametrize(
    "call",
    [
        lambda: pc.estimate_c([3, 4, 5], COUNTS),
        lambda: pc.estimate_c([3, 4, 5], {5, 12, 31}),
        lambda: pc.extrapolate_rate({3, 5, 40}, [1, 2, 3]),
        lambda: pc.extrapolate_rate([3, 4, 5], COUNTS),
        lambda: pc.entropy_rates(X, {2, 3}),
        lambda: pc.entropy_by_delay(X, 3, {1, 8}),
        lambda: pc.PatternDistribution.from_probabilities([(0, 1), (1, 0)], {0: 1, 1: 0}),
        lambda: pc.PatternDistribution.from_probabilities({(0, 1), (1, 0)}, [0.25, 0.75]),
        lambda: pc.Factorial().from_renyi(D),
    ],
)
def test_a_mapping_or_a_set_does_not_pass_for_a_sequence(call):
    with pytest.raises(TypeError, match=r"keys and values|no order"):
        call()


def test_the_views_of_a_dictionary_are_sequences():
    assert pc.estimate_c(COUNTS.keys(), COUNTS.values()) == pc.estimate_c([3, 4, 5], [5, 12, 31])


@pytest.mark.parametrize(
    "call",
    [
        lambda flag: pc.permutation_entropy(X, 3, normalize=flag),
        lambda flag: pc.extrapolate_rate([3, 4], [1, 2], log_term=flag),
        lambda flag: pc.estimate_c(range(2, 6), [2, 6, 24, 120], growth="t ln t", log_term=flag),
        lambda flag: pc.fit_decay([3, 4, 5], [5, 2.5, 1.25], 3, stretched=flag),
        lambda flag: pc.read_series(BytesIO(b"1\n2\n"), pad_rows=flag),
    ],
)
def test_a_word_does_not_pass_for_a_flag(call):
    call(np.False_)
    with pytest.raises(TypeError, match="True or False"):
        call("no")


@pytest.mark.parametrize("call", [pc.Factorial().topological, lambda h: pc.complexity_bounds(h, 3)])
def test_a_mask_is_not_dropped(call):
    with pytest.raises(ValueError, match="masked"):
        call(np.ma.array([1, 1], mask=[0, 1]))


@pytest.mark.parametrize(
    "call",
    [
        lambda lengths: pc.entropy_rates(X, lengths),
        lambda lengths: experiments.figure1(lengths=lengths),
        lambda lengths: experiments.table1(lengths=lengths),
    ],
)
def test_an_endless_range_of_lengths_is_refused_at_the_first_too_long(call):
    with pytest.raises(ValueError, match="between 2 and 100, got 101"):
        call(range(4, 10**12))


def test_a_distribution_in_place_of_a_series_is_sent_to_the_right_function():
    with pytest.raises(TypeError, match="renyi_entropy"):
        pc.permutation_entropy(D, 3)
