"""Make the box in which a reader checks an answer on the page.

Its values, tolerances and wording are those of the exercise's Python check. A check against
plain values is exported for answer-judge.js to apply. For any other check with few possible
answers, Python's verdict on each is exported. The rest have no box.
"""

import itertools
import json
import math
from collections.abc import Sequence
from html import escape
from typing import Any

from permcx.exercises._check import RIGHT, WRONG, Compare, Judge, verdict_of
from permcx.exercises._forms import Form, Part, kind_of, plain, spelling, tidy
from permcx.exercises._rules import WORDING, request_for

SCRIPTS = ("answer-reading.js", "answer-judge.js", "answer-box.js")
_MOST_VERDICTS = 500
_MOST_FIELDS = 12


def exported(rule: Compare | Judge) -> dict[str, Any] | None:
    """Return what the page needs to give a check's verdicts, or None if that takes Python."""
    form = rule.shape
    if not (0 < len(form.parts) <= _MOST_FIELDS and all(map(_typable, form.parts))):
        return None
    judging = _comparison(rule) if isinstance(rule, Compare) and rule.direct else _verdicts(rule)
    return judging and judging | {
        "parts": [_part(form, part) for part in form.parts],
        "request": form.request,
        "wording": WORDING | {"right": RIGHT, "wrong": WRONG},
    }


def _typable(part: Part) -> bool:
    if part.kind == "set":
        return part.member.kind in ("pattern", "word", "whole")
    if part.kind == "whole":
        return abs(part.like) < 2**53  # JavaScript's numbers are exact up to here.
    return part.kind in ("number", "word", "truth", "pattern")


def _part(form: Form, part: Part) -> dict[str, Any]:
    found: dict[str, Any] = {"kind": part.kind, "name": part.name, "chosen": bool(_choices(part))}
    found["request"] = request_for(form, part)
    if part.kind == "set":
        found["member"] = "letter" if part.letters else part.member.kind
        part = part.member
    return found | ({"size": len(part.like)} if part.kind == "pattern" else {})


def _comparison(rule: Compare) -> dict[str, Any]:
    form = rule.shape
    mistakes = []
    for diagnosis, mistake in rule.mistakes.items():
        # A list of another length is a mistake too, and can be typed into one field.
        values = form.split(tidy(form.like, mistake))
        if values is None and kind_of(mistake) == "list":
            values = plain(mistake)
        if values is not None:
            mistakes.append({"values": list(map(_value, values)), "diagnosis": diagnosis})
    return {
        "right": [_value(part.like) for part in form.parts],
        "mistakes": mistakes,
        "advice": list(rule.advice(len(form.parts))),
        "tolerance": rule.tolerance,
    }


def _verdicts(rule: Compare | Judge) -> dict[str, Any] | None:
    form = rule.shape
    options = [_choices(part) or _patterns(part) for part in form.parts]
    if not 0 < math.prod(map(len, options)) <= _MOST_VERDICTS:
        return None
    answers: dict[str, list[str]] = {}
    for values in itertools.product(*options):
        key = "|".join(map(_text, values))
        answers.setdefault(verdict_of(rule, form.join(values)), []).append(key)
    return {"verdicts": answers}


def _choices(part: Part) -> Sequence[Any]:
    return (True, False) if part.kind == "truth" else part.choices


def _patterns(part: Part) -> Sequence[Any]:
    short = part.kind == "pattern" and math.factorial(len(part.like)) <= _MOST_VERDICTS
    return list(itertools.permutations(range(len(part.like)))) if short else ()


def _value(value: Any) -> dict[str, str]:
    """A number is written out, since JSON has neither infinity nor NaN."""
    kind = kind_of(value)
    if kind in ("whole", "number"):
        return {kind: json.dumps(float(value))}
    return {"text": _text(value)}


def _text(value: Any) -> str:
    """Spell a value in the one way that answer-reading.js spells it."""
    match kind_of(value):
        case "set":
            return ";".join(sorted(map(_text, value)))
        case "pattern" | "list":
            return ",".join(map(_text, plain(value)))
        case "whole" | "number":
            return f"{float(value):.15g}"
    return spelling(str(value))


def answer_box(name: str, rule: Compare | Judge) -> str | None:
    """Return the HTML of a check's box, or None if it can have none."""
    data = exported(rule)
    if data is None:
        return None
    parts = rule.shape.parts
    fields = [_field(f"answer-{name}-{i}", part, len(parts)) for i, part in enumerate(parts)]
    # Pairs within a list, such as (family, c), each get a row.
    columns = len(parts) // parts[-1].place
    layout = f' style="grid-template-columns: repeat({columns}, 1fr)"' * (columns > 1)
    # A blank line would end the HTML for Markdown.
    return "\n".join(
        [
            f'<form class="permcx-answer" data-check="{escape(name)}" aria-label="Your answer" '
            f'data-rule="{escape(json.dumps(data))}" autocomplete="off">',
            f'<div class="permcx-fields"{layout}>{"".join(fields)}</div>',
            '<button type="submit" disabled>Check</button>',
            '<p role="status"></p>',
            "<noscript>Checking an answer here needs JavaScript.</noscript>",
            "</form>",
        ]
    )


def _field(identifier: str, part: Part, n_parts: int) -> str:
    label = part.label or ("answer" if n_parts == 1 else part.name)
    attributes = f'id="{escape(identifier)}"'
    if choices := _choices(part):
        options = (f'<option value="{escape(_text(c))}">{escape(str(c))}</option>' for c in choices)
        control = f'<select {attributes}><option value=""></option>{"".join(options)}</select>'
    else:
        # No numeric keypad: it has no keys for 4/3 or ln 2.
        control = (
            f'<input {attributes} type="text" placeholder="{_placeholder(part)}" maxlength="200" '
            'autocapitalize="off" autocorrect="off" spellcheck="false" enterkeyhint="done">'
        )
    caption = f'<label for="{escape(identifier)}">{escape(label)}</label>'
    return f'<div class="permcx-field">{caption}{control}<small></small></div>'


def _placeholder(part: Part) -> str:
    if part.kind == "set":
        return "letters" if part.letters else f"{part.member.kind}s".replace("whole", "number")
    return {"whole": "whole number", "pattern": "positions"}.get(part.kind, part.kind)
