"""Shannon, Rényi and Tsallis entropies, and the permutation entropies of a series."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from permcx._engine.estimate import entropy_of_counts, estimate_entropy
from permcx._engine.renyi import as_probabilities, renyi_of_weights, tsallis_from_renyi
from permcx._engine.undersampling import UndersamplingWarning
from permcx._engine.windows import Windows
from permcx._input.arguments import check_alpha, check_flag, check_real
from permcx._typing import Seed
from permcx.distribution import PatternDistribution

__all__ = [
    "UndersamplingWarning",
    "permutation_entropy",
    "renyi_entropy",
    "shannon_entropy",
    "topological_permutation_entropy",
    "tsallis_entropy",
]


def shannon_entropy(p: ArrayLike | PatternDistribution) -> float:
    r"""Return Shannon's entropy :math:`-\sum_i p_i \ln p_i`, in nats.

    Parameters
    ----------
    p : array_like or PatternDistribution
        As in `renyi_entropy`.

    Returns
    -------
    float

    Examples
    --------
    >>> round(shannon_entropy([0.5, 0.25, 0.25]), 4)
    1.0397
    """
    return renyi_entropy(p, 1)


def renyi_entropy(p: ArrayLike | PatternDistribution, alpha: float = 1) -> float:
    r"""Return Rényi's entropy :math:`R_\alpha = \ln(\sum_i p_i^\alpha) / (1 - \alpha)`, in nats.

    Parameters
    ----------
    p : array_like or PatternDistribution
        Non-negative probabilities. Their sum must be 1 to within 1e-8 (or the precision of a
        narrower type than float64), and what is left of the difference is divided out.
    alpha : float, default 1
        The order, from 0 to ``math.inf``. Order 0 gives the logarithm of the number of positive
        probabilities, 1 gives Shannon's entropy, and infinity gives :math:`-\ln \max_i p_i`.

    Returns
    -------
    float

    Warns
    -----
    UndersamplingWarning
        If `p` is a distribution counted from too few windows. Plain probabilities never warn.

    Examples
    --------
    >>> [round(renyi_entropy([0.5, 0.25, 0.25], alpha), 4) for alpha in (0, 1, 2, math.inf)]
    [1.0986, 1.0397, 0.9808, 0.6931]
    """
    alpha = check_alpha(alpha)
    if not isinstance(p, PatternDistribution):
        return float(renyi_of_weights(as_probabilities(p), alpha))
    if p.is_counted:
        return entropy_of_counts(p._weights, p.L, alpha)
    return float(renyi_of_weights(p._floats, alpha))


def tsallis_entropy(p: ArrayLike | PatternDistribution, alpha: float = 1) -> float:
    r"""Return Tsallis's entropy :math:`(1 - \sum_i p_i^\alpha) / (\alpha - 1)`.

    Parameters
    ----------
    p : array_like or PatternDistribution
        As in `renyi_entropy`.
    alpha : float, default 1
        The order, from 0 to ``math.inf``. Order 1 gives Shannon's entropy in nats.

    Returns
    -------
    float

    Examples
    --------
    >>> round(tsallis_entropy([0.5, 0.25, 0.25], 2), 4)
    0.625
    """
    alpha = check_alpha(alpha)
    r = renyi_entropy(p, alpha)
    return float(round(math.expm1(r))) if alpha == 0 else tsallis_from_renyi(r, alpha)


def permutation_entropy(
    x: ArrayLike,
    L: int,
    *,
    alpha: float = 1,
    normalize: bool = False,
    base: float = math.e,
    axis: int | None = None,
    delay: int = 1,
    ties: str = "earlier",
    nan_policy: str = "raise",
    rng: Seed = None,
) -> Any:
    """Return the entropy of the ordinal patterns of a series, or of each of many.

    With the defaults this is the metric permutation entropy of order L, in nats. It is not
    divided by L.

    Parameters
    ----------
    x : array_like or pandas.DataFrame
        A series, as in `pattern_distribution`; an array of several, with `axis`; or a DataFrame
        with a series in each column.
    L : int
        The length of the patterns, from 2 to 100.
    alpha : float, default 1
        The order of Rényi's entropy, from 0 to ``math.inf``. Order 1 is Shannon's.
    normalize : bool, default False
        Divide by the largest possible value, the logarithm of L!, to get a number in [0, 1].
    base : float, default e
        The base of the logarithm, above 1: 2 gives bits. It cancels from a normalized entropy.
    axis : int, optional
        The dimension of `x` along which time runs. Needed unless `x` is one series or a
        DataFrame.
    delay, ties, nan_policy, rng
        As in `pattern_distribution`. Random ties are broken independently in each series.

    Returns
    -------
    float, ndarray or pandas.Series
        A float for one series, an array of the shape of `x` without `axis` for several, and a
        Series labelled by the columns for a DataFrame.

    Warns
    -----
    UndersamplingWarning
        If more than 5% of the windows of a series show a pattern seen only once.

    Examples
    --------
    >>> round(permutation_entropy([4, 7, 9, 10, 6, 11, 3], 2, base=2), 4)
    0.9183
    >>> permutation_entropy([[1, 2, 3, 4, 5], [1, 3, 2, 5, 4]], 2, axis=1, normalize=True)
    array([0., 1.])
    """
    windows = Windows(L, delay, ties, nan_policy, rng)
    unit = math.log(check_real("base", base, 1))
    if normalize is not False and check_flag("normalize", normalize):
        largest = math.log(math.factorial(windows.L))
        # Rounding could put a uniform distribution a hair above 1.
        return estimate_entropy(x, windows, alpha, axis, lambda r: np.minimum(r / largest, 1.0))
    return estimate_entropy(x, windows, alpha, axis, lambda r: r / unit)


def topological_permutation_entropy(
    x: ArrayLike,
    L: int,
    *,
    normalize: bool = False,
    base: float = math.e,
    axis: int | None = None,
    delay: int = 1,
    ties: str = "earlier",
    nan_policy: str = "raise",
    rng: Seed = None,
) -> Any:
    """Return the logarithm of the number of visible patterns of length L.

    This is `permutation_entropy` with ``alpha=0``. A finite series may not show every allowed
    pattern, so the result is a lower bound on the value for the process behind it.

    Parameters
    ----------
    x, L, normalize, base, axis, delay, ties, nan_policy, rng
        As in `permutation_entropy`.

    Returns
    -------
    float, ndarray or pandas.Series
        As in `permutation_entropy`.

    Examples
    --------
    >>> topological_permutation_entropy([1, 2, 3, 4] * 10, 3, base=2)
    1.58496...
    """
    return permutation_entropy(
        x,
        L,
        alpha=0,
        normalize=normalize,
        base=base,
        axis=axis,
        delay=delay,
        ties=ties,
        nan_policy=nan_policy,
        rng=rng,
    )
