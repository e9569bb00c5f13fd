"""Find the names that a formula fails for want of, so that each is reported once."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.linear.alphabet import INTEGERS
from fibdoc.reading.claims.interpreter import Interpreter
from fibdoc.reading.claims.links import Chain, Link
from fibdoc.reading.claims.margins import without_dots
from fibdoc.reading.claims.scope import Scope
from fibdoc.reading.source import Source, undefined_in
from fibdoc.reading.tokens.brackets import grouped
from fibdoc.reading.tokens.lexer import tokens_of
from fibdoc.reading.tokens.token import Tokens, at, digits_of, lines_in
from fibdoc.site.proofs.marks import Maths

_BEFORE_A_DEFINITION = ("nothing", "stop", "layout")  # kinds of token


class MissingNames:
    """The names that have no meaning, each with the place of the formula that was told so."""

    def __init__(self) -> None:
        self._places: dict[str, int] = {}
        self._unfinished: set[str] = set()  # those whose own definition has failed

    def reported_for(self, maths: Maths) -> set[int]:
        """Return the places at which the missing names of this formula were reported."""
        lines = lines_in(tokens_in(maths.latex))
        names = {name for line in lines for i in range(len(line)) for name in _names_at(line, i)}
        return {self._places[name] for name in names & self._places.keys()}

    def note_failure(self, place: int, maths: Maths, error: FibdocError) -> None:
        """Remember the names that a formula lacked, and those that it failed to define."""
        unfinished = _defined_in(maths) if maths.declares else set()
        self._unfinished |= unfinished
        for name in {*map(_family, undefined_in(error)), *unfinished}:
            self._places.setdefault(name, place)

    def note_declaration(self, maths: Maths, scope: Scope) -> None:
        """Forget the names that it defines. One value does not make up for a rule that failed."""
        for name in _defined_in(maths):
            if name in scope.names or name not in self._unfinished:
                self._places.pop(name, None)
                self._unfinished.discard(name)


def tokens_in(latex: str) -> Tokens:
    """Return a formula's tokens, even if it has no parse. Broken brackets leave none."""
    with suppress(FibdocError):
        source = Source(latex)
        return grouped(source, tokens_of(source, flowing=True))
    return ()


def _defined_in(maths: Maths) -> set[str]:
    """Return the names that begin a declaration's definitions."""
    line = tokens_in(maths.latex)
    starts = (i for i in range(len(line)) if at(line, i - 1).kind in _BEFORE_A_DEFINITION)
    return {name for i in starts for name in _names_at(line, i)}


def _names_at(line: Tokens, i: int) -> set[str]:
    """Return the names in one token. A word such as Aλ is a product, with any subscript last."""
    if line[i].kind != "word":
        return set()
    letters, last = line[i].text[:-1], line[i].text[-1]
    if at(line, i + 1).text == "_" and (number := digits_of([at(line, i + 2)])):
        last = _family(f"{last}_{number}")
    return {*letters, last}


def _family(name: str) -> str:
    """Return P for P_2, since a sequence's terms are missing together. λ_1 stands for itself."""
    stem = name.partition("_")[0]
    return stem if stem.isascii() else name


def diagnosed(error: FibdocError, chain: Chain, links: Sequence[Link]) -> FibdocError:
    """Return the error, or a better one if it comes of a matrix that was never defined.

    A letter with no definition is taken for a number. Then either the chain's shapes do not fit,
    and it has no `links`, or they do fit and a link is not proved.
    """
    if undefined_in(error):
        return error
    if links:
        beside_matrices = (link.letters for link in links if link.claims[0].sides[0].is_Matrix)
        names = sorted({x for each in beside_matrices for x in each if x.isupper()} - INTEGERS)
    else:
        names = _taken_for_numbers(chain)
    if not names:
        return error
    if links:
        error = FibdocError(f"{names[0]} is never defined, so it was taken as a number: {error}")
    else:
        error = FibdocError(f"{' and '.join(names)} {'are' if names[1:] else 'is'} never defined")
    undefined_in(error).update(names)
    return error


def _taken_for_numbers(chain: Chain) -> list[str]:
    """Return the free letters that must be matrices, if the chain's shapes do not fit as it is."""
    survey = Interpreter(chain.source, chain.scope)
    if _fits(survey, chain):
        return []
    letters = sorted(chain.clause.letters - survey.whole - chain.scope.names.keys() - {"I"})
    capitals = [letter for letter in letters if letter[0].isupper()]

    def fit_as_matrices(names: Sequence[str]) -> bool:
        scopes = _with_matrices(chain.scope, names, sorted(survey.sizes) or [2])
        return any(_fits(Interpreter(chain.source, scope), chain) for scope in scopes)

    # If one capital must be a matrix, the others were most likely meant as matrices too.
    if any(fit_as_matrices([each]) for each in capitals) or fit_as_matrices(capitals):
        return capitals
    return next(([letter] for letter in letters if fit_as_matrices([letter])), [])


def _with_matrices(scope: Scope, names: Sequence[str], sizes: Sequence[int]) -> Iterator[Scope]:
    """Yield the scope with the names as squares, then as columns and rows, of each size."""
    for size in sizes:
        for shape in ((size, size), (size, 1), (1, size)):
            matrices = dict.fromkeys(names, sp.ImmutableMatrix(sp.ones(*shape)))
            yield replace(scope, names={**scope.names, **matrices})


def _fits(interpreter: Interpreter, chain: Chain) -> bool:
    """Whether the sides of the chain can be read, and have one shape."""
    try:
        interpreter.sides([*map(without_dots, chain.clause.sides)])
    except FibdocError:
        return False
    return True
