"""The table behind ``nbgrader export``: nbgrader's own, with a last column that explains a zero."""

import csv
import io
from pathlib import Path

from nbgrader.api import Gradebook, MissingEntry
from nbgrader.plugins import CsvExportPlugin

from permcx.classroom.marking._remarks import LOST, UNMARKED
from permcx.classroom.marking._roll import remarks_on


class ExportWithNotes(CsvExportPlugin):
    """Adds the column ``note``, and warns of scores that are not final."""

    def export(self, gradebook: Gradebook) -> None:
        super().export(gradebook)
        path = Path(self.to or "grades.csv")
        header, *lines = path.read_text().splitlines()
        # The same rows in the same order. nbgrader does not quote, so they cannot be parsed.
        rows = [
            (assignment.name, student.id)
            for assignment in gradebook.assignments
            for student in gradebook.students
            if assignment.name in map(str, self.assignment or [assignment.name])
            and student.id in map(str, self.student or [student.id])
        ]
        table = io.StringIO()
        table.write(f"{header},note\n")
        for line, row in zip(lines, rows, strict=True):
            table.write(line)
            csv.writer(table, lineterminator="\n").writerow(["", self._note(gradebook, *row)])
        path.write_text(table.getvalue(), errors="replace")

    def _note(self, gradebook: Gradebook, assignment: str, student: str) -> str:
        remarks = remarks_on(self.parent.coursedir, assignment, student)
        notes = [f"{each.status}: {each}" for each in remarks if each.status != LOST]
        if any(each.status == UNMARKED for each in remarks):
            self.log.warning("%s, %s has no true score. %s", assignment, student, notes[0])
        elif _awaits_a_person(gradebook, assignment, student):
            notes.append("answers in words count 0 until you mark them in Formgrader")
        return "; ".join(notes)


def _awaits_a_person(gradebook: Gradebook, assignment: str, student: str) -> bool:
    try:
        return gradebook.find_submission(assignment, student).needs_manual_grade
    except MissingEntry:
        return False
