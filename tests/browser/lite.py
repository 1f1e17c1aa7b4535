"""The ways to open, edit and run a notebook in the site's JupyterLite."""

import json

from permcx_addresses import browser_address
from playwright.sync_api import expect

PARTS = "lite/permcx/python.json"
NOTEBOOK = "window.jupyterapp.shell.currentWidget"


def with_pyodide_at(site, address):
    """Return the site's list of Python's parts, with Pyodide at another address."""
    return json.dumps(json.loads((site / PARTS).read_bytes()) | {"pyodide": address}).encode()


def open_in_lite(page, url, notebook):
    page.goto(url + browser_address("index", notebook))
    wait_until_open(page)
    return page


def wait_until_open(page):
    """The first cell to show is a blank one, which stands there until the file has been read."""
    page.wait_for_function("window.jupyterapp?.shell.currentWidget?.context?.isReady")
    expect(page.locator(".jp-Cell").first).to_be_attached()


def cells(page):
    wait_until_open(page)
    return page.evaluate(f"{NOTEBOOK}.model.toJSON().cells")


def type_over(page, cell_id, text):
    """Replace a code cell's text from the keyboard, and leave the cursor in it."""
    page.evaluate(
        f"""async id => {{
            const notebook = {NOTEBOOK}.content;
            notebook.activeCellIndex = notebook.widgets.findIndex(cell => cell.model.id === id);
            await notebook.scrollToItem(notebook.activeCellIndex);
        }}""",
        cell_id,
    )
    page.locator(".jp-Cell.jp-mod-active .cm-content").click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(text)


def wait_until_saved(page):
    expect(page.locator("body[data-unsaved]")).to_have_count(0)
