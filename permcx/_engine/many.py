"""The one way to take many series: an array with `axis`, or a DataFrame."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from typing import Any, Literal, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from permcx._engine.cautions import by_kind, caution, held_cautions, worst_cautions
from permcx._engine.windows import NoWindowError
from permcx._input.arguments import check_rng
from permcx._input.series import Batch, as_series_or_batch

P = ParamSpec("P")
R = TypeVar("R")


def each_series(
    gives: Literal["object", "number", "vector"] = "object",
    *,
    blank: Callable[[Any], Any] = lambda model: math.nan,
    split: Callable[..., Iterable[NDArray[Any]]] = lambda table, *args: table,
) -> Callable[[Callable[P, R]], Callable[P, R | Any]]:
    """Act on the `axis` of a function's signature, so that its body sees one series, as an array.

    Several series give at most one warning of each kind, and an error names its series.

    Parameters
    ----------
    gives
        What the function returns for one series. Objects and numbers are gathered in an array, or
        in a pandas Series for a DataFrame. Vectors run along the last axis of one array.
    blank
        A series that raises `NoWindowError` gets NaN and a warning. For objects, this function
        turns another series' result into one that holds NaN.
    split
        For speed, a function that gives numbers may also take several series as the rows of an
        array. ``split(table, *args)`` then cuts a table of series into rows and groups of rows.
    """

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def call(x: Any, *args: Any, axis: int | None = None, **options: Any) -> Any:
            data = as_series_or_batch(x, axis)
            if not isinstance(data, Batch):
                return function(data, *args, **options)
            if gives != "number" and axis is None and x.shape[1] == 1:
                return function(data.tables[0][0], *args, **options)  # A DataFrame's only column.
            args = tuple(map(_reusable, args))
            options = {name: _reusable(value) for name, value in options.items()}
            if options.get("rng") is not None:  # One stream, so that the series are independent.
                options["rng"] = check_rng(options["rng"])
            pieces = (piece for table in data.tables for piece in split(table, *args))
            results = _apply(lambda piece: function(piece, *args, **options), pieces, data.name)
            return _gather(results, data, gives, blank)

        return call

    return decorate


def _reusable(argument: Any) -> Any:
    return list(argument) if isinstance(argument, Iterator) else argument


def _apply(
    function: Callable[[Any], Any], pieces: Iterable[NDArray[Any]], name: Callable[[int], str]
) -> list[Any]:
    """Return the result of each piece, or its `NoWindowError`, and sum up the warnings."""
    results, cautions, done = [], [], 0
    for piece in pieces:
        with held_cautions() as held, worst_cautions():
            try:
                results.append(function(piece))
            except NoWindowError as error:
                results.append(_blame(error, name(done)))
                caution(RuntimeWarning, "the result is NaN", str(error))
            except (TypeError, ValueError) as error:
                _blame(error, name(done))
                raise
        cautions += [one._replace(row=done + one.row) for one in held]
        done += len(piece) if piece.ndim == 2 else 1
    for alike in by_kind(cautions):
        worst, n = alike[0], sum(one.n_rows for one in alike)
        among = f" in {n:,} of {done:,} series"
        if worst.severity:
            among += f", at worst in {name(worst.row)}"
        caution(worst.category, worst.finding + among, worst.detail, worst.severity, worst.kind)
    return results


def _blame(error: Exception, name: str) -> Exception:
    """Name the series in an error about it, whose message calls it x."""
    if type(error) in (TypeError, ValueError, NoWindowError):
        error.args = (re.sub(r"\bx(?= (is|has|spans) )", lambda _: name, str(error), count=1),)
    error.add_note(f"The series was {name}.")
    return error


def _gather(results: list[Any], batch: Batch, gives: str, blank: Callable[[Any], Any]) -> Any:
    dead = [isinstance(result, NoWindowError) for result in results]
    if gives == "number":
        numbers = [math.nan if dead[i] else result for i, result in enumerate(results)]
        return batch.arrange(np.hstack(numbers))
    if all(dead):  # Nothing shows what form the results would have had.
        raise results[0]
    model = results[dead.index(False)]
    for i in np.flatnonzero(dead):
        results[i] = np.full(len(model), np.nan) if gives == "vector" else blank(model)
    if gives == "vector":
        return np.stack(results)[np.asarray(batch.arrange(np.arange(len(results))))]
    return batch.arrange(np.fromiter(results, dtype=object))
