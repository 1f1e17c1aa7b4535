"""Sphinx extension that makes explorers work on a page with no kernel.

It sets PERMCX_STATIC for the notebooks' kernels, so that each explorer displays all its frames.
When a page is written, its frames move out into files under ``_explorers/``, which the browser
fetches only when it needs them.
"""

import base64
import hashlib
import os
import re
import shutil
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

FOLDER = "_explorers"
_FRAME = re.compile(r"data:image/webp;base64,([A-Za-z0-9+/=]+)")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")


def ask_for_frames(app: Sphinx) -> None:
    """Tell the kernels, which inherit the environment, that no widget will reach the reader."""
    os.environ["PERMCX_STATIC"] = "1"


def refuse_failed_displays(app: Sphinx, doctree: nodes.document) -> None:
    """Stop the build if showing a value failed: IPython prints that error and carries on."""
    for cell in doctree.findall(nodes.container):
        if "cell" not in cell["classes"] or "tag_raises-exception" in cell["classes"]:
            continue
        for block in cell.findall(nodes.literal_block):
            if "traceback" in block["classes"]:
                report = _COLOUR_CODE.sub("", block.astext())
                raise ExtensionError(f"{app.env.docname}: an output could not be shown\n{report}")


def with_frames_linked(html: str, pagename: str, root: str) -> str:
    """Replace the frames of a page's explorer by the addresses of that page's files."""
    return _FRAME.sub(lambda frame: f"{root}{FOLDER}/{pagename}/{_file_name(frame[1])}", html)


def _file_name(encoded: str) -> str:
    return hashlib.sha256(base64.b64decode(encoded)).hexdigest()[:12] + ".webp"


def write_frames(
    app: Sphinx, pagename: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    """Replace the page's frames by the addresses of files, named after their contents."""
    folder = Path(app.outdir, FOLDER, pagename)
    for stale in folder.glob("*.webp"):
        stale.unlink()
    if 'class="permcx-explorer' not in context.get("body", ""):
        return
    folder.mkdir(parents=True, exist_ok=True)
    for encoded in _FRAME.findall(context["body"]):
        (folder / _file_name(encoded)).write_bytes(base64.b64decode(encoded))
    context["body"] = with_frames_linked(context["body"], pagename, "../" * pagename.count("/"))
    app.add_js_file("explorer.js")
    app.add_css_file("explorer.css", priority=900)


def finish(app: Sphinx, error: Exception | None) -> None:
    """Copy the script and the style sheet, and drop the frames of pages that have gone."""
    os.environ.pop("PERMCX_STATIC", None)
    if error or app.builder.format != "html":
        return
    for name in ("explorer.js", "explorer.css"):
        shutil.copy(Path(__file__).parents[1] / "_static" / name, Path(app.outdir, "_static"))
    root = Path(app.outdir, FOLDER)
    for frame in list(root.rglob("*.webp")):
        if frame.parent.relative_to(root).as_posix() not in app.env.found_docs:
            frame.unlink()


def setup(app: Sphinx) -> dict[str, Any]:
    """Register the extension."""
    app.connect("builder-inited", ask_for_frames)
    app.connect("doctree-read", refuse_failed_displays)
    app.connect("html-page-context", write_frames)
    app.connect("build-finished", finish)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
