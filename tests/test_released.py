"""Every released name is still at its module path, and takes the calls that it took.

`released.txt` lists the public interface of the last release, one name a line. To make a new
release's list, run this file: ``python tests/test_released.py > tests/released.txt``.
"""

import importlib
import inspect
import pkgutil
import sys
from pathlib import Path

import pytest

import permcx


def public_modules():
    names = [module.name for module in pkgutil.iter_modules(permcx.__path__, "permcx.")]
    return ["permcx", *(name for name in names if "._" not in name)]


def parameters(thing):
    """Return each parameter as text. A keyword-only one is marked with a leading star."""
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, BaseException)):
        return []
    return [
        "*" * (p.kind is p.KEYWORD_ONLY) + str(p.replace(annotation=p.empty))
        for p in inspect.signature(thing).parameters.values()
    ]


def interface():
    """Return the parameters of every public function, class and member, by its full name."""
    found = {}
    for path in public_modules():
        module = importlib.import_module(path)
        found[path] = []
        for name in getattr(module, "__all__", []):
            thing = getattr(module, name)
            found[f"{path}.{name}"] = parameters(thing)
            if inspect.isclass(thing) and not issubclass(thing, BaseException):
                members = {*dir(thing), *getattr(thing, "__dataclass_fields__", ())}
                for member in sorted(m for m in members if not m.startswith("_")):
                    found[f"{path}.{name}.{member}"] = parameters(getattr(thing, member, None))
    return found


def accepts_every_call(now, then):
    """The old parameters keep their places and defaults, and new ones are optional."""
    by_place = [p for p in then if not p.startswith("*")]
    by_name = {p.lstrip("*") for p in now}
    added = by_name - {p.lstrip("*") for p in then}
    return (
        now[: len(by_place)] == by_place
        and all(p.lstrip("*") in by_name for p in then)
        and all("=" in p for p in added)
    )


def test_every_released_name_takes_the_calls_that_it_took():
    lines = Path(__file__).with_name("released.txt").read_text(encoding="utf-8").splitlines()
    lines = [line.replace(str(2**63 - 1), str(sys.maxsize)) for line in lines]  # of tuple.index
    released = {name: rest for name, *rest in (line.split(" | ") for line in lines)}
    now = interface()
    assert len(released) > 400
    assert not released.keys() - now.keys()
    assert not [name for name, then in released.items() if not accepts_every_call(now[name], then)]


@pytest.mark.parametrize(
    ("now", "kept"),
    [
        (["x", "L=3", "*alpha=1", "*base=2"], True),
        (["x", "L=3", "alpha=1"], True),
        (["L=3", "x", "*alpha=1"], False),
        (["x", "*L=3", "*alpha=1"], False),
        (["x", "L=3", "*alpha=2"], False),
        (["x", "L=3"], False),
        (["x", "L=3", "*alpha=1", "*base"], False),
    ],
)
def test_a_breaking_change_is_told_from_an_addition(now, kept):
    assert accepts_every_call(now, ["x", "L=3", "*alpha=1"]) == kept


if __name__ == "__main__":
    for name, listed in interface().items():
        print(name, *listed, sep=" | ")
