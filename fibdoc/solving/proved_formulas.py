"""The proved formulas for one problem. The public results and the steps are views of these."""

from itertools import chain

import sympy as sp

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError, brief
from fibdoc.linear.alphabet import Alphabet
from fibdoc.linear.scalars import Element, to_sympy
from fibdoc.linear.sequences import Solved
from fibdoc.linear.solution import Solution
from fibdoc.linear.spectrum import Spectrum, evaluate, spectrum_of
from fibdoc.linear.statement import Given, MatrixRule, Rule, Rules, Statement
from fibdoc.notation.objects import Expression, Named, NamedMatrix, Over, Term, index_from, put
from fibdoc.proof.equation import Equation
from fibdoc.solving.conditions import conditions
from fibdoc.solving.formulas import formula
from fibdoc.solving.modes import entry_of_powers
from fibdoc.solving.stated_problem import StatedSequences
from fibdoc.solving.written_numbers import substituted, tidy


class Sequences(StatedSequences):
    """Each sequence's formula, proved to be what the matrix gives and to obey the rules."""

    def __init__(self, statement: Statement, most: int = limits.SOLVE_ORDER) -> None:
        self.solution = solution = Solution(statement.entrywise(), most)
        super().__init__(statement, solution)
        asked = (rule.name for rule in self.rules.rules if rule.total_from is None)
        # Whether the first state is known before anything is solved.
        self.is_given_outright = not (solution.constants or solution.scattered)
        self.sequences = {name: solution.sequences[name] for name in asked}
        self.starts = {name: sequence.span.first for name, sequence in self.sequences.items()}
        self.indices = {x: index_from(statement.index, n) for x, n in self.starts.items()}
        root, free = sp.Symbol(self.alphabet().take("λrz")), bool(solution.constants)
        self.written = {
            name: formula(
                _starting_at(self.starts[name], sequence), self.indices[name], root, free=free
            )
            for name, sequence in self.sequences.items()
        }
        self.equations = self._formulas()
        proved = [*self.equations.values(), *self._against_the_problem()]
        divisors = [condition.lhs for each in proved for condition in each.conditions]
        self.conditions = conditions([*divisors, solution.determinant])

    def alphabet(self) -> Alphabet:
        """Return the letters that neither the problem nor its constants have taken."""
        alphabet = super().alphabet()
        alphabet.reserve(c.name for c in self.solution.constants)
        return alphabet

    def index_of(self, name: str = "") -> Named:
        """Return the index of the sequence with this name, or else the first one's."""
        return self.indices.get(name) or next(iter(self.indices.values()))

    def _formulas(self) -> dict[str, Equation]:
        """Prove each sequence's formula, or for a vector, one equation for all its entries."""
        if isinstance(self.statement, Rules):
            return {x: Equation(self.named[x](n), self.written[x]) for x, n in self.indices.items()}
        column = sp.Matrix([*self.written.values()])
        return {self.statement.vector or "": Equation(self.vector(self.index_of()), column)}

    def _against_the_problem(self) -> list[Equation]:
        """Prove the rules and the values too, unless they simply are the matrix and the state."""
        first, *others = self.rules.rules
        is_plain = not (others or first.added or self.solution.problem.scalars.letters)
        if is_plain and self.is_given_outright:
            return []
        return [*map(self.obeyed, self.rules.rules), *map(self.met, self.rules.given)]

    def obeyed(self, rule: Rule) -> Equation:
        """The rule, proved of the solution."""
        return Equation(*self.sides(rule, index_from(self.rules.index, self.least(rule))))

    def filled(self, expr: Expression) -> Expression:
        """The expression with each term replaced by its formula, and nothing worked out."""
        names = {term: term.args[0].name for term in expr.atoms(Term)}
        formulas = {
            term: put(self.written[x], {self.indices[x]: term.args[1]}) for term, x in names.items()
        }
        return put(expr, formulas)

    def met(self, given: Given) -> Equation:
        """The given value, proved of the solution."""
        return Equation(self.named[given.name](given.at), tidy(given.value))

    def plain(self, expr: Expression) -> Expression:
        """Ordinary SymPy, with the user's letters as ordinary symbols."""
        return expr.doit().xreplace({whole: letter for letter, whole in self.solution.far.items()})


def _starting_at(start: int, sequence: Solved) -> Solved:
    """Return the sequence from this index on, without its corrections to earlier terms."""
    shares = [
        share._replace(corrections={n: c for n, c in share.corrections.items() if n >= start})
        for share in sequence.shares
    ]
    return Solved(shares, sequence.origin, start)


class Powers:
    """The formula for a matrix's powers. If `named`, its left side has the matrix's name."""

    def __init__(self, statement: MatrixRule, *, named: bool = False) -> None:
        self.statement, self.size, self.named = statement, len(statement.rows), named
        self.spectrum = spectrum_of(sp.ImmutableMatrix(statement.rows))
        self.matrix = sp.ImmutableMatrix([[*map(tidy, row)] for row in statement.rows])
        self.index = k = sp.Symbol(statement.index, integer=True, nonnegative=True)
        root = sp.Symbol(self.alphabet().take("λrz"))
        scale = _common_denominator(self.spectrum)
        entries = [
            formula(entry_of_powers(parts, scale), k, root) for parts in self.spectrum.powers
        ]
        self.entries = sp.ImmutableMatrix(self.size, self.size, entries)
        front = Over(1, tidy(to_sympy(scale)))
        written = self.entries if scale == 1 else sp.MatMul(front, self.entries)
        self.expr = self.entries.doit() / to_sympy(scale)
        base = NamedMatrix(statement.name, self.matrix) if named else self.matrix
        self.equation = Equation(sp.MatPow(base, k), written)
        self.conditions = conditions(condition.lhs for condition in self.equation.conditions)

    def alphabet(self) -> Alphabet:
        return Alphabet(self.statement.letters)

    def at(self, k: int, digits: int = limits.STATE_DIGITS) -> list[list[Element]]:
        """Return the rows of the kth power, exactly."""
        if k < 0 and not self.spectrum.polynomial[0]:
            raise FibdocError(f"the matrix is singular, so it has no power {brief(k)}")
        values = evaluate(self.spectrum.powers, k, digits)
        return [values[i : i + self.size] for i in range(0, len(values), self.size)]

    def matrix_at(self, k: int, digits: int = limits.STATE_DIGITS) -> sp.ImmutableMatrix:
        """The kth power in SymPy. A high power of letters is not multiplied out."""
        if self.spectrum.scalars.letters and k > limits.LETTER_DEGREE // 2:
            return substituted(self.expr, self.index, k)
        return sp.ImmutableMatrix([[*map(to_sympy, row)] for row in self.at(k, digits)])


def _common_denominator(spectrum: Spectrum) -> Element:
    """Return the denominator to put in front of the powers, or 1 if there is no short one."""
    parts = list(chain(*spectrum.powers))
    if any(part.field.degree > 1 or any(part.weights[1:]) for part in parts):
        return 1
    numbers = [part.weights[0][0] for part in parts if part.weights[0]]
    common = 1 / spectrum.scalars.content([*numbers, spectrum.scalars.element(sp.S.One)])
    return common if spectrum.scalars.letters or common < 1000 else 1
