"""The patterns of an image, against ordpy and against a loop over its windows."""

from collections import Counter
from unittest import mock

import numpy as np
import ordpy
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import permcx as pc

IMAGE = np.random.default_rng(0).integers(6, size=(20, 30))


def counts_of(d):
    return dict(zip(d, d.counts.tolist(), strict=True))


@pytest.mark.parametrize("shape", [(2, 2), (1, 3), (3, 1), (2, 3), (3, 2), (5, 5)])
@pytest.mark.parametrize("image", [IMAGE, np.sin(IMAGE.cumsum()).reshape(30, 20)])
def test_patterns_and_probabilities_are_those_of_ordpy(image, shape):
    patterns, probabilities = ordpy.ordinal_distribution(image, dx=shape[1], dy=shape[0])
    d = pc.image_distribution(image, shape)
    assert d.patterns.tolist() == patterns.tolist()
    assert d.probabilities == pytest.approx(probabilities)


@given(
    arrays(float, (4, 5), elements=st.sampled_from([*range(9), np.inf, np.nan]), fill=st.nothing()),
    st.sampled_from([(1, 2), (2, 1), (2, 2), (2, 3), (4, 1)]),
    st.sampled_from(["earlier", "omit"]),
)
def test_exactly_the_windows_with_a_gap_or_a_tie_are_skipped(image, shape, ties):
    corners = np.ndindex(5 - shape[0], 6 - shape[1])
    windows = [image[i : i + shape[0], j : j + shape[1]].ravel() for i, j in corners]
    whole = [w for w in windows if not np.isnan(w).any()]
    untied = [w for w in whole if len(set(w)) == len(w)]
    kept = untied if ties == "omit" else whole
    with mock.patch("permcx.images.BLOCK", 8):
        if not kept:
            with pytest.raises(ValueError, match="no window of image is left"):
                pc.image_distribution(image, shape, ties=ties, nan_policy="omit")
            return
        d = pc.image_distribution(image, shape, ties=ties, nan_policy="omit")
    assert counts_of(d) == Counter(tuple(sorted(range(d.L), key=w.__getitem__)) for w in kept)
    assert (d.n_tied, d.n_skipped) == (len(whole) - len(untied), len(windows) - len(kept))


def test_one_row_is_a_series_and_large_integers_keep_their_order():
    row = IMAGE.reshape(1, -1)
    expected = counts_of(pc.pattern_distribution(row, 4))
    assert counts_of(pc.image_distribution(row + 2**60, (1, 4))) == expected


def test_random_ties_make_a_flat_image_white_and_reorder_nothing_else():
    flat = pc.image_distribution(np.zeros((200, 200)), (2, 2), ties="random", rng=0)
    assert flat.probabilities == pytest.approx(np.full(24, 1 / 24), abs=0.005)
    assert flat.n_tied == 199**2
    distinct = np.random.default_rng(0).permutation(100).reshape(10, 10)
    shaken = pc.image_distribution(distinct, (2, 2), ties="random", rng=0)
    assert counts_of(shaken) == counts_of(pc.image_distribution(distinct, (2, 2)))


@pytest.mark.parametrize(
    ("image", "shape", "message"),
    [
        (np.ones(9), (1, 2), "two dimensions"),
        (np.ones((4, 4, 3)), (2, 2), "one colour channel"),
        (np.ones((0, 4)), (2, 2), "too small"),
        (IMAGE, (21, 2), r"too small for a window of \(21, 2\)"),
        (IMAGE, 2, "sequence such as"),
        (IMAGE, (1, 1), "2 to 100 pixels"),
        (IMAGE, (11, 10), "2 to 100 pixels"),
        (IMAGE, (2, 2, 2), r"\(rows, columns\)"),
        (IMAGE, (2, 2.5), "whole number"),
        (IMAGE.astype(str), (2, 2), "image holds strings"),
        (np.ma.array(IMAGE, mask=np.eye(20, 30, 4)), (2, 2), "row 0, column 4"),
    ],
)
def test_bad_input_is_refused_by_name(image, shape, message):
    with pytest.raises((TypeError, ValueError), match=message):
        pc.image_distribution(image, shape)
