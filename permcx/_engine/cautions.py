"""Warnings that point at the caller's line, and that many series or readings give only once."""

import os
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

# Frames that are not the caller's: the package's own, and those that run its `with` blocks.
_OURS = (os.path.dirname(os.path.dirname(__file__)) + os.sep, contextmanager.__code__.co_filename)


class Caution(NamedTuple):
    """A warning that has been held back. Its fields are the arguments of `caution`."""

    category: type[Warning]
    finding: str
    detail: str
    severity: tuple[float, ...]
    kind: str
    row: int
    n_rows: int


_HELD: ContextVar[list[Caution] | None] = ContextVar("held", default=None)


def caution(
    category: type[Warning],
    finding: str,
    detail: str,
    severity: tuple[float, ...] = (),
    kind: str = "",
    row: int = 0,
    n_rows: int = 1,
) -> None:
    """Warn with "finding: detail", on behalf of the first caller outside the package.

    Of held warnings with the same `category` and `kind`, the one of greatest `severity` is given.
    One that speaks for several series in rows says how many, and which `row` is the worst.
    """
    if (held := _HELD.get()) is not None:
        held.append(Caution(category, finding, detail, severity, kind, row, n_rows))
        return
    frame, level = sys._getframe(1), 2
    while frame.f_back and frame.f_code.co_filename.startswith(_OURS):
        frame, level = frame.f_back, level + 1
    warnings.warn(f"{finding}: {detail}", category, level)


@contextmanager
def held_cautions() -> Iterator[list[Caution]]:
    """Collect the warnings of a block of code instead of giving them."""
    held: list[Caution] = []
    token = _HELD.set(held)
    try:
        yield held
    finally:
        _HELD.reset(token)


@contextmanager
def worst_cautions() -> Iterator[None]:
    """Give only the worst warning of each kind from a block of code."""
    with held_cautions() as held:
        yield
    for alike in by_kind(held):
        caution(*alike[0])


def by_kind(cautions: Iterable[Caution]) -> Iterable[list[Caution]]:
    """Sort warnings into their kinds, with the worst of each kind first."""
    kinds: dict[tuple[type, str], list[Caution]] = {}
    for one in sorted(cautions, key=lambda one: one.severity, reverse=True):
        kinds.setdefault((one.category, one.kind), []).append(one)
    return kinds.values()
