"""Checks for Chapter 8, on the complexity–entropy plane, networks and weighted entropy."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from permcx._typing import FloatArray
from permcx.distribution import PatternDistribution
from permcx.entropies import renyi_entropy
from permcx.exercises._check import Compare, Judge, exercise
from permcx.neighbours import complexity_entropy, weighted_permutation_entropy
from permcx.patterns import pattern_distribution
from permcx.processes._noise import Noisy
from permcx.processes._smooth import LogisticMap


@exercise("same-ranking")
def _same_ranking() -> Compare:
    right = {"a", "d", "e"}
    return Compare(
        right,
        mistakes={
            "The proposition fixes α. Another order weighs the bars differently.": right | {"b"},
            "The proposition fixes L. Recall the curves that cross in Figure 1.": right | {"c"},
            "In the corner of the plane, which way does C move as the entropy rises?": (
                right | {"f"}
            ),
            "Does the proof of the proposition depend on the class?": right - {"d"},
            "Can dividing two numbers by the same constant change their order?": right - {"e"},
        },
        otherwise="Keep exactly those that are increasing functions of the entropy at L = 4.",
        labels=["letters"],
    )


@exercise("complexity-of-two")
def _complexity_of_two() -> Compare:
    d = PatternDistribution.from_probabilities([(0, 1), (1, 0)], [3 / 4, 1 / 4])
    entropy, right = complexity_entropy(d)
    largest = renyi_entropy([3 / 4, 1 / 4]) - math.log(2) / 2
    return Compare(
        right,
        mistakes={
            "That is the normalized entropy, the other coordinate.": entropy,
            "That is the scaled divergence. Multiply by the normalized entropy.": right / entropy,
            "Divide the divergence by its largest value.": right * largest,
            "Normalize the entropy: divide it by ln L!.": right * math.log(2),
        },
        otherwise="Find the entropy of the mixture (P + U)/2 first, and from it J.",
        tolerance=0.02,
        labels=["complexity C"],
    )


@exercise("white-node-entropy")
def _white_node_entropy() -> Compare:
    L = sp.Symbol("L", positive=True)
    single, double = 1 / (L + 1), 2 / (L + 1)
    right = -(L - 1) * single * sp.log(single) - double * sp.log(double)
    return Compare(
        right,
        mistakes={
            "The L arrows out of a node are not equally likely.": sp.log(L),
            "That is the entropy of the L + 1 places. Two lead to the same node.": sp.log(L + 1),
            "An entropy is minus the sum of p ln p.": -right,
            "Count the arrows again: their probabilities must add up to 1.": (
                right - single * sp.log(single)
            ),
        },
        otherwise="Find the node to which each of the L + 1 places leads, and add up by node.",
        domain={"L": range(2, 12)},
    )


@exercise("weighted-spike")
def _weighted_spike() -> Compare:
    L = 5
    x = np.random.default_rng(0).random(100)
    x[50] = 1e12
    right = weighted_permutation_entropy(x, L)
    return Compare(
        right,
        mistakes={
            "More than one window holds the spike. Do they show the same pattern?": 0.0,
            "That is the plain entropy. Which windows hold nearly all the weight?": (
                math.lgamma(L + 1)
            ),
            "That is in bits. Use the natural logarithm.": right / math.log(2),
            "Count again the windows that hold the spike.": math.log(L - 1),
        },
        otherwise="Only the windows that hold the spike matter. Find the share of each.",
        labels=["limit"],
    )


@exercise("ordinal-twin")
def _ordinal_twin() -> Judge:
    x = Noisy(LogisticMap(), 0.3).sample(2000, rng=0)

    def plane(y: ArrayLike) -> list[tuple[float, float]]:
        return [complexity_entropy(pattern_distribution(y, L)) for L in (3, 4, 5)]

    def weighted(y: ArrayLike) -> list[float]:
        return [weighted_permutation_entropy(y, L) for L in (3, 4, 5)]

    def fault(y: Any) -> str | None:
        if np.shape(y) != x.shape or not np.isfinite(np.asarray(y, float)).all():
            return "Return one series of numbers, of the same length as x."
        if dict(pattern_distribution(y, 4)) == dict(pattern_distribution(x, 4)):
            return "That series has the same pattern distribution. The twin needs another."
        if not np.allclose(plane(y), plane(x), rtol=1e-9):
            return "The entropy or the complexity has changed. The bars may only swap places."
        if not np.allclose(weighted(y), weighted(x), rtol=1e-9):
            return "The place in the plane is right, but the windows' variances have changed."
        return None

    def judge(twin: Callable[[FloatArray], ArrayLike]) -> str | None:
        found = fault(twin(x.copy()))
        return found and f"It fails on pc.Noisy(pc.LogisticMap(), 0.3).sample(2000, rng=0). {found}"

    return Judge(
        judge, wrong=[lambda y: 2 * y + 1, np.sort, lambda y: np.exp(-y), np.diff], example=np.sort
    )
