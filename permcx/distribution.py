"""The distribution of ordinal patterns, counted from data or known exactly."""

import itertools
import math
import numbers
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from permcx._engine.codes import MAX_L, decode, decode_sorted, encode
from permcx._engine.renyi import as_probabilities, renyi_of_counts, renyi_of_weights
from permcx._engine.text_table import as_html, as_text
from permcx._engine.undersampling import share_seen_once, warn_if_undersampled
from permcx._input.arguments import check_sequence
from permcx._typing import FloatArray, IntArray, Pattern

__all__ = ["PatternDistribution"]

_MAX_LISTED_L = 9

# A table of more than _MAX_ROWS patterns shows only the most probable.
_MAX_ROWS = 24
_ROWS_IF_CUT = 10

_Array = TypeVar("_Array", bound=np.ndarray)


class _Tally(NamedTuple):
    n_windows: int
    n_tied: int
    n_skipped: int


@dataclass(frozen=True, eq=False, repr=False, init=False)
class PatternDistribution(Mapping[Pattern, float]):
    """The probabilities of the ordinal patterns of one length.

    Get one from `pattern_distribution`, `weighted_distribution`, `image_distribution`, a process's
    ``exact_distribution`` or `from_probabilities`. It stores only the visible patterns, and cannot
    be changed.

    It reads like a dictionary from the visible patterns to their probabilities, except that
    ``d[pattern]`` is 0 for a missing pattern. For distributions counted from data, ``d1 + d2``
    pools the counts, without making a window across the join.

    Examples
    --------
    >>> from permcx import pattern_distribution
    >>> d = pattern_distribution([4, 7, 9, 10, 6, 11, 3], 3)
    >>> d
    L = 3: 3 of 6 patterns visible in 5 windows
      pattern  count  probability
    (0, 1, 2)      2          0.4
    (1, 0, 2)      1          0.2
    (2, 0, 1)      2          0.4
    >>> d[(2, 0, 1)], d[(2, 1, 0)]
    (0.4, 0.0)
    >>> (d + pattern_distribution([3, 2, 1], 3)).n_visible
    4
    """

    L: int
    """The length of the patterns."""

    # Kept in the order of the kernel's codes. Entropies need no more than the weights, so the
    # patterns are decoded and sorted only when someone asks for them.
    _codes: NDArray[Any]
    _weights: NDArray[Any]  # counts, floats or fractions
    _tally: _Tally | None
    _weighted_share: float | None = None  # If windows were weighted, the share of lone patterns.

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("use pattern_distribution or PatternDistribution.from_probabilities")

    @classmethod
    def from_probabilities(
        cls, patterns: Iterable[Iterable[int]], probabilities: Iterable[Any]
    ) -> "PatternDistribution":
        """Make a distribution from known probabilities.

        Parameters
        ----------
        patterns : sequence of tuples, or array of shape (n, L)
            Permutations of 0, …, L − 1. The probabilities of a repeated pattern are added.
        probabilities : sequence of float or of Fraction
            One for each pattern, with sum 1. Patterns of probability 0 are dropped.

        Returns
        -------
        PatternDistribution
            Given fractions, it keeps them in `fractions`.

        Examples
        --------
        >>> from fractions import Fraction
        >>> third = Fraction(1, 3)
        >>> d = PatternDistribution.from_probabilities([(0, 1), (1, 0), (0, 1)], [third] * 3)
        >>> d.fractions
        {(0, 1): Fraction(2, 3), (1, 0): Fraction(1, 3)}
        """
        if not isinstance(patterns, Mapping):  # Its keys may well be patterns.
            check_sequence("patterns", patterns, "[(0, 1), (1, 0)]")
        check_sequence("probabilities", probabilities, "[0.75, 0.25]")
        rows = _as_patterns(patterns if isinstance(patterns, np.ndarray) else list(patterns))
        given = probabilities if isinstance(probabilities, np.ndarray) else list(probabilities)
        weights: NDArray[Any] = as_probabilities(given, "probabilities")
        if len(weights) != len(rows):
            raise ValueError(f"got {len(rows):,} patterns but {len(weights):,} probabilities")
        if all(isinstance(p, numbers.Rational) for p in given):
            weights = np.array([Fraction(int(p.numerator), int(p.denominator)) for p in given])
            if weights.sum() != 1:
                raise ValueError(f"probabilities must sum to 1, but sum to {weights.sum()}")
        positive = weights > 0
        return _build(rows.shape[1], *_merge(encode(rows[positive]), weights[positive]), None)

    @property
    def patterns(self) -> IntArray:
        """The visible patterns, one in each row, in lexicographic order."""
        return _read_only(self._sorted[0])

    @property
    def probabilities(self) -> FloatArray:
        """The probability of each row of `patterns`."""
        return _read_only(self._floats[self._sorted[1]])

    @property
    def fractions(self) -> dict[Pattern, Fraction]:
        """The probability of each visible pattern as an exact fraction, where that is known."""
        weights = self._weights[self._sorted[1]].tolist()
        if self._tally is not None:
            weights = [Fraction(count, self.n_windows) for count in weights]
        elif self._weights.dtype.kind != "O":
            raise AttributeError("these probabilities are not known as fractions")
        return dict(zip(self, weights, strict=True))

    @property
    def n_visible(self) -> int:
        """The number of patterns with a positive probability."""
        return len(self._codes)

    @property
    def n_missing(self) -> int:
        """The number of other patterns, L! − `n_visible`."""
        return math.factorial(self.L) - self.n_visible

    @property
    def is_counted(self) -> bool:
        """Whether it is a plain count of windows. Only then has it counts and their numbers."""
        return self._tally is not None

    @property
    def counts(self) -> IntArray:
        """The number of windows that show each row of `patterns`."""
        self._counted("counts")
        return _read_only(self._weights[self._sorted[1]])

    @property
    def n_windows(self) -> int:
        """The number of windows counted, which leaves out those skipped."""
        return self._counted("n_windows").n_windows

    @property
    def n_tied(self) -> int:
        """The number of windows with two equal values and no gap, whether counted or skipped."""
        return self._counted("n_tied").n_tied

    @property
    def n_skipped(self) -> int:
        """The number of windows left out by ``nan_policy="omit"`` or ``ties="omit"``."""
        return self._counted("n_skipped").n_skipped

    def missing_patterns(self) -> list[Pattern]:
        """List the missing patterns in lexicographic order, for L up to 9.

        Examples
        --------
        >>> from permcx import pattern_distribution
        >>> pattern_distribution([4, 7, 9, 10, 6, 11, 3], 3).missing_patterns()
        [(0, 2, 1), (1, 2, 0), (2, 1, 0)]
        """
        if self.L > _MAX_LISTED_L:
            raise ValueError(
                f"there are too many patterns of length {self.L} to list: the limit is "
                f"L = {_MAX_LISTED_L}; n_missing counts them, and d[pattern] tests one"
            )
        visible = set(self)
        return [r for r in itertools.permutations(range(self.L)) if r not in visible]

    def __getitem__(self, pattern: Iterable[int]) -> float:
        row = _as_patterns([pattern])
        if row.shape[1] != self.L:
            raise ValueError(f"these patterns have length {self.L}, but {pattern!r} does not")
        code = encode(row).astype(self._codes.dtype)[0]
        i = int(np.searchsorted(self._codes, code))
        return float(self._floats[i]) if i < len(self) and self._codes[i] == code else 0.0

    def __contains__(self, pattern: Any) -> bool:
        try:
            return self[pattern] > 0
        except (TypeError, ValueError):  # It is no pattern of this length.
            return False

    def __iter__(self) -> Iterator[Pattern]:
        return map(tuple, self.patterns.tolist())

    def __len__(self) -> int:
        return self.n_visible

    def __add__(self, other: "PatternDistribution") -> "PatternDistribution":
        if not isinstance(other, PatternDistribution):
            return NotImplemented
        if self.L != other.L:
            raise ValueError(f"cannot pool patterns of lengths L = {self.L} and L = {other.L}")
        if not (self.is_counted and other.is_counted):
            raise ValueError("only distributions counted from data, without weights, can be pooled")
        codes, counts = _merge(
            np.concatenate([self._codes, other._codes]),
            np.concatenate([self._weights, other._weights]),
        )
        return from_counts(
            self.L, codes, counts, self.n_tied + other.n_tied, self.n_skipped + other.n_skipped
        )

    def __radd__(self, other: int) -> "PatternDistribution":
        # The built-in sum starts from 0.
        return self if isinstance(other, int) and other == 0 else NotImplemented

    def __repr__(self) -> str:
        return as_text(*self._table())

    def _repr_html_(self) -> str:
        return as_html(*self._table())

    def _table(self) -> tuple[str, list[list[str]], str]:
        """Return the title, the rows (the first holds the headings) and the footnote."""
        possible = f"{math.factorial(self.L):,}" if self.L <= 12 else f"{self.L}!"
        title = f"L = {self.L}: {len(self):,} of {possible} patterns"
        if self._tally is None:
            title += (
                " allowed" if self._weighted_share is None else " visible, weighted by variance"
            )
        else:
            title += f" visible in {self.n_windows:,} window{'s' * (self.n_windows > 1)}"
            if self.n_tied or self.n_skipped:
                title += f" ({self.n_tied:,} tied, {self.n_skipped:,} skipped)"
        if len(self) <= _MAX_ROWS:
            shown, note = self._sorted[1], ""
        else:
            shown = np.argsort(-self._floats, kind="stable")[:_ROWS_IF_CUT]
            note = f"and {len(self) - len(shown):,} more, none more probable than these"
        patterns = decode(self._codes[shown], self.L).tolist()
        columns = [["pattern", *(str(tuple(r)) for r in patterns)]]
        if self._weights.dtype.kind != "f":
            heading = "count" if self.is_counted else "fraction"
            columns.append([heading, *map(str, self._weights[shown])])
        columns.append(["probability", *(f"{p:.4g}" for p in self._floats[shown])])
        return title, [list(row) for row in zip(*columns, strict=True)], note

    def _counted(self, wanted: str) -> _Tally:
        if self._tally is None:
            why = "was not counted from data" if self._weighted_share is None else "is weighted"
            raise AttributeError(f"this distribution {why}: it has no {wanted}")
        return self._tally

    @cached_property
    def _floats(self) -> FloatArray:
        return self._weights.astype(float) / (self._tally.n_windows if self._tally else 1)

    @cached_property
    def _sorted(self) -> tuple[IntArray, IntArray]:
        """The patterns in lexicographic order, and where each stands among the codes."""
        return decode_sorted(self._codes, self.L)


