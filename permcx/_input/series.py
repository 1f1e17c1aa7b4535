"""What counts as a series. Every function that takes one goes through this module."""

import math
import sys
from collections.abc import Callable
from typing import Any, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from permcx._input.arguments import check_choice, check_int
from permcx._input.containers import as_numbers
from permcx._typing import NanPolicy

NAN_POLICIES = get_args(NanPolicy)

_SMALL_ARRAY = 2**12


def as_series(x: Any, *, nan_policy: str = "raise") -> NDArray[Any]:
    """Return `x` as a one-dimensional array with exactly the same values.

    The result may share memory with `x`, so it must not be written to. Boolean, integer and
    floating arrays keep their type. A single row or column is a series.

    Gaps (NaN, masked values, None and pandas' NA) raise an error unless `nan_policy` is "omit".
    They then stay in place as NaN, and `is_gap` finds them.

    Numbers that no NumPy type holds exactly, such as fractions, or integers near 2**60 beside a
    gap, come back in an array of objects. Use ``astype(float)`` before arithmetic.
    """
    check_choice("nan_policy", nan_policy, NAN_POLICIES)
    values = as_numbers(x)
    if values.ndim != 1:
        values = _row_or_column(values, "pass one row or column")
    if nan_policy == "raise":
        refuse_gaps(values)
    return values


class Batch(NamedTuple):
    """Several series of one length, and how to hand back one value for each."""

    tables: list[NDArray[Any]]
    """Arrays with a series in each row. Series of different types stay in different tables."""
    name: Callable[[int], str]
    """What to call the i-th series in a message."""
    arrange: Callable[[NDArray[Any]], Any]
    """Gives the results the shape or the labels of the input."""


def as_series_or_batch(x: Any, axis: int | None) -> NDArray[Any] | Batch:
    """Return one series, or a batch if `x` is a DataFrame or has more dimensions than `axis`.

    Gaps are left in place, as NaN.
    """
    if type(x) is Batch:
        return x
    if _is_frame(x):
        return _frame_batch(x, 0 if axis is None else check_int("axis", axis, -2, 1) % 2)
    values = as_numbers(x)
    if axis is not None:
        axis = check_int("axis", axis, -values.ndim, values.ndim - 1) % values.ndim
    if values.ndim == 1:
        return values
    if axis is None:
        return _row_or_column(values, "pass axis to say which dimension is time")
    values = np.moveaxis(values, axis, -1)
    shape = values.shape[:-1]

    def name(i: int) -> str:
        index = [str(j) for j in np.unravel_index(i, shape)]
        return f"x[{', '.join([*index[:axis], ':', *index[axis:]])}]"

    if math.prod(shape) == 0:
        raise ValueError("x is empty: it holds no series")
    # Merging dimensions could copy the whole input, so more than two are split into tables.
    tables = [values[index] for index in np.ndindex(shape[:-1])]
    return Batch(tables, name, lambda results: results.reshape(shape))


def is_gap(values: NDArray[Any]) -> NDArray[np.bool_]:
    """Mark the gaps of a checked series, whatever its type."""
    return values != values


def has_gaps(values: NDArray[Any]) -> bool:
    """Tell whether a checked array has a gap."""
    if values.dtype.kind == "f" and values.size:
        # A NaN counts as the minimum. argmin is the quicker call, but it may copy its input.
        if values.size <= _SMALL_ARRAY:
            return math.isnan(values.item(values.argmin()))
        return math.isnan(np.minimum.reduce(values, axis=None))
    return values.dtype.kind == "O" and bool(is_gap(values).any())


def refuse_gaps(series: NDArray[Any]) -> None:
    """Raise an error that locates the gaps of a series, if it has any."""
    if has_gaps(series):
        gaps = is_gap(series)
        n = int(np.count_nonzero(gaps))
        found = "value, at" if n == 1 else "values, the first at"
        raise ValueError(
            f"x has {n:,} NaN or masked {found} index {gaps.argmax()}; "
            f'pass nan_policy="omit" to skip the windows that contain {"it" if n == 1 else "them"}'
        )


def _is_frame(x: Any) -> bool:
    # Whoever holds a DataFrame has imported pandas already.
    return type(x) is not np.ndarray and isinstance(
        x, getattr(sys.modules.get("pandas"), "DataFrame", ())
    )


def _frame_batch(frame: Any, axis: int) -> Batch:
    if frame.shape[1 - axis] == 0:
        raise ValueError("x is empty: it holds no series")
    labels = frame.axes[1 - axis]

    def name(i: int) -> str:
        return f"{('column', 'row')[axis]} {labels[i : i + 1].tolist()[0]!r}"

    types = set(frame.dtypes)
    if len(types) == 1 and all(isinstance(t, np.dtype) and t.kind in "fiub" for t in types):
        tables = [frame.to_numpy() if axis else frame.to_numpy().T]
    else:
        columns = [as_numbers(column, f"column {label!r}") for label, column in frame.items()]
        if axis:
            tables = [as_numbers([column.tolist() for column in columns]).T]
        else:
            tables = [column[None, :] for column in columns]
    return Batch(tables, name, lambda results: sys.modules["pandas"].Series(results, index=labels))


def _row_or_column(values: NDArray[Any], way_out: str) -> NDArray[Any]:
    if values.ndim == 2 and 1 in values.shape:
        return values[0] if len(values) == 1 else values[:, 0]
    raise ValueError(f"x has shape {values.shape}, so it is not one series; {way_out}")
