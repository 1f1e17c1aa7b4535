"""The tools beyond the paper read a series as `pattern_distribution` does."""

import copy

import numpy as np
import pandas as pd
import pytest

import permcx as pc

X = np.random.default_rng(0).integers(100, size=300)


def share_rising(y):
    return pc.pattern_distribution(y, 2, nan_policy="omit")[0, 1]


WITH_WINDOWS = {
    "interval": lambda x, **o: pc.entropy_interval(x, 3, **o).low,
    "rolling": lambda x, **o: pc.rolling_entropy(x, 3, 200, **o).entropy,
    "by delay": lambda x, **o: pc.entropy_by_delay(x, 3, [1, 2], **o),
    "network": lambda x, **o: pc.ordinal_network(x, 3, **o).counts,
    "weighted": lambda x, **o: pc.weighted_permutation_entropy(x, 3, **o),
}
TOOLS = WITH_WINDOWS | {
    method: lambda x, method=method: (
        pc.surrogate_test(x, share_rising, method=method, n_surrogates=3, rng=0).surrogates
    )
    for method in ("shuffle", "iaaft")
}
SAME_SHAPE = {
    "list": X.tolist(),
    "int8": X.astype(np.int8),
    "float32": X.astype(np.float32),
    "big-endian": X.astype(">f8"),
    "strided": np.repeat(X, 3)[::3],
    "read-only": np.frombuffer(X.astype(float).tobytes()),
    "row": X[None, :],
    "column": X[:, None],
    "Series": pd.Series(X, index=range(300, 0, -1)),
    "near 2**60": X + 2**60,
    "nullable Series": pd.Series(X + 2**60, dtype="Int64"),
    "beyond 64 bits": [10**30 + int(v) for v in X],
}


@pytest.mark.parametrize("tool", TOOLS)
@pytest.mark.parametrize("form", SAME_SHAPE)
def test_every_container_gives_the_same_answer_and_is_left_alone(tool, form):
    x = SAME_SHAPE[form]
    before = copy.deepcopy(x)
    assert TOOLS[tool](x) == pytest.approx(TOOLS[tool](X))
    assert np.array_equal(x, before)


@pytest.mark.parametrize("tool", TOOLS)
def test_booleans_are_zeros_and_ones(tool):
    assert TOOLS[tool](X > 50) == pytest.approx(TOOLS[tool]((X > 50).astype(float)))


@pytest.mark.parametrize("tool", WITH_WINDOWS)
def test_masked_values_and_nan_are_the_same_gaps(tool):
    gaps = np.arange(300) % 50 == 7
    masked, holed = np.ma.array(X + 2**60, mask=gaps), np.where(gaps, np.nan, X)
    run = WITH_WINDOWS[tool]
    assert run(masked, nan_policy="omit") == pytest.approx(run(holed, nan_policy="omit"))


@pytest.mark.parametrize("tool", WITH_WINDOWS)
def test_random_ties_are_seeded(tool):
    first, again, other = (WITH_WINDOWS[tool](X % 4, ties="random", rng=s) for s in (0, 0, 1))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize("tool", TOOLS)
@pytest.mark.parametrize(
    ("x", "message"),
    [
        (np.where(np.arange(300) == 7, np.nan, X), "index 7"),
        (np.ma.array(X, mask=np.arange(300) == 7), "index 7"),
        (X.reshape(2, -1), "not one series"),
        (X.astype(str), "strings"),
        (X + 1j, "complex"),
        ([1], "too short"),
    ],
)
def test_what_is_not_a_series_is_refused_by_name(tool, x, message):
    with pytest.raises((TypeError, ValueError), match=message):
        TOOLS[tool](x)
