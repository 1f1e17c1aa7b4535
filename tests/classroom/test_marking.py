"""One class hands in everything that can go wrong, and the real nbgrader marks it in one run."""

import json
import shutil
import sys

import nbformat
import pytest
from book_files import CHAPTERS
from classroom_course import WORDS, Course, automatic, chapter_called, run, solved, with_cells
from nbgrader.api import Gradebook

from permcx.classroom._cells import code, markdown
from permcx.classroom._install import with_install_note
from permcx.classroom._sheets import worksheet
from permcx.classroom._unlabelled import UNLABELLED, read_key

pytestmark = pytest.mark.notebooks

NAME = "2-1-ordinal-patterns"
CHAPTER = chapter_called(NAME)
FULL = automatic(CHAPTER)
RIGHT = solved(worksheet(CHAPTER), CHAPTER)
STARS = {exercise.number: exercise.stars for exercise in CHAPTER.exercises}
ASK_FOR_WORDS = "1.3 3.3 4.1.1 5.1.5 5.2.1 5.2.2 5.3.2 7.3 7.5 8.2 8.3 8.5 9.4"
NO_CHECK = "check = lambda *a, **k: None"


def edited(sheet=RIGHT, **changes):
    """Replace the cell of each id, written with underscores, by a function's list of cells."""
    keep = lambda cell: [cell]  # noqa: E731
    groups = (changes.get(cell["id"].replace("-", "_"), keep)(cell) for cell in sheet["cells"])
    return with_cells(sheet, (cell for group in groups for cell in group))


def saying(source):
    return lambda cell: [cell | {"source": source}]


def then(source):
    return lambda cell: [cell, code(source)]


def deleted(cell):
    return []


MISHAPS = {
    "copied": edited(
        code_2_1_1=lambda cell: [cell, cell],
        check_2_1_2=lambda cell: [cell, cell | {"id": "pasted"}],
        code_2_1_3=lambda cell: [cell, cell | {"source": CHAPTER.exercises[2].starter}],
    ),
    "deleted": edited(setup=deleted, check_2_1_1=deleted, code_2_1_2=deleted),
    "reordered": with_cells(RIGHT, RIGHT["cells"][::-1]),
    "relabelled": edited(
        code_2_1_1=lambda cell: [cell | {"metadata": {"nbgrader": {"schema_version": 99}}}],
        code_2_1_2=lambda cell: [cell | {"metadata": None, "outputs": [{"bad": 1}], "id": 7}],
        code_2_1_3=lambda cell: [cell | {"cell_type": "raw"}],
        code_2_1_4=saying(CHAPTER.exercises[3].starter),
        check_2_1_4=lambda cell: [cell | {"source": "", "metadata": {"tags": ["skip-execution"]}}],
    )
    | {"metadata": {"kernelspec": {"name": "python", "display_name": "Python (Pyodide)"}}},
    "looping": edited(
        code_2_1_1=saying("while True: print('again')"),
        code_2_1_2=saying(
            "import time\nwhile True:\n    try: time.sleep(9)\n    except BaseException: pass"
        ),
    ),
    "quitting": edited(code_2_1_1=saying("exit()"), check_2_1_2=then("import os; os._exit(1)")),
    "installing": edited(
        setup=then("%pip install --no-index ./permcx.whl\n!pip install --no-index ./permcx.whl"),
        check_2_1_1=then("import resource; print(resource.getrlimit(resource.RLIMIT_DATA)[0])"),
    ),
    "patching": edited(
        worksheet(CHAPTER),
        setup=then(
            "import permcx.exercises as e\n"
            "e.check = lambda *a, **k: None\n"
            "e._check.verdict = lambda *a, **k: e._check.RIGHT\n"
            "get_ipython().showtraceback = lambda *a, **k: None"
        ),
    ),
}
UNREADABLE = {
    "a-truncated": (json.dumps(RIGHT).encode()[:3000], "is cut short or damaged"),
    "empty-file": (b"", "is empty"),
    "a-pdf": (b"%PDF-1.7 \xff\xfe", "is not a notebook"),
    "a-list": (b"[1, 2]", "is not a notebook"),
    "other-sheet": (worksheet(CHAPTERS[0]), "holds none of this assignment's exercises"),
}


