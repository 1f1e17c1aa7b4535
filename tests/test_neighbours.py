"""The plane, its bounds, networks and weighted entropy, against ordpy and by hand."""

import itertools
import math

import numpy as np
import ordpy
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import permcx as pc

pytestmark = pytest.mark.filterwarnings("ignore::permcx.UndersamplingWarning")
SERIES = {
    "sunspots": pc.datasets.sunspots().values,
    "logistic": pc.LogisticMap().sample(500, rng=0),
    "tied": np.random.default_rng(0).integers(4, size=500),
}


@pytest.mark.parametrize("name", SERIES)
@pytest.mark.parametrize(("L", "delay"), [(2, 1), (3, 1), (4, 3), (6, 1)])
class TestAgainstOrdpy:
    def test_the_place_in_the_plane_agrees(self, name, L, delay):
        x = SERIES[name]
        ours = pc.complexity_entropy(pc.pattern_distribution(x, L, delay=delay))
        assert ours == pytest.approx(ordpy.complexity_entropy(x, L, taux=delay))

    def test_the_network_agrees(self, name, L, delay):
        x = SERIES[name]
        _, links, counts = ordpy.ordinal_network(x, L, taux=delay, normalized=False)
        network = pc.ordinal_network(x, L, delay=delay)
        names = np.array(["|".join(map(str, r)) for r in network.nodes])
        assert names[network.edges].tolist() == links.tolist()
        assert network.counts.tolist() == counts.tolist()

    def test_the_node_entropy_agrees_when_the_walk_is_closed(self, name, L, delay):
        x = np.r_[SERIES[name], SERIES[name][: (L - 1) * delay + 1]]
        expected = ordpy.global_node_entropy(x, L, taux=delay)
        assert pc.ordinal_network(x, L, delay=delay).entropy() == pytest.approx(expected)

    def test_the_weighted_entropy_agrees(self, name, L, delay):
        x = SERIES[name]
        expected = ordpy.weighted_permutation_entropy(x, L, taux=delay, normalized=False)
        assert pc.weighted_permutation_entropy(x, L, delay=delay) == pytest.approx(expected)


@pytest.mark.parametrize("L", [3, 4, 5])
def test_the_bounds_agree_with_ordpy(L):
    h, lower = ordpy.minimum_complexity_entropy(L).T
    assert pc.complexity_bounds(h.clip(0, 1), L)[0] == pytest.approx(lower, abs=1e-9)
    h, upper = ordpy.maximum_complexity_entropy(L, m=4).T
    assert pc.complexity_bounds(h.clip(0, 1), L)[1] == pytest.approx(upper, abs=1e-9)


@given(st.lists(st.integers(0, 30), min_size=6, max_size=6).filter(any), st.integers(1, 4))
def test_every_distribution_lies_between_the_bounds(counts, power):
    p = np.array(counts) ** power
    d = pc.PatternDistribution.from_probabilities(itertools.permutations(range(3)), p / p.sum())
    h, c = pc.complexity_entropy(d)
    lower, upper = pc.complexity_bounds(h, 3)
    assert lower - 1e-9 <= c <= upper + 1e-9


def test_order_and_white_noise_have_no_complexity():
    assert pc.complexity_entropy(pc.pattern_distribution(range(9), 4)) == (0, 0)
    assert pc.complexity_entropy(pc.WhiteNoise().exact_distribution(4)) == pytest.approx((1, 0))


@pytest.mark.parametrize("L", [20, 100])
def test_long_patterns_need_no_table_of_all_patterns(L):
    x = pc.WhiteNoise().sample(L + 199, rng=0)
    h = math.log(200) / math.lgamma(L + 1)
    assert pc.complexity_entropy(pc.pattern_distribution(x, L)) == pytest.approx((h, h))
    assert pc.complexity_bounds(h, L)[1] == pytest.approx(h)
    assert np.array(pc.complexity_bounds([0, 1], L)) == pytest.approx(0, abs=1e-9)
    assert len(pc.ordinal_network(x, L).edges) == 199
    assert pc.weighted_permutation_entropy(x, L) == pytest.approx(math.log(200), abs=0.05)


def test_white_noise_has_the_network_found_by_listing_longer_patterns():
    pairs = {
        (*np.argsort(window[:3]), *np.argsort(window[1:]))
        for window in itertools.permutations(range(4))
    }
    network = pc.ordinal_network(pc.WhiteNoise().sample(20_000, rng=0), 3)
    assert set(map(tuple, network.nodes[network.edges].reshape(-1, 6))) == pairs


def test_no_edge_crosses_a_gap():
    network = pc.ordinal_network([1, 2, 3, np.nan, 3, 2, 1], 2, nan_policy="omit")
    assert network.edges.tolist() == [[0, 0], [1, 1]]


def test_flat_windows_have_no_weight():
    x = [1, 1, 1, 0, 2, 1]
    assert pc.weighted_permutation_entropy(x, 3) == pytest.approx(1.0042, abs=5e-5)
    assert pc.weighted_permutation_entropy(x, 3, alpha=0) == pytest.approx(math.log(3))


@pytest.mark.parametrize("x", [[0.1] * 9, [0] * 9, [True] * 9, [1, 1, 1, np.nan, 2, 2, 2]])
def test_a_series_of_flat_windows_has_weighted_entropy_zero(x):
    assert repr(pc.weighted_permutation_entropy(x, 3, nan_policy="omit")) == "0.0"