def from_counts(
    L: int, codes: NDArray[Any], counts: IntArray, n_tied: int, n_skipped: int
) -> PatternDistribution:
    """Make a distribution from the engine's codes, in increasing order, and their counts."""
    return _build(L, codes, counts, _Tally(int(counts.sum()), n_tied, n_skipped))


def from_weights(
    L: int, codes: NDArray[Any], counts: IntArray, weights: FloatArray
) -> PatternDistribution:
    """Make a distribution in proportion to `weights`. The counts say if it is undersampled."""
    positive = weights > 0
    d = _build(L, codes[positive], weights[positive] / weights.sum(), None)
    vars(d).update(_weighted_share=share_seen_once(counts))
    return d


def renyi_of(d: PatternDistribution, alpha: float) -> float:
    """Return Rényi's entropy without listing the patterns, and warn if they had too few windows."""
    if d.is_counted:
        warn_if_undersampled(d.L, share_seen_once(d._weights))
        return float(renyi_of_counts(d._weights, alpha))
    warn_if_undersampled(d.L, d._weighted_share or 0.0)
    return float(renyi_of_weights(d._floats, alpha))


def _build(
    L: int, codes: NDArray[Any], weights: NDArray[Any], tally: _Tally | None
) -> PatternDistribution:
    if codes.dtype.kind != "S":
        codes = codes.astype(np.uint64)
    d = object.__new__(PatternDistribution)
    vars(d).update(L=L, _codes=codes, _weights=weights, _tally=tally)
    return d


