"""Each check accepts its solution, and rejects the blank and the likely mistakes."""

import ast
import subprocess
import sys
from collections import Counter

import matplotlib.pyplot as plt
import pytest
from book_files import CHAPTERS, ROOT

from permcx.classroom._cells import code, notebook, write
from permcx.exercises._check import BLANK, RIGHT, Compare, all_checks, rule_of, verdict_of

EXERCISES = [(chapter, exercise) for chapter in CHAPTERS for exercise in chapter.exercises]
CHECKED = [pytest.param(c, e, id=e.number) for c, e in EXERCISES if e.check]


def check_name(exercise):
    return ast.parse(exercise.check).body[0].value.args[0].value


@pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")
@pytest.mark.parametrize(("chapter", "exercise"), CHECKED)
def test_check_rejects_the_blank_and_accepts_the_solution(chapter, exercise, capsys):
    """With nothing but the chapter's imports, as on a worksheet."""
    names = {"display": print}
    with plt.rc_context():
        exec("\n".join([*chapter.tagged("setup"), exercise.starter]), names)
        with pytest.raises(AssertionError, match="Not answered yet"):
            exec(exercise.strict_check, names)
        exec(exercise.check, names)
        assert capsys.readouterr().out.splitlines()[-1] == BLANK

        exec(exercise.solution_code(), names)
        exec(exercise.strict_check, names)
        assert capsys.readouterr().out.splitlines()[-1] == RIGHT
    plt.close("all")


@pytest.mark.filterwarnings("ignore::permcx.UndersamplingWarning")
@pytest.mark.parametrize("name", all_checks())
def test_check_names_each_likely_mistake(name):
    rule = rule_of(name)
    verdicts = [verdict_of(rule, answer) for answer in rule.wrong]
    assert verdicts
    assert all(text.startswith("✗") and "Trying your answer" not in text for text in verdicts)
    if isinstance(rule, Compare):
        for text, diagnosis in zip(verdicts, rule.mistakes, strict=True):
            assert text.endswith(f". {diagnosis}")
            assert ("but it should return" in text) == callable(rule.right)


@pytest.mark.parametrize("name", all_checks())
def test_check_rejects_nonsense_without_crashing(name):
    rule = rule_of(name)
    for answer in (None, "?", [], {}, float("nan"), lambda *args, **kwargs: None):
        assert verdict_of(rule, answer).startswith("✗"), answer
        assert "Trying your answer" not in verdict_of(rule, answer), answer


def test_checks_and_exercises_pair_off():
    used = Counter(check_name(exercise) for _, exercise in EXERCISES if exercise.check)
    assert used == Counter(list(all_checks()))


def test_exercises_are_numbered_after_their_chapter():
    for chapter in CHAPTERS:
        numbers = [exercise.number for exercise in chapter.exercises]
        assert numbers == [f"{chapter.title.split()[0]}.{i + 1}" for i in range(len(numbers))]


def test_each_lesson_has_four_exercises_and_the_conclusion_three_projects():
    for chapter in CHAPTERS:
        assert len(chapter.exercises) >= (3 if chapter.name == "6-conclusion" else 4)
    kinds = {kind for _, exercise in EXERCISES for kind in exercise.kinds}
    assert kinds == {"pencil", "sympy", "coding", "explorer", "written", "project"}


def test_explorer_questions_have_an_explorer():
    assert all(c.tagged("explorer") for c, e in EXERCISES if "explorer" in e.kinds)


def test_solutions_pass_ruff(tmp_path):
    """Their code stands inside Markdown cells, where `ruff check` would not look."""
    for chapter, exercise in EXERCISES:
        sources = [*chapter.tagged("setup"), exercise.starter, exercise.solution_code()]
        write(tmp_path / f"{exercise.number}.ipynb", notebook(map(code, sources)))
    # A solution uses only some of the chapter's imports, and redefines the starter's names.
    command = ["check", "--config", ROOT / "pyproject.toml", "--ignore", "F401,F811,ANN", tmp_path]
    # From book/, ruff takes permcx for an installed package, as it does in the chapters.
    result = subprocess.run(
        [sys.executable, "-m", "ruff", *command], cwd=ROOT / "book", capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout + result.stderr
