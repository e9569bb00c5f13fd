"""A problem's sequences and rules as objects that print, whether or not it has been solved."""

import sympy as sp

from fibdoc.linear.alphabet import Alphabet
from fibdoc.linear.solution import Unsolved
from fibdoc.linear.statement import MatrixRule, Rule, Rules, Scalar, Statement
from fibdoc.notation.objects import Expression, Index, NamedMatrix, NamedSequence, plus, times
from fibdoc.solving.formulas import added_terms
from fibdoc.solving.written_numbers import tidy


class StatedSequences:
    """Names a problem's sequences, and gives each rule's sides and range.

    `source` is made from the statement's rules, entry by entry. It need not have been solved.
    """

    def __init__(self, statement: Statement, source: Unsolved) -> None:
        self.statement, self.source, self.rules = statement, source, source.statement
        self.fixing = statement.fixing if isinstance(statement, Rules) else None
        self.named = {name: NamedSequence(name, source) for name in source.problem.terms}

    def alphabet(self) -> Alphabet:
        """Return the letters that the problem has not taken."""
        return Alphabet((self.fixing.stated if self.fixing else self.statement).letters)

    def vector(self, n: Index | int) -> NamedMatrix:
        """The vector of a problem that was stated with one."""
        assert isinstance(self.statement, MatrixRule) and self.statement.vector
        return NamedMatrix(self.statement.vector, [a(n) for a in self.named.values()], sp.S(n))

    def least(self, rule: Rule) -> int:
        """The index from which a rule holds."""
        return self.source.problem.takeover[rule.name] - rule.shift

    def ends(self, rule: Rule) -> tuple[Scalar, Scalar | None]:
        """The indices between which a rule holds. There is no last unless the problem is finite."""
        span = self.source.span(rule.name)
        least = self.least(rule) + (span.ends[0] - span.first)
        return least, None if span.last is None else span.last - rule.shift

    def sides(self, rule: Rule, n: Index) -> tuple[Expression, Expression]:
        """The two sides of a rule, at this value of its index."""
        uses = (times(tidy(c), self.named[name](n + i)) for c, name, i in rule.uses if c)
        return self.named[rule.name](n + rule.shift), plus(*uses, added_terms(rule.added, n))
