"""A line of text that shows progress, but only for work that is slow.

It reads the clock between steps, since Python in a browser has no threads for a timer.
"""

import os
import sys
import time
from types import TracebackType

PATIENCE = 2.0  # seconds


class ProgressLine:
    """A context manager, to be called as ``progress(done, total)``."""

    def __init__(self) -> None:
        # A notebook shows its error stream in red. IPython runs every kind of notebook.
        self._stream = sys.stdout if "IPython" in sys.modules else sys.stderr
        self._shown = ""
        self._due = time.monotonic() + PATIENCE

    def __enter__(self) -> "ProgressLine":
        return self

    def __call__(self, done: int, total: int) -> None:
        if self._shown or time.monotonic() >= self._due:
            self.show(f"Analysing: {done / total:.0%}")

    def __exit__(
        self, kind: type | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        if self._shown:
            print("\r" + " " * len(self._shown), end="\r", file=self._stream, flush=True)

    def show(self, text: str) -> None:
        """Show `text` at once, as is needed before one long step."""
        if text != self._shown and not os.environ.get("PERMCX_STATIC"):
            self._shown = text.ljust(len(self._shown))
            print("\r" + self._shown, end="", file=self._stream, flush=True)
