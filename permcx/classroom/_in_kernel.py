"""What marking runs inside the kernel that holds a student's answers."""

import importlib
import os
import sys
from typing import Any

_CHECKS = "permcx.exercises"


def check(name: str, answer: Any, *, strict: bool = True) -> None:
    """Run a newly imported `check`, whatever the notebook has done to the one that it imported."""
    for module in [module for module in sys.modules if module.startswith(_CHECKS)]:
        del sys.modules[module]
    importlib.import_module(_CHECKS).check(name, answer, strict=strict)


def limit_memory() -> None:
    """On Linux, let a runaway cell raise MemoryError at half of the machine's memory, or 2 GB."""
    if sys.platform == "linux":
        import resource

        half = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2
        soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
        if soft == resource.RLIM_INFINITY:
            resource.setrlimit(resource.RLIMIT_DATA, (max(half, 2**31), hard))
