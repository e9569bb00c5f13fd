"""A practice problem as HTML. The build and the browser share this."""

import re
from functools import lru_cache

from fibdoc.common.errors import warn
from fibdoc.marking.paper import paper_of
from fibdoc.notation.styles import Latex
from fibdoc.practice.card import Card
from fibdoc.practice.kinds import KINDS, exercise
from fibdoc.site.solver.layout import Converter, Html
from fibdoc.steps.document import Step
from fibdoc.steps.worked_problem import styled

STOCK = 2  # problems of each kind that need no engine
_card = lru_cache(4)(Card)


def posed(problem: str, convert: Converter) -> dict[str, str]:
    """Return the problem typeset, and as plain text, its question and how to type an answer."""
    card = _card(problem)
    warn(card.notes)
    html = _writer(card, convert).section(Step("", card.posed))
    form = paper_of(problem).form
    return {"problem": problem, "html": html, "question": card.question, "form": form}


def hints(problem: str, convert: Converter) -> list[str]:
    """Return the working, a little at a time."""
    return [*map(_writer(card := _card(problem), convert).section, card.hints)]


def solution(problem: str, convert: Converter) -> str:
    """Return the answer, and then all the working."""
    card = _card(problem)
    answer = _writer(card, convert).section(Step("The answer", card.answer))
    return "".join([answer, *hints(problem, convert)])


def stock(convert: Converter) -> list[dict[str, str]]:
    """Return the first problems of each kind, posed."""
    return [
        {"kind": name, "title": kind.title, **posed(problem, convert)}
        for name, kind in KINDS.items()
        for problem in gentlest(name)[:STOCK]
    ]


def gentlest(kind: str) -> list[str]:
    """Return some problems of a kind, those with the fewest minus signs and least numbers first."""

    def labour(problem: str) -> int:
        return sum(map(int, re.findall(r"\d+", problem))) + 3 * problem.count("-")

    return sorted(dict.fromkeys(exercise(kind, seed) for seed in range(20)), key=labour)


def _writer(card: Card, convert: Converter) -> Html:
    return Html(styled(Latex(), card.statement), convert, level=3)
