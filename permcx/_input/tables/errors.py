"""Refusals that carry their ways out, so that a form or a test can follow them."""

import json
from collections.abc import Mapping
from typing import Any, TypeAlias

# Options of `read_series`, and when they are the right ones: ({"decimal": ","}, "if it means 1.5").
Way: TypeAlias = tuple[dict[str, Any], str]


class ReadError(ValueError):
    """A file cannot be read as asked. The message is made from `ways`, after a `remedy` by hand.

    Attributes
    ----------
    advice : tuple of dict
        Each way out, as options to pass on top of those already given.
    """

    def __init__(self, problem: str, *ways: Way, remedy: str = "") -> None:
        self.advice = tuple(options for options, _ in ways)
        offers = ", or ".join(f"{spell(options)} {when}".strip() for options, when in ways)
        out = ", or ".join(filter(None, [remedy, offers and f"pass {offers}"]))
        super().__init__(f"{problem}; {out}" if out else problem)


class ChoiceError(ReadError):
    """The file holds several series, or not the one that was asked for.

    Attributes
    ----------
    option : {"column", "sheet", "where"}
        The option that chooses.
    choices : dict
        From the text for a menu to the value of that option.
    """

    def __init__(
        self, problem: str, option: str = "column", choices: Mapping[str, Any] | None = None
    ) -> None:
        self.option, self.choices = option, dict(choices or {})
        if self.choices:
            more = f" and {len(self.choices) - 30:,} more" if len(self.choices) > 30 else ""
            problem += f". They are {'; '.join(list(self.choices)[:30])}{more}"
        super().__init__(problem)


def spell(options: Mapping[str, Any]) -> str:
    """Return options as they are typed in a call."""
    return " with ".join(
        f"{name}={value if isinstance(value, bool) else json.dumps(value, ensure_ascii=False)}"
        if not isinstance(value, dict)
        else f"{name}={value!r}"
        for name, value in options.items()
    )


def quote(text: str) -> str:
    """Return a short quotation of the file's text, for a message."""
    return repr(text if len(text) <= 50 else text[:47] + "...")