@pytest.mark.parametrize(
    "change",
    [
        lambda x: x + 2**60,
        lambda x: x - 2.0**52,
        lambda x: x * 5e-324,
        lambda x: x * 1e-200,
        lambda x: (x - 1.5) * 1e308,
        lambda x: (x * 80 - 120).astype(np.int8),
        lambda x: x.astype(np.float32),
        lambda x: [int(v) + 10**400 for v in x],
        lambda x: np.ma.array(np.r_[x, 0] + 2**60, mask=[*(x < 0), True]),
    ],
)
def test_weighted_entropy_is_blind_to_offset_scale_and_type(change):
    x = SERIES["tied"]
    expected = ordpy.weighted_permutation_entropy(x, 4, normalized=False)
    got = pc.weighted_permutation_entropy(change(x), 4, nan_policy="omit")
    assert got == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("wild", [-1e300, 1e300, np.inf])
def test_a_wild_value_in_a_skipped_window_has_no_effect(wild):
    x = SERIES["logistic"] - 2
    got = pc.weighted_permutation_entropy([wild, np.nan, *x], 3, nan_policy="omit")
    assert got == pytest.approx(ordpy.weighted_permutation_entropy(x, 3, normalized=False))


def test_weighted_entropy_gives_one_value_for_each_series():
    table = pd.DataFrame({name: SERIES[name][:300] for name in SERIES})
    expected = [ordpy.weighted_permutation_entropy(table[c], 3, normalized=False) for c in table]
    by_column = pc.weighted_permutation_entropy(table, 3)
    assert by_column.index.tolist() == list(SERIES)
    assert by_column.tolist() == pytest.approx(expected)
    assert pc.weighted_permutation_entropy(table.to_numpy().T, 3, axis=1) == pytest.approx(expected)


@pytest.mark.parametrize(
    "call",
    [
        lambda x: pc.complexity_entropy(pc.pattern_distribution(x, 6)),
        lambda x: pc.ordinal_network(x, 6).entropy(),
        lambda x: pc.weighted_permutation_entropy(x, 6),
        lambda x: pc.weighted_permutation_entropy([x, x], 6, axis=1),
    ],
)
def test_undersampling_is_reported_once(call):
    with pytest.warns(pc.UndersamplingWarning) as caught:
        call(SERIES["tied"])
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pc.complexity_entropy([1, 2, 3]), "pattern_distribution"),
        (lambda: pc.complexity_bounds(1.5, 3), r"\[0, 1\]"),
        (lambda: pc.complexity_bounds([np.nan], 3), "must be finite"),
        (lambda: pc.ordinal_network([1, 2, 3], 3), "no transition"),
        (lambda: pc.weighted_permutation_entropy([1, 2, np.inf], 2), "infinite at index 2"),
        (lambda: pc.weighted_permutation_entropy([1, 2, np.nan], 2), "NaN"),
        (lambda: pc.weighted_permutation_entropy(np.ones((5, 5)), 2), "pass axis"),
        (lambda: pc.weighted_permutation_entropy(pd.DataFrame({"a": [1, np.inf]}), 2), "'a' is"),
    ],
)
def test_bad_input_is_refused_by_name(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_weights_that_underflow_are_refused_where_they_matter():
    x = SERIES["logistic"]
    assert pc.weighted_permutation_entropy([*x, 1e300], 3) == 0
    with pytest.raises(ValueError, match="index 500"):
        pc.weighted_permutation_entropy([*x, 1e300], 3, alpha=0)
    with pytest.raises(ValueError, match="orders of magnitude"):
        pc.weighted_permutation_entropy([*x, math.nan, *[1e300] * 3], 3, nan_policy="omit")


def test_the_node_entropy_of_an_open_walk_weights_nodes_by_the_steps_that_leave():
    # The walk is up, up, up, down. Of three steps from "up", two stay; "down" is never left.
    network = pc.ordinal_network([1, 2, 3, 4, 0], 2)
    assert network.counts.tolist() == [2, 1]
    assert network.entropy() == pytest.approx(math.log(3) - 2 / 3 * math.log(2))


@pytest.mark.parametrize("name", SERIES)
def test_the_weighted_distribution_shares_out_the_variance_and_serves_every_entropy(name):
    x = SERIES[name]
    windows = np.lib.stride_tricks.sliding_window_view(x, 3)
    orders, variances = np.argsort(windows, kind="stable"), windows.var(axis=1)
    patterns = list(itertools.permutations(range(3)))
    p = np.array([variances[(orders == r).all(axis=1)].sum() for r in patterns]) / variances.sum()
    d = pc.weighted_distribution(x, 3)
    assert [d[r] for r in patterns] == pytest.approx(p)
    assert pc.renyi_entropy(d, 2) == pytest.approx(pc.weighted_permutation_entropy(x, 3, alpha=2))
    assert pc.tsallis_entropy(d, 2) == pytest.approx(1 - p @ p)
    assert pc.Factorial().entropy(d) == pytest.approx(pc.Factorial().entropy(p))
    assert pc.complexity_entropy(d) == pytest.approx(ordpy.complexity_entropy(p, 3, probs=True))


def test_a_weighted_distribution_has_no_counts_and_no_pattern_without_weight():
    d = pc.weighted_distribution([5, 5, 5, 4, 3], 3)
    assert set(d) == {(2, 0, 1), (2, 1, 0)}
    assert dict(pc.weighted_distribution(np.ones(9), 3, ties="random")) == {(0, 1, 2): 1}
    with pytest.raises(AttributeError, match="is weighted"):
        _ = d.counts
    with pytest.raises(ValueError, match="without weights"):
        d + d
