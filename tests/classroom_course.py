"""A teacher's course folder, driven through the real commands, and students' notebooks."""

import copy
import csv
import json
import multiprocessing
import os
import runpy
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from book_files import BOOK, CHAPTERS

from permcx.classroom._cells import write

WORDS = "Because of the windows."


def chapter_called(name):
    return next(chapter for chapter in CHAPTERS if chapter.name == name)


def run(*command, cwd=None):
    arguments = [sys.executable, "-m", *map(str, command)]
    return subprocess.run(arguments, cwd=cwd, capture_output=True, text=True)


def _nbgrader(folder, arguments, log):
    os.chdir(folder)
    os.dup2(os.open(log, os.O_WRONLY | os.O_CREAT), 2)
    sys.argv = ["nbgrader", *arguments]
    runpy.run_module("nbgrader", run_name="__main__")


def automatic(chapter):
    return sum(exercise.stars for exercise in chapter.exercises if exercise.check)


def solved(sheet, chapter):
    """Fill in any version of a worksheet as a student would: by what its cells say."""
    sheet, exercise = copy.deepcopy(sheet), None
    for cell in sheet["cells"]:
        text = "".join(cell["source"])
        if text.startswith(("## Exercise ", "## Project ")):
            exercise = next(e for e in chapter.exercises if f" {e.number}:" in text.split("\n")[0])
        elif text == "*Write your answer here.*":
            cell["source"] = WORDS
        elif exercise and cell["cell_type"] == "code" and "..." in text:
            cell["source"] = f"{text}\n{exercise.solution_code()}"
    return sheet


def with_cells(sheet, cells):
    return sheet | {"cells": list(cells)}


@dataclass
class Course:
    folder: Path
    log: str = ""

    def permcx(self, *options):
        return run("permcx.classroom", self.folder, "--book", BOOK, *options)

    def nbgrader(self, *arguments):
        """Run the command in a process of its own, forked after nbgrader's slow import."""
        context = multiprocessing.get_context("spawn" if os.name == "nt" else "forkserver")
        context.set_forkserver_preload(["nbgrader.apps"])
        with tempfile.TemporaryDirectory() as scratch:
            log = Path(scratch, "log")
            process = context.Process(target=_nbgrader, args=(self.folder, arguments, log))
            process.start()
            process.join()
            said = log.read_text(encoding="utf-8")
        assert process.exitcode == 0, said
        return said

    def read(self, *parts):
        return json.loads(self.folder.joinpath(*parts).read_bytes())

    def released(self, assignment):
        return self.read("release", assignment, f"{assignment}.ipynb")

    def hand_in(self, student, assignment, content, name=None):
        path = self.folder / "submitted" / student / assignment / (name or f"{assignment}.ipynb")
        if isinstance(content, bytes):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        else:
            write(path, content)

    def rows(self, *parts):
        with self.folder.joinpath(*parts).open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def grade(self, student, assignment):
        rows = self.rows("grades.csv")
        return next(r for r in rows if (r["student_id"], r["assignment"]) == (student, assignment))

    def score(self, student, assignment):
        return float(self.grade(student, assignment)["score"])

    def remarks(self, student, assignment):
        rows = self.rows("marking", f"{assignment}.csv")
        return [" | ".join(list(row.values())[1:]) for row in rows if row["student"] == student]
