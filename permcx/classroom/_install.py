"""The words by which a notebook that has left the book tells its reader what to install."""

import re
from collections.abc import Mapping

from permcx import __version__
from permcx.classroom._cells import Notebook

WHEEL = f"permcx-{__version__}-py3-none-any.whl"
WHEEL_ADDRESS = f"wheels/{WHEEL}"
LASER = "reservoirpy==0.4.3"

_NOTE = """\
<details>
<summary>Opened this file on your own machine? What to install first</summary>

This notebook needs Python 3.11 or later, and the book's package, which is not on PyPI. {where}

In a terminal, in this notebook's folder and preferably in a virtual environment, type:

```console
python -m pip install jupyterlab {packages}
python -m jupyterlab
```

If you are in Jupyter already, run `%pip install {packages}` in a new cell, and then restart the \
kernel and reload the page. On the book's site and on Binder there is nothing to install.

</details>"""

_FROM_A_FILE = (
    f"Put its file, `{WHEEL}`, in this notebook's folder. The book's site has it on the page "
    f"*Running the book*, and at `{WHEEL_ADDRESS}` below the site's address."
)
_FROM_THE_SITE = (
    "It comes from the book's site. If the address below has gone, "
    "[Running the book]({site}book/appendix/running.html) has the current one."
)


def site_address(environ: Mapping[str, str]) -> str | None:
    """Return the site's address with a closing slash, if the environment gives one."""
    address = environ.get("PERMCX_URL")
    if not address:
        return None
    # Readers paste the address into a shell, so it may hold no password and nothing to quote.
    if not re.fullmatch(r"https?://[\w.-]+(:\d+)?(/[\w.~%/-]*)?", address, re.ASCII):
        raise ValueError("PERMCX_URL must be the site's address, as in https://HOST/FOLDER/")
    return address.rstrip("/") + "/"


def install_note(*, site: str | None = None, laser: bool = False) -> str:
    """Return the note as Markdown. `site` is the book's public address, ending in a slash."""
    where = _FROM_THE_SITE.format(site=site) if site else _FROM_A_FILE
    packages = [f"{site}{WHEEL_ADDRESS}" if site else f"./{WHEEL}", *[LASER] * laser]
    return _NOTE.format(where=where, packages=" ".join(packages))


def with_install_note(content: Notebook, site: str | None = None) -> Notebook:
    """Return the notebook with the note below the title of its first cell.

    No cell is added, so the ids and the metadata by which nbgrader marks it stay as they are.
    """
    first, *rest = content["cells"]
    laser = any("reservoirpy" in "".join(cell["source"]) for cell in rest)
    title, _, text = "".join(first["source"]).partition("\n")
    parts = [title, install_note(site=site, laser=laser), text.strip("\n")]
    return content | {"cells": [first | {"source": "\n\n".join(filter(None, parts))}, *rest]}
