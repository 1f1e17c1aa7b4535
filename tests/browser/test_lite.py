"""What JupyterLite does without Pyodide: its links, its files and the reader's copy."""

import json
import zipfile

import pytest
from book_files import CHAPTERS, ROOT
from browser.lite import (
    PARTS,
    cells,
    open_in_lite,
    type_over,
    wait_until_saved,
    with_pyodide_at,
)
from browser.server import serve
from bs4 import BeautifulSoup
from permcx_pyodide import OFFICIAL
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

SHEET = "worksheets/2-1-ordinal-patterns.ipynb"


@pytest.fixture
def server(site):
    """The site, with Pyodide at an address on it that does not exist."""
    with serve(site) as server:
        server.replaced[PARTS] = with_pyodide_at(site, "../nowhere/")
        yield server


def release(server, site, text):
    """Publish a new edition of the worksheet, which ends with the text."""
    sheet = json.loads((site / "lite/files" / SHEET).read_bytes())
    sheet["cells"].append({"cell_type": "markdown", "id": "new", "metadata": {}, "source": text})
    server.replaced[f"lite/files/{SHEET}"] = json.dumps(sheet).encode()


def code_of(path):
    return [cell for cell in json.loads(path.read_bytes())["cells"] if cell["cell_type"] == "code"]


def sources(page):
    expect(page.get_by_role("button", name="Restore the published copy")).to_be_enabled()
    return [cell["source"] for cell in cells(page)]


@pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda chapter: chapter.name)
def test_chapter_links_to_its_notebook_and_the_app_holds_it_and_its_worksheet(site, chapter):
    page = BeautifulSoup((site / f"book/{chapter.name}.html").read_bytes(), "html.parser")
    (link,) = page.select("a.permcx-run")
    assert link["href"] == f"../lite/notebooks/index.html?path={chapter.name}.ipynb"
    assert "The first start downloads about" in link.parent.text

    downloads = {f"{chapter.name}.ipynb": f"_sources/book/{chapter.name}.ipynb"}
    if chapter.exercises:
        sheet = f"worksheets/{chapter.name}.ipynb"
        downloads[sheet] = sheet
    for name, download in downloads.items():
        assert code_of(site / "lite/files" / name) == code_of(site / download)
        index = json.loads((site / "lite/api/contents" / name).with_name("all.json").read_bytes())
        assert name in [entry["path"] for entry in index["content"]]


def test_the_wheels_hold_this_checkouts_package_and_what_pyodide_lacks(site):
    parts = json.loads((site / PARTS).read_bytes())
    assert parts["pyodide"] == ("../pyodide/" if (site / "lite/pyodide").exists() else OFFICIAL)
    held = {}
    for name in parts["wheels"]:
        with zipfile.ZipFile(site / "lite/permcx" / name) as wheel:
            held |= {file: wheel.read(file) for file in wheel.namelist()}
    for source in (ROOT / "permcx").rglob("*.py"):
        assert held[source.relative_to(ROOT).as_posix()] == source.read_bytes()
    assert "reservoirpy/datasets/santafe_laser.npy" in held
    for package in ("comm", "ipywidgets", "openpyxl", "et_xmlfile"):
        assert f"{package}/__init__.py" in held


def test_the_link_opens_the_app_which_says_when_python_cannot_be_fetched(new_page, server):
    page = new_page()
    page.goto(f"{server.url}book/3-classes.html")
    assert not [name for name in server.asked if name.startswith("lite/")]
    page.locator("a.permcx-run").click()
    expect(page.locator(".jp-RenderedMarkdown h1")).to_contain_text(CHAPTERS[3].title)
    expect(page.locator("#permcx-status")).to_contain_text("Python could not start")
    assert "lite/nowhere/pyodide.mjs" in server.asked
    bar, app = (page.locator(part).bounding_box() for part in ("#permcx-bar", "#main"))
    assert app["y"] == pytest.approx(bar["height"], abs=1)

    wait_until_saved(page)
    page.get_by_role("link", name="The book").click()
    expect(page).to_have_url(f"{server.url}book/3-classes.html")


def test_opened_from_a_file_the_link_and_its_target_say_to_serve_the_site(new_page, site):
    page = new_page()
    page.goto((site / "book/3-classes.html").as_uri())
    expect(page.locator(".permcx-launch")).to_contain_text("make serve")
    exercise = page.locator(".permcx-work", has=page.locator("a[href*='lite/']")).first
    exercise.locator("a[href*='lite/']").click()
    expect(exercise).to_contain_text("make serve")
    page.locator("a.permcx-run").click()
    expect(page.locator("#permcx-status")).to_contain_text("make serve")


def test_an_edit_survives_a_reload_and_a_release_and_is_kept_on_going_back(new_page, server, site):
    page = open_in_lite(new_page(), server.url, SHEET)
    published = sources(page)
    type_over(page, "setup", "mine = 1")
    wait_until_saved(page)
    page.reload()
    edited = sources(page)
    assert set(edited) - set(published) == {"mine = 1"}
    expect(page.locator("#permcx-notice")).to_be_empty()

    release(server, site, "A new exercise")
    page.reload()
    expect(page.locator("#permcx-notice")).to_contain_text("The book has a newer copy")
    assert sources(page) == edited

    for n in (1, 2):
        page.get_by_role("button", name="Restore the published copy").click()
        expect(page.locator("#permcx-notice")).to_contain_text(f"patterns-mine-{n}.ipynb")
        assert sources(page) == [*published, "A new exercise"]
        type_over(page, "setup", "mine = 2")
        wait_until_saved(page)

    open_in_lite(page, server.url, SHEET.replace(".ipynb", "-mine-1.ipynb"))
    assert [cell["source"] for cell in cells(page)] == edited


def test_a_notebook_that_was_opened_but_not_edited_follows_a_release(new_page, server, site):
    page = open_in_lite(new_page(), server.url, SHEET)
    published = sources(page)
    wait_until_saved(page)
    release(server, site, "A new exercise")
    page.reload()
    assert sources(page) == [*published, "A new exercise"]
    expect(page.locator("#permcx-notice")).to_be_empty()