def _read_only(array: _Array) -> _Array:
    array.flags.writeable = False
    return array.view()  # The flag of a view cannot be set back.


def _merge(codes: NDArray[Any], weights: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the distinct codes, in order, and the total weight of each."""
    order = np.argsort(codes, kind="stable")
    distinct, starts = np.unique(codes[order], return_index=True)
    return distinct, np.add.reduceat(weights[order], starts)


def _as_patterns(patterns: Any) -> IntArray:
    """Return patterns as the rows of an array, having checked that each is a permutation."""
    try:
        rows = np.asarray(patterns)
    except ValueError:
        raise ValueError("the patterns must all have the same length") from None
    if rows.ndim != 2 or rows.dtype.kind not in "iu":
        raise TypeError("a pattern must be a tuple of whole numbers, such as (0, 2, 1)")
    L = rows.shape[1]
    if not 2 <= L <= MAX_L:
        raise ValueError(f"the length of a pattern must be between 2 and {MAX_L}, got {L}")
    wrong = (np.sort(rows, axis=1) != np.arange(L)).any(axis=1)
    if wrong.any():
        raise ValueError(
            f"{tuple(rows[wrong.argmax()].tolist())} is not a pattern: "
            f"it must be a permutation of 0, …, {L - 1}"
        )
    return rows.astype(np.int64)
