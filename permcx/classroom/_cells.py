"""Notebooks as plain dictionaries, so that the package needs nothing from Jupyter."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

Cell: TypeAlias = dict[str, Any]
Notebook: TypeAlias = dict[str, Any]


def markdown(source: str, **metadata: Any) -> Cell:
    return {"cell_type": "markdown", "metadata": metadata, "source": source}


def code(source: str, **metadata: Any) -> Cell:
    blank: Cell = {"cell_type": "code", "execution_count": None, "outputs": []}
    return blank | {"metadata": metadata, "source": source}


def tags(cell: Cell) -> list[str]:
    return cell["metadata"].get("tags", [])


def cells_of(text: str) -> list[Cell]:
    """Return the cells of a notebook file, each with its source as one string."""
    return [cell | {"source": "".join(cell["source"])} for cell in json.loads(text)["cells"]]


def notebook(cells: Iterable[Cell] | Mapping[str, Cell]) -> Notebook:
    """Return a notebook of the cells, whose ids are their keys or else their positions."""
    if not isinstance(cells, Mapping):
        cells = {f"cell-{i}": cell for i, cell in enumerate(cells)}
    kernel = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
    return {
        "cells": [cell | {"id": name} for name, cell in cells.items()],
        "metadata": {"kernelspec": kernel, "language_info": {"name": "python"}},
        "nbformat": 4,
        "nbformat_minor": 5,
    }


def write(path: Path, content: Notebook) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(content, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
