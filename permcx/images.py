"""Ordinal patterns of an image."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from permcx._engine.codes import MAX_L, encode
from permcx._engine.windows import BLOCK, TIE_RULES, as_ranks
from permcx._input.arguments import check_choice, check_int, check_rng, check_sequence
from permcx._input.containers import as_numbers
from permcx._input.series import NAN_POLICIES
from permcx._typing import FloatArray, NanPolicy, Seed, Ties
from permcx.distribution import PatternDistribution, from_counts

__all__ = ["image_distribution"]


def image_distribution(
    image: ArrayLike,
    shape: tuple[int, int],
    *,
    ties: Ties = "earlier",
    nan_policy: NanPolicy = "raise",
    rng: Seed = None,
) -> PatternDistribution:
    """Count the ordinal patterns of every window of an image, each read row by row.

    Parameters
    ----------
    image : array_like
        A two-dimensional array of real numbers, such as grey levels.
    shape : pair of int
        The numbers of rows and of columns in a window. Their product is L, from 2 to 100.
    ties, nan_policy, rng
        As in `pattern_distribution`. Of two pixels, the earlier is the one that is read first.

    Returns
    -------
    PatternDistribution
        Pass it to any entropy, or to `complexity_entropy`.

    Examples
    --------
    >>> image_distribution([[1, 2, 9], [4, 3, 5]], (2, 2))
    L = 4: 2 of 24 patterns visible in 2 windows
         pattern  count  probability
    (0, 1, 3, 2)      1          0.5
    (0, 2, 3, 1)      1          0.5
    """
    check_choice("ties", ties, TIE_RULES)
    pixels = _as_pixels(image, check_choice("nan_policy", nan_policy, NAN_POLICIES))
    rows, columns = _as_shape(shape, pixels)
    # Ranks are whole numbers, so adding less than 1 reorders equal pixels and no others.
    keys = pixels + check_rng(rng).random(pixels.shape) / 2 if ties == "random" else pixels
    views = [sliding_window_view(layer, (rows, columns)) for layer in (pixels, keys)]

    L, n_tied, found = rows * columns, 0, []
    step = max(1, BLOCK // views[0].shape[1])
    for top in range(0, len(views[0]), step):
        windows, keyed = (view[top : top + step].reshape(-1, L) for view in views)
        whole = ~np.isnan(windows).any(axis=1)
        tied = whole & (np.diff(np.sort(windows)) == 0).any(axis=1)
        kept = whole & ~tied if ties == "omit" else whole
        found.append(encode(np.argsort(keyed[kept], kind="stable")))
        n_tied += int(tied.sum())
    codes, counts = np.unique(np.concatenate(found), return_counts=True)
    if len(codes) == 0:
        cause = "a tie or a gap (NaN)" if n_tied else "a gap (NaN)"
        raise ValueError(f"no window of image is left: each one contains {cause}")
    n_skipped = views[0].shape[0] * views[0].shape[1] - int(counts.sum())
    return from_counts(L, codes, counts.astype(np.int64), n_tied, n_skipped)


def _as_pixels(image: ArrayLike, nan_policy: str) -> FloatArray:
    """Return the ranks of the pixels, with NaN for a gap."""
    values = as_numbers(image, "image")
    if values.ndim != 2:
        way_out = "; pass one colour channel, or grey levels" if values.ndim == 3 else ""
        raise ValueError(f"image must have two dimensions, but has shape {values.shape}{way_out}")
    pixels = as_ranks(values)
    if nan_policy == "raise" and len(gaps := np.argwhere(np.isnan(pixels))):
        raise ValueError(
            f"image has gaps ({len(gaps):,} NaN or masked, the first at row {gaps[0, 0]}, column "
            f'{gaps[0, 1]}); pass nan_policy="omit" to skip the windows that contain them'
        )
    return pixels


def _as_shape(shape: tuple[int, int], pixels: FloatArray) -> tuple[int, int]:
    sides = [
        check_int("each side in shape", n, 1) for n in check_sequence("shape", shape, "(2, 2)")
    ]
    if len(sides) != 2 or not 2 <= sides[0] * sides[1] <= MAX_L:
        raise ValueError(
            f"shape must be (rows, columns), with 2 to {MAX_L} pixels in all, got {tuple(sides)}"
        )
    rows, columns = sides
    if rows > pixels.shape[0] or columns > pixels.shape[1]:
        raise ValueError(
            f"image has shape {pixels.shape}, too small for a window of {rows, columns}"
        )
    return rows, columns
