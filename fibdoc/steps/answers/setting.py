"""What an answer may draw on: the solved problem, its matrices, and the values of expressions."""

from collections.abc import Set
from dataclasses import replace

import sympy as sp

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.common.threads import lazy
from fibdoc.linear.fixed_letters import letters_of, solved_for, with_values
from fibdoc.linear.scalars import to_sympy
from fibdoc.linear.statement import MatrixRule, Rules, Statement
from fibdoc.notation.objects import Expression, Named, NamedMatrix, Series, Term, symbols_behind
from fibdoc.proof.equation import Equation
from fibdoc.proof.prover import Prover, exact_value
from fibdoc.proof.values import as_quotient, as_rational
from fibdoc.reading.claims.claim import claim_of
from fibdoc.reading.questions.cues import Cue
from fibdoc.reading.questions.exercise import Exercise
from fibdoc.reading.questions.question import Ask
from fibdoc.reading.syntax.tree import Clause, Node
from fibdoc.solving.proved_formulas import Sequences
from fibdoc.steps.characteristic import own_roots
from fibdoc.steps.document import Block
from fibdoc.steps.worked_problem import Eigen, Worked, WorkedPowers, WorkedSequences, worked

_SOLVES = Ask.FORMULA, Ask.POWERS, Ask.DIAGONALISATION


