"""An explorer as HTML that holds every frame, for a page with no kernel.

The frames travel as data URLs. The book's Sphinx extension moves them into files, and its
explorer.js switches between them.
"""

import base64
import io
import json
from concurrent.futures import Future, ThreadPoolExecutor
from html import escape
from typing import Any

from PIL import Image

from permcx.explorers._controls import Choice, Control, show
from permcx.explorers._scene import Scene

_WAITING = 4  # Pictures that may wait for the encoder, at about 6 MB each.


def static_html(scene: Scene, *, first_only: bool = False) -> str:
    """Return an element of class ``permcx-explorer``, with all frames or only the first.

    Its JSON is a tree with a level for each control: a list of ``[label, subtree]`` pairs,
    ending in ``{"src": picture, "text": sentence}``.
    """
    start = scene.start
    settings = [start] if first_only else list(scene.settings())
    frames = _draw_frames(scene, settings)
    first = frames[_labels(start)]
    tree = "" if first_only else _script(_tree(frames))
    width, height = scene.size
    controls = "".join(_control(control, start) for control in scene.controls)
    text = escape(first["text"])
    return (
        f'<div class="permcx-explorer mathjax_ignore" data-name="{escape(scene.name)}" '
        f'role="group" aria-label="Interactive figure" style="max-width: {width}px">'
        f'<div class="permcx-controls">{controls}</div>'
        f'<img class="permcx-frame" src="{first["src"]}" alt="{text}" '
        f'width="{width}" height="{height}" style="aspect-ratio: {width} / {height}">'
        f'<p class="permcx-sentence"><span role="status">{text}</span></p>'
        "<noscript><p>The controls need JavaScript. This is their starting view.</p></noscript>"
        f"{tree}</div>"
    )


def _labels(values: dict[str, Any]) -> tuple[str, ...]:
    return tuple(show(value) for value in values.values())


def _draw_frames(
    scene: Scene, settings: list[dict[str, Any]]
) -> dict[tuple[str, ...], dict[str, str]]:
    """Draw each setting while a second thread compresses the one before."""
    sources: list[Future[str]] = []
    sentences = []
    with ThreadPoolExecutor(1) as encoder:
        for values in settings:
            try:
                picture, sentence = scene.picture(values)
            except Exception as error:
                error.add_note(f"while drawing the explorer {scene.name!r} at {values}")
                raise
            sources.append(encoder.submit(_data_url, picture))
            sentences.append(sentence)
            if len(sources) > _WAITING:
                sources[-_WAITING - 1].result()
    return {
        _labels(values): {"src": source.result(), "text": sentence}
        for values, source, sentence in zip(settings, sources, sentences, strict=True)
    }


def _data_url(picture: Image.Image) -> str:
    """Return a picture as lossless WebP in 256 colours, which halves the size of a plot."""
    reduced = picture.quantize(256, Image.Quantize.FASTOCTREE)
    # Averaging with nearby shades leaves the background just short of white.
    reduced.putpalette([255 if level >= 252 else level for level in reduced.getpalette() or []])
    webp = io.BytesIO()
    reduced.save(webp, "webp", lossless=True, method=1, quality=0)
    return "data:image/webp;base64," + base64.b64encode(webp.getvalue()).decode()


def _tree(frames: dict[tuple[str, ...], dict[str, str]]) -> Any:
    if () in frames:
        return frames[()]
    branches: dict[str, dict[tuple[str, ...], dict[str, str]]] = {}
    for labels, frame in frames.items():
        branches.setdefault(labels[0], {})[labels[1:]] = frame
    return [[label, _tree(branch)] for label, branch in branches.items()]


def _script(tree: Any) -> str:
    data = json.dumps(tree, ensure_ascii=False, separators=(",", ":")).replace("<", r"\u003c")
    return f'<script type="application/json">{data}</script>'


def _control(control: Control, start: dict[str, Any]) -> str:
    """Return a labelled native control, disabled until the script has taken charge of it."""
    labels = list(control.options(start))
    current = show(start[control.name])
    # Without autocomplete="off", a browser may restore a value that the picture doesn't show.
    common = (
        f'name="{escape(control.name)}" aria-label="{escape(control.label)}" '
        'autocomplete="off" disabled'
    )
    if isinstance(control, Choice):
        options = "".join(
            f"<option{' selected' * (label == current)}>{escape(label)}</option>"
            for label in labels
        )
        field = f"<select {common}>{options}</select>"
    else:
        field = (
            f'<input type="range" {common} min="0" max="{len(labels) - 1}" step="1" '
            f'value="{labels.index(current)}" aria-valuetext="{escape(current)}">'
            f'<output aria-hidden="true"><span>{escape(current)}</span></output>'
        )
    return f"<label><span>{escape(control.label)}</span>{field}</label>"
