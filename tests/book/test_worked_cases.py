"""The cases that Chapters 2.1 to 4.1 work by hand, where no cell prints the result."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest

import permcx as pc


def test_tent_map_rises_twice_from_the_first_third():
    y = np.arange(1, 3000, 2) / 3000
    f = pc.TentMap()
    assert np.array_equal((y < f(y)) & (f(y) < f(f(y))), y < 1 / 3)


@pytest.mark.parametrize("L", range(2, 8))
def test_doubling_map_has_one_bin_for_each_piece_and_each_crossing(L):
    bins = list(pc.ShiftMap(2).partition(L).values())
    assert all(len(intervals) == 1 for intervals in bins)
    # Lines i and j cross where (2^j - 2^i) x is a whole number.
    crossings = {
        Fraction(k, 2**j - 2**i)
        for i, j in itertools.combinations(range(L), 2)
        for k in range(2**j - 2**i)
    }
    pieces = {Fraction(k, 2 ** (L - 1)) for k in range(2 ** (L - 1))}
    assert {low for [(low, _)] in bins} == pieces | crossings


def test_two_steps_from_the_strip_of_0231_end_below_the_start():
    x = np.linspace(1 / 2, 3 / 4, 1000, endpoint=False)
    f = pc.LogisticMap()
    assert np.all(f(f(x)) < x)


def test_noise_of_a_hundredth_makes_the_logistic_map_fall_twice():
    orbit = pc.LogisticMap(x0=0.751).sample(3)
    seen = orbit + np.array([0.005, 0, -0.01])
    assert orbit.round(3).tolist() == [0.751, 0.748, 0.754]
    assert seen.round(3).tolist() == [0.756, 0.748, 0.744]


@pytest.mark.parametrize("k", [2, 3, 4])
def test_an_instrument_with_k_readings_shows_every_pattern_only_up_to_length_k(k):
    for L in range(2, k + 3):
        windows = list(itertools.product(range(k), repeat=L))
        shown = np.unique(np.argsort(windows, kind="stable"), axis=0)
        assert (len(shown) == math.factorial(L)) == (k >= L)


def test_tsallis_entropies_of_one_and_of_two_fair_coins():
    assert pc.tsallis_entropy([1 / 2] * 2, 2) == pytest.approx(1 / 2)
    assert pc.tsallis_entropy([1 / 4] * 4, 2) == pytest.approx(3 / 4)
