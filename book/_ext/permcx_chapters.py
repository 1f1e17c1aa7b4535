"""Dress the chapters for the web.

The notebooks hold plain Markdown, so that they read properly in any Jupyter. Before Sphinx runs
one, this extension boxes its theorems, attaches captions to figures, folds its asides, gives each
exercise an answer box or a link to its worksheet, and turns the code in each solution into cells
that are executed and checked.
"""

import ast
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from permcx.classroom._cells import Cell, code, markdown, notebook, tags
from permcx.classroom._chapter import Chapter, Exercise, folded, parse_chapter
from permcx.exercises._check import rule_of
from sphinx.application import Sphinx

from permcx_addresses import worksheet_address
from permcx_answers import SCRIPTS, answer_box

_BOX = re.compile(
    r"\*\*((Definition|Theorem|Proposition|Lemma|Proof|Remark|Example|Correction|Caution)\b.*?)"
    r"\.?\*\*\s*",
    re.S,
)
_CAPTION = re.compile(r"\*\*Figure(\.\*\*\s*)?")
_ANCHOR = re.compile(r'<a id="([\w-]+)"></a>')
_FOLD = re.compile(
    rf"((?:{_ANCHOR.pattern}\s*)*)<details>\s*<summary>(?P<title>.+?)</summary>", re.S
)
_FOLD_END = "</details>"
_SECTION = re.compile(r"^(?:```.*?^```|(#+ ))", re.M | re.S)
_PAPER_LINE = re.compile(r"^\*((?:Paper:|Beyond the paper\.) .+)\*$", re.M)
_SHARP_FIGURES = code('%config InlineBackend.figure_formats = ["retina"]', tags=["remove-cell"])


def web_cells(chapter: Chapter) -> list[Cell]:
    """Return the cells that the build executes and renders."""
    cells: list[Cell] = []
    for cell in _with_folds_apart(chapter):
        if "setup" in tags(cell):
            cells += [_SHARP_FIGURES, _folded_setup(cell)]
        elif cell["cell_type"] == "code":
            cells.append(cell)
        elif caption := _CAPTION.match(cell["source"]):
            text = cell["source"][caption.end() :] if caption[1] else cell["source"]
            cells[-1] = _captioned(chapter.name, cells[-1], text)
        else:
            cells.append(markdown(_dressed(cell["source"])))
    if chapter.exercises:
        link = f'<a href="../worksheets/{chapter.name}.ipynb" download>Download the worksheet</a>'
        note = "a notebook with the starter code and the checks, and no solutions."
        cells.append(markdown(f'<p class="permcx-worksheet">{link}: {note}</p>'))
    for exercise in chapter.exercises:
        cells += _exercise_cells(chapter, exercise)
    return cells


def _with_folds_apart(chapter: Chapter) -> Iterator[Cell]:
    """Yield the lesson's cells, with the start and the end of each folded box as cells too."""
    title = None
    for cell in chapter.lesson:
        if cell["cell_type"] != "markdown":
            yield cell
            continue
        text = cell["source"].strip()
        if title is None and (fold := _FOLD.match(text)):
            title, text = fold["title"].strip(), text[fold.end() :].strip()
            # Blank lines make the title Markdown. An anchor needs a paragraph to stand on.
            opening = f"<summary>\n\n{fold[1]}{title}\n\n</summary>"
            yield markdown(f'<details class="permcx-fold">\n{opening}')
        body = text if title is None else text.removesuffix(_FOLD_END)
        if re.search(r"^</?details>|</details>$", body, re.M):
            raise ValueError(
                f"{chapter.name}: a folded box must start a cell and end one, and cannot hold "
                f"another; see {body[:40]!r}"
            )
        if title is not None and any(_SECTION.findall(body)):
            raise ValueError(f"{chapter.name}: close the folded box {title!r} before a heading")
        if body:
            yield markdown(body.strip())
        if body != text:
            title = None
            yield markdown(_FOLD_END)
    if title is not None:
        raise ValueError(f"{chapter.name}: the folded box {title!r} has no {_FOLD_END}")


