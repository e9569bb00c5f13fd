"""From a SymPy expression to its normal form. What is not listed here is refused."""

from contextlib import suppress
from functools import cache, partial, reduce

import sympy as sp
from flint import fmpq, fmpq_poly

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.linear.boundary import Held
from fibdoc.linear.field import Field
from fibdoc.linear.scalars import RATIONALS, is_plain, to_sympy
from fibdoc.linear.spectrum import spectrum_of
from fibdoc.linear.statement import Scalar
from fibdoc.notation.objects import (
    Expression,
    Index,
    Inverted,
    Matrix,
    MatrixSeries,
    Named,
    NamedMatrix,
    NamedRoot,
    NamedSequence,
    Over,
    Plus,
    Series,
    Term,
    Times,
    UnitStep,
)
from fibdoc.notation.operators import Absolute, MatrixLimit, Remainder, ScalarLimit
from fibdoc.numbers.exact import to_flint
from fibdoc.numbers.recurrence import Recurrence
from fibdoc.proof import grids, magnitudes, powers, sums
from fibdoc.proof.asymptotics import Asymptotics
from fibdoc.proof.comparison import Comparison, compare
from fibdoc.proof.divisor_names import Counters, Spellings
from fibdoc.proof.grids import Grid
from fibdoc.proof.parts import Parts
from fibdoc.proof.ring import Ring
from fibdoc.proof.values import (
    ONE,
    PI,
    Angle,
    Value,
    add,
    as_quotient,
    as_rational,
    constant,
    scale,
    subtract,
    unknown,
)

FIBONACCI = NamedSequence("F", Recurrence([1, 1], [0, 1]))
LUCAS = NamedSequence("L", Recurrence([1, 1], [2, 1]))
_SETTLING_STEPS = 32  # steps, by which the powers of a singular matrix follow their formula


