"""The warning that an entropy rests on too few windows."""

from typing import Any

import numpy as np

from permcx._engine.cautions import caution
from permcx._typing import IntArray

MAX_SHARE_SEEN_ONCE = 0.05

_DETAIL = (
    f" of them show a pattern seen only once (the limit is {MAX_SHARE_SEEN_ONCE:.0%}), "
    "so the entropy is likely too low; use a longer series or a smaller L"
)


class UndersamplingWarning(UserWarning):
    """An entropy was estimated from too few windows for the patterns seen.

    It is given, once for each call, when more than 5% of the windows show a pattern that no
    other window shows. That share estimates the probability of the patterns not yet seen, whose
    absence makes the entropy too low. White noise reaches it below about 3 L! windows. A long
    deterministic series stays quiet however large L! is, because its few patterns repeat.

    Silence is no guarantee for α near 0, where rare patterns weigh as much as common ones.

    Examples
    --------
    >>> import warnings
    >>> from permcx import permutation_entropy
    >>> with warnings.catch_warnings(action="ignore", category=UndersamplingWarning):
    ...     round(permutation_entropy([4, 7, 9, 10, 6, 11, 3], 3, base=2), 4)
    1.5219
    """


def share_seen_once(counts: IntArray, lone: int = 0) -> Any:
    """Return the share of windows whose pattern no other window shows, for each row of counts.

    `lone` more patterns were seen once, and are not among the counts.
    """
    if counts.ndim > 1:
        return (counts == 1).sum(axis=1) / counts.sum(axis=1)
    seen_once = np.count_nonzero(counts == 1) + lone
    return seen_once / (int(np.add.reduce(counts)) + lone) if seen_once else 0.0


def warn_if_undersampled(L: int, share: Any, where: str = "") -> None:
    """Warn if the share of lone patterns is too large, in one series or in any of several.

    Of several such warnings, that of the smallest L is the worst.
    """
    row, n_rows = 0, 1
    if isinstance(share, np.ndarray):
        row, n_rows = int(share.argmax()), int(np.count_nonzero(share > MAX_SHARE_SEEN_ONCE))
        share = share[row]
    if share > MAX_SHARE_SEEN_ONCE:
        finding, detail = f"too few windows for L = {L}{where}", f"{share:.1%}{_DETAIL}"
        caution(UndersamplingWarning, finding, detail, (-L, share), "", row, n_rows)
