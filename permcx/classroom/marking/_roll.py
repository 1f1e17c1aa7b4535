"""Who is in a course, who has handed in what, and how each of them stands."""

import glob
import re
from contextlib import suppress
from pathlib import Path

from nbgrader.api import Gradebook
from nbgrader.coursedir import CourseDirectory

from permcx.classroom._unlabelled import read_key
from permcx.classroom.marking._remarks import ABSENT, LOOK, UNMARKED, Ledger, Remark, remark


def folder_of(course: CourseDirectory, step: str, assignment: str, student: str) -> Path:
    """Return a folder such as ``submitted/STUDENT/ASSIGNMENT``, wherever the course keeps it."""
    return Path(course.format_path(getattr(course, f"{step}_directory"), student, assignment))


def submissions(course: CourseDirectory) -> list[tuple[str, str]]:
    """Return the assignment and the student of each folder handed in, even an empty one."""
    layout = str(folder_of(course, "submitted", "<assignment>", "<student>"))
    wildcards = re.sub("<assignment>|<student>", "*", glob.escape(layout))
    groups = re.sub("<assignment>|<student>", r"(?P\g<0>.+)", re.escape(layout))
    found = (re.fullmatch(groups, path) for path in glob.glob(wildcards) if Path(path).is_dir())
    return sorted((match["assignment"], match["student"]) for match in found if match)


def students(course: CourseDirectory, gradebook: Gradebook) -> list[str]:
    """Return everyone in the gradebook or the key, and every name directly under ``submitted``."""
    names = {student.id for student in gradebook.students}
    with suppress(ValueError):  # A damaged key concerns only its own assignment, which says so.
        names |= set(read_key(Path(course.root)))
    names |= {student for _, student in submissions(course)}
    if course.directory_structure == CourseDirectory.directory_structure.default():
        names |= {path.name for path in Path(course.root, course.submitted_directory).glob("[!.]*")}
    return sorted(names)


def remarks_on(course: CourseDirectory, assignment: str, student: str) -> list[Remark]:
    """Return what the teacher should know of one student's work, whether or not there is any."""
    folder = folder_of(course, "submitted", assignment, student)
    record = Ledger(Path(course.root), assignment).read(student)
    if folder_of(course, "autograded", assignment, student).exists():
        reason = "marked by plain nbgrader, whose zeros may be wrong; mark again with --force"
        return record.remarks if record else [remark(LOOK, reason)]
    if folder.is_dir():
        failed = record and not record.marked
        return record.remarks if record and failed else [remark(UNMARKED, "not yet autograded")]

    place = f"{course.submitted_directory}/STUDENT/{assignment}/"
    if folder.parent.is_file():
        return [remark(UNMARKED, f"this file is outside any student's folder; move it to {place}")]
    place = place.replace("STUDENT", student)
    loose = [path.name for path in sorted(folder.parent.glob("[!.]*")) if path.is_file()]
    if loose:
        reason = f"there is no folder {place}; if {loose[0]!r} belongs there, move it"
        return [remark(UNMARKED, reason)]
    return [remark(ABSENT, f"there is no folder {place}")]
