"""Lets a function of one series take several: an array with `axis`, or a DataFrame."""

from collections.abc import Callable, Iterator
from functools import wraps
from itertools import chain
from typing import Any, ParamSpec, TypeVar

import numpy as np

from permcx._engine.estimate import warn_of_shares
from permcx._engine.undersampling import held_warnings
from permcx._input.arguments import check_rng
from permcx._input.series import Batch, as_series_or_batch

P = ParamSpec("P")
R = TypeVar("R")


def each_series(*, stack: bool = False) -> Callable[[Callable[P, R]], Callable[P, R | Any]]:
    """Act on the `axis` of a function's signature, so that its body sees one series.

    The results come in an array of objects, or in a pandas Series for a DataFrame. With `stack`
    they are vectors of one length, and form an array along whose last axis they run.
    """

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def call(x: Any, *args: Any, axis: int | None = None, **options: Any) -> Any:
            data = as_series_or_batch(x, axis)
            if not isinstance(data, Batch):
                return function(data, *args, **options)
            if axis is None and x.shape[1] == 1:  # A DataFrame's single column is a series too.
                return function(data.tables[0][0], *args, **options)
            args = tuple(map(_reusable, args))
            options = {name: _reusable(value) for name, value in options.items()}
            if options.get("rng") is not None:  # One stream, so that the series are independent.
                options["rng"] = check_rng(options["rng"])
            results = _apply(lambda series: function(series, *args, **options), data)
            if stack:
                return np.stack(results)[np.asarray(data.arrange(np.arange(len(results))))]
            return data.arrange(np.fromiter(results, dtype=object))

        return call

    return decorate


def _reusable(argument: Any) -> Any:
    return list(argument) if isinstance(argument, Iterator) else argument


def _apply(function: Callable[[Any], Any], batch: Batch) -> list[Any]:
    """Return the result for each series, with at most one warning."""
    results, worst = [], []
    for i, series in enumerate(chain.from_iterable(batch.tables)):
        with held_warnings() as held:
            try:
                results.append(function(series))
            except (TypeError, ValueError) as error:
                error.add_note(f"The series was {batch.name(i)}.")
                raise
        worst.append(max(held, default=(0.0, 0, "")))
    _, L, where = max(worst)
    warn_of_shares(batch, L, np.array([share for share, _, _ in worst]), where)
    return results
