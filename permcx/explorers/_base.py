"""One drawing function, shown as live widgets in a kernel and as ready-made frames on the web."""

import os
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from permcx.explorers._controls import Choice, Control, Slider, show
from permcx.explorers._scene import Scene
from permcx.explorers._static import static_html
from permcx.plots._style import RC

if TYPE_CHECKING:
    import ipywidgets

__all__ = ["Choice", "Explorer", "Slider"]

# A picture is laid out at 100 CSS pixels an inch and drawn at twice that, for dense screens.
CSS_DPI, DPI = 100, 200


class Explorer:
    """A picture with controls. Leave it as the last line of a notebook cell to show it.

    In a kernel it shows as ipywidgets. When the environment variable ``PERMCX_STATIC`` is set,
    as it is while the book is built, every setting is drawn at once for a page with no kernel;
    ``PERMCX_FRAMES=first`` then draws only the starting one, for a quick preview.

    Parameters
    ----------
    name : str
        A short name, such as "noisy-periodic".
    draw : callable
        ``draw(fig, **values)`` draws on a blank figure, without pyplot, and returns one plain
        sentence that says what the picture shows. The same values must give the same picture.
    controls : sequence of Slider or Choice
        One for each keyword of `draw`.
    figsize : pair of float
        Width and height in inches.

    Examples
    --------
    >>> def draw(fig, n, k):
    ...     fig.subplots().bar(["k", "n"], [k, n])
    ...     return f"{k} out of {n}."
    >>> explorer = Explorer("share", draw, controls=[
    ...     Slider("n", "Total n", [2, 3], value=3),
    ...     Slider("k", "Part k", lambda n: range(n), value=1)])
    >>> figure, sentence = explorer.render(k=2)
    >>> sentence
    '2 out of 3.'
    >>> len(list(explorer.settings()))
    5
    """

    def __init__(
        self,
        name: str,
        draw: Callable[..., str],
        *,
        controls: Sequence[Control],
        figsize: tuple[float, float] = (6.4, 3.6),
    ) -> None:
        self.name = name
        self.controls = tuple(controls)
        self.figsize = figsize
        self._draw = draw
        if not self.controls:
            raise ValueError("an explorer needs at least one control")
        earlier: set[str] = set()
        for control in self.controls:
            if control.name in earlier:
                raise ValueError(f"two controls are named {control.name!r}")
            if later := set(control.follows) - earlier:
                raise ValueError(
                    f"the stops of {control.name} depend on {', '.join(sorted(later))}, "
                    "but may depend only on controls listed before it"
                )
            earlier.add(control.name)
        self._complete({})

    def settings(self) -> Iterator[dict[str, Any]]:
        """Yield every combination of values that the controls can reach."""

        def extend(values: dict[str, Any]) -> Iterator[dict[str, Any]]:
            if len(values) == len(self.controls):
                yield values
                return
            control = self.controls[len(values)]
            for stop in control.options(values).values():
                yield from extend(values | {control.name: stop})

        return extend({})

    def render(self, **values: Any) -> tuple[Figure, str]:
        """Return the figure and its sentence. A control left out keeps its starting value."""
        values = self._complete(values)
        with matplotlib.style.context(["default", RC]):
            figure = Figure(figsize=self.figsize)
            FigureCanvasAgg(figure)
            sentence = self._draw(figure, **values)
        if not isinstance(sentence, str) or not sentence.strip():
            raise TypeError(f"draw must return a sentence about the picture, got {sentence!r}")
        return figure, sentence

    def widget(self) -> "ipywidgets.Widget":
        """Return a new set of live controls with their picture, sharing no state with others."""
        from permcx.explorers._live import LiveView

        return LiveView(scene_of(self)).box

    def _complete(self, given: dict[str, Any]) -> dict[str, Any]:
        """Return a value for every control. Given values need not be among the stops."""
        names = [control.name for control in self.controls]
        if unknown := [name for name in given if name not in names]:
            raise TypeError(f"no control is named {unknown[0]!r}; there are {', '.join(names)}")
        values: dict[str, Any] = {}
        for control in self.controls:
            if control.name in given:
                values[control.name] = given[control.name]
                continue
            options = control.options(values)
            start = next(iter(options)) if control.value is None else show(control.value)
            if start not in options:
                raise ValueError(
                    f"{control.name} starts at {start}, which is not among its stops "
                    f"({', '.join(options)}); give it one of those"
                )
            values[control.name] = options[start]
        return values

    def _picture(self, values: dict[str, Any]) -> tuple[Image.Image, str]:
        """Return the pixels of one setting, and its sentence."""
        figure, sentence = self.render(**values)
        figure.set_dpi(DPI)
        canvas = FigureCanvasAgg(figure)
        # Ticks are made while drawing, so the style must hold here too. savefig would draw twice.
        with matplotlib.style.context(["default", RC]):
            canvas.draw()
        size = canvas.get_width_height()
        return Image.frombytes("RGBA", size, canvas.buffer_rgba()).convert("RGB"), sentence

    def _ipython_display_(self) -> None:
        from IPython.display import display

        if os.environ.get("PERMCX_STATIC"):
            first_only = os.environ.get("PERMCX_FRAMES") == "first"
            display({"text/html": static_html(scene_of(self), first_only=first_only)}, raw=True)
        else:
            display(self.widget())

    def __repr__(self) -> str:
        return f"<Explorer {self.name!r} of {', '.join(c.name for c in self.controls)}>"


def scene_of(explorer: Explorer) -> Scene:
    """Return what a view needs of an explorer."""
    width, height = (round(inches * CSS_DPI) for inches in explorer.figsize)
    start, controls = explorer._complete({}), explorer.controls
    return Scene(
        explorer.name, controls, start, (width, height), explorer.settings, explorer._picture
    )
