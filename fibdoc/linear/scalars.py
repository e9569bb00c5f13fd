"""The numbers that a problem's matrix is made of, with their polynomials and matrices."""

from collections.abc import Iterable, Sequence, Set
from functools import reduce
from math import gcd, lcm
from typing import Any, TypeAlias

import sympy as sp
from flint import fmpq, fmpq_mat, fmpq_poly
from sympy.polys.fields import FracElement
from sympy.polys.rings import PolyRing

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.linear.rational_functions import LetterMatrix, LetterPolynomial
from fibdoc.linear.statement import Scalar
from fibdoc.numbers.exact import builtin, check_total, to_flint

# The engine computes with these, and SymPy's `Scalar` is only what comes in and goes out.
Element: TypeAlias = Any  # fmpq, or a rational function of the letters
Polynomial: TypeAlias = Any  # fmpq_poly, or `LetterPolynomial`
ScalarMatrix: TypeAlias = Any  # fmpq_mat, or `LetterMatrix`


def to_sympy(number: Element | int) -> Scalar:
    """Convert one of the engine's numbers. A rational function comes out factored."""
    if not isinstance(number, FracElement):
        return sp.Rational(int(number.numerator), int(number.denominator))
    (top, above), (bottom, below) = number.numer.factor_list(), number.denom.factor_list()
    scale = to_sympy(top / bottom)
    powers = [[f.as_expr(), e] for f, e in above] + [[f.as_expr(), -e] for f, e in below]
    for power in powers:  # (1 - p)/p, and not -(p - 1)/p
        if scale < 0 and power[1] % 2 and min(power[0].as_coefficients_dict().values()) < 0:
            scale, power[0] = -scale, -power[0]
    return sp.Mul(scale, *(base**exponent for base, exponent in powers))


