"""What the page can ask of the package. A request and its reply are JSON."""

import json
from collections.abc import Callable
from contextlib import nullcontext
from functools import lru_cache
from typing import Any

import sympy as sp

from fibdoc import FalseClaim, FibdocError, derive, exercise, prove
from fibdoc.common.errors import offers_of, warn
from fibdoc.marking.marker import mark
from fibdoc.marking.paper import Paper, paper_for, paper_of
from fibdoc.notation.styles import Latex
from fibdoc.numbers.exact import Exact, to_text
from fibdoc.reading.claims.declarations import scope_of
from fibdoc.reading.parser import read_scalar
from fibdoc.site.picture import picture
from fibdoc.site.solver import cards
from fibdoc.site.solver.abandoning import Abandoned, while_wanted
from fibdoc.site.solver.layout import Converter, Html
from fibdoc.solving.single_term import as_text
from fibdoc.solving.written_numbers import tidy
from fibdoc.steps import preview
from fibdoc.steps.caught_warnings import caught_notes
from fibdoc.steps.document import Row, Step

Response = dict[str, Any]
solved = lru_cache(4)(derive)


def handle(request: str, convert: Converter, is_wanted: Callable[[], bool] | None = None) -> str:
    """Answer a request, with any notes that it raises.

    A refusal says which of the request's fields it is about, and offers texts for it. If
    `is_wanted` is given and turns false, the work is left, and the reply is null.
    """
    fields = json.loads(request)
    actions: dict[str, Callable[..., Response]] = {
        "read": _read,
        "solve": _solve,
        "check": _check,
        "box": _box,
        "exercise": _exercise,
        "stock": _stock,
        "card": _card,
        "solution": _solution,
        "term": _term,
        "prove": _prove,
    }
    about = ["problem"]
    if fields["action"] != "solve":  # only the steps depend on it
        fields.pop("method", None)
    try:
        with caught_notes() as notes, while_wanted(is_wanted) if is_wanted else nullcontext():
            reply = actions[fields.pop("action")](convert, about, **fields)
    except Abandoned:
        return "null"
    except FalseClaim as error:
        reply = {"false": str(error)}
    except FibdocError as error:
        reply = {"refused": str(error), "field": about[-1], "offers": [*offers_of(error).items()]}
    return json.dumps(reply | {"notes": notes})


def _read(
    convert: Converter, _: list[str], problem: str = "", claim: str = "", where: str = ""
) -> Response:
    """Return how a claim or a problem is read, without proving or solving it."""
    read = preview.of_claim(claim, where) if claim else preview.of_problem(problem)
    warn(read.notes)
    html = Html(read.style, convert).section(Step("", read.blocks))
    return {"html": html, "question": read.question}


def _solve(convert: Converter, _: list[str], problem: str, method: Any = "") -> Response:
    """Return a problem's answer and its working as HTML, and both as LaTeX and Markdown."""
    steps = solved(problem, method=method) if method else solved(problem)
    html, working = steps.halves(Html(steps.styled(Latex()), convert))
    sources = {"latex": steps.latex(), "markdown": steps.markdown()}
    return {"html": html, "working": picture(steps) + working, **sources}


def _check(_: Converter, about: list[str], problem: str, formula: str) -> Response:
    """Mark an answer to a problem."""
    paper = paper_of(problem)
    about.append("formula")
    return vars(mark(paper, formula))


def _box(_: Converter, about: list[str], question: str, where: list[str], formula: str) -> Response:
    """Mark what was typed in a page's answer box."""
    paper = _box_paper(question, *where)
    about.append("formula")
    return vars(mark(paper, formula))


@lru_cache(4)
def _box_paper(question: str, *declarations: str) -> Paper:
    return paper_for(question, scope_of(declarations))


def _exercise(convert: Converter, about: list[str], kind: str, seed: int) -> Response:
    return _card(convert, about, exercise(kind, seed))


def _stock(convert: Converter, _: list[str]) -> Response:
    return {"cards": cards.stock(convert)}


def _card(convert: Converter, _: list[str], problem: str) -> Response:
    return {**cards.posed(problem, convert), "hints": cards.hints(problem, convert)}


def _solution(convert: Converter, _: list[str], problem: str) -> Response:
    return {"html": cards.solution(problem, convert)}


def _prove(convert: Converter, about: list[str], claim: str, where: str) -> Response:
    """Return a proved claim. The definitions are tried alone first, so a refusal has its field."""
    about.append("where")
    prove("0 = 0", where=where)
    about.append("claim")
    return {"html": Html(Latex(), convert).display([prove(claim, where=where).latex()])}


def _term(convert: Converter, about: list[str], problem: str, index: str) -> Response:
    """Return the term at one index of each sequence in a problem."""
    steps = solved(problem)
    warn(steps.notes)
    about.append("index")
    n, _ = read_scalar(index)
    if not n.is_Integer:
        raise FibdocError("an index must be a whole number")
    values = {name: formula(int(n)) for name, formula in steps.formulas.items()}
    return {"terms": [_shown_term(convert, name, int(n), value) for name, value in values.items()]}


def _shown_term(convert: Converter, name: str, n: int, value: Any) -> Response:
    """Return a term with its label: letters as mathematics, and numbers as text.

    A number may have millions of digits, which is too many to typeset.
    """
    is_power = isinstance(value, list) and isinstance(value[0], list)
    label = f"{name}^{to_text(n)}" if is_power else f"{name}({to_text(n)})"
    if _is_exact(value):
        return {"label": label, "text": as_text(value)}
    shown = sp.Matrix(value if isinstance(value, list | sp.MatrixBase) else [value]).applyfunc(tidy)
    row = Row([shown[0] if shown.shape == (1, 1) else shown.as_immutable()])
    return {"label": label, "html": Html(Latex(), convert).display([row.latex()])}


def _is_exact(value: Any) -> bool:
    return all(map(_is_exact, value)) if isinstance(value, list) else isinstance(value, Exact)
