"""How the build runs a notebook. The tests read these runs, and do not repeat them."""

import os
import sys
from typing import Any

from jupyter_cache.executors.utils import ExecutionResult, single_nb_execution
from myst_nb.core.execute import direct
from nbformat import NotebookNode, v4
from sphinx.application import Sphinx
from traitlets.config import Config

# ru_maxrss would include the peak of the build, from which the kernel forks.
PEAK_MEMORY = """
from pathlib import Path as _Path
print(_Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
"""


def run(notebook: NotebookNode, cwd: str, **options: Any) -> ExecutionResult:
    """Execute a notebook, and note in its metadata what it cost and which files it left."""
    probe = v4.new_code_cell(PEAK_MEMORY if sys.platform == "linux" else "")
    notebook.cells.append(probe)
    # An unencrypted connection would log a warning at each start.
    config = Config({"KernelManager": {"transport_encryption": "auto"}})
    result = single_nb_execution(notebook, cwd=cwd, config=config, **options)
    outputs = notebook.cells.pop().outputs
    notebook.metadata["footprint"] = {
        "seconds": round(result.time, 1),
        "megabytes": int(outputs[0].text) // 1024 if outputs else None,
        "files": sorted(os.listdir(cwd)),
    }
    return result


def setup(app: Sphinx) -> dict[str, bool]:
    # MyST-NB has no setting that reaches the kernel.
    direct.single_nb_execution = run
    return {"parallel_read_safe": True, "parallel_write_safe": True}