class Scalars:
    """The rational numbers."""

    letters: tuple[sp.Symbol, ...] = ()

    def element(self, value: Scalar) -> Element:
        return to_flint(value)

    def polynomial(self, coefficients: Iterable[Element | int]) -> Polynomial:
        return fmpq_poly(list(coefficients))

    def table(self, rows: Sequence[Sequence[Element | int]]) -> ScalarMatrix:
        """Return the matrix of the engine's own numbers. `matrix` takes SymPy's."""
        return fmpq_mat([*map(list, rows)])

    def matrix(self, rows: Sequence[Sequence[Scalar]]) -> ScalarMatrix:
        return self.table([[*map(self.element, row)] for row in rows])

    def identity(self, size: int) -> ScalarMatrix:
        return self.table([[int(i == j) for j in range(size)] for i in range(size)])

    def coordinates(
        self, basis: Sequence[Sequence[Element]], vectors: Sequence[Sequence[Element]]
    ) -> list[list[Element]]:
        """Return each vector's coordinates in the basis."""
        columns = self.table(basis).transpose().solve(self.table(vectors).transpose())
        return list(columns.transpose().tolist())

    def characteristic(self, table: ScalarMatrix) -> Polynomial:
        return table.charpoly()

    def content(self, numbers: Sequence[Element]) -> Element:
        """What to divide by, to leave whole numbers with no common factor."""
        return fmpq(gcd(*(int(c.p) for c in numbers)), lcm(*(int(c.q) for c in numbers)))

    def factors(self, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
        """The monic irreducible factors of a characteristic polynomial, with multiplicities."""
        order, bits = polynomial.degree(), polynomial.numer().height_bits()
        limits.at_most(limits.SOLVE_ORDER, order, "the order")
        limits.check_size(limits.SOLVE_COEFFICIENT_DIGITS, bits, "a coefficient")
        limits.check_size(limits.SOLVE_DIGITS, order * bits, "the order × the largest coefficient")
        return [(f / f.leading_coefficient(), times) for f, times in polynomial.factor()[1]]

    def check(self, table: ScalarMatrix) -> None:
        """Refuse a matrix whose characteristic polynomial would take too long to find."""
        numerators, denominator = table.numer_denom()
        rows = numerators.tolist()
        bits = sum(max(map(abs, row)).bit_length() + denominator.bit_length() - 1 for row in rows)
        limits.check_size(limits.SOLVE_DIGITS, bits, "the matrix")

    def check_terms(self, terms: Sequence[Element]) -> None:
        """Refuse first terms that are too long."""
        check_total(limits.SOLVE_INITIAL_DIGITS, [*map(builtin, terms)], "the first terms")

    def split(self, value: Scalar) -> dict[Scalar, Element]:
        """The value as a sum of multipliers, such as 1 and C₁, each times one of these numbers."""
        terms = value.expand().as_coefficients_dict()
        return {multiplier: to_flint(c) for multiplier, c in terms.items() if c}

    def split_all(self, values: Sequence[Scalar]) -> dict[Scalar, list[Element]]:
        """Split each value, and return for each multiplier its number in every value."""
        splits, zero = [*map(self.split, values)], self.element(sp.S.Zero)
        multipliers = sorted({m for each in splits for m in each}, key=_multiplier_order)
        return {m: [each.get(m, zero) for each in splits] for m in multipliers or [sp.S.One]}


class RationalFunctions(Scalars):
    """The rational functions of some letters."""

    def __init__(self, letters: Sequence[sp.Symbol]) -> None:
        limits.at_most(limits.LETTERS, len(letters), "the number of letters in the matrix")
        self.letters = tuple(letters)
        self.ring = PolyRing([sp.Dummy()], sp.QQ.frac_field(*letters))

    def element(self, value: Scalar) -> Element:
        return self.ring.domain.from_sympy(sp.S(value))

    def polynomial(self, coefficients: Iterable[Element | int]) -> Polynomial:
        return LetterPolynomial.of(self.ring, coefficients)

    def table(self, rows: Sequence[Sequence[Element | int]]) -> ScalarMatrix:
        return LetterMatrix.of(self.ring, rows)

    def characteristic(self, table: ScalarMatrix) -> Polynomial:
        return self.polynomial(table.inner.charpoly()[::-1])

    def content(self, numbers: Sequence[Element]) -> Element:
        bottom = reduce(lambda a, b: a.lcm(b), (c.denom for c in numbers))
        tops = [(c * bottom).numer for c in numbers]
        top = reduce(lambda a, b: a.gcd(b), tops).monic()
        scales = [to_flint(builtin(k)) for c in numbers for k in _coefficients(c * bottom / top)]
        return self.element(to_sympy(super().content(scales))) * top / bottom

    def factors(self, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
        found = [(LetterPolynomial(f.monic()), e) for f, e in polynomial.inner.factor_list()[1]]
        if (degree := max(f.degree() for f, _ in found)) > 2:
            raise FibdocError(
                "with letters in the matrix, the characteristic polynomial must split into factors "
                f"of degree 1 or 2, but it has one of degree {degree}: give the letters values"
            )
        return found

    def check(self, table: ScalarMatrix) -> None:
        limits.at_most(limits.LETTER_ORDER, table.nrows(), "the size of a matrix with letters")
        size = sum(map(_length, table.entries()))
        limits.at_most(limits.LETTER_TERMS, size, "the number of terms in the matrix")
        polynomials = [p for entry in table.entries() for p in (entry.numer, entry.denom)]
        numbers = [builtin(c) for p in polynomials for c in p.values()]
        check_total(limits.SOLVE_DIGITS, numbers, "the matrix")

    def check_terms(self, terms: Sequence[Element]) -> None:
        size = max(map(_length, terms))
        limits.at_most(
            limits.LETTER_TERMS * limits.LETTER_DEGREE, size, "the length of a first term"
        )

    def split(self, value: Scalar) -> dict[Scalar, Element]:
        others = value.free_symbols - set(self.letters)
        if not others and is_plain(value):
            return {sp.S.One: number} if (number := self.element(value)) else {}
        top, bottom = sp.fraction(sp.together(value))
        plain, rest = (bottom, sp.S.One) if is_plain(bottom, others) else (sp.S.One, bottom)
        found: dict[Scalar, Element] = {}
        for term in sp.Add.make_args(top.expand()):
            inside, outside = sp.sift(
                sp.Mul.make_args(term), lambda f: is_plain(f, others), binary=True
            )
            multiplier = sp.Mul(*outside) / rest
            found[multiplier] = found.get(multiplier, 0) + self.element(sp.Mul(*inside) / plain)
        return {multiplier: number for multiplier, number in found.items() if number}


RATIONALS = Scalars()


def scalars_for(values: Iterable[Scalar]) -> Scalars:
    """The smallest field that holds these rational functions."""
    letters = sorted({x for value in values for x in value.free_symbols}, key=sp.default_sort_key)
    return RationalFunctions(letters) if letters else RATIONALS


def is_plain(value: Scalar, others: Set[sp.Symbol] = frozenset()) -> bool:
    """Whether it is a rational function with rational coefficients, and without these symbols."""
    return not value.free_symbols & others and all(
        node.is_Rational
        or node.is_Symbol
        or node.is_Add
        or node.is_Mul
        or (node.is_Pow and node.exp.is_Integer)
        for node in sp.preorder_traversal(value)
    )


def _length(x: FracElement) -> int:
    """Return how many letters it takes to write x out, without powers."""
    return sum(sum(monomial) for p in (x.numer, x.denom) for monomial in p)


def _coefficients(polynomial: FracElement) -> list[Element]:
    """Return the coefficients of a rational function whose denominator is a number."""
    return [c / polynomial.denom.LC for c in polynomial.numer.values()]


def _multiplier_order(multiplier: Scalar) -> tuple[Any, ...]:
    return multiplier == 1, sp.default_sort_key(multiplier)


def kernel(table: ScalarMatrix) -> list[list[Element]]:
    """A basis of the null space: each free variable is 1 in turn, and the others are 0."""
    rows, pivots = echelon(table)
    size = table.ncols()
    return [
        [-rows[pivots.index(i)][free] if i in pivots else int(i == free) for i in range(size)]
        for free in range(size)
        if free not in pivots
    ]


def echelon(table: ScalarMatrix) -> tuple[list[list[Element]], list[int]]:
    """The nonzero rows of the reduced row echelon form, and the column of each one's pivot."""
    reduced, rank = table.rref()
    rows = reduced.tolist()[:rank]
    return rows, [next(j for j, entry in enumerate(row) if entry) for row in rows]