def _folded_setup(cell: Cell) -> Cell:
    prompts = {"code_prompt_show": "Show the imports", "code_prompt_hide": "Hide the imports"}
    return code(cell["source"], tags=["hide-input"], mystnb=prompts)


def _captioned(name: str, cell: Cell, caption: str) -> Cell:
    if cell["cell_type"] != "code":
        raise ValueError(f"{name}: the caption {caption[:40]!r} must follow its figure's cell")
    options = cell["metadata"].get("mystnb", {}) | {"figure": {"caption": caption}}
    return cell | {"metadata": cell["metadata"] | {"mystnb": options}}


def _dressed(source: str) -> str:
    if anchor := _ANCHOR.match(source):
        return f"({anchor[1]})=\n{_dressed(source[anchor.end() :].lstrip())}"
    if box := _BOX.match(source):
        title, kind, body = " ".join(box[1].split()), box[2].lower(), source[box.end() :]
        source = f"``````{{admonition}} {title}\n:class: permcx-box {kind}\n\n{body}\n``````"
    source = _PAPER_LINE.sub(r"```{container} permcx-paper\n\1\n```", source)
    return _ANCHOR.sub(r"(\1)=\n", source)


def _exercise_cells(chapter: Chapter, exercise: Exercise) -> Iterator[Cell]:
    yield markdown(exercise.statement)
    name = exercise.check and ast.parse(exercise.check, mode="eval").body.args[0].value
    form = name and answer_box(name, rule_of(name))
    if exercise.starter:
        # The solution may need the starter's names, so it runs even where a box replaces it.
        yield code(exercise.starter, tags=["remove-cell" if form else "remove-output"])
    if exercise.check:
        yield code(exercise.check, tags=["remove-cell"])
    if form:
        if given := _given(exercise.starter):
            yield markdown(f"```python\n{given}\n```")
        yield markdown(form)
    address = worksheet_address(f"book/{chapter.name}", chapter.name)
    link = f'<a href="{address}">the worksheet, in your browser</a>'
    if not form:
        yield markdown(f'<p class="permcx-work">Answer this in {link}.</p>')
    elif exercise.written or {"coding", "sympy"} & set(exercise.kinds):
        yield markdown(f'<p class="permcx-work">For your working, open {link}.</p>')
    yield markdown(folded("Hint", exercise.hint))
    yield markdown('<details class="permcx-solution">\n<summary>Solution</summary>')
    yield from exercise.solution_cells()
    if exercise.check:
        yield code(exercise.strict_check, tags=["remove-input"])
    yield markdown("</details>")


def _given(starter: str) -> str:
    """Return the starter's data, without its blanks and its declarations of symbols."""
    return "\n".join(
        ast.get_source_segment(starter, statement)
        for statement in ast.parse(starter).body
        if not re.search(r"value=Ellipsis|attr='[Ss]ymbols?'", ast.dump(statement))
    )


def _add_answer_scripts(
    app: Sphinx, pagename: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    if 'class="permcx-answer"' in context.get("body", ""):
        for script in SCRIPTS:
            app.add_js_file(script, loading_method="defer")


def _rewrite_notebook(app: Sphinx, docname: str, source: list[str]) -> None:
    if str(app.env.doc2path(docname)).endswith(".ipynb"):
        chapter = parse_chapter(Path(docname).name, source[0])
        source[0] = json.dumps(notebook(web_cells(chapter)))


def _register_anchors(app: Sphinx, doctree: nodes.document) -> None:
    """Let `page.ipynb#anchor` reach an explicit target; MyST alone knows only headings."""
    slugs = app.env.metadata[app.env.docname].setdefault("myst_slugs", {})
    for name, explicit in doctree.nametypes.items():
        if explicit and doctree.nameids.get(name):
            slugs.setdefault(name, (None, doctree.nameids[name], name))


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_js_file("folds.js", loading_method="defer")
    app.connect("source-read", _rewrite_notebook)
    app.connect("doctree-read", _register_anchors)
    app.connect("html-page-context", _add_answer_scripts)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
