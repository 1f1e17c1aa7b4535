"""Worksheets, and the course that the real nbgrader marks."""

import json
import shutil
import subprocess
import sys

import nbformat
import pytest
from book_files import BOOK, CHAPTERS

from permcx.classroom._cells import code, markdown, notebook
from permcx.classroom._chapter import folded, parse_chapter
from permcx.classroom._sheets import worksheet


def run(*command, cwd=None):
    return subprocess.run([sys.executable, "-m", *command], cwd=cwd, capture_output=True, text=True)


def lay_out(folder, book=BOOK):
    return run("permcx.classroom", folder, "--book", book)


def assert_has_starters_but_no_solutions(sheet, chapter):
    nbformat.validate(sheet)
    text = "\n".join(cell.source for cell in sheet.cells)
    assert f"](../{chapter.name}.ipynb)" in text
    for exercise in chapter.exercises:
        assert exercise.title in text
        assert exercise.starter in text
        for cell in exercise.solution_cells():
            assert len(cell["source"]) < 40 or cell["source"] not in text


@pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda chapter: chapter.name)
def test_worksheet_has_starter_code_and_no_solutions(chapter):
    assert_has_starters_but_no_solutions(nbformat.from_dict(worksheet(chapter)), chapter)


STATEMENT = markdown("### Exercise 1.1: Sum\n\n*★☆☆ · pencil*\n\nAdd.")
HINT, SOLUTION = markdown(folded("Hint", "Count.")), markdown(folded("Solution", "Two."))


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ([STATEMENT, HINT], "the cells must be"),
        ([STATEMENT, SOLUTION, HINT], "<summary>Hint"),
        ([STATEMENT, code("a = ..."), code("print(a)"), HINT, SOLUTION], "one call of check"),
        ([markdown("### Exercise 1.1: Sum\n\nAdd."), HINT, SOLUTION], "must follow the heading"),
        ([markdown("## Exercises\n\n" + STATEMENT["source"]), HINT, SOLUTION], "of its own"),
    ],
)
def test_a_malformed_exercise_is_named(cells, cause):
    with pytest.raises(ValueError, match=cause):
        parse_chapter("1-test", json.dumps(notebook([markdown("# 1 Test"), *cells])))


def test_a_folder_that_holds_work_is_left_alone(tmp_path):
    (tmp_path / "marks.csv").write_text("kept")
    for target in (tmp_path, tmp_path / "marks.csv"):
        result = lay_out(target)
        assert result.returncode == 1
        assert "nothing was written" in result.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["kept"]


def test_a_missing_book_is_named_and_leaves_no_folder(tmp_path):
    assert "holds no chapters" in lay_out(tmp_path / "course", book=tmp_path).stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.notebooks
def test_nbgrader_gives_the_solutions_all_automatic_marks_and_a_blank_sheet_none(tmp_path):
    from nbgrader.api import Gradebook

    def nbgrader(*arguments):
        result = run("nbgrader", *arguments, cwd=tmp_path)
        assert result.returncode == 0, result.stderr

    assert lay_out(tmp_path).returncode == 0
    nbgrader("generate_assignment", "*")
    shutil.copytree(tmp_path / "source", tmp_path / "submitted" / "solved")
    shutil.copytree(tmp_path / "release", tmp_path / "submitted" / "blank")
    nbgrader("autograde", "*")

    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}") as marks:
        for chapter in CHAPTERS:
            released = tmp_path / "release" / chapter.name / f"{chapter.name}.ipynb"
            assert_has_starters_but_no_solutions(nbformat.read(released, 4), chapter)
            automatic = sum(exercise.stars for exercise in chapter.exercises if exercise.check)
            solved = marks.find_submission(chapter.name, "solved")
            assert solved.code_score == solved.max_code_score == automatic, chapter.name
            assert marks.find_submission(chapter.name, "blank").score == 0, chapter.name
