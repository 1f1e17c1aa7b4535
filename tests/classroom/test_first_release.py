"""Worksheets and courses that permcx 0.1 wrote, as stored in `release_0_1`, are marked rightly.

That release made the files: Chapter 1's worksheet, and a course after `generate_assignment`,
cut down to that chapter. Its gradebook is kept as SQL. They must never be made afresh.
"""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from book_files import CHAPTERS
from classroom_course import WORDS, Course, automatic, chapter_called, solved
from nbgrader.api import Gradebook

from permcx.classroom._sheets import worksheet
from permcx.classroom._unlabelled import UNLABELLED

pytestmark = pytest.mark.notebooks

STORED = Path(__file__).with_name("release_0_1")
NAME = "1-introduction"
CHAPTER = chapter_called(NAME)
FULL = automatic(CHAPTER)
OLD_WORKSHEET = solved(json.loads((STORED / "worksheet.ipynb").read_bytes()), CHAPTER)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_an_old_course_works_as_it_is_and_marks_old_worksheets_once_updated(tmp_path):
    course = Course(tmp_path)
    for step in ("source", "release"):
        (tmp_path / step / NAME).mkdir(parents=True)
        shutil.copy(STORED / f"{step}.ipynb", tmp_path / step / NAME / f"{NAME}.ipynb")
    config = Path(shutil.copy(STORED / "nbgrader_config.txt", course.folder / "nbgrader_config.py"))
    with closing(sqlite3.connect(course.folder / "gradebook.db")) as database:
        database.executescript((STORED / "gradebook.sql").read_text(encoding="utf-8"))
    course.hand_in("released", NAME, solved(course.released(NAME), CHAPTER))
    course.hand_in("new-sheet", NAME, solved(worksheet(CHAPTER), CHAPTER))
    course.hand_in("old-sheet", NAME, OLD_WORKSHEET)
    students = ["released", "new-sheet", "old-sheet"]
    course.nbgrader("autograde", NAME)
    course.nbgrader("export")
    assert [course.score(student, NAME) for student in students] == [FULL, FULL, 0]
    assert "--update" in course.permcx().stderr

    before = contents(course.folder)
    assert course.permcx("--update").returncode == 0
    after = contents(course.folder)
    assert after[config].startswith(before.pop(config))
    assert before.items() <= after.items()
    sources = {path.name for path in (course.folder / "source").iterdir()}
    assert sources == {UNLABELLED, *(chapter.name for chapter in CHAPTERS)}
    assert course.permcx("--update").returncode == 0
    assert contents(course.folder) == after

    assert "old-sheet [look] marked by plain nbgrader" in course.nbgrader("autograde", NAME)
    with Gradebook(f"sqlite:///{course.folder / 'gradebook.db'}") as gradebook:
        gradebook.find_grade("written-1-5", NAME, NAME, "released").manual_score = 2
        gradebook.db.commit()
    course.nbgrader("autograde", NAME, "--force")
    course.nbgrader("export")
    assert [course.score(student, NAME) for student in students] == [FULL + 2, FULL, FULL]
    for student in students[1:]:
        assert course.remarks(student, NAME) == []
        assert "until you mark them" in course.grade(student, NAME)["note"]


def test_a_new_course_marks_old_notebooks_and_says_what_they_had_no_place_for(tmp_path):
    course = Course(tmp_path)
    assert course.permcx().returncode == 0
    course.nbgrader("generate_assignment", NAME)
    course.hand_in("old-sheet", NAME, OLD_WORKSHEET)
    old_release = json.loads((STORED / "release.ipynb").read_bytes())
    course.hand_in("old-release", NAME, solved(old_release, CHAPTER))
    course.nbgrader("autograde", NAME)
    course.nbgrader("export")
    for student in ("old-sheet", "old-release"):
        assert course.score(student, NAME) == FULL
        assert course.remarks(student, NAME) == ["marks lost | Exercise 1.3 | no answer in words"]
        last = course.read("autograded", student, NAME, f"{NAME}.ipynb")["cells"][-1]
        assert (last["metadata"]["nbgrader"]["grade_id"], last["source"]) == (
            "written-1-5",
            [WORDS],
        )
