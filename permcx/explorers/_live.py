"""An explorer as ipywidgets, redrawn by the kernel whenever a control moves."""

import io
import traceback
from html import escape
from typing import Any

import ipywidgets as widgets

from permcx.explorers._controls import Choice, Control, show
from permcx.explorers._scene import Scene


class LiveView:
    """One display of an explorer. All its state is in its own widgets, which `box` holds."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        start = scene.start
        self._rows = [
            widgets.Box([self._input(control, control.options(start), show(start[control.name]))])
            for control in scene.controls
        ]
        size = {"width": "100%", "max_width": f"{scene.size[0]}px", "margin": "4px 0"}
        self._image = widgets.Image(format="png", layout=size)
        self._sentence = widgets.HTML(layout=size)
        self.box = widgets.VBox([*self._rows, self._image, self._sentence])
        self.box.add_class("permcx-live-explorer")
        # An error in the first picture is left to stop the cell's display, like any other.
        self._draw(start)

    def _input(self, control: Control, options: dict[str, Any], label: str) -> widgets.Widget:
        kind = widgets.Dropdown if isinstance(control, Choice) else widgets.SelectionSlider
        label_width = max(len(other.label) for other in self._scene.controls) + 1
        widget = kind(
            options=list(options.items()),
            index=list(options).index(label),
            description=control.label,
            style={"description_width": f"{label_width}ch"},
            layout={"width": "95%", "max_width": "36em"},
        )
        widget.observe(self._update, "value")
        return widget

    def _update(self, change: object) -> None:
        try:
            self._draw(self._settle())
        except Exception as error:
            # Left alone, it would go to a log that nobody reads, under an out-of-date picture.
            report = escape("".join(traceback.format_exception(error)))
            self._image.layout.display = "none"
            self._sentence.value = (
                '<div role="alert"><b>This setting could not be drawn.</b>'
                f'<pre style="white-space: pre-wrap; line-height: 1.3">{report}</pre></div>'
            )

    def _settle(self) -> dict[str, Any]:
        """Give each control the stops that those before it allow, and return all the values."""
        values: dict[str, Any] = {}
        for control, row in zip(self._scene.controls, self._rows, strict=True):
            options, (widget,) = control.options(values), row.children
            labels, label = list(options), widget.label
            if labels != [offered for offered, _ in widget.options]:
                # Keep the value if it is still there, or else the place; explorer.js agrees.
                if label not in options:
                    label = labels[min(widget.index, len(labels) - 1)]
                # In the browser, a SelectionSlider given new options keeps its old range.
                row.children = [self._input(control, options, label)]
                for part in (widget, widget.layout, widget.style):
                    part.close()
            values[control.name] = options[label]
        return values

    def _draw(self, values: dict[str, Any]) -> None:
        picture, sentence = self._scene.picture(values)
        png = io.BytesIO()
        picture.save(png, "png", compress_level=3)
        # No tooltip: ipywidgets 8 fails to show an Image that has one.
        self._image.value = png.getvalue()
        self._image.layout.display = "block"  # Under Pyodide, None may not reach the page.
        self._sentence.value = (
            f'<div role="status" style="line-height: 1.4">{escape(sentence)}</div>'
        )
