"""Mark the unlabelled series against the teacher's key, without running the student's code."""

import ast
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_output

from permcx.classroom._cells import Cell, Notebook
from permcx.classroom._unlabelled import DEALT_TO, KEY, candidates, read_key
from permcx.classroom.marking._names import name_of, role
from permcx.classroom.marking._remarks import LOOK, Remark, UnmarkableError, remark

_ANSWER, _CHECK, _VARIABLE = "sources", "check-sources", "sources"


def against_key(
    course: Path, student: str, handed_in: Notebook, cells: list[Cell]
) -> tuple[Callable, list[Remark]]:
    """Return the step that stands in for running `cells`, and remarks on the answer's form."""
    key = read_key(course).get(student)
    if key is None:
        raise UnmarkableError(f"{KEY} has no series for {student!r}; is the folder's name right?")
    if (owner := handed_in["metadata"].get(DEALT_TO, student)) != student:
        raise UnmarkableError(f"the notebook was dealt to {owner!r}, whose series are different")
    answer = _typed_answer(cells)
    given = {letter: answer.get(letter, ...) for letter in key}
    known = {_spelling(name) for name in candidates()}
    remarks = [
        remark(LOOK, f"series {letter} is called {name!r}, which is not on the list")
        for letter, name in given.items()
        if name is not ... and _spelling(name) not in known
    ]
    wrong = [letter for letter in key if _spelling(given[letter]) != _spelling(key[letter])]
    verdict = f"{len(key) - len(wrong)} of {len(key)} are right."
    verdict += f" Wrong or blank: {', '.join(wrong)}." if wrong else ""

    def award(nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        for cell in nb.cells:
            if name_of(cell) == _CHECK:
                # nbgrader reads a cell's result as its partial credit.
                score = role(cell)["points"] * (len(key) - len(wrong)) / len(key)
                cell.outputs = [
                    new_output("stream", text=verdict + "\n"),
                    new_output("execute_result", {"text/plain": str(score)}),
                ]
        return nb, resources

    return award, remarks


def _spelling(name: Any) -> str:
    return "".join(str(name).split()).casefold()


def _typed_answer(cells: list[Cell]) -> dict:
    """Return the last value given to `sources` from the answer cell down to the check."""
    names = [name_of(cell) for cell in cells]
    answer = None
    for cell in cells[names.index(_ANSWER) : names.index(_CHECK)]:
        if cell["cell_type"] != "code" or _VARIABLE not in cell["source"]:
            continue
        try:
            statements = ast.parse(cell["source"]).body
        except (SyntaxError, ValueError):
            raise UnmarkableError("its answer cell is not valid Python") from None
        for statement in statements:
            if isinstance(statement, ast.Assign):
                target = ast.unparse(statement.targets[0])
                if target.partition("[")[0] == _VARIABLE:
                    answer = None
                    with suppress(ValueError, TypeError):
                        answer = ast.literal_eval(statement.value)
    if not isinstance(answer, dict):
        raise UnmarkableError(
            f"its answer is not typed out as {_VARIABLE} = {{'A': 'a name', ...}}, and the code "
            "of this assignment is never run"
        )
    return {str(letter).strip().upper(): name for letter, name in answer.items()}
