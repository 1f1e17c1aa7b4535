"""Chromium, and the built site served on loopback.

The site is `_build/html`, or the folder named by PERMCX_SITE. Chromium is found on the PATH, or
named by PERMCX_CHROMIUM. If either is missing the tests skip, unless PERMCX_REQUIRE_BROWSER=1.
"""

import os
import shutil
from pathlib import Path

import pytest
from book_files import ROOT
from browser.server import serve

CHROMIUMS = ["chromium", "google-chrome", "chromium-browser"]
FLAGS = [
    # Every other host is blocked. room.test is loopback under a name that is no secure context.
    "--host-resolver-rules=MAP room.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PATIENCE_MS = 90_000  # Only a failure waits this long.


def unavailable(reason):
    if os.environ.get("PERMCX_REQUIRE_BROWSER") == "1":
        pytest.fail(f"PERMCX_REQUIRE_BROWSER is set, but {reason}", pytrace=False)
    pytest.skip(reason)


# Not for the whole session: Playwright's event loop would be in the way of other tests' kernels.
@pytest.fixture(scope="module")
def chromium():
    names = [os.environ["PERMCX_CHROMIUM"]] if os.environ.get("PERMCX_CHROMIUM") else CHROMIUMS
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        unavailable("Chromium was not found: install it, or set PERMCX_CHROMIUM to its path")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def new_page(chromium):
    """Return a function that opens a tab in a fresh profile, with Playwright's context options."""
    contexts = []

    def open_tab(**options):
        contexts.append(chromium.new_context(**options))
        contexts[-1].set_default_timeout(PATIENCE_MS)
        return contexts[-1].new_page()

    yield open_tab
    for context in contexts:
        context.close()


@pytest.fixture(scope="session")
def site():
    folder = Path(os.environ.get("PERMCX_SITE") or ROOT / "_build" / "html").resolve()
    if not (folder / "index.html").exists():
        unavailable(f"there is no built site in {folder}: run `make book`")
    return folder


@pytest.fixture(scope="module")
def url(site):
    with serve(site) as server:
        yield server.url
