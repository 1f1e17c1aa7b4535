"""The values of a series as floats fit for arithmetic, for the few tools that need amplitudes."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permcx._typing import FloatArray


def amplitudes(
    series: NDArray[Any], used: NDArray[np.bool_], purpose: str, name: str = "x"
) -> FloatArray:
    """Shift and scale the used samples into [−1, 1], refusing infinities. The rest become 0.

    The shift is made before rounding to float64, so integers near 2**60 keep their differences.
    """
    values = series[used]
    if values.dtype.kind in "fO" and (infinite := np.abs(values) == np.inf).any():
        raise ValueError(
            f"{name} is infinite at index {np.flatnonzero(used)[infinite.argmax()]}, and "
            f"{purpose} finite values; replace the series by its ranks, or leave that part out"
        )
    if values.dtype.kind == "O":
        values = np.array([Fraction(v) if isinstance(v, float | Decimal) else v for v in values])
        values = values - values.min()
    elif values.dtype.kind == "f":
        values = values.astype(np.result_type(values, float))
        if values.min() > 0 or values.max() < 0:  # Across zero, the shift could overflow.
            values -= values[np.abs(values).argmin()]
    else:
        # Unsigned arithmetic wraps round, which makes every difference from the minimum exact.
        values = values.astype(np.uint64) - values.min(keepdims=True).astype(np.uint64)
    result = np.zeros(len(series))
    result[used] = values / (np.abs(values).max() or 1)
    return result
