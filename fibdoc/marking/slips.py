"""The usual mistakes in a formula. One is named only if it is proved to give that very formula."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, permutations

import sympy as sp
from flint import fmpq_poly

from fibdoc.common.errors import FibdocError
from fibdoc.linear.scalars import to_sympy
from fibdoc.linear.spectrum import Spectrum
from fibdoc.marking.indexed_formula import N, at
from fibdoc.marking.judge import column, combination, entries, is_proved, is_zero, numbers_of
from fibdoc.marking.requirements import Requirements
from fibdoc.notation.objects import Expression, Index, Plus, Times, index_from, plus, put, times
from fibdoc.numbers.exact import builtin, to_flint
from fibdoc.numbers.guessing import SPARE, guess
from fibdoc.solving.proved_formulas import Powers, Sequences
from fibdoc.steps.answers.reply import label

_MOST_PLACES = 8  # places in one formula at which brackets are tried singly
_LARGEST, _LONGEST = 10, 600  # the order, and the parts of a formula, that are worked by hand

ENTRYWISE = "The matrix was powered entry by entry, which works only for a diagonal one."
TRANSPOSED = "Its rows and columns are exchanged."
FACTOR = "the factor (x - r) has the root r"
SHIFTS = (-1, "before"), (1, "after")  # of the index, each with its word
_LATE = "It is right from some index on: say from which, as in “for {} ≥ 2”."


def different_orders(P: str = "P", D: str = "D", line: str = "column") -> str:
    """Return the sentence for eigenvectors that are not in the order of their eigenvalues."""
    return f"{P} and {D} are in different orders: each {line} of {P} goes with that entry of {D}."


def entrywise(matrix: Expression, exponent: Expression) -> Expression:
    """Return the matrix with each entry raised to the power."""
    return entries(matrix).applyfunc(lambda x: sp.Pow(x, exponent, evaluate=False))


def first_of(found: Iterator[str]) -> str:
    """Return the first mistake, if any is shown. The mark stands without one."""
    with suppress(FibdocError):
        return next(found, "")
    return ""


def of_sequences(formulas: Expression, needs: Requirements) -> str:
    """Return up to two mistakes that each give a column of formulas, or else where to look."""
    if not _is_by_hand(formulas, needs.answer.solution.spectrum):
        return ""
    found: list[str] = []
    with suppress(FibdocError):
        found += islice(_of_sequences(formulas, needs), 2)
    return " Or else: ".join(found) or first_of(_places_to_look(formulas, needs))


def of_powers(formula: Expression, answer: Powers, letter: str) -> str:
    """Return the mistake in a formula for a matrix's powers, or nothing."""
    if not _is_by_hand(formula, answer.spectrum):
        return ""
    return first_of(_of_powers(formula, answer, index_from(letter, answer.size + 1)))


def _is_by_hand(formula: Expression, spectrum: Spectrum) -> bool:
    """Whether the work is small enough to be a person's. Each slip takes a proof to try."""
    parts = islice(sp.preorder_traversal(formula), _LONGEST, None)
    return spectrum.size <= _LARGEST and next(parts, None) is None


def _of_sequences(formulas: Expression, needs: Requirements) -> Iterator[str]:
    """Yield each mistake that gives these formulas."""
    n, true, whole = needs.late, needs.true, needs.answer.solution.spectrum
    roots = [*_of_roots(formulas, true, whole, needs.own_spectrum, n)]

    def solves(other: Expression) -> bool:
        return needs.are_obeyed(other) if needs.is_general else _agree(other, true, n)

    if solves(formulas):
        if not needs.is_general and any(x.corrected for x in needs.answer.sequences.values()):
            yield _LATE.format(n.name)
        yield from roots
        return
    yield from _of_bases(formulas, solves)
    if not needs.is_general:
        yield from _of_exponents(formulas, solves)
        yield from _of_index(formulas, true, n)
    if 1 < len(formulas) < 4 and any(solves(column(x)) for x in permutations(formulas)):
        yield "The formulas are right, but they are given to the wrong sequences."
    is_bare = needs.has_added and needs.are_obeyed(formulas, with_added=False)
    if is_bare and not is_zero(at(formulas, n)):
        yield " ".join(["It solves the rule with the added term left out.", *roots])
        return
    if needs.has_added:
        yield from _of_fitting(formulas, needs.answer, n)
    yield from roots


