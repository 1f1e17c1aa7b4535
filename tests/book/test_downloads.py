"""A notebook that has left the site says what to install, and following it works."""

import os
import re
import shlex
import shutil
import subprocess
import venv
from pathlib import Path

import nbformat
import pytest
from book_files import BOOK, CHAPTERS, NOTEBOOKS, ROOT
from browser.server import serve
from permcx_downloads import public_address, published_notebooks
from sphinx.errors import ConfigError

from permcx.classroom._cells import cells_of
from permcx.classroom._install import LASER, WHEEL, WHEEL_ADDRESS

PUBLISHED = published_notebooks(BOOK)


def commands(content):
    """Return the lines that a notebook's first cell tells its reader to type."""
    (block,) = re.findall(r"```console\n(.*?)\n```", "".join(content["cells"][0]["source"]), re.S)
    return block.splitlines()


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_download_is_its_source_but_for_the_note(path):
    content = PUBLISHED[path.relative_to(BOOK).as_posix()]
    source = cells_of(path.read_text(encoding="utf-8"))
    first, *rest = ("".join(cell["source"]) for cell in content["cells"])
    assert rest == [cell["source"] for cell in source[1:]]
    bare = re.sub(r"<details>\s*<summary>Opened this file.*?</details>", "", first, flags=re.S)
    assert bare.split() == source[0]["source"].split()


@pytest.mark.parametrize(
    ("address", "wheel"),
    [(None, f"./{WHEEL}"), ("http://127.0.0.1/a/", f"http://127.0.0.1/a/{WHEEL_ADDRESS}")],
)
def test_every_chapter_and_worksheet_names_the_wheel_and_the_laser_if_it_reads_it(address, wheel):
    published = published_notebooks(BOOK, address)
    names = [f"{chapter.name}.ipynb" for chapter in CHAPTERS]
    names += [f"worksheets/{chapter.name}.ipynb" for chapter in CHAPTERS if chapter.exercises]
    installs = {name: commands(published[name])[0].split() for name in names}
    assert all(wheel in words and "permcx" not in words for words in installs.values())
    assert LASER in installs["7-real-data.ipynb"]
    assert LASER not in installs["3-classes.ipynb"]


def test_the_laser_is_pinned_alike_everywhere():
    for name in ("requirements.txt", "book/appendix/running.md"):
        assert LASER in (ROOT / name).read_text(encoding="utf-8")


def test_no_page_suggests_installing_the_package_by_name():
    for path in [ROOT / "README.md", *BOOK.rglob("*.md"), *NOTEBOOKS]:
        assert not re.search(r"pip install (-\S+ )*permcx(?![-\w])", path.read_text("utf-8")), path


@pytest.mark.parametrize("address", ["host/book", "https://me:secret@host/", "https://host/a b"])
def test_an_address_that_cannot_be_pasted_into_a_shell_is_refused(address):
    with pytest.raises(ConfigError, match="PERMCX_URL must be") as error:
        public_address({"PERMCX_URL": address})
    assert "secret" not in str(error.value)


@pytest.mark.notebooks
@pytest.mark.skipif(
    os.environ.get("PERMCX_TEST_INSTALL") != "1",
    reason="it needs the package index: run `make test-install`",
)
def test_a_worksheet_and_chapter_7_run_in_a_new_environment_by_their_own_words(tmp_path):
    site = Path(os.environ.get("PERMCX_SITE") or ROOT / "_build" / "html")
    venv.create(tmp_path / "new", with_pip=True, symlinks=True)
    environ = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("PYTHON", "JUPYTER", "PERMCX", "VIRTUAL_ENV"))
    } | {
        "PATH": f"{tmp_path / 'new/bin'}{os.pathsep}{os.defpath}",
        "JUPYTER_PREFER_ENV_PATH": "1",
        # So that another project's release cannot stop the book from being published.
        "PIP_CONSTRAINT": (ROOT / "requirements.lock").as_uri(),
    }

    def type_in(line):
        done = subprocess.run(
            shlex.split(line), cwd=tmp_path, env=environ, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr

    def follow(download, served_at):
        content = nbformat.read(download, 4)
        nbformat.write(content, tmp_path / "mine.ipynb")
        install, start = commands(content)
        # A site that knows its public address names the wheel there; this one is not there yet.
        type_in(re.sub(rf"http\S+/(?={re.escape(WHEEL_ADDRESS)})", served_at, install))
        type_in(f"{start} --version")
        type_in("python -m jupyter execute --inplace mine.ipynb")
        ran = nbformat.read(tmp_path / "mine.ipynb", 4)
        return [output for cell in ran.cells for output in cell.get("outputs", [])]

    shutil.copy(site / WHEEL_ADDRESS, tmp_path)
    with serve(site) as server:
        outputs = follow(site / "worksheets/3-classes.ipynb", server.url)
        assert any("Not answered yet" in output.get("text", "") for output in outputs)
        outputs = follow(site / "_sources/book/7-real-data.ipynb", server.url)
        assert any("image/png" in output.get("data", {}) for output in outputs)
