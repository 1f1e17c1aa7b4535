"""A JupyterLite of this checkout, with the Pyodide that PERMCX_PYODIDE names bundled into it."""

import os

import pytest
from book_files import ROOT
from permcx_downloads import build_wheel
from permcx_lite import build_lite
from permcx_pyodide import VERSION, local_copy

REASON = f"these tests need Pyodide {VERSION}: set PERMCX_PYODIDE to its unpacked release"


@pytest.fixture(scope="session")
def pyodide():
    folder = local_copy(os.environ.get("PERMCX_PYODIDE"))
    if folder is None:
        (pytest.fail if os.environ.get("PERMCX_REQUIRE_PYODIDE") == "1" else pytest.skip)(REASON)
    return folder


@pytest.fixture(scope="session")
def site(pyodide, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    build_wheel(ROOT, folder)
    build_lite(ROOT, folder, pyodide)
    return folder


def pytest_terminal_summary(terminalreporter):
    """Print what the tests measured. No test is held to a time."""
    lines = [
        f"{report.head_line}: {value}"
        for report in terminalreporter.getreports("passed")
        for name, value in report.user_properties
        if name == "measured"
    ]
    if lines:
        terminalreporter.section("measured under Pyodide")
        terminalreporter.line("\n".join(lines))