class Prover:
    """Evaluates the sides of one equation. `bound` holds the symbols that are given values."""

    def __init__(
        self, ring: Ring | None = None, bound: dict[sp.Symbol, Value] | None = None
    ) -> None:
        self.ring, self.bound = ring or Ring(), bound or {}
        self._values: dict[Scalar, Value] = {}
        self._spellings = Spellings()
        self._counters: Counters = ()
        self._granted = 0  # how many of the ring's divisors are stated not to be zero
        self.matrix, self._parts = cache(self._matrix), Parts(self.ring, self.scalar)
        self._at_roots = cache(self._provers_at_roots)

    def compare(self, left: Expression, right: Expression) -> Comparison:
        a, b = self.grid(left), self.grid(right)
        if bool(left.is_Matrix) != bool(right.is_Matrix) or grids.shape(a) != grids.shape(b):
            raise FibdocError("the sides have different shapes")
        return grids.compare_all(self.ring, a, b)

    def grid(self, expr: Expression) -> Grid:
        """Return the entries of a matrix in normal form. A scalar has one row of one entry."""
        return self.matrix(expr) if expr.is_Matrix else [[self.scalar(expr)]]

    def _within(self, letter: sp.Symbol, value: Value, written: Scalar | None = None) -> "Prover":
        """Return a prover for the inside of a sum. `written` is the letter's value, if only one."""
        inner = Prover(self.ring, self.bound | {letter: value})
        inner._spellings, inner._counters = self._spellings, ((letter, written), *self._counters)
        return inner

    def _sum(
        self,
        summand: Expression,
        letter: sp.Symbol,
        first: Index,
        last: Index,
        *,
        may_reverse: bool = False,
    ) -> Grid:
        """Return the sum from `first` to `last`, term by term if it is short, or in closed form.

        With `may_reverse` it may run backwards, as SymPy's sums do, and is then minus the sum of
        the terms in between.
        """
        start, count = self.scalar(first), add(subtract(self.scalar(last), self.scalar(first)), ONE)
        powers.linear(start)
        length = powers.linear(count)
        if not length.slopes and 0 < length.offset <= limits.PROOF_TERMS:
            values = ((add(start, constant(i)), first + i) for i in range(length.offset))
            return grids.total(*(self._within(letter, *value).grid(summand) for value in values))
        if not length.slopes and (length.offset == 0 or (length.offset < 0 and not may_reverse)):
            rows, columns = summand.shape if summand.is_Matrix else (1, 1)
            return [[{} for _ in range(columns)] for _ in range(rows)]
        if length.reaches_below(0) and not may_reverse:
            raise FibdocError("a sum's upper limit may be below its lower one: state a range")
        j = sp.Dummy(integer=True, nonnegative=None if length.reaches_below(0) else True)
        grid = self._within(letter, add(start, unknown(j))).grid(summand)
        return [[sums.total(self.ring, value, j, count) for value in row] for row in grid]

    def _limit(self, expr: Expression, letter: sp.Symbol) -> Grid:
        """Return the limit, taken from an index by which the first terms have had their effect."""
        if isinstance(expr, Absolute):  # what is inside may have a limit, and yet no known sign
            with suppress(FibdocError):
                return [[magnitudes.absolute(self.ring, self._limit(expr.args[0], letter)[0][0])]]
        spans = [term.args[0].solved.span for term in expr.atoms(Term)]
        if any(span.last is not None for span in spans):
            raise FibdocError("a sequence with a last index has no limit")
        j = sp.Dummy(integer=True, nonnegative=True)
        start = constant(max([0, *(span.floor or 0 for span in spans)]) + _SETTLING_STEPS)
        asymptotics = Asymptotics(self.ring, j)
        grid = self._within(letter, add(start, unknown(j))).grid(expr)
        return [[*map(asymptotics.limit, row)] for row in grid]

    def grant(self, relation: Expression) -> bool:
        """Take a stated ≠ as true, before any proof. Returns False if it cannot be."""
        if not isinstance(relation, sp.Ne):
            return True
        with suppress(FibdocError):  # what cannot be valued cannot have been divided by
            if self.compare(*relation.args) is Comparison.EQUAL:
                return False
            if not relation.lhs.is_Matrix:
                self.ring.inverse(subtract(*map(self.scalar, relation.args)))
        self._granted = len(self.ring.divisors)
        return True

    def divisors(self) -> list[Scalar]:
        """Return what the proof so far has divided by and might be zero, as it was written.

        Whatever `grant` was told is not zero is left out.
        """
        spellings = map(self._spellings.of, self.ring.divisors[self._granted :])
        return [each for each in spellings if each is not None]

    def scalar(self, expr: Scalar) -> Value:
        """Return a scalar's normal form, and remember its spelling in case it is a divisor."""
        if expr not in self._values:
            self._values[expr] = self._scalar(expr)
            self._spellings.note(expr, self._values[expr], self._counters)
        return self._values[expr]

    def _scalar(self, expr: Scalar) -> Value:
        ring, value = self.ring, self.scalar
        ring.spend(1)
        match expr:
            case sp.Rational():
                return constant(to_flint(expr))
            case Named() if expr.is_ranged:  # so that no condition is spelled in its steps
                return Prover(ring, self.bound).scalar(expr.value)
            case Named() | Held():
                return value(expr.value)
            case NamedRoot():
                position, *coefficients = expr.value
                return self._parts.roots(Field(fmpq_poly([*map(to_flint, coefficients)])))[
                    int(position)
                ]
            case sp.Symbol() if expr.is_commutative and expr.is_finite is not False:
                return self.bound[expr] if expr in self.bound else unknown(expr)
            case sp.Add() | Plus() if not expr.is_Matrix:
                return add(*map(value, expr.args))
            case sp.Mul() | Times() if not expr.is_Matrix:
                return ring.multiply(*map(value, expr.args))
            case Over():
                return ring.multiply(value(expr.args[0]), ring.inverse(value(expr.args[1])))
            case sp.Pow():
                return powers.power(ring, value(expr.base), value(expr.exp))
            case Term():
                self._spellings.hidden.update(expr.args[0].constants)
                return self._parts.term(expr.args[0].solved, value(expr.args[1]))
            case sp.fibonacci() | sp.lucas() if len(expr.args) == 1:
                return value((LUCAS if isinstance(expr, sp.lucas) else FIBONACCI)(*expr.args))
            case UnitStep():
                return powers.unit_step(ring, value(*expr.args))
            case sp.KroneckerDelta() if len(expr.args) == 2:
                return powers.delta(ring, subtract(*map(value, expr.args)))
            case sp.binomial() if not (lower := powers.linear(value(expr.args[1]))).slopes:
                limits.at_most(limits.SOLVE_ORDER, lower.offset, "a binomial's lower index")
                return powers.binomial(ring, value(expr.args[0]), lower.offset)
            case Series():
                return self._sum(*expr.args)[0][0]
            case sp.Sum() if all(len(limit) == 3 for limit in expr.limits):
                *inner, outer = expr.limits
                summand = sp.Sum(expr.function, *inner) if inner else expr.function
                return self._sum(summand, *outer, may_reverse=True)[0][0]
            case ScalarLimit():
                return self._limit(*expr.args)[0][0]
            case Absolute():
                return magnitudes.absolute(ring, value(*expr.args))
            case Remainder():
                return magnitudes.remainder(*map(value, expr.args))
            case sp.Determinant():
                return grids.determinant(ring, self.matrix(expr.arg))
            case sp.Trace():
                return grids.trace(self.matrix(expr.arg))
            case sp.RootSum():
                return add(
                    *(
                        p.scalar(expr.fun.expr)
                        for p in self._at_roots(expr.poly, *expr.fun.variables)
                    )
                )
            case sp.cos() | sp.sin():
                forward = powers.turn(ring, value(expr.args[0]))
                back = powers.turn(ring, scale(value(expr.args[0]), -1))
                if isinstance(expr, sp.cos):
                    return scale(add(forward, back), fmpq(1, 2))
                return ring.multiply(subtract(back, forward), ring.sqrt(fmpq(-1, 4)))
            case sp.acos():
                return unknown(self._angle(value(expr.args[0])))
            case sp.asin() | sp.atan():  # each is a right angle less an arccosine
                sine = value(expr.args[0])
                if isinstance(expr, sp.atan):
                    hypotenuse = ring.radical(add(ONE, ring.multiply(sine, sine)))
                    sine = ring.multiply(sine, ring.inverse(hypotenuse))
                return subtract(scale(unknown(PI), fmpq(1, 2)), unknown(self._angle(sine)))
            case sp.S.Pi:
                return unknown(PI)
            case sp.S.ImaginaryUnit:
                return ring.sqrt(fmpq(-1))
            case sp.S.GoldenRatio:
                return value((1 + sp.sqrt(5)) / 2)
            case sp.Float():
                raise FibdocError("it has a float, and a proof must be exact")
        raise FibdocError(f"the prover does not handle {type(expr).__name__}")

    def _angle(self, cosine: Value) -> Angle:
        """Return the angle that has this cosine, which must be a number with a rational square."""
        square = as_rational(self.ring.multiply(cosine, cosine))
        if square is not None and 0 <= square <= 1:
            for sign in (1, -1):
                if (
                    compare(self.ring, cosine, scale(self.ring.sqrt(square), sign))
                    is Comparison.EQUAL
                ):
                    return Angle(square, sign)
        raise FibdocError("a cosine must be a fixed number whose square is rational, up to 1")

    def _provers_at_roots(self, polynomial: sp.Poly, variable: sp.Symbol) -> list["Prover"]:
        """Return a prover with the variable bound to each root, as often as that root repeats."""
        coefficients = polynomial.all_coeffs()[::-1]
        limits.at_most(limits.SOLVE_ORDER, len(coefficients) - 1, "the degree of a root sum")
        if not all(c.is_Rational for c in coefficients):
            raise FibdocError("a root sum needs a polynomial with rational coefficients")
        factors = RATIONALS.factors(fmpq_poly([*map(to_flint, coefficients)]))
        roots = [root for f, times in factors for root in self._parts.roots(Field(f)) * times]
        return [self._within(variable, root) for root in roots]

    def _matrix(self, expr: Matrix) -> Grid:
        ring, matrix = self.ring, self.matrix
        if not expr.is_Matrix:
            raise FibdocError("it has a number where a matrix is needed")
        if not all(sp.S(size).is_Integer and size > 0 for size in expr.shape):
            raise FibdocError("a matrix must have a definite size, and not be empty")
        limits.at_most(limits.SOLVE_ORDER, int(max(expr.shape)), "the size of a matrix")
        match expr:
            case sp.MatrixBase():
                return [[*map(self.scalar, row)] for row in expr.tolist()]
            case NamedMatrix():
                return matrix(expr.value)
            case Inverted():
                original, inverse = map(matrix, expr.args)
                identity = grids.diagonal([ONE] * grids.size(original))
                product = grids.product(ring, original, inverse)
                if (
                    grids.shape(product) != grids.shape(identity)
                    or grids.compare_all(ring, product, identity) is not Comparison.EQUAL
                ):
                    raise FibdocError("the entries given for an inverse are not its entries")
                return inverse
            case MatrixSeries():
                return self._sum(*expr.args)
            case MatrixLimit():
                return self._limit(*expr.args)
            case sp.Identity():
                return grids.diagonal([ONE] * expr.rows)
            case sp.ZeroMatrix():
                return matrix(expr.as_explicit())
            case sp.MatAdd():
                return grids.total(*map(matrix, expr.args))
            case sp.MatMul():
                # From the right, so that a vector at the end keeps every product small.
                factors = [matrix(arg) for arg in reversed(expr.args) if arg.is_Matrix]
                result = reduce(lambda right, left: grids.product(ring, left, right), factors)
                scalar = ring.multiply(*(self.scalar(a) for a in expr.args if not a.is_Matrix))
                return [[*map(partial(ring.multiply, scalar), row)] for row in result]
            case sp.MatPow():
                return self._matrix_power(expr.base, self.scalar(expr.exp))
            case sp.Transpose():
                return [list(column) for column in zip(*matrix(expr.arg), strict=True)]
        raise FibdocError(f"the prover does not handle {type(expr).__name__}")

    def _matrix_power(self, base: Matrix, t: Value) -> Grid:
        """Return a matrix to the power t: by squaring, as a Jordan form, or from its spectrum."""
        grid, exponent = self.matrix(base), powers.linear(t)
        size, divisors = grids.size(grid), len(self.ring.divisors)
        if not exponent.slopes:
            result = grids.power(self.ring, grid, exponent.offset)
            if len(self.ring.divisors) > divisors:
                self.scalar(sp.Determinant(base))  # so that the divisor has a spelling
            return result
        if (jordan := powers.jordan_form_power(self.ring, grid, t)) is not None:
            return jordan
        entries = self._parts.sums(spectrum_of(self._with_rational_entries(base)).powers, t)
        return [entries[i : i + size] for i in range(0, size * size, size)]

    def _with_rational_entries(self, matrix: Matrix) -> Matrix:
        """Return the matrix with rational numbers for entries, or else rational functions."""
        grid = self.matrix(matrix)
        numbers = [as_rational(value) for row in grid for value in row]
        if all(number is not None for number in numbers):
            return sp.ImmutableMatrix(len(grid), len(grid), [*map(to_sympy, numbers)])
        explicit = matrix.value if isinstance(matrix, NamedMatrix) else matrix
        if not isinstance(explicit, sp.MatrixBase):  # such as a product
            letters = matrix.atoms(sp.Symbol) - self.bound.keys()
            explicit = sp.ImmutableMatrix([[as_quotient(x, letters) for x in row] for row in grid])
        if all(map(is_plain, explicit := explicit.doit())):
            return explicit
        raise FibdocError(
            "a matrix with a symbolic power must be rational in its letters, or in Jordan form"
        )


def exact_value(expr: sp.Expr) -> sp.Rational | None:
    """Return the rational number that the expression reduces to with no conditions, or None."""
    prover = Prover()
    number = as_rational(prover.scalar(expr))
    return None if number is None or prover.ring.divisors else to_sympy(number)
