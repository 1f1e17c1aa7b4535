"""Every route to the counts of a long series, against a stable sort of each window."""

from collections import Counter

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy.stats import entropy

import permcx as pc
from permcx._engine.counts import counts_only
from permcx._engine.windows import Windows

T = 150_000  # More than one block, and between 9!/4 and 9!.


def noise(size=T):
    return np.random.default_rng(0).standard_normal(size)


def with_a_rise(windows, L):
    """Noise in which the rising pattern occurs a given number of times in a row."""
    x = noise()
    x[1000 : 1001 + windows + L] = [1e6, *range(100, 99 + windows + L), -500]
    return x


def sorted_counts(x, L):
    orders = np.argsort(sliding_window_view(x, L), kind="stable").astype(np.uint8)
    return Counter(orders.view(f"V{L}").ravel().tolist())


SERIES = {
    "noise": lambda L: noise(),
    "chaos": lambda L: pc.LogisticMap().sample(T, rng=0),
    "walk": lambda L: noise().cumsum(),
    "constant": lambda L: np.zeros(T),
    "256 rises": lambda L: with_a_rise(256, L),  # A byte overflows to 0,
    "257 rises": lambda L: with_a_rise(257, L),  # and to 1.
}


@pytest.mark.filterwarnings("ignore::permcx.UndersamplingWarning")
@pytest.mark.parametrize("L", [4, 5, 9, 11, 20])
@pytest.mark.parametrize("name", SERIES)
def test_counts_are_those_of_a_stable_sort(name, L):
    x = SERIES[name](L)
    expected = sorted(sorted_counts(x, L).values())
    counts, lone = counts_only(x, Windows(L))
    assert [1] * lone + sorted(counts[counts > 0]) == expected
    assert sorted(pc.pattern_distribution(x, L).counts) == expected
    assert pc.permutation_entropy(x, L) == pytest.approx(entropy(expected), rel=1e-12)


@pytest.mark.parametrize("L", [4, 9, 20])
def test_a_long_series_with_one_window_left(L):
    x = np.full(T, np.nan)
    x[:L] = noise(L)
    counts, lone = counts_only(x, Windows(L, nan_policy="omit"))
    assert [1] * lone + counts[counts > 0].tolist() == [1]
