"""A function of one series gives, for several, what it would give for each in turn."""

import numpy as np
import pandas as pd
import pytest

import permcx as pc

X = np.random.default_rng(0).random((2, 200, 3))  # Time runs along the middle.

# How to call each function, and which numbers of its result to compare.
TOOLS = {
    "ordinal_patterns": ((3,), np.asarray),
    "pattern_distribution": ((3,), lambda d: d.counts),
    "visible_counts": ((4,), np.asarray),
    "complexity_function": ((4,), np.asarray),
    "entropy_interval": ((3,), lambda r: r.low),
    "rolling_entropy": ((3, 150), lambda r: r.entropy),
    "entropy_by_delay": ((3, [1, 2]), np.asarray),
    "ordinal_network": ((3,), lambda r: r.counts),
    "surrogate": ((), np.sort),
    "surrogate_test": ((lambda y: y[0],), lambda r: r.statistic),
}
STACKED = ["visible_counts", "complexity_function", "entropy_by_delay"]


def call(name, x, **options):
    if name == "surrogate_test":
        options["n_surrogates"] = 1
    return getattr(pc, name)(x, *TOOLS[name][0], **options)


def assert_same(name, result, series):
    numbers = TOOLS[name][1]
    assert np.array_equal(numbers(result), numbers(call(name, series)))


@pytest.mark.parametrize("name", TOOLS)
def test_an_array_needs_an_axis_and_gives_a_result_for_each_series(name):
    with pytest.raises(ValueError, match="pass axis"):
        call(name, X)
    results = call(name, X, axis=1)
    assert results.shape[:2] == (2, 3)
    assert (results.dtype == object) == (name not in STACKED)
    for i, j in np.ndindex(2, 3):
        assert_same(name, results[i, j], X[i, :, j])


@pytest.mark.parametrize("name", TOOLS)
def test_a_data_frame_gives_a_result_for_each_column(name):
    frame = pd.DataFrame({"b": X[0, :, 0], "a": (1000 * X[0, :, 1]).astype(int)})
    results = call(name, frame)
    for i, label in enumerate(frame):
        assert_same(name, results[i if name in STACKED else label], frame[label])


@pytest.mark.parametrize("name", TOOLS)
def test_an_error_names_the_series(name):
    frame = pd.DataFrame({"whole": X[0, :, 0], "holed": X[0, :, 1]})
    frame.loc[7, "holed"] = np.nan
    with pytest.raises(ValueError, match=r"(?s)index 7.*column 'holed'"):
        call(name, frame)


def test_there_is_one_warning_and_it_names_the_worst_series():
    x = np.stack([np.arange(200.0), X[0, :, 0].cumsum() % 2, X[0, :, 1]])
    with pytest.warns(pc.UndersamplingWarning, match=r"2 of 3 series, at worst in x\[2, :\]") as w:
        pc.entropy_interval(x, 6, axis=1)
    assert [warning.filename for warning in w] == [__file__]


def test_a_seed_gives_each_series_its_own_draws_and_the_same_ones_again():
    first, again = (pc.surrogate([X[0, :, 0]] * 2, axis=1, rng=0) for _ in range(2))
    assert not np.array_equal(*first)
    assert np.array_equal(np.stack(first), np.stack(again))


def test_delays_from_a_generator_serve_every_series():
    result = pc.entropy_by_delay(X[0], 3, (k for k in (1, 2)), axis=0)
    assert np.array_equal(result, pc.entropy_by_delay(X[0], 3, [1, 2], axis=0))