def _places_to_look(formulas: Expression, needs: Requirements) -> Iterator[str]:
    """Yield which part of the working to look at, if the formulas break the rule."""
    n, whole = needs.late, needs.answer.solution.spectrum
    if whole.scalars.letters or needs.are_obeyed(formulas):
        return
    if not _obeys(formulas, whole.polynomial, n):
        if len(formulas) == 1 and not needs.has_added:
            yield from _of_another_rule(formulas, needs.names[0], whole.size, n)
    elif needs.has_added:
        yield "It has no wrong power, so check the particular solution: put it into the rule."
    else:
        yield "It has no wrong power, so check the eigenvector that goes with each."


def _of_powers(formula: Expression, answer: Powers, n: Index) -> Iterator[str]:
    """Yield each mistake that gives this formula, the likeliest first."""
    A, spectrum, true = answer.matrix, answer.spectrum, sp.MatPow(answer.matrix, N)

    def solves(other: Expression) -> bool:
        return _agree(other, true, n)

    if solves(formula):
        yield _LATE.format(n.name)
    if _agree(formula, entrywise(A, N), n):
        yield ENTRYWISE
    yield from _of_bases(formula, solves)
    yield from _of_exponents(formula, solves)
    yield from _of_index(formula, true, n)
    yield from _of_roots(formula, true, spectrum, spectrum, n)
    if spectrum.scalars.letters or (first := numbers_of(at(formula, 1))) is None:
        return
    if _obeys(formula, spectrum.polynomial, n) and _agree(formula, sp.MatPow(first, N), n):
        # With two eigenvalues, each takes the other's place in (λ₁ + λ₂)·I - A.
        swapped = sp.eye(answer.size) * A.doit().trace() - A.doit()
        if answer.size == 2 and spectrum.factors[0][1] == 1 and first == swapped:
            yield different_orders()
        if first == A.doit().T:
            yield TRANSPOSED
        yield "It is the power of another matrix: check P, its inverse and their places."


def _agree(formula: Expression, other: Expression, n: Index) -> bool:
    """Whether two formulas are proved equal over the range of n."""
    return is_proved(at(formula, n), at(other, n))


def _of_bases(formula: Expression, solves: Callable[[Expression], bool]) -> Iterator[str]:
    """Yield that brackets round a negative base would make the formula a solution."""
    changes: dict[Expression, Expression] = {}
    for product in formula.atoms(Times):
        match product.args:
            case [sp.S.NegativeOne, sp.Pow() as power, *rest] if _may_lack_brackets(power):
                changes[product] = Times(
                    sp.Pow(Times(-1, power.base), power.exp, evaluate=False), *rest
                )
    if _is_mended(formula, changes, solves):
        yield "A negative base needs brackets round it: -r^n is -(r^n), and not (-r)^n."


def _may_lack_brackets(power: sp.Pow) -> bool:
    """Whether a power varies, and has a base with no sign of its own."""
    return bool(power.exp.has(N)) and not label(power.base).startswith("-")


def _of_exponents(formula: Expression, solves: Callable[[Expression], bool]) -> Iterator[str]:
    """Yield that the formula would be a solution if a number after rⁿ were in the exponent."""
    changes: dict[Expression, Expression] = {}
    for total in formula.atoms(Plus):
        terms = [total.args[0]]
        for term in total.args[1:]:
            *front, power = terms[-1].args if isinstance(terms[-1], Times) else terms[-1:]
            if term.is_Integer and power.is_Pow and power.exp == N:
                terms[-1] = Times(*front, sp.Pow(power.base, N + term, evaluate=False))
            else:
                terms.append(term)
        changes |= {total: Plus(*terms)} if len(terms) < len(total.args) else {}
    if _is_mended(formula, changes, solves):
        yield "An exponent needs brackets round it: r^n+1 is (r^n) + 1, and not r^(n+1)."


def _is_mended(
    formula: Expression, changes: dict[Expression, Expression], solves: Callable[[Expression], bool]
) -> bool:
    """Whether all of these changes, or any one of them, make the formula a solution."""
    singly = [{x: changes[x]} for x in sorted(changes, key=label)[:_MOST_PLACES]]
    return bool(changes) and any(solves(put(formula, each)) for each in (changes, *singly))


