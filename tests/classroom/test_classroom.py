"""Worksheets, and laying out a course."""

import json

import nbformat
import pytest
from book_files import BOOK, CHAPTERS
from classroom_course import run

from permcx.classroom._cells import code, markdown, notebook
from permcx.classroom._chapter import folded, parse_chapter
from permcx.classroom._course import lay_out_course
from permcx.classroom._sheets import worksheet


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


def test_only_a_course_can_be_updated(tmp_path):
    assert "is not a course" in run("permcx.classroom", tmp_path, "--update").stderr
    assert not list(tmp_path.iterdir())


def test_with_the_books_address_each_assignment_links_to_its_chapters_page(tmp_path, monkeypatch):
    monkeypatch.setenv("PERMCX_URL", "https://example.org/permcx")
    lay_out_course(tmp_path, BOOK)
    for chapter in CHAPTERS:
        text = (tmp_path / "source" / chapter.name / f"{chapter.name}.ipynb").read_text("utf-8")
        assert f"](https://example.org/permcx/book/{chapter.name}.html)" in text
        assert "https://example.org/permcx/wheels/" in text
        assert "](../" not in text
