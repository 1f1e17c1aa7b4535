"""A real JupyterLab, and the ways to open and run a notebook in it."""

import json
import os
import shutil
import subprocess
import sys
import time

import pytest
from book_files import BOOK
from playwright.sync_api import expect

from permcx.classroom._cells import notebook, write

PANEL = ".jp-NotebookPanel"
CONFIG = {
    # Binder has no MyST renderer, so neither may this test.
    "config/labconfig/page_config.json": {
        "disabledExtensions": {
            "jupyterlab-myst": True,
            "@jupyter/nbgrader": True,
            "@jupyterlab/apputils-extension:announcements": True,
        }
    },
    # Draw all cells, not only those in view.
    "settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings": {
        "windowingMode": "none"
    },
}


@pytest.fixture(scope="module")
def lab(chromium, tmp_path_factory):
    """Start JupyterLab on a copy of the book; return a function from a path to its address.

    Given cells too, that function first saves them as a notebook at the path.
    """
    home = tmp_path_factory.mktemp("lab")
    root = home / "root"
    shutil.copytree(BOOK, root / "book")
    for name, content in CONFIG.items():
        (home / name).parent.mkdir(parents=True)
        (home / name).write_text(json.dumps(content))
    environ = {k: v for k, v in os.environ.items() if k != "PERMCX_STATIC"} | {
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_DATA_DIR": str(home / "data"),
        "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
        "IPYTHONDIR": str(home / "ipython"),
    }
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"]
    options += ["--expose-app-in-browser", "--LabApp.extension_manager=readonly"]
    log = home / "server.log"
    with log.open("w") as output:
        command = [sys.executable, "-m", "jupyterlab", *options]
        server = subprocess.Popen(command, cwd=root, env=environ, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 120
        while "is running at" not in log.read_text():
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        info = json.loads(next((home / "runtime").glob("jpserver-*.json")).read_text())

        def address(path, cells=None):
            if cells is not None:
                write(root / path, notebook(cells))
            return f"{info['url']}lab/tree/{path}?reset&token={info['token']}"

        yield address
    finally:
        server.terminate()
        try:
            server.wait(30)
        except subprocess.TimeoutExpired:
            server.kill()


def open_notebook(new_page, address):
    page = new_page(viewport={"width": 1280, "height": 1000})
    page.goto(address)
    expect(page.locator(f"{PANEL} .jp-Cell").first).to_be_visible()
    return page


def run_all(page):
    page.wait_for_function(
        """() => {
            const kernel = window.jupyterapp.shell.currentWidget?.sessionContext?.session?.kernel;
            return kernel?.connectionStatus === "connected" && kernel.status === "idle";
        }"""
    )
    page.evaluate("() => { window.jupyterapp.commands.execute('notebook:run-all-cells') }")
