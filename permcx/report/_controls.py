"""The form's controls for the options of `read_series`.

No trait that the page must see is set to None: in JupyterLite that change does not arrive.
"""

from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as widgets

_UNSET = object()  # A menu whose value is None drops its selection.
AUTOMATIC = {"automatic": _UNSET}
_FLAG = {"True": True, "False": False}
_MENUS: dict[str, dict[str, Any]] = {
    "delimiter": {
        ",": ",",
        ";": ";",
        "|": "|",
        "tab": "\t",
        "spaces": " ",
        "none (one column)": "",
    },
    "decimal": {". (point)": ".", ", (comma)": ","},
    "header": _FLAG,
    "comments": _FLAG,
    "skip_footer": {str(n): n for n in range(101)},
    "encoding": {name: name for name in ("utf-8", "utf-16", "cp1250", "cp1251", "cp1252")},
    "sort": _FLAG,
    "dayfirst": _FLAG,
}
_BLANK = {"skip_lines": 0, "missing": "", "where": "", "pad_rows": False}


def field(kind: Callable[..., Any], name: str, **settings: Any) -> Any:
    """Label a control with the name of its option, which is what error messages call it."""
    layout = {"width": "19em", "max_width": "95%"}
    return kind(description=name, style={"description_width": "7em"}, layout=layout, **settings)


def row(*children: Any) -> Any:
    """Set widgets side by side, as far as there is room."""
    return widgets.Box(children, layout={"flex_flow": "row wrap"})


def show(widget: Any, shown: bool) -> None:
    """Show or hide a widget."""
    widget.layout.display = "flex" if shown else "none"


def offer(
    menu: Any, choices: Mapping[str, Any], default: Any = None, blank: str = "choose…"
) -> None:
    """Fill a menu, keeping the choice if it is still there. `blank` stands for None.

    A menu without choices is hidden.
    """
    value = choices.get(menu.label, _UNSET if default is None else default)
    menu.options = {blank: _UNSET, **choices}
    menu.value = value
    show(menu, bool(choices))


def chosen(control: Any) -> Any:
    """Return the value of a control, or None for a menu's blank or automatic entry."""
    return None if control.value is _UNSET else control.value


def option_controls() -> dict[str, Any]:
    """Return a control for each option, by its name."""
    menus = {n: field(widgets.Dropdown, n, options=AUTOMATIC | m) for n, m in _MENUS.items()}
    return menus | {
        "where": field(widgets.Text, "where", placeholder="site=North", continuous_update=False),
        "skip_lines": field(widgets.BoundedIntText, "skip_lines", max=10**6),
        "missing": field(widgets.Text, "missing", placeholder="-999; ?", continuous_update=False),
        "pad_rows": field(widgets.Checkbox, "pad_rows"),
    }


def reset(controls: Mapping[str, Any]) -> None:
    """Set every option back to its default."""
    for name, control in controls.items():
        if name in _BLANK:
            control.value = _BLANK[name]
        else:
            control.index = 0


def read(controls: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options that have been set, as `read_series` takes them."""
    options = {n: c.value for n, c in controls.items() if chosen(c) != _BLANK.get(n)}
    if "missing" in options:
        options["missing"] = options["missing"].split(";")
    if "where" in options:
        pairs = [pair.partition("=") for pair in options["where"].split(";") if pair.strip()]
        if not all(equals for _, equals, _ in pairs):
            raise ValueError("write where as a column and its label, like site=North; depth=5")
        options["where"] = {key.strip(): label.strip() for key, _, label in pairs}
    return options
