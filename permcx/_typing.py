"""Type aliases shared across the package."""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

FloatArray: TypeAlias = NDArray[np.float64]
IntArray: TypeAlias = NDArray[np.int64]
Pattern: TypeAlias = tuple[int, ...]
Seed: TypeAlias = "int | np.random.SeedSequence | np.random.Generator | None"
Ties: TypeAlias = Literal["earlier", "random", "omit"]
NanPolicy: TypeAlias = Literal["raise", "omit"]
