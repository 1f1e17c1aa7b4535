"""The warning that an entropy rests on too few windows."""

import inspect
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np

from permcx._typing import IntArray

MAX_SHARE_SEEN_ONCE = 0.05

_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep
_HELD: ContextVar[list[tuple[float, int, str]] | None] = ContextVar("held", default=None)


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


def share_seen_once(counts: IntArray) -> float:
    """Return the share of windows whose pattern no other window shows."""
    seen_once = np.count_nonzero(counts == 1)
    return seen_once / int(counts.sum()) if seen_once else 0.0


def warn_if_undersampled(counts: IntArray, L: int, where: str = "") -> None:
    """Warn if too many windows show a pattern that was seen only once."""
    if (share := share_seen_once(counts)) > MAX_SHARE_SEEN_ONCE:
        warn_undersampled(L, share, where)


@contextmanager
def held_warnings() -> Iterator[list[tuple[float, int, str]]]:
    """Collect the share, L and place of each warning, instead of giving it."""
    held: list[tuple[float, int, str]] = []
    token = _HELD.set(held)
    try:
        yield held
    finally:
        _HELD.reset(token)


def warn_undersampled(L: int, share: float, where: str = "") -> None:
    """Warn, on behalf of the first caller outside the package, of a share of lone patterns."""
    if (held := _HELD.get()) is not None:
        held.append((share, L, where))
        return
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(
        f"too few windows for L = {L}{where}: {share:.1%} of them show a pattern seen only once "
        f"(the limit is {MAX_SHARE_SEEN_ONCE:.0%}), so the entropy is likely too low; "
        "use a longer series or a smaller L",
        UndersamplingWarning,
        stacklevel=level,
    )
