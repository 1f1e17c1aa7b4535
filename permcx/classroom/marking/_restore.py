"""Put a student's cells into the frame of the notebook that the teacher released.

The result has each of the teacher's cells once, in the teacher's order, so nbgrader can always
mark it. A cell that the student added travels with the cell above it.
"""

import re
from collections import defaultdict
from dataclasses import dataclass

from permcx.classroom._cells import Cell, code, markdown
from permcx.classroom._sheets import ANSWER_HERE
from permcx.classroom.marking._names import exercise_of, name_of, role, sections
from permcx.classroom.marking._remarks import LOOK, Remark, remark

_CHECK_CALL = re.compile(r"""check\(\s*["']([\w-]+)""")


@dataclass(eq=False)
class _Piece:
    """A cell that was handed in, and which of the worksheet's cells it is taken for."""

    cell: Cell
    name: str | None

    @property
    def text(self) -> str:
        return _gist(self.cell)


def restore(handed_in: list[Cell], released: list[Cell]) -> tuple[list[Cell], list[Remark]]:
    """Return the cells to mark, and remarks on what had to be guessed or was missing."""
    frame = {name: cell for cell in released if (name := name_of(cell)) and name != "setup"}
    pieces = _recognize(handed_in, frame)
    remarks = _settle_copies(pieces, frame)
    _adopt_unlabelled_answers(pieces, frame, given={_gist(cell) for cell in released})

    own: dict[str, Cell] = {}
    after: dict[str | None, list[Cell]] = defaultdict(list)
    last = None
    for piece in pieces:
        if piece.name in frame:
            own[piece.name], last = piece.cell, piece.name
        elif piece.name == "setup" or piece.text != _gist(markdown(ANSWER_HERE)):
            after[None if piece.name == "setup" else last].append(piece.cell | {"metadata": {}})
    if list(own) != [name for name in frame if name in own]:
        remarks.append(remark(LOOK, "the cells were out of order, and were put back in order"))

    cells = _missing_imports(released, after[None]) + after[None]
    for name, model in frame.items():
        cells += _filled(name, model, own.get(name)) + after[name]
    return cells, remarks + _on_missing_answers(frame, own)


def _gist(cell: Cell) -> str:
    """Return the text without what differs between the worksheet and the released notebook."""
    return re.sub(r",?(strict=True)?\)$", ")", "".join(cell["source"].split()))


def _recognize(cells: list[Cell], frame: dict[str, Cell]) -> list[_Piece]:
    """A worksheet of permcx 0.1 has no labels, but its check cells name their checks."""
    calls = {call[1]: n for n, cell in frame.items() if (call := _CHECK_CALL.match(cell["source"]))}
    pieces = []
    for cell in cells:
        call = _CHECK_CALL.match(cell["source"])
        pieces.append(_Piece(cell, name_of(cell) or (calls.get(call[1]) if call else None)))
    return pieces


def _settle_copies(pieces: list[_Piece], frame: dict[str, Cell]) -> list[Remark]:
    """Leave each name with the first edited copy under its own heading.

    Other copies stay where they are, as ordinary cells, unless they add nothing.
    """
    headings = sections(p.name if (p.name or "").startswith("exercise-") else None for p in pieces)
    under = dict(zip(pieces, headings, strict=True))
    remarks = []
    for name, model in frame.items():
        copies = [piece for piece in pieces if piece.name == name]
        if len(copies) < 2:
            continue
        at_home = [piece for piece in copies if under[piece] == exercise_of(name)] or copies
        chosen = next((piece for piece in at_home if piece.text != _gist(model)), at_home[0])
        for piece in copies:
            if piece is not chosen:
                piece.name = None
                if piece.text in (chosen.text, _gist(model)):
                    pieces.remove(piece)
        if role(model).get("solution") and any(p in pieces for p in copies if p is not chosen):
            reason = "the answer cell has copies that differ; each was left where it stood"
            remarks.append(remark(LOOK, reason, exercise_of(name)))
    return remarks


def _adopt_unlabelled_answers(
    pieces: list[_Piece], frame: dict[str, Cell], given: set[str]
) -> None:
    """Where an answer's cell has no label, or words stand beside it, take the student's own."""
    section = dict(zip(pieces, sections(piece.name for piece in pieces), strict=True))
    given = given | {"", _gist(markdown(ANSWER_HERE))}
    for name, model in frame.items():
        labelled = next((piece for piece in pieces if piece.name == name), None)
        in_words = model["cell_type"] == "markdown"
        if not role(model).get("solution") or (
            labelled and not (in_words and labelled.text in given)
        ):
            continue
        near = [piece for piece in pieces if section[piece] == exercise_of(name)]
        if near and not in_words and not (near[0].name or "").startswith("exercise-"):
            # The heading has gone, so the answer seems to end the exercise before.
            near += pieces[: pieces.index(near[0])][-1:]
        for piece in near:
            spare = piece.name is None and piece.cell["cell_type"] == model["cell_type"]
            if spare and ((piece.text == _gist(model) and not in_words) or _is_own(piece, given)):
                piece.name = name
                if labelled:
                    pieces.remove(labelled)
                break


def _is_own(piece: _Piece, given: set[str]) -> bool:
    """A chapter that is handed in for its worksheet has folded hints and solutions."""
    return piece.text not in given and not piece.text.startswith("<details>")


def _missing_imports(released: list[Cell], opening: list[Cell]) -> list[Cell]:
    """Return the code above the teacher's first exercise, unless the student has it there too."""
    present = {_gist(cell) for cell in opening if cell["cell_type"] == "code"}
    return [
        cell
        for cell, section in zip(released, sections(map(name_of, released)), strict=True)
        if section in ("", "setup") and cell["cell_type"] == "code" and _gist(cell) not in present
    ]


def _filled(name: str, model: Cell, own: Cell | None) -> list[Cell]:
    """Return the teacher's cell, holding the student's text if it is for an answer."""
    if own is None or _gist(own) in ("", _gist(model)):
        return [model]
    if not role(model):
        return [own | {"metadata": {}}]
    if role(model).get("solution"):
        same_type = own if own["cell_type"] == model["cell_type"] else model
        return [same_type | {"source": own["source"], "metadata": model["metadata"]}]
    # An edited check cell may hold the answer.
    return [code(own["source"]), model] if name.startswith("check-") else [model]


def _on_missing_answers(frame: dict[str, Cell], own: dict[str, Cell]) -> list[Remark]:
    present = {exercise_of(name) for name in own}
    remarks = []
    for name, model in frame.items():
        exercise = exercise_of(name)
        if name not in own and role(model).get("solution"):
            if exercise not in present:
                remarks.append(remark(LOOK, "the notebook does not have it", exercise))
            elif model["cell_type"] == "code":
                remarks.append(remark(LOOK, "the answer cell is missing", exercise))
    return list(dict.fromkeys(remarks))
