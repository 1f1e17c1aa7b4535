"""Sphinx extension with which a meeting's page shows a chapter's figure and its explorer.

``{chapter-figure} CHAPTER ID...`` runs the chapter's `setup` cell and the cells with those ids,
and then its own content, which may hide the answer in `fig`. ``{chapter-explorer} CHAPTER`` shows
the frames that the chapter's page already has. Neither needs a kernel.
"""

import contextlib
import hashlib
import io
import os
from pathlib import Path
from typing import Any, ClassVar

import matplotlib.pyplot as plt
from docutils import nodes
from docutils.parsers.rst import directives
from permcx.classroom._chapter import parse_chapter
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError
from sphinx.util.docutils import SphinxDirective

from permcx_explorers import with_frames_linked

_DPI = 300  # A figure of 6.4 inches fills a projector's 1920 pixels.


class BorrowedExplorer(nodes.General, nodes.Element):
    """Stands for the explorer of the page `docname` until every chapter has run."""


def draw(chapter: Path, ids: list[str], retouch: str) -> bytes:
    """Return, as a PNG, the figure that these cells of a chapter leave in `fig`."""
    parsed = parse_chapter(chapter.stem, chapter.read_text(encoding="utf-8"))
    cells = {cell["id"]: cell["source"] for cell in parsed.lesson}
    if missing := [name for name in ids if name not in cells]:
        raise ExtensionError(f"a meeting needs the cell {missing[0]!r}, which {chapter.name} lacks")
    code = "\n".join([*parsed.tagged("setup"), *(cells[name] for name in ids), retouch])
    names: dict[str, Any] = {}
    picture = io.BytesIO()
    plt.switch_backend("agg")
    with plt.rc_context(), contextlib.redirect_stdout(io.StringIO()):
        exec(code.replace("plt.show()", "pass"), names)
        names["fig"].savefig(picture, format="png", dpi=_DPI)
    plt.close("all")
    return picture.getvalue()


class ChapterFigure(SphinxDirective):
    required_arguments = 2
    final_argument_whitespace = True
    has_content = True
    option_spec: ClassVar = {"alt": directives.unchanged_required}

    def run(self) -> list[nodes.Node]:
        chapter = Path(self.env.srcdir, "book", f"{self.arguments[0]}.ipynb")
        self.env.note_dependency(str(chapter))
        picture = draw(chapter, self.arguments[1].split(), "\n".join(self.content))
        path = Path(self.env.doctreedir, f"meeting-{hashlib.sha256(picture).hexdigest()[:12]}.png")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(picture)
        uri = "/" + Path(os.path.relpath(path, self.env.srcdir)).as_posix()
        return [nodes.image(uri=uri, alt=self.options["alt"], classes=["permcx-projected"])]


class ChapterExplorer(SphinxDirective):
    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        return [BorrowedExplorer(docname=f"book/{self.arguments[0]}")]


def _borrow_explorers(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    for node in list(doctree.findall(BorrowedExplorer)):
        chapter = node["docname"]
        outputs = (raw.astext() for raw in app.env.get_doctree(chapter).findall(nodes.raw))
        html = next((text for text in outputs if 'class="permcx-explorer' in text), None)
        if html is None:
            raise ExtensionError(f"{docname}: {chapter} has no explorer")
        linked = with_frames_linked(html, chapter, root="../" * docname.count("/"))
        node.replace_self(nodes.raw("", linked, format="html"))


def _add_style(app: Sphinx, pagename: str, *_: object) -> None:
    if pagename.startswith("book/meetings/"):
        app.add_css_file("meeting.css", priority=950)


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("chapter-figure", ChapterFigure)
    app.add_directive("chapter-explorer", ChapterExplorer)
    app.connect("doctree-resolved", _borrow_explorers)
    app.connect("html-page-context", _add_style)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
