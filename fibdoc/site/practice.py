"""What the Practice page holds for a reader without JavaScript."""

from html import escape

from fibdoc.practice.kinds import KINDS
from fibdoc.site import mathml
from fibdoc.site.solver.cards import STOCK, gentlest, posed, solution


def with_solutions(*kinds: str) -> str:
    """Return a problem of each kind with its solution folded."""
    sections = []
    for name in kinds:
        card = posed(problem := gentlest(name)[STOCK], mathml.plain)
        folded = f"<summary>Solution</summary>{solution(problem, mathml.plain)}"
        sections.append(
            f"<h2>{KINDS[name].title}</h2>{card['html']}<p>{escape(card['question'])}</p>"
            f'<details class="success">{folded}</details>'
        )
    return f'<div data-search-exclude="">{"".join(sections)}</div>'
