"""Why a constant matrix cannot solve a problem, judged on the whole of it.

These are looked for only once reading has failed, so they never turn away what can be read.
"""

from collections.abc import Sequence

from fibdoc.common.errors import FibdocError
from fibdoc.reading.meaning.linearity import faults
from fibdoc.reading.meaning.passage import Passage
from fibdoc.reading.segments.segment import Mood
from fibdoc.reading.syntax.tree import Clause
from fibdoc.reading.tokens.sheets import fault_in_sheet
from fibdoc.reading.tokens.token import every

USE_DERIVE = "fibdoc.derive takes systems, matrices, letters and incomplete initial values."
NOT_SUPPORTED = (
    "an added term must be a sum of polynomial × exponential terms, sines and cosines, "
    "since the powers of a constant matrix give nothing else"
)
_DIVIDED = (
    "this is a divide-and-conquer rule: it looks back to a fraction of the index, "
    "and a constant matrix looks back a fixed whole number of steps"
)
_SHRINKING = ("/", "\\frac", "\\over", "√", "sqrt", "⌊", "⌈", "floor", "ceil")


def divided_index(passage: Passage) -> FibdocError | None:
    """Return the error for a term such as T(n/2), even where the rest cannot be parsed."""
    for segment in passage.segments:
        uses = passage.names.terms_in(segment.tokens) if segment.mood is not Mood.CLAIMED else []
        for use in (use for use in uses if use.name == uses[0].name):
            tokens = [*every(use.script)]
            shrinks = any(t.text in _SHRINKING or t.text.startswith(("0.", ".")) for t in tokens)
            if shrinks and any(token.is_letter for token in tokens):
                return passage.source.error(use.script[0].start, _DIVIDED)
    return None


def nonlinearity(passage: Passage, clauses: Sequence[Clause]) -> FibdocError | None:
    """Return the error for a rule that is not linear, or failing that, whose weights vary."""
    rules = [clause for clause in clauses if len(clause.find("term")) > 1]
    used = {term.text for rule in rules for term in rule.find("term")}
    inputs = used - {term.text for rule in rules for term in rule.sides[0].terms}
    found = [fault for rule in rules for fault in faults(rule, passage.names, inputs)]
    return passage.source.error(*min(found)[1:]) if found else None


def broken_table(passage: Passage) -> FibdocError | None:
    """Return the error for rows of cells that were not read as a table."""
    if passage.names.has_matrix or any(segment.is_equation for segment in passage.segments):
        return None
    return fault_in_sheet(passage.source, passage.tokens)
