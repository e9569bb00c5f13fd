"""Find the names that a formula fails for want of, so that each is reported once."""

from contextlib import suppress
from itertools import product

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.reading.claims.decimals import without_dots
from fibdoc.reading.claims.interpreter import Interpreter
from fibdoc.reading.claims.links import Chain
from fibdoc.reading.source import Source
from fibdoc.reading.tokens.brackets import grouped
from fibdoc.reading.tokens.lexer import tokens_of
from fibdoc.reading.tokens.token import at, digits_of, lines_in

_BETWEEN = ("nothing", "stop", "layout")  # what stands before a definition


def family(name: str) -> str:
    """Return P for P_2, since a sequence's terms are missing together. λ_1 stands for itself."""
    stem = name.partition("_")[0]
    return stem if stem.isascii() else name


def names_in(latex: str, *, defined: bool = False) -> set[str]:
    """Return the names that a formula mentions, or those that begin its definitions."""
    names = set()
    with suppress(FibdocError):
        source = Source(latex)
        lines = [*lines_in(grouped(source, tokens_of(source, flowing=True)))]
        for line in lines[:1] if defined else lines:
            for i, word in enumerate(line):
                before, number = at(line, i - 1), digits_of([at(line, i + 2)])
                if word.kind == "word" and not (defined and before.kind not in _BETWEEN):
                    suffix = f"_{number}" * bool(number and at(line, i + 1).text == "_")
                    names |= {*word.text[:-1], family(word.text[-1] + suffix)}
    return names


def taken_for_numbers(chain: Chain) -> list[str]:
    """Return the free letters that must be matrices, if the chain's shapes do not fit as it is."""
    survey = Interpreter(chain.source, chain.scope)
    if _fits(survey, chain):
        return []
    letters = {x for x in chain.clause.letters - survey.whole if x not in chain.scope.names} - {"I"}
    capitals = sorted(letter for letter in letters if letter[0].isupper())
    for names in (*([x] for x in capitals), capitals, *([x] for x in sorted(letters))):
        for size, shape in product(sorted(survey.sizes) or [2], ("square", "column", "row")):
            rows, columns = 1 if shape == "row" else size, 1 if shape == "column" else size
            scope = chain.scope
            for name in names:
                scope = scope.declare(name, sp.ImmutableMatrix(sp.ones(rows, columns)))
            if names and _fits(Interpreter(chain.source, scope), chain):
                return capitals if names[0] in capitals else names
    return []


def _fits(interpreter: Interpreter, chain: Chain) -> bool:
    try:
        interpreter.sides([*map(without_dots, chain.clause.sides)])
    except FibdocError:
        return False
    return True
