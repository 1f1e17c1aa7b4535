"""Say why a marked notebook lost each mark that it lost."""

from nbformat import NotebookNode
from nbgrader.utils import determine_grade, is_grade

from permcx.classroom.marking._execute import CRASHED, TIMED_OUT
from permcx.classroom.marking._names import name_of, role, sections
from permcx.classroom.marking._remarks import LOOK, LOST, Remark, remark

_STOPPED = {TIMED_OUT: "ran out of time", CRASHED: "crashed or quit Python"}


def explain_losses(cells: list[NotebookNode]) -> list[Remark]:
    """Return a remark for each cell short of full marks, and for the errors that may be why."""
    exercises = sections(map(name_of, cells))
    remarks, failed, earned = [], set(), False
    for cell, exercise in zip(cells, exercises, strict=True):
        if not is_grade(cell):
            continue
        score, most = determine_grade(cell)
        earned |= score != 0
        if score is None or score >= most:
            continue
        if role(cell)["solution"]:
            remarks.append(remark(LOST, "no answer in words", exercise))
        else:
            failed |= {exercise, ""}
            remarks.append(remark(LOST, f"the check {_outcome(cell)}", exercise))

    for cell, exercise in zip(cells, exercises, strict=True):
        error = _error(cell)
        if error and (error.ename in _STOPPED or (exercise in failed and not is_grade(cell))):
            remarks.append(remark(LOOK, f"a cell {_outcome(cell)}", exercise))
    if remarks and not earned:
        remarks.append(remark(LOOK, "the notebook earned no marks"))
    return remarks


def _error(cell: NotebookNode) -> NotebookNode | None:
    errors = [out for out in cell.get("outputs", []) if out.output_type == "error"]
    stopped = [error for error in errors if error.ename in _STOPPED]
    return next(iter(stopped or errors), None)


def _outcome(cell: NotebookNode) -> str:
    error = _error(cell)
    if error is None:
        return "said: " + "".join(out.get("text", "") for out in cell.outputs)
    if error.ename == "AssertionError" and is_grade(cell):
        return f"said: {error.evalue}"
    return _STOPPED.get(error.ename, f"raised {error.ename}: {error.evalue}")
