"""What the live and the static view of an explorer need to know of it."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from PIL import Image

from permcx.explorers._controls import Control


class Scene(NamedTuple):
    """Controls, and a picture for each of their settings."""

    name: str
    controls: tuple[Control, ...]
    start: dict[str, Any]
    """The starting value of each control."""
    size: tuple[int, int]
    """Width and height, in CSS pixels."""
    settings: Callable[[], Iterator[dict[str, Any]]]
    picture: Callable[[dict[str, Any]], tuple[Image.Image, str]]
    """Gives the pixels of one setting, and its sentence."""