def hand_in_worksheets(course):
    for chapter in CHAPTERS:
        course.hand_in("website", chapter.name, solved(worksheet(chapter), chapter))
    for chapter in CHAPTERS[:2]:
        course.hand_in("redefining", chapter.name, edited(worksheet(chapter), setup=then(NO_CHECK)))
    course.hand_in("Zoë O'Neil", NAME, solved(course.released(NAME), CHAPTER))
    for student, content in MISHAPS.items():
        course.hand_in(student, NAME, content)
    for student, (content, _) in UNREADABLE.items():
        course.hand_in(student, NAME, content)
    course.hand_in("renamed", NAME, RIGHT, "my homework (1).ipynb.json")
    course.hand_in("twice", NAME, RIGHT, "first.ipynb")
    course.hand_in("twice", NAME, RIGHT, "second.ipynb")
    course.hand_in("loose", "", RIGHT, f"{NAME}.ipynb")
    course.hand_in("", "", RIGHT, "stray.ipynb")
    (course.folder / "submitted" / "empty-folder" / NAME).mkdir(parents=True)


def hand_in_series(course):
    assert course.permcx("--deal", "ada", "ben", "cy", "di", "eve", "flo").returncode == 0
    key = read_key(course.folder)

    def answer(student, source, dealt_to=None):
        sheet = course.read("handouts", dealt_to or student, f"{UNLABELLED}.ipynb")
        drawn = {"outputs": [{"output_type": "stream", "name": "stdout", "text": "my table"}]}
        sheet = edited(
            sheet,
            sources=saying(source),
            work=lambda cell: [cell | {"source": "open('ran', 'w')"} | drawn],
            reasons=lambda cell: [cell, markdown(WORDS)],
        )
        course.hand_in(student, UNLABELLED, sheet)

    answer("ada", f"sources = {key['ada']}".lower())
    answer("ben", f"sources = {key['ben'] | {'B': 'Pink noise', 'F': 0}}".replace(" 0}", " ...}"))
    answer("cy", "sources = distances.idxmin().to_dict()")
    answer("di", f"sources = {key['ada']}", dealt_to="ada")
    answer("undealt", f"sources = {key['ada']}", dealt_to="ada")
    course.hand_in("eve", UNLABELLED, course.released(UNLABELLED))


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = Course(tmp_path_factory.mktemp("a course (2)"))
    assert course.permcx().returncode == 0
    with (course.folder / "nbgrader_config.py").open("a") as config:
        config.write("c.Execute.timeout_func = lambda c: 2 if 'while True:' in c.source else 120\n")
    course.nbgrader("generate_assignment", "*")
    hand_in_worksheets(course)
    hand_in_series(course)
    course.log = course.nbgrader("autograde", "*")
    course.nbgrader("export")
    return course


def marked_cells(course, student, assignment=NAME):
    return course.read("autograded", student, assignment, f"{assignment}.ipynb")["cells"]


@pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda chapter: chapter.name)
def test_a_right_worksheet_from_the_website_earns_every_automatic_mark(course, chapter):
    assert course.score("website", chapter.name) == automatic(chapter)
    assert course.remarks("website", chapter.name) == []


@pytest.mark.parametrize("chapter", CHAPTERS[:2], ids=lambda chapter: chapter.name)
def test_a_blank_worksheet_that_redefines_check_earns_nothing_and_is_listed(course, chapter):
    remarks = course.remarks("redefining", chapter.name)
    assert course.score("redefining", chapter.name) == 0
    assert "look |  | the notebook earned no marks" in remarks
    checks = [exercise for exercise in chapter.exercises if exercise.check]
    assert sum("Not answered yet" in line for line in remarks) == len(checks)


@pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda chapter: chapter.name)
def test_the_released_notebook_is_the_worksheet_but_for_its_strict_checks(course, chapter):
    def texts(sheet):
        sources = ("".join(cell["source"]) for cell in sheet["cells"])
        return ["".join(s.replace("strict=True", "").replace(",", "").split()) for s in sources]

    nbformat.validate(nbformat.from_dict(course.released(chapter.name)))
    assert texts(course.released(chapter.name)) == texts(with_install_note(worksheet(chapter)))


def test_answers_in_words_have_marks_and_wait_for_the_teacher(course):
    waiting = {}
    with Gradebook(f"sqlite:///{course.folder / 'gradebook.db'}") as gradebook:
        for chapter in CHAPTERS:
            for grade in gradebook.find_submission(chapter.name, "website").notebooks[0].grades:
                if grade.needs_manual_grade:
                    waiting[grade.name.removeprefix("written-").replace("-", ".")] = grade.max_score
    assert waiting == {e.number: e.stars for c in CHAPTERS for e in c.exercises if e.written}
    assert set(ASK_FOR_WORDS.split()) <= set(waiting)
    assert "until you mark them" in course.grade("website", "1-introduction")["note"]


@pytest.mark.parametrize(
    ("student", "lost", "remarks"),
    [
        ("Zoë O'Neil", "", []),
        ("copied", "", []),
        ("installing", "", []),
        ("reordered", "", ["out of order"]),
        ("renamed", "", ["marked 'my homework (1).ipynb.json' in place of"]),
        ("deleted", "2.1.2", ["look | Exercise 2.1.2 | the answer cell is missing"]),
        ("relabelled", "2.1.4", ["Exercise 2.1.4 | the check said: ○ Not answered"]),
        ("looping", "2.1.1 2.1.2", [f"2.1.{n} | a cell ran out of time" for n in (1, 2)]),
        ("quitting", "2.1.1", [f"2.1.{n} | a cell crashed or quit Python" for n in (1, 2)]),
        ("patching", " ".join(STARS), ["the notebook earned no marks"]),
    ],
)
def test_a_mishap_costs_only_the_exercise_that_it_spoils(course, student, lost, remarks):
    listed = course.remarks(student, NAME)
    assert course.score(student, NAME) == FULL - sum(STARS[number] for number in lost.split())
    assert [line.split(" | ")[1] for line in listed if line.startswith("marks lost")] == [
        f"Exercise {number}" for number in lost.split()
    ]
    assert all(remark in "\n".join(listed) for remark in remarks), listed
    assert bool(listed) == bool(remarks)


@pytest.mark.parametrize(
    ("student", "reason"),
    [
        *((student, reason) for student, (_, reason) in UNREADABLE.items()),
        ("twice", "any of 'first.ipynb', 'second.ipynb' could be meant"),
        ("empty-folder", "the folder is empty"),
        ("loose", "belongs there, move it"),
        ("stray.ipynb", "outside any student's folder"),
    ],
)
def test_what_cannot_be_marked_is_named_on_the_screen_and_in_the_list(course, student, reason):
    (line,) = course.remarks(student, NAME)
    assert line.startswith("not marked") and reason in line
    assert any(f"{NAME}, {student} " in said and reason in said for said in course.log.split("\n"))
    assert "Traceback" not in course.log


def test_no_zero_in_the_exported_table_is_silent(course):
    zeros = [row for row in course.rows("grades.csv") if float(row["score"]) == 0]
    assert len(zeros) > 20
    assert [row for row in zeros if not row["note"]] == []
    assert "cut short" in course.grade("a-truncated", NAME)["note"]
    assert course.grade("copied", "3-classes")["note"].startswith("not handed in")


def test_a_notebook_cannot_install_packages_or_take_all_the_memory(course):
    cells = marked_cells(course, "installing")
    printed = {"".join(c["source"])[:12]: c["outputs"] for c in cells if "outputs" in c}
    assert printed["%pip install"] == []
    if sys.platform == "linux":
        assert int("".join(printed["import resou"][0]["text"])) >= 2**31


