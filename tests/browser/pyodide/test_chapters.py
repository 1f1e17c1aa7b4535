"""The notebooks in Chromium, on Pyodide, each from a first start."""

import io
from urllib.parse import urlsplit

import pandas as pd
import pytest
from book_files import BOOK, CHAPTERS, NOTEBOOKS
from browser.lite import (
    NOTEBOOK,
    PARTS,
    cells,
    open_in_lite,
    type_over,
    wait_until_saved,
    with_pyodide_at,
)
from browser.server import serve
from permcx_pyodide import FIRST_START_MB
from playwright.sync_api import expect

from permcx import LogisticMap, explorers
from permcx.classroom._chapter import parse_chapter

pytestmark = [pytest.mark.browser, pytest.mark.pyodide]

PATIENCE_MS = 900_000  # Only a failure waits this long.
RUNNABLE = [path for path in NOTEBOOKS if '"cell_type": "code"' in path.read_text("utf-8")]

# Notes when the first picture arrives, in milliseconds since the link was followed.
NOTE_FIRST_FIGURE = f"""() => {{
    const {{model}} = {NOTEBOOK};
    const drawn = cell => cell.outputs?.toJSON().some(output => output.data?.["image/png"]);
    model.contentChanged.connect(() => {{
        if (!window.firstFigure && [...model.cells].some(drawn))
            window.firstFigure = performance.now();
    }});
}}"""

# Returns what the code raised or wrote to stderr.
EXECUTE = f"""async code => {{
    const future = {NOTEBOOK}.sessionContext.session.kernel.requestExecute({{code}}), faults = [];
    future.onIOPub = ({{content}}) => {{
        if (content.ename || content.name === "stderr") faults.push(content.evalue ?? content.text);
    }};
    await future.done;
    return faults;
}}"""


def run_all(page):
    """Click Run all, and return the seconds from following the link until every cell has run."""
    button = page.locator("#permcx-run-all")
    button.click()
    expect(button).to_contain_text("Stop")
    page.wait_for_function(
        "document.querySelector('[data-stage=failed], #permcx-run-all:not([data-state])')",
        timeout=PATIENCE_MS,
        polling=200,
    )
    seconds = page.evaluate("performance.now() / 1000")
    assert "Python is ready" in page.locator("#permcx-status").inner_text()
    code = [cell for cell in cells(page) if cell["cell_type"] == "code"]
    for cell in code:
        for output in cell["outputs"]:
            assert output["output_type"] != "error", (cell["source"], output["evalue"])
            assert output.get("name") != "stderr", (cell["source"], output["text"])
    assert [cell["execution_count"] for cell in code] == list(range(1, len(code) + 1))
    return seconds


def bring_into_view(page, source):
    """Scroll to the code cell that holds the text, and return it."""
    page.evaluate(
        f"""async source => {{
            const notebook = {NOTEBOOK}.content;
            notebook.activeCellIndex = notebook.widgets.findIndex(
                ({{model}}) => model.type === "code" && model.sharedModel.source.includes(source));
            await notebook.scrollToItem(notebook.activeCellIndex);
        }}""",
        source,
    )
    return page.locator(".jp-Cell.jp-mod-active")


@pytest.mark.parametrize("path", RUNNABLE, ids=lambda path: path.stem)
def test_runs_with_its_solutions(new_page, url, path, record_property):
    page = open_in_lite(new_page(), url, path.relative_to(BOOK).as_posix())
    page.evaluate(NOTE_FIRST_FIGURE)
    seconds = run_all(page)
    first = page.evaluate("window.firstFigure")
    figure = f"first figure at {first / 1000:.0f} s, " if first else ""
    record_property("measured", f"{figure}last cell at {seconds:.0f} s")

    chapter = parse_chapter(path.stem, path.read_text("utf-8"))
    assert first or chapter not in CHAPTERS
    for source in chapter.tagged("explorer"):
        shown = bring_into_view(page, source).locator(".permcx-live-explorer img")
        expect(shown).to_have_js_property("complete", True)
        expect(shown).to_be_visible()
    for exercise in chapter.exercises:
        check = exercise.strict_check if exercise.check else ""
        for code in (exercise.starter, exercise.solution_code(), check):
            assert page.evaluate(EXECUTE, code) == [], f"Exercise {exercise.number}"


