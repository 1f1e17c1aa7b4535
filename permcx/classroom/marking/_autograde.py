"""The converter behind ``nbgrader autograde``: one submission at a time, and a list at the end."""

import fnmatch
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, cast

import nbformat
from nbconvert.exporters import NotebookExporter
from nbgrader.api import Gradebook, MissingEntry
from nbgrader.converters import Autograde, NbGraderException
from nbgrader.preprocessors import ClearOutput, Execute
from nbgrader.utils import rmtree

from permcx.classroom._cells import cells_of, notebook
from permcx.classroom._unlabelled import UNLABELLED
from permcx.classroom.marking._against_key import against_key
from permcx.classroom.marking._execute import CarefulExecute
from permcx.classroom.marking._losses import explain_losses
from permcx.classroom.marking._names import name_of
from permcx.classroom.marking._remarks import (
    LOST,
    UNMARKED,
    Ledger,
    Record,
    Remark,
    UnmarkableError,
    remark,
)
from permcx.classroom.marking._restore import restore
from permcx.classroom.marking._roll import folder_of, remarks_on, students, submissions
from permcx.classroom.marking._submission import digest, find_notebook


class _Exporter(NotebookExporter):
    """Reads a restored notebook in place of the file that was handed in, which is never changed."""

    def from_filename(self, filename: str, resources: Any = None, **kw: Any) -> Any:
        restored = cast("CarefulAutograde", self.parent).restored
        if filename in restored:
            return self.from_notebook_node(restored[filename], resources, **kw)
        return super().from_filename(filename, resources, **kw)


