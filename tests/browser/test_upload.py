"""Chapter 9's upload form in a real JupyterLab."""

import pytest
from browser.lab import lab, open_notebook, run_all  # noqa: F401
from playwright.sync_api import expect

from permcx import LogisticMap

pytestmark = pytest.mark.browser

NAME = "<b>cost</b> $a$ and $b$"


def test_a_file_is_uploaded_settled_reported_on_and_saved(new_page, lab):  # noqa: F811
    page = open_notebook(new_page, lab("book/9-your-own-series.ipynb"))
    run_all(page)
    button = page.get_by_role("button", name="Upload a file")
    form = page.locator(".widget-vbox").filter(has=button)
    report = form.locator(".permcx-report")

    def upload(name, content):
        with page.expect_file_chooser() as chooser:
            button.click()
        chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": content})

    rows = [f"{t};{1000 + 8000 * x:,.0f}" for t, x in enumerate(LogisticMap().sample(400, 1))]
    upload("$x$.csv", "\r\n".join([f"t;{NAME}", *rows]).encode("utf-16"))
    expect(form).to_contain_text("$x$.csv has several numeric columns")
    form.get_by_label("column").select_option(index=1)
    expect(form.get_by_role("alert")).to_contain_text("on line 2 is ambiguous")
    form.get_by_label("decimal").select_option(label=". (point)")
    expect(report).to_contain_text("400 values")
    expect(report.locator("p").first).to_have_text(f"$x$.csv: {NAME}")
    expect(report.locator("img")).to_have_count(6)
    expect(form.locator("mjx-container")).to_have_count(0)

    with page.expect_download() as download:
        form.get_by_role("link", name="Save this report").click()
    assert "400 values" in download.value.path().read_text("utf-8")

    upload("book.xlsx", b"PK\x03\x04" + bytes(100))
    expect(form.get_by_role("alert")).to_contain_text("save the table as CSV")
    expect(report).to_have_count(0)
