"""Chapter 9's upload form in a real JupyterLab."""

import gzip
import io

import pandas as pd
import pytest
from browser.lab import lab, open_notebook, run_all  # noqa: F401
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect

from permcx import LogisticMap

pytestmark = pytest.mark.browser

NAME = "<b>cost</b> $a$ and $b$"
ORBIT = LogisticMap().sample(400, 1)


@pytest.fixture
def form(new_page, lab, request):  # noqa: F811
    cells = [new_code_cell("from permcx import report\nreport.upload()")]
    page = open_notebook(new_page, lab(f"{request.node.name}.ipynb", cells))
    run_all(page)
    return page.locator(".widget-vbox").filter(has_text="Uploads are limited")


def upload(form, name, content):
    with form.page.expect_file_chooser() as chooser:
        form.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": content})


def test_a_file_is_uploaded_settled_reported_on_and_saved(form):
    report = form.locator(".permcx-report")
    rows = [f"{t % 7};{1000 + 8000 * x:,.0f}" for t, x in enumerate(ORBIT)]
    upload(form, "$x$.csv", "\r\n".join([f"a;{NAME}", *rows]).encode("utf-16"))
    expect(form).to_contain_text("$x$.csv has several columns")
    form.get_by_label("column").select_option(index=2)
    expect(form.get_by_role("alert")).to_contain_text("on line 2 is ambiguous")
    form.get_by_label("decimal").select_option(label=". (point)")
    expect(report).to_contain_text("400 values")
    expect(report.locator("p").first).to_have_text(f"$x$.csv: {NAME}")
    expect(report.locator("img")).to_have_count(6)
    expect(form.locator("mjx-container")).to_have_count(0)

    with form.page.expect_download() as download:
        form.get_by_role("link", name="Save this report").click()
    assert "400 values" in download.value.path().read_text("utf-8")

    days = pd.date_range("2031-01-01", periods=200).repeat(2)
    table = pd.DataFrame({"site": ["North", "South"] * 200, "date": days, "level": ORBIT})
    with pd.ExcelWriter(workbook := io.BytesIO()) as writer:
        for sheet in ("Old", "New"):
            table[::-1].to_excel(writer, sheet_name=sheet, index=False)
    form.get_by_role("button", name="Another file").click()
    upload(form, "book.xlsx", workbook.getvalue())
    form.get_by_label("sheet").select_option(label="New")
    expect(form.get_by_role("alert")).to_contain_text("cannot be tested as one")
    expect(report).to_have_count(0)
    form.get_by_label("series").select_option(label="site=North")
    expect(report).to_contain_text("200 values")
    expect(report).to_contain_text("have been reversed")


def test_an_upload_that_jupyter_drops_leaves_no_report_and_a_way_out(form):
    report = form.locator(".permcx-report")
    upload(form, "first.txt", b"1\n3\n2\n")
    expect(report).to_contain_text("first.txt")
    expect(form.get_by_role("button", name="Upload a file")).to_be_hidden()
    form.get_by_role("button", name="Another file").click()

    large = "".join(f"{x:.6f},{'padding ' * 4700}\n" for x in ORBIT).encode()
    assert len(large) > 15 * 10**6
    with form.page.expect_websocket(lambda socket: "/channels" in socket.url):  # It reconnects.
        upload(form, "large.csv", large)
    expect(report).to_have_count(0)
    expect(form.get_by_text("Uploads are limited to 10 MB")).to_be_visible()

    form.get_by_role("button", name="Start again").click()
    expect(form.get_by_role("button", name="Upload a file (0)")).to_be_visible()
    upload(form, "large.csv.gz", gzip.compress(large))
    expect(report).to_contain_text("large.csv.gz")
    expect(report).to_contain_text("400 values")