class Setting:
    """A solved problem, and the exercise that asks about it."""

    def __init__(self, exercise: Exercise, worked: Worked) -> None:
        self.exercise, self.worked, self.statement = exercise, worked, worked.statement
        self.scope = exercise.scope(worked.statement)
        # An exercise that finds the formula, or P and D, means them to be used.
        self.uses_formula = any(
            q.ask in _SOLVES or Cue.BY_DIAGONALISING in q.cues for q in exercise.questions
        )
        self.lines: dict[object, Block] = {}  # of working, so that two answers can share one
        self._powers: dict[str, WorkedPowers] = {}

    def line(self, key: object, block: Block) -> Block:
        """Return the block, or the one that an earlier answer has for this key."""
        return self.lines.setdefault(key, block)

    @property
    def sequences(self) -> WorkedSequences:
        """The solved problem, which is refused if it is a matrix alone."""
        if isinstance(self.worked, WorkedPowers):
            raise FibdocError("there is a matrix, but no first vector")
        return self.worked

    @property
    def answer(self) -> Sequences:
        return self.sequences.answer

    @property
    def is_one_sequence(self) -> bool:
        return isinstance(self.statement, Rules) and len(self.statement.rules) == 1

    def terms(self, subject: str, n: Expression | int) -> list[Expression]:
        """Return term n of the sequence with this name, or of each if none is named."""
        if isinstance(self.statement, MatrixRule):
            return [self.answer.vector(n)]
        return [self.answer.named[x](n) for x in ([subject] if subject else self.answer.sequences)]

    def matrix(self, subject: str) -> NamedMatrix:
        """Return the matrix with this name, or the only one. It is as it was typed."""
        statement, stated = self.statement, self.exercise.matrices
        assert isinstance(statement, MatrixRule)
        if subject not in stated and len(stated) > 1:
            raise FibdocError("there are several matrices, and it names none of them")
        name = subject if subject in stated else next(iter(stated), statement.name)
        return NamedMatrix(name, [*map(list, stated.get(name, statement.rows))])

    def powers(self, subject: str) -> WorkedPowers:
        """Return the powers of a matrix, sharing the problem's own working where that fits."""
        if isinstance(self.worked, WorkedPowers):
            return self.worked
        shared: Eigen | None
        if isinstance(self.statement, Rules):
            A, shared = self._of_system.decomposition.A, self._of_system
        else:
            A, own = self.matrix(subject), self.worked.eigen
            shared = own if own.decomposition.A.value.doit() == A.value else None
        if (name := A.args[0].name) not in self._powers:
            rows = tuple(map(tuple, A.value.doit().tolist()))
            alone = MatrixRule(rows, name, index=self.statement.index)
            self._powers[name] = WorkedPowers(alone, self.exercise.diagonal_letters, shared)
        return self._powers[name]

    def check_matrix(self) -> None:
        """Refuse a question about the matrix if the text has only rules."""
        if isinstance(self.statement, Rules):
            raise FibdocError("no matrix is stated")

    def eigen(self, subject: str) -> Eigen:
        """Return the steps that diagonalise the matrix with this name, or that of the rules."""
        return self._of_system if isinstance(self.statement, Rules) else self.powers(subject).eigen

    @lazy
    def _of_system(self) -> Eigen:
        """The matrix of rules that each give a next term from the present ones."""
        rules, working = self.answer.rules, self.sequences.working
        gaps = {rule.shift - use.offset for rule in rules.rules for use in rule.uses}
        if gaps - {1} or any(rule.total_from is not None for rule in rules.rules):
            raise FibdocError("no matrix is stated, and these rules could be given several")
        if not working.helpers:
            return self.sequences.eigen
        return Eigen(
            own_roots(rules, self.answer.alphabet(), working.decomposition.A.args[0].name + "₀")
        )

    def sides(self, *nodes: Node) -> list[Expression]:
        """Return what these trees stand for. An index in them keeps to the terms that exist."""
        clause = Clause(nodes[0].place, nodes, "=" * len(nodes[1:]))
        sides = claim_of(self.exercise.source, self.scope, clause).sides
        self.indices_in(*sides)
        return [*sides]

    def indices_in(self, *sides: Expression) -> set[sp.Symbol]:
        """Return the indices in the sides. Refuse any other letter that is not the problem's."""
        letters = self.letters
        symbols = {x for side in sides for x in side.free_symbols if not isinstance(x, sp.Dummy)}
        symbols = {x for x in symbols if not isinstance(x, Named) or x.is_ranged} - letters
        for x in sorted(symbols, key=str):
            if sp.Symbol(x.name) in letters and x not in self._far:
                raise FibdocError(f"{x.name} is one of the problem's letters, and takes any value")
            if not all(each.is_integer for each in symbols_behind(x)):
                raise FibdocError(f"{x.name} is never defined")
        return symbols - self._far

    @property
    def _far(self) -> set[sp.Symbol]:
        """The letters that stand for a far boundary, such as the N of a(N) = 1."""
        if isinstance(self.worked, WorkedPowers):
            return set()
        return {*self.answer.solution.far.values()}

    @lazy
    def letters(self) -> set[sp.Symbol]:
        """The problem's letters that have no values."""
        return {*letters_of(self.statement.entrywise())}

    def value(self, expr: Expression) -> Expression:
        """Return an expression with no index in it, worked out."""
        if isinstance(expr, Term) and (n := exact_value(expr.args[1])) is not None:
            if not n.is_Integer:
                raise FibdocError("an index must be a whole number")
            self._check_index(expr.args[0].name, int(n))
            return expr.args[0].solved.term(int(n), limits.PROOF_DIGITS)
        if isinstance(expr, NamedMatrix | sp.MatrixBase):
            entries = expr.value if isinstance(expr, NamedMatrix) else expr
            return entries.applyfunc(self.value)
        for term in expr.atoms(Term):
            if not term.args[1].free_symbols:
                self.value(term)
        letters = self.letters | self._far
        rows = [
            [as_quotient(x, letters) if (r := as_rational(x)) is None else to_sympy(r) for x in row]
            for row in Prover().grid(expr)
        ]
        if not (value := sp.ImmutableMatrix(rows)).has(sp.nan):
            return value if expr.is_Matrix else value[0]
        if expr.has(Series, sp.MatrixExpr) or expr.free_symbols - letters:
            raise FibdocError("it does not reduce to a number")
        return sp.expand(expr.xreplace({x: self.value(x) for x in expr.atoms(Term)}).doit())

    def _check_index(self, name: str, n: int) -> None:
        """Refuse an index at which the sequence has no term."""
        span = self.answer.solution.sequences[name].span
        span.check(n)
        if not span.includes(n):
            raise FibdocError("that index is not between the two ends")

    def keeping(self, letters: Set[str]) -> "Setting":
        """Return the setting without its spare values, if they fix one of these letters."""
        fixing = self.statement.fixing if isinstance(self.statement, Rules) else None
        if not fixing or letters.isdisjoint(x.name for x in fixing.values):
            return self
        return self._unfixed

    @lazy
    def _unfixed(self) -> "Setting":
        return Setting(self.exercise, self.sequences.unfixed)

    def _check_formula(self, sides: list[Expression]) -> None:
        """Refuse an equation for every index, unless the problem's terms obey it anyway."""
        try:
            Equation(*sides)
        except FibdocError:
            raise FibdocError("it may be about another rule than the one that was solved") from None

    def supposing(
        self, clauses: tuple[Clause, ...]
    ) -> tuple["Setting", dict[sp.Symbol, sp.Expr], list[list[Expression]]]:
        """Return the setting in which equations hold, the letters they fix, and their sides."""
        zeros, equations = [], []
        for clause in clauses:
            if set(clause.relations) != {"="}:
                raise FibdocError("it may depend on an earlier equation that was not understood")
            if self.indices_in(*(sides := self.sides(*clause.sides))):
                self._check_formula(sides)
                continue
            first, *others = map(self.value, sides)
            equations.append([first, *others])
            gaps = (first - other for other in others)
            zeros += [x for gap in gaps for x in (gap if gap.is_Matrix else [gap])]
        if any(zero.is_number and zero != 0 for zero in zeros):
            raise FibdocError("it assumes other values than those that were solved for")
        values = solved_for(zeros, sorted(self.letters, key=self.exercise.preference))
        if not values:
            return self, {}, []
        statement = _with_values(self.statement, values)
        exercise = self.exercise.with_values(values)
        method = self.worked.method if isinstance(self.worked, WorkedSequences) else "matrix"
        solved = worked(statement, exercise.diagonal_letters, method)
        return Setting(exercise, solved), values, equations


def _with_values(statement: Statement, values: dict[sp.Symbol, sp.Expr]) -> Statement:
    """Return the statement with these values for its letters, and no record of spare values."""
    if isinstance(statement, MatrixRule):
        return with_values(statement, values)
    return replace(with_values(statement, values), fixing=None)
