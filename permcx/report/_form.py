"""The widgets of the upload form."""

import base64
import io
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from permcx._input.tables.options import Options
from permcx._input.tables.table import Table
from permcx._input.tables.text import load
from permcx.report._findings import LONGEST_PATTERN
from permcx.report._page import plain
from permcx.report._report import analyze
from permcx.report._sample import sample_file

_AUTOMATIC = {"automatic": None}
_WELCOME = (
    "Choose a text or CSV file. Jupyter drops an upload of more than about 10 MB: "
    "put a larger file beside the notebook and type its path."
)


def _field(kind: Callable[..., Any], name: str, **settings: Any) -> Any:
    """Label a control with the name of its option, which is what error messages call it."""
    layout = {"width": "19em", "max_width": "95%"}
    return kind(description=name, style={"description_width": "6.5em"}, layout=layout, **settings)


def _row(*children: Any) -> Any:
    return widgets.Box(children, layout={"flex_flow": "row wrap"})


class Form:
    """A file, the options for reading and analysing it, and the result. `box` holds them all."""

    def __init__(self) -> None:
        self._name, self._data = "", b""
        self._busy = False
        self.file = widgets.FileUpload(description="Upload a file")
        self.sample = widgets.Button(description="Use the sample")
        self.path = _field(widgets.Text, "or its path", continuous_update=False)
        self.column = _field(widgets.Dropdown, "column", disabled=True)
        self.L = _field(
            widgets.Dropdown,
            "L",
            options=_AUTOMATIC | {str(L): L for L in range(2, LONGEST_PATTERN + 1)},
        )
        self.delay = _field(widgets.BoundedIntText, "delay", min=1, max=10**6)
        delimiters = {",": ",", ";": ";", "tab": "\t", "spaces": " ", "none (one column)": ""}
        menus: dict[str, dict[str, Any]] = {
            "delimiter": delimiters,
            "decimal": {". (point)": ".", ", (comma)": ","},
            "header": {"True": True, "False": False},
            "comments": {"True": True, "False": False},
            "skip_footer": {str(n): n for n in range(21)},
            "encoding": {name: name for name in ("utf-8", "utf-16", "cp1250", "cp1251", "cp1252")},
        }
        self.options = {
            name: _field(widgets.Dropdown, name, options=_AUTOMATIC | menu)
            for name, menu in menus.items()
        } | {
            "skip_lines": _field(widgets.BoundedIntText, "skip_lines", max=10**6),
            "missing": _field(
                widgets.Text, "missing", placeholder="-999; ?", continuous_update=False
            ),
            "pad_rows": _field(widgets.Checkbox, "pad_rows"),
        }
        self.drawer = widgets.Accordion(
            [_row(*self.options.values())], titles=["Options for reading the file"]
        )
        self.progress = widgets.FloatProgress(max=1, layout={"display": "none"})
        self.message = widgets.HTML(_WELCOME)
        self.result = widgets.HTML()
        self.box = widgets.VBox(
            [
                _row(self.file, self.sample, self.path),
                _row(self.column, self.L, self.delay),
                self.drawer,
                self.progress,
                self.message,
                self.result,
            ]
        )
        self.file.observe(self._on(self._take_upload), "value")
        self.path.observe(self._on(self._take_path), "value")
        self.sample.on_click(self._on(self._take_sample))
        for control in self.options.values():
            control.observe(self._on(self._list_columns), "value")
        for control in (self.column, self.L, self.delay):
            control.observe(self._on(self._analyze), "value")

    def _on(self, action: Callable[[], None]) -> Callable[[Any], None]:
        """Return a callback that shows errors, which ipywidgets would hide in the log."""

        def callback(_: Any) -> None:
            if self._busy:  # The form is setting its own controls.
                return
            self._busy = True
            self.result.value, self.message.value = "", "Reading…"
            self._show_progress(0, 1)
            self.progress.layout.display = "flex"
            try:
                action()
            except KeyboardInterrupt:
                self.message.value = "Interrupted."
            except Exception as error:
                expected = isinstance(error, ValueError | OSError)
                text = str(error) if expected else f"{type(error).__name__}: {error}"
                self.message.value = f'<p role="alert"><b>No report:</b> {plain(text)}</p>'
                if any(f"{name}=" in text for name in self.options):
                    self.drawer.selected_index = 0
            finally:
                self.progress.layout.display = "none"
                self._busy = False

        return callback

    def _take_sample(self) -> None:
        self.path.value, path = "", sample_file()
        self._take(path.name, load(path))

    def _take_upload(self) -> None:
        self.path.value = ""
        if self.file.value:
            file = self.file.value[0]
            self._take(file["name"], bytes(file["content"]))
        else:
            self._take("", b"")

    def _take_path(self) -> None:
        self._take("", b"")  # If the path leads nowhere, the last file must not linger.
        if path := self.path.value.strip().strip('"'):
            self._take(Path(path).name, load(path))

    def _take(self, name: str, data: bytes) -> None:
        """Start afresh: options that suited the last file could misread this one."""
        self._name, self._data = name, data
        self.column.options, self.column.disabled = (), True
        blank = {"skip_lines": 0, "missing": "", "pad_rows": False}
        for option, control in self.options.items():
            if option in blank:
                control.value = blank[option]
            else:
                control.index = 0
        self._list_columns()

    def _reading_options(self) -> dict[str, Any]:
        options = {name: control.value for name, control in self.options.items()}
        return options | {"missing": options["missing"].split(";")}

    def _list_columns(self) -> None:
        if self._name:
            before = self.column.label
            self.column.options, self.column.disabled = (), True
            table = Table(load(io.BytesIO(self._data)), Options(**self._reading_options()))
            labels = {table.label(i): i for i in range(table.width)}
            self.column.options, self.column.disabled = labels, False
            only = table.numeric[0] if len(table.numeric) == 1 else None
            self.column.value = labels.get(before, only)
        self._analyze()

    def _analyze(self) -> None:
        if not self._name:
            self.message.value = _WELCOME
            return
        file = io.BytesIO(self._data)
        file.name = self._name
        try:
            report = analyze(
                file,
                self.column.value,
                L=self.L.value,
                delay=self.delay.value,
                progress=self._show_progress,
                **self._reading_options(),
            )
        except ValueError as error:
            if "several numeric columns" not in str(error):
                raise
            self.message.value = f"{plain(self._name)} has several numeric columns. Choose one."
            return
        page = base64.b64encode(report.to_html().encode()).decode()
        self.result.value = report._repr_html_()
        self.message.value = (
            f'<a download="report.html" href="data:text/html;base64,{page}" '
            'style="text-decoration:underline">Save this report as a web page</a>'
        )

    def _show_progress(self, done: int, total: int) -> None:
        self.progress.value = round(done / total, 2)
        if done:
            self.message.value = "Analysing…"
