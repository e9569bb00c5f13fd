"""Values given away from the first state, at a number or at a far boundary such as N."""

from collections.abc import Mapping, Sequence
from typing import Self

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from fibdoc.common import limits
from fibdoc.common.errors import LONG, FibdocError, brief
from fibdoc.linear.field import Field
from fibdoc.linear.problem import Problem
from fibdoc.linear.scalars import to_sympy
from fibdoc.linear.sequences import Solved, solved
from fibdoc.linear.spectrum import Spectrum
from fibdoc.linear.statement import Given, Scalar


class Held(sp.Symbol):
    """A quantity such as 2^N, which algebra treats as one letter. `doit` lets it go."""

    value: Scalar

    def __new__(cls, value: Scalar) -> Self:
        held: Self = sp.Symbol.__xnew__(cls, f"({value})")
        held.value = value
        return held

    def __getnewargs__(self) -> tuple[object, ...]:
        return (self.value,)

    def doit(self, **hints: object) -> Scalar:
        return self.value.doit(**hints)


class Contradiction(FibdocError):
    """The given values cannot all hold."""


def pinned(problem: Problem, spectrum: Spectrum) -> tuple[Problem, Scalar]:
    """Return the problem with the unknown terms that its values fix, and their determinant.

    The equations come from the later values, and from the rules within the first state.
    """
    facts = list(problem.equations)
    if problem.later:
        sequences = solved(problem, spectrum)
        facts += [(given, term_at(sequences[given.name], given.at)) for given in problem.later]
    values, used, determinant = _solve([g.value - term for g, term in facts], problem.unknowns)
    for i, (given, term) in enumerate(facts):
        stated, found = (sp.S(side.xreplace(values)) for side in (given.value, term))
        if i not in used and sp.cancel(sp.expand(stated - found)) != 0:
            raise _disagreement(given, stated, sp.cancel(found), others=bool(values))
    letters = set(problem.scalars.letters)
    return problem.given(
        {x: _with_divisor_held(value, letters) for x, value in values.items()}
    ), determinant


def term_at(sequence: Solved, n: Scalar) -> Scalar:
    """Return the term at a whole number, or at a far boundary with its powers held."""
    if n.is_Integer:
        return sequence.term(int(n), limits.NUMBER_DIGITS)
    offset, N = n.as_coeff_Add()
    if sequence.corrected:
        raise FibdocError(
            f"a value at {N} needs one rule for every term, but the first ones differ"
        )
    return sp.Add(
        *(
            multiplier * N**i * to_sympy(c) * mode
            for multiplier, parts, _ in sequence.shares
            for part in parts
            if any(part.weights)
            for i, q in enumerate(part.in_powers(int(offset) - sequence.origin))
            for c, mode in zip(part.field.halves(q), _power_sums(part.field, N), strict=False)
        )
    )


def _power_sums(field: Field, N: sp.Symbol) -> list[Scalar]:
    """The sums over the roots of λ^N and, for a quadratic, of ±√D·λ^N."""
    if field.degree > 2:
        raise FibdocError(
            f"a value at {N} needs a characteristic polynomial with factors of degree 1 or 2"
        )
    if field.degree == 1:
        return [sp.S.One if field.root == 1 else Held(field.explicit_roots[0] ** N)]
    if field.is_rotation:
        radius, angle = field.polar
        sizes = 2 * sp.cos(angle * N), 2 * sp.I * field.spread * sp.sin(angle * N)
        return [c * Held(radius**N * wave) for c, wave in (s.as_coeff_Mul() for s in sizes)]
    first, second = (root**N for root in field.explicit_roots)
    c, radical = field.spread.as_coeff_Mul()
    return [Held(first + second), c * Held(radical * (first - second))]


def _solve(
    equations: list[Scalar], unknowns: Sequence[sp.Symbol]
) -> tuple[Mapping[sp.Symbol, Scalar], Sequence[int], Scalar]:
    """Solve the earliest linear equations that are independent: the values, which, and det."""
    if not unknowns:
        return {}, (), sp.S.One
    left, right = sp.linear_eq_to_matrix([each.expand() for each in equations], unknowns)
    table = DomainMatrix.from_Matrix(left.row_join(right)).to_field()
    if not (used := list(table[:, :-1].transpose().rref()[1])):
        return {}, (), sp.S.One
    rows, pivots = table.extract(used, list(range(len(unknowns) + 1))).rref()
    values = {
        unknowns[pivot]: total + unknowns[pivot] - sp.Add(*map(sp.Mul, row, unknowns))
        for pivot, (*row, total) in zip(pivots, rows.to_Matrix().tolist(), strict=True)
    }
    determinant = table.domain.to_sympy(table.extract(used, list(pivots)).det())
    return values, used, sp.factor(determinant)


def _with_divisor_held(value: Scalar, letters: set[sp.Symbol]) -> Scalar:
    """Divide out a denominator that has more in it than the matrix's letters, such as 2^N - 1."""
    top, bottom = sp.fraction(sp.together(value))
    others = sorted(bottom.free_symbols - letters, key=sp.default_sort_key)
    if not others:
        return value
    plain, bottom = sp.factor(bottom).as_independent(*others, as_Add=False)
    whole, rest = sp.div(top, bottom, *others)
    return (whole + rest * Held(1 / bottom)) / plain


def _disagreement(given: Given, stated: Scalar, found: Scalar, *, others: bool) -> FibdocError:
    """Return the error for a given value that is not the one that was found."""
    source = "the rule and the other values, which give" if others else "the rule, which gives"
    verb = "contradicts" if (stated - found).is_number else "is for most values at odds with"
    term = f"{given.name}({_quoted(given.at)})"
    return Contradiction(f"{term} = {_quoted(stated)} {verb} {source} {_quoted(found)}")


def _quoted(value: Scalar) -> str:
    """Write a value for a message, with its long numbers shortened."""
    if value.is_Rational:
        return brief(value)
    long = (n for n in value.atoms(sp.Rational) if max(abs(n.p), n.q) > LONG)
    short = value.xreplace({n: sp.Symbol(brief(n)) for n in long})
    return str(short.doit())[:200]