class CarefulAutograde(Autograde):
    """nbgrader's `Autograde`, fed only notebooks that it can mark."""

    restored: dict[str, nbformat.NotebookNode]
    _cause: Exception | None

    def init_notebooks(self) -> None:
        if not self.config.Execute.get("enabled", True):
            self._fail("Checks earn their marks by running, so --no-execute cannot be used.")
        self.exporter_class = _Exporter

    def convert_notebooks(self) -> None:
        course = self.coursedir
        chosen = [
            (assignment, student)
            for assignment, student in submissions(course)
            if _matches(assignment, course.assignment_id)
            and _matches(student, course.student_id)
            and student not in course.student_id_exclude.split(",")
        ]
        marked = [self._mark(assignment, student) for assignment, student in chosen]
        with Gradebook(course.db_url, course.course_id) as gradebook:
            set_work = [a.name for a in gradebook.assignments if a.name == course.assignment_id]
            for assignment in sorted({*set_work, *(assignment for assignment, _ in chosen)}):
                self._report(assignment, students(course, gradebook))
        if not chosen:
            pattern = folder_of(course, "submitted", course.assignment_id, course.student_id)
            self._fail(f"Nothing was marked: there is no folder {pattern}")
        if not any(marked):
            self._fail("Nothing could be marked.")

    def convert_single_notebook(self, notebook_filename: str) -> None:
        try:
            super().convert_single_notebook(notebook_filename)
        except Exception as error:
            # nbgrader logs the error, and raises another that does not give the cause.
            self._cause = error
            raise

    def _fail(self, message: str) -> None:
        self.log.error(message)
        raise NbGraderException(message)

    def _mark(self, assignment: str, student: str) -> bool:
        """Mark a submission that is new or has changed, and return whether it has marks."""
        ledger = Ledger(Path(self.coursedir.root), assignment)
        folder = folder_of(self.coursedir, "submitted", assignment, student)
        result = folder_of(self.coursedir, "autograded", assignment, student)
        earlier, files, self._cause = ledger.read(student), "", None
        try:
            files = digest(folder)
            unchanged = earlier is None or (earlier.marked and earlier.digest == files)
            if result.exists() and unchanged and not self.force:
                self.log.info("Skipping %s, which is marked already", folder)
                return True
            ledger.write(student, Record(files, [remark(UNMARKED, "marking was interrupted")]))
            remarks = self._run(assignment, student, folder, result)
        except Exception as error:
            cause = self._cause or error
            ours = isinstance(cause, UnmarkableError)
            reason = str(cause) if ours else f"marking failed: {type(cause).__name__}: {cause}"
            remarks = [remark(UNMARKED, reason)]
            self._withdraw_marks(assignment, student, result)
        record = Record(files, remarks)
        ledger.write(student, record)
        return record.marked

    def _run(self, assignment: str, student: str, folder: Path, result: Path) -> list[Remark]:
        self.restored = {}
        remarks = []
        runner: Callable = CarefulExecute
        sanitizers = list(self.sanitize_preprocessors)
        for path in self._released(assignment):
            released = cells_of(path.read_text(encoding="utf-8"))
            released = [{"id": ""} | cell for cell in released]
            names = {name_of(cell) or "setup" for cell in released} - {"setup"}
            handed_in, on_file = find_notebook(folder / path.name, names)
            cells, on_cells = restore(handed_in["cells"], released)
            remarks += on_file + on_cells
            if assignment == UNLABELLED:
                runner, on_answer = against_key(
                    Path(self.coursedir.root), student, handed_in, cells
                )
                remarks += on_answer
                # The teacher needs the student's figures, to judge the reasons.
                sanitizers = [step for step in sanitizers if step is not ClearOutput]
            self.restored[str(folder / path.name)] = nbformat.reads(json.dumps(notebook(cells)), 4)

        self.assignments = {str(folder): list(self.restored)}
        steps = [runner if step is Execute else step for step in self.autograde_preprocessors]
        with self._set(
            force=True, sanitize_preprocessors=sanitizers, autograde_preprocessors=steps
        ):
            super().convert_notebooks()
        for name in self.restored:
            remarks += explain_losses(nbformat.read(result / Path(name).name, 4).cells)
        return remarks

    @contextmanager
    def _set(self, **settings: Any) -> Iterator[None]:
        before = {name: getattr(self, name) for name in settings}
        try:
            for name, value in settings.items():
                setattr(self, name, value)
            yield
        finally:
            for name, value in before.items():
                setattr(self, name, value)

    def _released(self, assignment: str) -> list[Path]:
        folder = folder_of(self.coursedir, "release", assignment, ".")
        paths = sorted(folder.glob(f"{self.coursedir.notebook_id}.ipynb"))
        if not paths:
            raise UnmarkableError(
                f"there is no released assignment {assignment!r}; correct the folder's name, or "
                "run nbgrader generate_assignment"
            )
        return paths

    def _withdraw_marks(self, assignment: str, student: str, result: Path) -> None:
        """Drop the automatic marks of an earlier file. Marks given by hand stay."""
        if result.exists():
            rmtree(str(result))
        with Gradebook(self.coursedir.db_url, self.coursedir.course_id) as gradebook:
            if self.create_student:
                gradebook.update_or_create_student(student)
            with suppress(MissingEntry):
                for sheet in gradebook.find_submission(assignment, student).notebooks:
                    for grade in sheet.grades:
                        grade.auto_score = None
                gradebook.db.commit()

    def _report(self, assignment: str, roll: list[str]) -> None:
        remarks = {student: remarks_on(self.coursedir, assignment, student) for student in roll}
        ledger = Ledger(Path(self.coursedir.root), assignment)
        for student in roll:
            for each in remarks[student]:
                if each.status != LOST and _matches(student, self.coursedir.student_id):
                    self.log.warning("%s, %s [%s] %s", assignment, student, each.status, each)
        try:
            ledger.write_list(remarks)
        except PermissionError:
            self._fail(f"Close {ledger.list_path}, and run this command again to update it.")
        self.log.info("The reason for every lost mark is in %s", ledger.list_path)


def _matches(name: str, pattern: str) -> bool:
    return name == pattern or fnmatch.fnmatchcase(name, pattern)
