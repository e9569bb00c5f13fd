"""The markup of an answer box. It holds its question, and the page's declarations so far."""

import json
from collections.abc import Sequence
from html import escape

from fibdoc.site.proofs.marks import Maths

OPENING = '<div class="answer-box" '
_COST = '<p class="cost"></p>'


def box(maths: Maths, typeset: str, declarations: Sequence[str]) -> str:
    """Return a box, hidden until its script runs. `typeset` is its expression, if it shows one."""
    question = json.dumps({"question": maths.latex.strip(), "where": declarations})
    label = f"{typeset} =" if typeset else "Your answer"
    name = "Your answer" + f" for {maths.latex.strip()}" * bool(typeset)
    return (
        f'{OPENING}data-box="{escape(question)}" data-search-exclude="" hidden>'
        f'{_COST}<form><label><span>{label}</span><input aria-label="{escape(name)}" required '
        'autocomplete="off" autocapitalize="off" spellcheck="false"></label>'
        "<button>Check</button></form></div>"
    )


def with_cost(content: str, megabytes: int) -> str:
    """Return a page whose boxes say how to type, and how large the download is."""
    cost = (
        '<p class="cost">Type as in <code>2^k</code>, <code>lambda_1</code> or '
        f"<code>[1 2; 3 4]</code>. Your browser marks it, after one download of {megabytes} MB.</p>"
    )
    return content.replace(_COST, cost)