def _of_index(formula: Expression, true: Expression, n: Index) -> Iterator[str]:
    """Yield that the formula is the true one, a step early or late."""
    for step, word in SHIFTS:
        if is_proved(at(formula, n), at(true, n + step)):
            yield f"The index is shifted by one: at each step it gives the one {word}."


def _residual(polynomial: fmpq_poly, formula: Expression, n: Index) -> Expression:
    """Return what is left when a formula is put into the rule with this polynomial."""
    terms = enumerate(polynomial.coeffs())
    return combination((to_sympy(c), at(formula, n + j)) for j, c in terms if c)


def _obeys(formula: Expression, polynomial: fmpq_poly, n: Index) -> bool:
    """Whether the formula is proved to obey the rule with this characteristic polynomial."""
    return is_proved(_residual(polynomial, formula, n), sp.ZeroMatrix(*formula.shape))


def _breaks(formula: Expression, polynomial: fmpq_poly, n: Index) -> bool:
    """Whether the formula is shown to break the rule with this characteristic polynomial."""
    return not is_zero(_residual(polynomial, formula, n))


def _of_roots(
    formula: Expression, true: Expression, whole: Spectrum, own: Spectrum, n: Index
) -> Iterator[str]:
    """Yield that a root's sign is flipped, or that a factor n is missing.

    `whole` has the roots that the added term brings, and `own` has only the rule's.
    """
    if whole.scalars.letters:
        return
    p, added = own.polynomial, whole.polynomial // own.polynomial
    added *= p.gcd(added)  # a particular solution keeps its n, whatever happens to the root
    groups = [field.f**count for field, count in own.factors if field.f[0]]
    choices = [(x, "sign of a root is") for x in groups if x.degree() < p.degree()]
    for part, which in (*choices, (p, "signs of the roots are")):
        kept, flipped = p // part, part(fmpq_poly([0, -1]))
        is_new = not kept.gcd(flipped).degree()  # or a factor n would pass for a flipped root
        is_theirs = is_new and _obeys(formula, kept * flipped * added, n)
        if is_theirs and _breaks(formula, whole.polynomial, n):
            yield f"The {which} flipped: {FACTOR}."
            break
    for field, count in whole.factors:
        lower, without = whole.polynomial // field.f, whole.polynomial // field.f**count
        is_short = count > 1 and field.f[0] and _obeys(formula, lower, n)
        if is_short and _breaks(formula, without, n) and _breaks(true, lower, n):
            if p % field.f**count:
                yield f"The added term's base is also a root, so it needs a factor {n.name}."
            else:
                yield f"A root is repeated, and a repeated root needs a factor {n.name}."


def _of_fitting(formulas: Expression, answer: Sequences, n: Index) -> Iterator[str]:
    """Yield that the constants were fitted before the particular solution was added."""
    with suppress(FibdocError):
        bare = Sequences(replace(answer.rules.homogeneous(), given=answer.rules.given))
        general = Sequences(replace(answer.rules, given=(), fixing=None))
        zeros = dict.fromkeys(general.solution.constants, sp.S.Zero)
        early = (
            plus(bare.named[x](n), put(general.written[x], zeros | {general.indices[x]: n}))
            for x in answer.sequences
        )
        if not bare.solution.constants and is_proved(at(formulas, n), column(early)):
            yield (
                "The constants were fitted too early: add the particular solution first, "
                "and then use the initial values."
            )


def _of_another_rule(formula: Expression, name: str, order: int, n: Index) -> Iterator[str]:
    """Yield the rule of the same order that one sequence's formula does obey."""
    constants = sorted((x for x in formula.free_symbols if type(x) is sp.Symbol), key=str)
    sample = put(formula, {x: sp.S(i + 2) for i, x in enumerate(constants)})
    first = int(n.value.as_coeff_Add()[0])
    terms = numbers_of(column(at(sample, first + j) for j in range(2 * order + SPARE)))
    if terms is None or not any(terms):
        return
    weights = guess(map(builtin, terms)).coefficients
    polynomial = fmpq_poly([*(-to_flint(c) for c in reversed(weights)), 1])
    if len(weights) == order and _obeys(formula, polynomial, n):
        a, k = sp.Function(name), sp.Symbol(n.name)
        rule = plus(*(times(sp.Rational(c), a(k - j)) for j, c in enumerate(weights, 1)))
        yield f"It obeys {label(a(k))} = {label(rule)} instead: check the roots."
