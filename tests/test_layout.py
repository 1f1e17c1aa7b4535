"""The package is laid out as the maintainer's appendix says, and its imports run one way."""

import ast
import graphlib
import re

import pytest
from book_files import BOOK, ROOT

PACKAGE = ROOT / "permcx"
APPENDIX = (BOOK / "appendix" / "maintaining.md").read_text(encoding="utf-8")
TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        path.read_text(encoding="utf-8")
    )
    for path in PACKAGE.rglob("*.py")
}


def layers():
    """Map each module and folder of permcx/ to the number of its row in the appendix's table."""
    table = APPENDIX.split("| Layer |")[1].split("\n\n")[0].splitlines()[2:]
    cells = [row.split("|")[2] for row in table]
    return {name: i for i, cell in enumerate(cells) for name in re.findall(r"`(\w+)/?`", cell)}


def imports(module):
    """Yield the package's modules that one imports, at its top or inside a function."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in TREES)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{module} has a relative import"
            for alias in node.names if node.module in TREES else ():
                inner = f"{node.module}.{alias.name}"
                if alias.name != "__version__":
                    yield inner if inner in TREES else node.module


def test_the_table_names_all_that_is_in_the_package():
    assert set(layers()) == {name.split(".")[1] for name in TREES if name != "permcx"}


def test_the_appendix_names_every_folder():
    tops = [PACKAGE, BOOK, ROOT / "tests"]
    folders = {path for top in tops for path in top.rglob("*") if path.is_dir()}
    in_use = {f for f in folders if any(p.is_file() and p.suffix != ".pyc" for p in f.iterdir())}
    mirrored = {name.split(".")[-1].lstrip("_") for name in TREES}
    for folder in in_use:
        if not any(part.startswith(".") for part in folder.relative_to(ROOT).parts):
            is_mirror = ROOT / "tests" in folder.parents and folder.name in mirrored
            assert is_mirror or f"{folder.name}/`" in APPENDIX, folder


@pytest.mark.parametrize("module", sorted(set(TREES) - {"permcx"}))
def test_no_import_points_down_the_table(module):
    row = layers()
    for other in imports(module):
        assert other != "permcx", "import from the module that defines the name"
        assert row[other.split(".")[1]] <= row[module.split(".")[1]], other


def test_imports_make_no_circle():
    order = graphlib.TopologicalSorter({name: set(imports(name)) for name in TREES}).static_order()
    assert set(order) == set(TREES)


def test_no_module_reads_what_is_private_to_another():
    def is_private(name):
        return name.startswith("_") and not name.endswith("_")

    ours = {}
    for module, tree in TREES.items():
        nodes = list(ast.walk(tree))
        stored = [n for n in nodes if isinstance(getattr(n, "ctx", None), ast.Store)]
        ours[module] = {n.name for n in nodes if isinstance(n, ast.FunctionDef | ast.ClassDef)}
        ours[module] |= {getattr(n, "attr", None) or getattr(n, "id", "") for n in stored}
    anyones = {name for names in ours.values() for name in names if is_private(name)}

    found = []
    for module, tree in TREES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("permcx"):
                names = [a.name for a in node.names if f"{node.module}.{a.name}" not in TREES]
                found += [(module, name) for name in names if is_private(name)]
            elif isinstance(node, ast.Attribute) and node.attr in anyones - ours[module]:
                inherited = ast.unparse(node.value) in ("self", "cls", "super()")
                found += [] if inherited else [(module, node.attr)]
    assert not found
