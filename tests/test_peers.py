"""Each row of the book's tables for users of antropy and ordpy, against those packages."""

import importlib
import re

import numpy as np
import pytest
from book_files import BOOK
from numpy.testing import assert_allclose

import permcx as pc

PAGE = (BOOK / "appendix/peers.md").read_text(encoding="utf-8")
ROWS = [
    (peer, theirs, ours)
    for peer, table in re.findall(r"^\| `(\w+)\.` \| `pc\.` \|\n((?:\|.+\n)+)", PAGE, re.M)
    for theirs, ours in re.findall(r"\| `(.+)` \| `(.+)` \|", table)
]
CHAOS = pc.LogisticMap().sample(6000, rng=0)


def test_every_row_is_found():
    assert len(ROWS) == len(re.findall(r"^\| `\w+\(", PAGE, re.M)) > 10


@pytest.mark.filterwarnings("ignore::permcx.UndersamplingWarning")
@pytest.mark.parametrize("x", [CHAOS, CHAOS.round(1)], ids=["distinct", "tied"])
@pytest.mark.parametrize(("peer", "theirs", "ours"), ROWS)
def test_both_calls_give_the_same_numbers(peer, theirs, ours, x):
    names = {peer: importlib.import_module(peer), "pc": pc, "x": x, "X": x.reshape(6, -1)}
    expected, result = eval(f"{peer}.{theirs}", names), eval(f"pc.{ours}", names)
    assert np.size(result) == np.size(expected) > 0
    assert_allclose(np.ravel(result), np.ravel(expected), rtol=1e-12)
