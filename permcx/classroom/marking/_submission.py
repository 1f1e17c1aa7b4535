"""Find and read a student's notebook, trusting nothing in it but the text of its cells."""

import hashlib
import json
from collections.abc import Collection
from pathlib import Path
from typing import Any

import nbformat

from permcx.classroom._cells import Cell, Notebook, code, markdown
from permcx.classroom.marking._names import name_of
from permcx.classroom.marking._remarks import LOOK, Remark, UnmarkableError, remark


def digest(folder: Path) -> str:
    """Return a text that changes when the files handed in do."""
    total = hashlib.sha256()
    for path in _files(folder):
        total.update(bytes(path.relative_to(folder)) + path.read_bytes())
    return total.hexdigest()


def find_notebook(expected: Path, names: Collection[str]) -> tuple[Notebook, list[Remark]]:
    """Return the notebook at `expected`, or else the only one in its folder with cells in `names`.

    Raise `UnmarkableError` if there is none, or no telling which is meant.
    """
    folder = expected.parent
    found, faults = {}, {}
    for path in _files(folder):
        label = path.relative_to(folder).as_posix()
        try:
            content = _read(path)
        except UnmarkableError as fault:
            faults[label] = f"{label!r} {fault}"
            continue
        if not names or any(name_of(cell) in names for cell in content["cells"]):
            found[label] = content
        else:
            faults[label] = f"{label!r} holds none of this assignment's exercises"

    if expected.name in found:
        others = [label for label in found if label != expected.name]
        reasons = [f"marked {expected.name!r}, and not {label!r} beside it" for label in others]
        return found[expected.name], [remark(LOOK, reason) for reason in reasons]
    if len(found) == 1:
        ((label, content),) = found.items()
        reason = f"marked {label!r} in place of {expected.name!r}"
        return content, [remark(LOOK, reason)]
    if found:
        raise UnmarkableError(
            f"any of {', '.join(map(repr, found))} could be meant; rename one {expected.name!r}"
        )
    if not faults:
        raise UnmarkableError("the folder is empty")
    raise UnmarkableError("the file " + (faults.get(expected.name) or "; ".join(faults.values())))


def _files(folder: Path) -> list[Path]:
    paths = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return [p for p in paths if not any(part[0] == "." for part in p.relative_to(folder).parts)]


def _read(path: Path) -> Notebook:
    data = path.read_bytes()
    try:
        content = json.loads(data)
        cells = [_plain(cell) for cell in content["cells"]]
    except (ValueError, RecursionError):
        if not data.strip():
            raise UnmarkableError("is empty") from None
        cut = data.lstrip().startswith(b"{")
        raise UnmarkableError("is cut short or damaged" if cut else "is not a notebook") from None
    except (KeyError, TypeError, AttributeError):
        raise UnmarkableError("is not a notebook in Jupyter's format 4") from None
    return {"cells": cells, "metadata": _mapping(content.get("metadata"))}


def _plain(cell: Any) -> Cell:
    """Keep a cell's text, its two labels, and its pictures if they are sound."""
    source = "".join(cell["source"]).encode(errors="replace").decode()
    plain: Cell = (code if cell["cell_type"] == "code" else markdown)(source) | {"id": "plain"}
    extra = "outputs" if cell["cell_type"] == "code" else "attachments"
    if extra in cell:
        try:
            nbformat.validate(plain | {extra: cell[extra]}, f"{plain['cell_type']}_cell", 4, 5)
            plain[extra] = cell[extra]
        except nbformat.ValidationError:
            pass
    label = _mapping(_mapping(cell.get("metadata")).get("nbgrader")).get("grade_id")
    if isinstance(label, str):
        plain["metadata"]["nbgrader"] = {"grade_id": label}
    return plain | {"id": str(cell.get("id"))}


def _mapping(value: Any) -> dict:
    return value if isinstance(value, dict) else {}
