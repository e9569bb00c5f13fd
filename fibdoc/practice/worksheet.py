"""A worksheet of problems with its answer key, as text, Markdown or a LaTeX document."""

from typing import Literal, TypeAlias

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError, brief
from fibdoc.notation.styles import Latex, Text
from fibdoc.practice.card import Card
from fibdoc.practice.kinds import KINDS, exercise
from fibdoc.steps.document import LatexDocument, Markdown, Prose, Step, Terminal
from fibdoc.steps.worked_problem import styled

Format: TypeAlias = Literal["text", "markdown", "latex"]

_LATEX = r"""\documentclass{{article}}
\usepackage{{amsmath}}
\setlength{{\parindent}}{{0pt}}
\renewcommand{{\arraystretch}}{{1.3}}
\begin{{document}}

\section*{{{title}}}

{problems}
\newpage
\section*{{{key}}}

{answers}
\end{{document}}"""
_LAYOUTS = {
    "text": "{title}\n\n\n{problems}\n\n{key}\n\n\n{answers}",
    "markdown": "# {title}\n\n{problems}\n# {key}\n\n{answers}",
    "latex": _LATEX,
}


def worksheet(kind: str, count: int, seed: int, form: Format) -> str:
    """Return so many different problems, from this seed and those after it, and their answers."""
    if count < 1:
        raise FibdocError(f"a worksheet needs at least one problem, not {brief(count)}")
    limits.at_most(limits.WORKSHEET, count, "the number of problems")
    drawn: dict[str, None] = {}
    for each in range(seed, seed + 100 * count):
        drawn[exercise(kind, each)] = None
        if len(drawn) == count:
            break
    problems, answers = [], []
    for number, card in enumerate(map(Card, drawn), 1):
        writer = _writer(card, form)
        problems.append(
            writer.section(Step(f"Problem {number}", [*card.posed, Prose(card.question)]))
        )
        answers.append(writer.section(Step(f"Answer {number}", card.answer)))
    return _LAYOUTS[form].format(
        title=f"{KINDS[kind].title} (seed {brief(seed)})",
        key=f"Answer key (seed {brief(seed)})",
        problems="\n".join(problems),
        answers="\n".join(answers),
    )


def _writer(card: Card, form: Format) -> Terminal:
    """Return the writer of a card's sections in this format."""
    if form == "text":
        return Terminal(styled(Text(), card.statement))
    return (Markdown if form == "markdown" else LatexDocument)(styled(Latex(), card.statement))
