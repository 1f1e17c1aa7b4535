"""Sphinx extension that adds JupyterLite to the site, and a link to it on each notebook's page.

PERMCX_PYODIDE names a copy of Pyodide to bundle. PERMCX_LITE=0 leaves JupyterLite out of a preview.
What the app has beyond JupyterLite's own is in book/_lite.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from importlib.resources import files
from pathlib import Path

from docutils import nodes
from permcx.classroom._cells import write
from permcx.classroom._install import WHEEL_ADDRESS
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ExtensionError

import permcx_pyodide as pyodide
from permcx_addresses import LITE, browser_address
from permcx_downloads import has_code, public_address, published_notebooks

OWN = Path(__file__).parents[1] / "_lite"
APPS = ["notebooks", "tree", "edit", "consoles", "lab"]
# Not all that are installed: nbgrader's, for one, needs a server.
EXTENSIONS = ["@jupyter-widgets/jupyterlab-manager", "@jupyterlite/pyodide-kernel-extension"]


def first_start(*, bundled: bool) -> str:
    """Return the sentence that tells the reader what the first start downloads."""
    source = "this site" if bundled else pyodide.HOST
    return (
        f"The first start downloads about {pyodide.FIRST_START_MB} MB, "
        f"mostly Python and its libraries from {source}."
    )


def build_lite(checkout: Path, site: Path, local_pyodide: Path | None = None) -> None:
    """Write the app into `site`, which must hold the package's wheel."""
    out = site / LITE
    shutil.rmtree(out, ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        notebooks = published_notebooks(checkout / "book", public_address(os.environ))
        for name, content in notebooks.items():
            write(Path(scratch, "files", name), content)
        shutil.copy(OWN / "jupyter-lite.json", scratch)
        _run_jupyterlite(Path(scratch), out)

    # Notebook asks for these at each change between busy and idle, and JupyterLite lacks them.
    shutil.copytree(files("jupyter_server") / "static/favicons", out / "static/favicons")
    own = out / "permcx"
    shutil.copytree(OWN, own, ignore=shutil.ignore_patterns("jupyter-lite.json", "__pycache__"))
    if local_pyodide:
        shutil.copytree(local_pyodide, out / "pyodide", ignore=shutil.ignore_patterns("*.html"))
    wheels = [pyodide.pack_installed(name, own).name for name in pyodide.FROM_THE_SITE]
    parts = {
        "pyodide": "../pyodide/" if local_pyodide else pyodide.OFFICIAL,
        "packages": pyodide.FROM_PYODIDE,
        "wheels": [f"../../{WHEEL_ADDRESS}", *wheels],
    }
    (own / "python.json").write_text(json.dumps(parts, indent=1), encoding="utf-8")
    _add_bar(out / "notebooks" / "index.html", first_start(bundled=bool(local_pyodide)))


def _run_jupyterlite(source: Path, out: Path) -> None:
    installed = Path(sys.prefix, "share", "jupyter", "labextensions")
    settings = {
        "apps": APPS,
        "output_dir": str(out),
        "ignore_sys_prefix": True,
        "federated_extensions": [str(installed / name) for name in EXTENSIONS],
        "no_sourcemaps": True,
    }
    (source / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": settings}))
    command = [sys.executable, "-m", "jupyterlite_core", "build"]
    done = subprocess.run(command, cwd=source, capture_output=True, text=True)
    if done.returncode:
        raise ExtensionError(f"JupyterLite could not be built\n{done.stdout}{done.stderr}")


def _add_bar(page: Path, download: str) -> None:
    bar = (OWN / "bar.html").read_text(encoding="utf-8").replace("{{download}}", download)
    before, end, after = page.read_text(encoding="utf-8").rpartition("</body>")
    page.write_text(before + bar + end + after, encoding="utf-8")


def _add_link(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    source = Path(app.env.doc2path(docname))
    if source.suffix != ".ipynb" or not has_code(json.loads(source.read_bytes())):
        return
    address = browser_address(docname, f"{docname.removeprefix('book/')}.ipynb")
    kind = "appendix" if "appendix" in docname else "chapter"
    html = (
        f'<p class="permcx-launch"><a class="permcx-run" href="{address}">'
        f"Run this {kind} in your browser</a> "
        f"<span>{first_start(bundled=bool(os.environ.get('PERMCX_PYODIDE')))}</span></p>"
    )
    title = doctree.next_node(nodes.title)
    title.parent.insert(title.parent.index(title) + 1, nodes.raw("", html, format="html"))


def _check_pyodide(app: Sphinx, config: Config) -> None:
    """Refuse a wrong folder before the chapters are run, not after."""
    pyodide.local_copy(os.environ.get("PERMCX_PYODIDE"))


def _build(app: Sphinx, error: Exception | None) -> None:
    if not error and app.builder.format == "html" and os.environ.get("PERMCX_LITE") != "0":
        local = pyodide.local_copy(os.environ.get("PERMCX_PYODIDE"))
        build_lite(Path(app.srcdir), Path(app.outdir), local)


def setup(app: Sphinx) -> dict[str, bool]:
    app.setup_extension("permcx_downloads")
    app.add_css_file("run.css", priority=900)
    app.add_js_file("run.js", loading_method="defer")
    app.connect("config-inited", _check_pyodide)
    app.connect("doctree-resolved", _add_link)
    app.connect("build-finished", _build, priority=700)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