def test_a_worksheet_starts_from_another_host_and_checks_a_typed_answer(
    new_page, site, pyodide, record_property
):
    chapter = next(chapter for chapter in CHAPTERS if chapter.name == "1-introduction")
    exercise = next(exercise for exercise in chapter.exercises if exercise.check)
    number = exercise.number.replace(".", "-")
    with serve(site) as book, serve(pyodide) as host:
        book.replaced[PARTS] = with_pyodide_at(site, host.url)
        page = new_page()
        requests = []
        page.context.on("request", lambda request: requests.append(request.url))
        open_in_lite(page, book.url, f"worksheets/{chapter.name}.ipynb")
        expect(page.locator("#permcx-status")).to_contain_text("Starting Python")
        run_all(page)
        hosts = {urlsplit(address).netloc for address in requests if address.startswith("http")}
        assert hosts == {urlsplit(server.url).netloc for server in (book, host)}
        fetched = {site / name for name in book.asked} | {pyodide / name for name in host.asked}
        megabytes = sum(file.stat().st_size for file in fetched if file.is_file()) / 1e6
        record_property("measured", f"{megabytes:.0f} MB fetched, uncompressed")
        assert megabytes == pytest.approx(FIRST_START_MB, rel=0.15)

        verdict = bring_into_view(page, exercise.check).locator(".jp-OutputArea")
        expect(verdict).to_contain_text("Not answered yet")
        answer = f"{exercise.starter}\n{exercise.solution_code()}"
        type_over(page, f"code-{number}", answer)
        page.keyboard.press("Shift+Enter")
        bring_into_view(page, exercise.check)
        page.keyboard.press("Control+Enter")
        expect(verdict).to_contain_text("✓")

        wait_until_saved(page)
        page.reload()
        assert answer in [cell["source"] for cell in cells(page)]


@pytest.fixture(scope="module")
def run(chromium, url):
    """Return a function that runs code in one notebook's cell, and returns that cell's output.

    The page is on plain http, as in a classroom, where a browser allows no service worker.
    """
    page = chromium.new_page(viewport={"width": 1280, "height": 1000})
    page.set_default_timeout(PATIENCE_MS)
    open_in_lite(page, url.replace("127.0.0.1", "room.test"), "worksheets/1-introduction.ipynb")
    assert not page.evaluate("isSecureContext")
    expect(page.locator("#permcx-status")).to_contain_text("is ready", timeout=PATIENCE_MS)

    def run(code):
        type_over(page, "setup", code)
        page.keyboard.press("Control+Enter")
        return page.locator(".jp-CodeCell .jp-OutputArea").first

    yield run
    page.close()


def test_names_are_completed(run):
    output = run("import permcx as pc\npc.__name__")
    expect(output).to_contain_text("permcx")
    kernel = f"{NOTEBOOK}.sessionContext.session.kernel"
    reply = output.page.evaluate(f"{kernel}.requestComplete({{code: 'pc.Logi', cursor_pos: 7}})")
    assert any(match.endswith("LogisticMap") for match in reply["content"]["matches"])


def test_an_explorer_moves(run):
    widget = run("from permcx import explorers\nexplorers.noisy_periodic()")
    sentence = widget.get_by_role("status")
    expect(sentence).to_have_text(explorers.noisy_periodic().render(p=3, mu=1, alpha=1)[1])
    before = widget.locator("img").screenshot()
    widget.get_by_role("slider").first.press("ArrowRight")
    expect(sentence).to_have_text(explorers.noisy_periodic().render(p=4, mu=1, alpha=1)[1])
    assert widget.locator("img").screenshot() != before


@pytest.mark.parametrize(("name", "n"), [("orbit.csv", 400), ("orbit.xlsx", 300)])
def test_the_form_reports_on_an_uploaded_file(run, name, n):
    table, content = pd.DataFrame({"level": LogisticMap().sample(n, 1)}), io.BytesIO()
    (table.to_csv if name.endswith("csv") else table.to_excel)(content, index=False)
    form = run("from permcx import report\nreport.upload()")
    with form.page.expect_file_chooser() as chooser:
        form.get_by_role("button", name="Upload a file (0)").click()
    chooser.value.set_files({"name": name, "mimeType": "", "buffer": content.getvalue()})
    report = form.locator(".permcx-report")
    expect(report).to_contain_text(f"{n} values", timeout=PATIENCE_MS)
    expect(report.locator("img").first).to_be_visible()
