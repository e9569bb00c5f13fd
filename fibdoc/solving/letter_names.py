"""Names for the letters that spare values fixed, so that an equation can keep them."""

import sympy as sp

from fibdoc.linear.boundary import Held
from fibdoc.linear.fixed_letters import solved_for
from fibdoc.linear.statement import Given, as_integers
from fibdoc.notation.objects import Expression, Named, Over, put
from fibdoc.solving.proved_formulas import Sequences
from fibdoc.solving.written_numbers import tidy

_LONG = 10**20  # a numerator or a denominator that would fill a phone's line


def is_long(answer: Sequences) -> bool:
    """Whether a letter's value is too long to carry through the working, or has a far power."""
    values = sp.Tuple(*answer.fixing.values.values() if answer.fixing else ())
    return values.has(Held) or any(max(abs(x.p), x.q) > _LONG for x in values.atoms(sp.Rational))


def names(answer: Sequences, lettered: Sequences | None) -> dict[Expression, Expression]:
    """Return what stands for each letter: a name for its value, or for a far boundary, an integer.

    With the solution in letters, a long value is written with its powers left as they are.
    """
    if not (fixing := answer.fixing):
        return {}
    values = {x: tidy(value) for x, value in fixing.values.items()}
    whole = as_integers(given.at for given in fixing.stated.given)
    if lettered and is_long(answer):
        gaps = sp.Tuple(*(put(term_of(lettered, g) - g.value, whole) for g, _ in fixing.equations))
        raised = (x for x in gaps.atoms(sp.Pow) if x.exp.free_symbols or x.exp.is_Integer)
        held = {x: sp.Dummy() for x in raised if x.is_number or x.exp.free_symbols}
        powers = {dummy: power for power, dummy in held.items()}
        for letter, value in solved_for(gaps.xreplace(held).doit(), [*values]).items():
            values[letter] = Over(*(put(tidy(part), powers) for part in sp.fraction(value)))
    return {x: Named(x.name, value) for x, value in values.items()} | whole


def term_of(lettered: Sequences, given: Given) -> Expression:
    """Return the formula at a given value's index, with nothing worked out."""
    return put(lettered.written[given.name], {lettered.indices[given.name]: given.at})