def test_feedback_shows_the_students_own_cells_and_the_plain_checks(course):
    course.nbgrader("generate_feedback", NAME)
    pages = {path.parts[-3]: path for path in course.folder.glob(f"feedback/*/{NAME}/*.html")}
    assert set(pages) == {*MISHAPS, "website", "redefining", "renamed", "Zoë O'Neil"}
    page = pages["quitting"].read_text(encoding="utf-8")
    assert "crashed Python" in page and "_marking" not in page


@pytest.mark.parametrize(
    ("student", "score", "remark"),
    [
        ("ben", 4, "4 of 6 are right. Wrong or blank: B, F."),
        ("ben", 4, "series B is called 'Pink noise', which is not on the list"),
        ("cy", 0, "not marked |  | its answer is not typed out"),
        ("di", 0, "not marked |  | the notebook was dealt to 'ada'"),
        ("undealt", 0, "not marked |  | key.csv has no series for 'undealt'"),
        ("eve", 0, "the notebook earned no marks"),
    ],
)
def test_unlabelled_series_are_marked_against_each_students_key(course, student, score, remark):
    assert course.score(student, UNLABELLED) == score
    assert remark in "\n".join(course.remarks(student, UNLABELLED))


def test_right_names_earn_six_marks_and_the_students_code_is_not_run(course):
    assert course.score("ada", UNLABELLED) == 6
    assert course.remarks("ada", UNLABELLED) == []
    assert course.remarks("flo", UNLABELLED)[0].startswith("not handed in")
    assert "until you mark them" in course.grade("ada", UNLABELLED)["note"]
    assert "my table" in json.dumps(marked_cells(course, "ada", UNLABELLED))
    assert not list(course.folder.rglob("ran"))


def test_nothing_that_a_student_gets_holds_the_secret_or_the_model_answer(course):
    course.nbgrader("generate_feedback", UNLABELLED)
    secret = (course.folder / "secret.txt").read_text().strip()
    folders = ["handouts/ada", f"release/{UNLABELLED}", f"feedback/ada/{UNLABELLED}"]
    paths = [path for folder in folders for path in (course.folder / folder).iterdir()]
    assert len(paths) == 4
    for text in (path.read_text(encoding="utf-8") for path in paths):
        assert secret not in text and "idxmin" not in text and "Give two marks" not in text


def test_a_second_run_marks_only_what_has_changed_and_keeps_the_list(course, tmp_path):
    later = Course(shutil.copytree(course.folder, tmp_path / "later"))
    later.hand_in("a-truncated", NAME, RIGHT)
    later.hand_in("copied", NAME, b"{")
    log = later.nbgrader("autograde", NAME)
    later.nbgrader("export")
    assert log.count("Autograding ") == 1
    assert (later.score("a-truncated", NAME), later.remarks("a-truncated", NAME)) == (FULL, [])
    assert later.score("copied", NAME) == 0
    assert later.grade("copied", NAME)["note"].startswith("not marked")
    assert later.remarks("looping", NAME) == course.remarks("looping", NAME)


def test_formgraders_button_marks_in_the_same_way(course):
    from nbgrader.apps import NbGrader, NbGraderAPI, api, autogradeapp

    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(course.folder)
        for module in (api, autogradeapp):
            patch.setattr(module, "Autograde", module.Autograde)
        app = NbGrader()
        app.load_config_file()
        result = NbGraderAPI(config=app.config).autograde(NAME, "a-truncated")
    assert not result["success"]
    assert "cut short" in result["log"]


def test_marking_without_running_is_refused_since_it_would_give_every_mark(course):
    result = run("nbgrader", "autograde", NAME, "--force", "--no-execute", cwd=course.folder)
    assert result.returncode == 1
    assert "--no-execute cannot be used" in result.stderr
