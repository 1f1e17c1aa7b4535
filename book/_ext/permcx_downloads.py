"""Sphinx extension that publishes the package's wheel, and notebooks that say how to install it.

PERMCX_URL is the site's public address. With it a notebook names the wheel's own address;
without it, the page on which to find the file.
"""

import json
import os
import shutil
from collections.abc import Mapping
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder
from permcx.classroom._cells import Notebook, write
from permcx.classroom._chapter import read_chapters
from permcx.classroom._install import WHEEL, WHEEL_ADDRESS, site_address, with_install_note
from permcx.classroom._sheets import linked_to_site, worksheet
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError

from permcx_addresses import WORKSHEETS


def public_address(environ: Mapping[str, str]) -> str | None:
    try:
        return site_address(environ)
    except ValueError as error:
        raise ConfigError(str(error)) from None


def published_notebooks(book: Path, address: str | None = None) -> dict[str, Notebook]:
    """Return every notebook and worksheet as a reader gets it, by its path below book/."""
    paths = sorted([*book.glob("*.ipynb"), *book.glob("appendix/*.ipynb")])
    notebooks = {path.relative_to(book).as_posix(): json.loads(path.read_bytes()) for path in paths}
    for chapter in read_chapters(book):
        if chapter.exercises:
            notebooks[f"{WORKSHEETS}/{chapter.name}.ipynb"] = worksheet(chapter)
    return {
        name: with_install_note(content, address) if has_code(content) else content
        for name, content in notebooks.items()
    }


def has_code(content: Notebook) -> bool:
    return any(cell["cell_type"] == "code" for cell in content["cells"])


def build_wheel(checkout: Path, site: Path) -> Path:
    """Build the package's wheel into the site, and return its path."""
    wheel = site / WHEEL_ADDRESS
    shutil.rmtree(wheel.parent, ignore_errors=True)
    (built,) = WheelBuilder(str(checkout)).build(directory=str(wheel.parent), versions=["standard"])
    if Path(built).name != WHEEL:
        raise ConfigError(f"{WHEEL} is installed, but {checkout} builds {Path(built).name}")
    return wheel


def _name_the_wheel(app: Sphinx, docname: str, source: list[str]) -> None:
    """Let a Markdown page write {{wheel}} for the file, whose name holds the version."""
    if docname == "book/appendix/running":
        source[0] = source[0].replace("{{wheel}}", WHEEL)


def _check_address(app: Sphinx, config: Config) -> None:
    public_address(os.environ)


def _publish(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    checkout, site = Path(app.srcdir), Path(app.outdir)
    build_wheel(checkout, site)
    shutil.rmtree(site / WORKSHEETS, ignore_errors=True)
    address = public_address(os.environ)
    for name, content in published_notebooks(checkout / "book", address).items():
        if name.startswith(WORKSHEETS):
            write(site / name, linked_to_site(content, address))
        else:
            # The theme's download button leads to _sources.
            write(site / "_sources/book" / name, content)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", _check_address)
    app.connect("source-read", _name_the_wheel)
    app.connect("build-finished", _publish, priority=600)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
