"""The lock agrees with what it locks, and a copy of Pyodide is checked before it is bundled."""

import json
import re
import tomllib

import pytest
from book_files import BOOK, ROOT
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from permcx_pyodide import FROM_PYODIDE, VERSION, local_copy
from sphinx.errors import ConfigError


def lines(name):
    text = (ROOT / name).read_text(encoding="utf-8")
    return [line for line in text.splitlines() if line and not line.startswith("#")]


def applying(requirements, minor):
    python = {"python_version": f"3.{minor}", "python_full_version": f"3.{minor}.9"}
    return [r for r in map(Requirement, requirements) if not r.marker or r.marker.evaluate(python)]


def test_the_lock_holds_exact_versions_and_nothing_else():
    for line in lines("requirements.lock"):
        assert re.fullmatch(r"[a-z\d-]+==[\w.]+( ; [^/@]+)?", line)


@pytest.mark.parametrize("minor", range(11, 16))
def test_the_lock_meets_every_requirement_on_each_python(minor):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    asked = [line for line in lines("requirements.txt") if not line.startswith("--")]
    for group in [project["dependencies"], *project["optional-dependencies"].values()]:
        asked += group
    locked = {r.name: str(r.specifier)[2:] for r in applying(lines("requirements.lock"), minor)}
    for requirement in applying(asked, minor):
        version = locked.get(canonicalize_name(requirement.name))
        assert version and version in requirement.specifier, f"{requirement}: run `make lock`"


def test_the_docs_and_the_workflow_name_the_pinned_pyodide():
    for path in (BOOK / "appendix/running.md", ROOT / ".github/workflows/book.yml"):
        assert set(re.findall(r"\b3\d\d\.\d+\.\d+", path.read_text(encoding="utf-8"))) == {VERSION}


def test_a_copy_of_pyodide_is_refused_until_it_is_whole_and_of_the_pinned_version(tmp_path):
    with pytest.raises(ConfigError, match=r"lacks pyodide\.mjs"):
        local_copy(str(tmp_path))
    for name in ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", "here"):
        (tmp_path / name).touch()
    packages = {name: {"file_name": "here", "depends": ["Some_Part"]} for name in FROM_PYODIDE}
    packages["some-part"] = {"file_name": "part.whl", "depends": []}
    (tmp_path / "pyodide-lock.json").write_text(json.dumps({"packages": packages}))
    with pytest.raises(ConfigError, match=r"lacks some-part$"):
        local_copy(str(tmp_path))
    (tmp_path / "part.whl").touch()
    assert local_copy(str(tmp_path)) == tmp_path.resolve()
    (tmp_path / "package.json").write_text('{"version": "0.29.0"}')
    with pytest.raises(ConfigError, match=r"holds 0\.29\.0"):
        local_copy(str(tmp_path))
