"""The objects that the sections of a derivation share, in the user's own letters."""

import sympy as sp

from fibdoc.linear.added_terms import Helper, Power
from fibdoc.linear.problem import StateEntry
from fibdoc.linear.statement import MatrixRule
from fibdoc.notation.objects import Expression, Index, NamedMatrix, index_from, raised, times
from fibdoc.solving.diagonalisation import Diagonalisation
from fibdoc.solving.formulas import added_terms
from fibdoc.solving.proved_formulas import Sequences
from fibdoc.solving.written_numbers import tidy
from fibdoc.steps.document import Row, Shown

SMALL = 4  # up to this size, every product is written out
WIDEST = 6  # a larger matrix that the user did not type is elided
LISTED = 12  # longer lists of values are cut short


class Working:
    """u(n+1) = A·u(n), for a problem about sequences."""

    def __init__(self, answer: Sequences, letters: tuple[str, str] | None) -> None:
        self.answer, self.problem = answer, answer.solution.problem
        self.origin = self.problem.origin
        self.n = index_from(answer.rules.index, self.origin)
        statement, alphabet = answer.statement, answer.alphabet()
        alphabet.reserve(letters or ())
        self.helpers = [e for e in self.problem.entries if not isinstance(e, StateEntry)]
        self.is_as_stated = isinstance(statement, MatrixRule) and not self.helpers
        if isinstance(statement, MatrixRule) and statement.vector and self.is_as_stated:
            matrix, self._letter = statement.name, statement.vector
        else:
            matrix, self._letter = alphabet.take("AMB"), alphabet.take("uvw")
        self.decomposition = Diagonalisation(
            answer.solution.spectrum, matrix, alphabet, letters=letters
        )

    def u(self, n: Index | int) -> NamedMatrix:
        """Return the state at index n."""
        entries = [self._entry(entry, sp.S(n)) for entry in self.problem.entries]
        return NamedMatrix(self._letter, entries, sp.S(n))

    def _entry(self, entry: StateEntry | Helper, n: Index) -> Expression:
        if isinstance(entry, StateEntry):
            return self.answer.named[entry.name](n + entry.offset)
        if isinstance(entry, Power):
            return times(entry.multiplier, raised(n, entry.degree), raised(tidy(entry.base), n))
        return added_terms([term._replace(since=None) for term in entry.terms], n + entry.offset)

    @property
    def unknown(self) -> Shown:
        """What was asked for: a term, a row of terms, or a vector."""
        if isinstance(self.answer.statement, MatrixRule):
            return self.answer.vector(self.n)
        return Row([self.answer.named[name](self.n) for name in self.answer.sequences])

    @property
    def first(self) -> sp.ImmutableMatrix:
        """The entries of the first state."""
        return sp.ImmutableMatrix([*map(tidy, self.problem.state(self.origin))])
