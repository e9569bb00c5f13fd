"""The short way for one sequence: roots, a trial form, and constants.

It tells the matrix method's solution again. Each of that solution's modes belongs to the rule's own
roots, and so to the homogeneous solution, or else to the added term.
"""

from collections.abc import Iterator, Mapping
from itertools import groupby
from math import comb

import sympy as sp

from fibdoc.linear.alphabet import Alphabet, numbered
from fibdoc.linear.field import Field
from fibdoc.linear.problem import problem_of
from fibdoc.linear.scalars import to_sympy
from fibdoc.linear.spectrum import Spectrum
from fibdoc.linear.statement import MatrixRule, Rules, Scalar, Statement
from fibdoc.notation.objects import Expression, Index, Named, index_from, plus, raised, times
from fibdoc.proof.equation import Equation
from fibdoc.solving.diagonalisation import Diagonalisation
from fibdoc.solving.formulas import added_terms
from fibdoc.solving.modes import Mode, amounts, is_nameless
from fibdoc.solving.proved_formulas import Sequences
from fibdoc.solving.written_numbers import polynomial_times, tidy
from fibdoc.steps.document import Block, Interval, Prose, Relation, Row, Step, listed
from fibdoc.steps.eigen_section import listed_roots, polynomial_forms
from fibdoc.steps.working_objects import LISTED

Amounts = Mapping[Mode, Scalar]


def obstacle(statement: Statement) -> str:
    """Return why the method does not suit a problem, or nothing if it does."""
    if isinstance(statement, MatrixRule):
        return "this is a matrix"
    rule, *others = statement.rules
    if others:
        is_total = any(each.total_from is not None for each in statement.rules)
        return "this rule has a running total" if is_total else "there are several"
    if not any(use.coefficient for use in rule.uses):
        return "this rule uses no earlier term"
    if any(term.since is not None or term.only is not None for term in rule.added):
        return "a step or an impulse has no trial form"
    return ""


def own_roots(rules: Rules, alphabet: Alphabet, name: str = "A") -> Diagonalisation:
    """Return the eigenvalues of the rules without their added terms."""
    problem = problem_of(rules.homogeneous())
    return Diagonalisation(Spectrum(problem.matrix, problem.scalars), name, alphabet)


def steps(answer: Sequences, roots: Diagonalisation) -> Iterator[Step]:
    """Yield the steps that follow the characteristic equation."""
    sorted_modes = _SortedModes(answer, roots)
    if sorted_modes.rule.added:
        yield Step("The homogeneous solution", [*sorted_modes.homogeneous()])
        yield Step("A particular solution", [*sorted_modes.particular()])
    else:
        yield Step("The general solution", [*sorted_modes.homogeneous()])
    if answer.rules.given:
        yield Step("The constants", [*sorted_modes.constants()])


def roots_of(answer: Sequences) -> Diagonalisation:
    """Return the roots of one sequence's characteristic equation, which are called r."""
    alphabet = answer.alphabet()
    alphabet.reserve("λ" * ("r" not in answer.statement.letters))
    return own_roots(answer.rules, alphabet)


def equation(answer: Sequences, roots: Diagonalisation) -> Iterator[Block]:
    """Yield the characteristic equation, and its roots."""
    (rule,), (n,), r = answer.rules.rules, answer.indices.values(), roots.variable
    forms = polynomial_forms(roots)
    yield Prose("Leave out the added term for now." * bool(rule.added)) + Prose(
        "Try {} for {} in the rule, and divide by the lowest power. That leaves",
        raised(r, n), answer.named[rule.name](n),
    )  # fmt: skip
    yield [Relation(forms[0], "=", sp.S.Zero)]
    if forms[1:]:
        yield Prose("The left side factorises:")
        yield [Equation(*forms)]
    yield from listed_roots(roots)


class _SortedModes:
    """The solution's modes, sorted into the rule's own and the added term's."""

    def __init__(self, answer: Sequences, roots: Diagonalisation) -> None:
        (self.rule,), (sequence,) = answer.rules.rules, answer.sequences.values()
        self.answer, self.roots, self.shift = answer, roots, sequence.shift
        self.first = max([sequence.span.first, *(i + 1 for i in sequence.corrected)])
        self.n, self.term = index_from(answer.rules.index, self.first), answer.named[self.rule.name]
        self._multiplicities = {_factor_key(f): count for f, count in roots.spectrum.factors}
        named = {(_factor_key(e.field), e.position): e.name for e in self.roots.eigenvalues}
        fields = [part.field for part in sequence.shares[0].parts if is_nameless(part.field)]
        names = [named[_factor_key(field), i] for field in fields for i in range(field.degree)]
        found = amounts(sequence, self.shift, names)
        self.own = {mode: c for mode, c in found.items() if mode.degree < self._multiplicity(mode)}
        others = {mode: c for mode, c in found.items() if mode not in self.own}
        needed = {_root_key(mode) for mode, c in others.items() if c != 0}
        keys = [*map(_root_key, found)]
        order = sorted(others, key=lambda mode: (keys.index(_root_key(mode)), -mode.degree))
        self.added = {mode: others[mode] for mode in order if _root_key(mode) in needed}
        # Where the answer's own constants are the amounts, they need no other names.
        if not {*self.own.values()} <= {*answer.solution.constants} or answer.rules.given:
            letter, pairs = self.roots.alphabet.take("CKB"), enumerate(self.own.items(), 1)
            self.own = {mode: Named(numbered(letter, i), c) for i, (mode, c) in pairs}

    def _multiplicity(self, mode: Mode) -> int:
        """Return how often the mode's root is one of the rule's own."""
        return self._multiplicities.get(_factor_key(mode.field), 0)

    def _total(self, sizes: Amounts, n: Index) -> Expression:
        """Return the sum of each size times its mode. Those that share a power gather before it."""
        terms = []
        for bare, modes in groupby(sizes, lambda mode: mode._replace(degree=0)):
            powers = [(sizes[mode], raised(n - self.shift, mode.degree)) for mode in modes]
            terms.append(polynomial_times(powers, bare.at(n - self.shift)))
        return plus(*terms)

    def _left_side(self, sizes: Amounts, n: Index) -> Expression:
        """Return the rule's terms, all on its left side, for this sum of modes."""
        uses = (
            times(*([-1, tidy(c)] if c.is_Add else [tidy(-c)]), self._total(sizes, n + i))
            for c, _, i in self.rule.uses
        )
        return plus(times(self._total(sizes, n + self.rule.shift)), *uses)

    def homogeneous(self) -> Iterator[Block]:
        """Yield the solution of the rule without its added term."""
        n, t = self.n, self.n - self.shift
        prose = Prose(
            "Each root's powers obey the rule" + " without its added term" * bool(self.added)
        )
        prose = prose.then(", and so does any combination of them.")
        for e in self.roots.eigenvalues[:LISTED]:
            if e.multiplicity > 1:
                factors = listed([raised(t, j) for j in range(1, e.multiplicity)])
                prose += Prose(
                    f"The root {{}} occurs {_how_often(e.multiplicity)}, so its powers", e.entry
                )
                prose += Prose("times") + factors + Prose("obey it too.")
        for mode in self.own:
            if mode.sine and not mode.degree:
                prose += Prose(
                    "A complex pair with modulus {} and angle {} gives a cosine and a sine.",
                    mode.base, mode.angle,
                )  # fmt: skip
        Equation(self._left_side({mode: sp.Dummy() for mode in self.own}, n), 0)
        if self.rule.added:
            yield prose + Prose("So the homogeneous solution is")
            yield [Row([self._total(self.own, n)])]
        else:
            yield prose + Prose("So") + self._since()
            yield [Equation(self.term(n), self._total(self.own, n))]

    def _since(self) -> Prose:
        """Say from where the formula holds, if given values before that do not obey the rule."""
        if self.first == self.answer.starts[self.rule.name]:
            return Prose("")
        return Prose("for {}, after the values that are exceptions,", Interval(self.n, self.first))

    def particular(self) -> Iterator[Block]:
        """Yield the trial form, and the working that finds its coefficients."""
        n, take = self.n, self.roots.alphabet.take
        unknowns = {mode: Named(take("ABDEFG"), c) for mode, c in self.added.items()}
        added = added_terms(self.rule.added, n)
        prose = Prose("The added term is {}, so try one of the same form.", added)
        for mode in {_root_key(mode): mode for mode in self.added}.values():
            if count := self._multiplicity(mode):
                prose += self._resonance(mode, count)
        yield prose + Prose("The trial form is")
        yield [Row([self._total(unknowns, n)])]
        yield Prose("Put it in the rule, with every term of the sequence on the left:")
        yield [Equation(self._left_side(unknowns, n), added)]
        sums = {mode: total for mode, total in self._collected(unknowns).items() if total != 0}
        if [mode.at(n) for mode in sums] != [1]:
            yield Prose("Collecting like terms, that is")
            yield [Equation(self._total(sums, n), added)]
        values = {each: each.value.doit() for each in unknowns.values()}
        matched = [
            Equation(total, tidy(sp.simplify(total.doit().xreplace(values))))
            for total in sums.values()
        ]
        if any(each.sides[0] not in values for each in matched):
            yield Prose("The two sides must have the same coefficients:")
            yield matched
        yield Prose("So")
        yield [Equation(each, each.value) for each in unknowns.values()]
        yield Prose("Add the homogeneous solution. Then") + self._since()
        yield [Equation(self.term(n), plus(self._total(self.own, n), self._total(self.added, n)))]

    def _resonance(self, mode: Mode, count: int) -> Prose:
        """Say why the trial form has a factor of n."""
        t, often = self.n - self.shift, f" that occurs {_how_often(count)}" * (count > 1)
        plain = _root_key(mode).at(t)
        root = Prose(f"{{}} is a root{often}", mode.base)
        if mode.angle != 0:
            text = f"a pair of roots{often} has modulus {{}} and angle {{}}"
            root = Prose(text, mode.base, mode.angle)
        what = Prose("a constant") if plain == 1 else Prose("{}", plain)
        return (
            Prose("But") + root.then(", so") + what
            + Prose("solves the homogeneous rule, and the left side would cancel it.")
            + Prose("So multiply that part by {}.", raised(t, count))
        )  # fmt: skip

    def _collected(self, unknowns: Mapping[Mode, Named]) -> dict[Mode, Expression]:
        """Return how much of each mode the left side has, by the binomial and angle formulas."""
        uses = [(sp.S.One, self.rule.shift), *((-c, i) for c, _, i in self.rule.uses)]
        sums: dict[Mode, list[Expression]] = {}
        for mode, unknown in unknowns.items():
            for degree in reversed(range(mode.degree + 1)):
                for sine in (False, True)[: 1 + (mode.angle != 0)]:
                    turn = sp.cos if sine == mode.sine else sp.sin
                    sign, gap = -1 if sine and not mode.sine else 1, mode.degree - degree
                    base, angle = mode.base.doit(), mode.angle
                    size = sum(c * base**i * i**gap * turn(angle * i) for c, i in uses)
                    size *= sign * comb(mode.degree, degree)
                    terms = sums.setdefault(mode._replace(degree=degree, sine=sine), [])
                    terms.append(times(tidy(sp.expand(size)), unknown))
        return {mode: plus(*terms) for mode, terms in sums.items()}

    def constants(self) -> Iterator[Block]:
        """Yield an equation for each given value, and the constants that solve them."""
        given = [g for g in self.answer.rules.given if not g.at.is_Integer or g.at >= self.first]
        yield Prose(
            "Each given value is one equation:" if given[1:] else "The given value says that"
        )
        for _, at, value in given[:LISTED]:
            sizes = (_product(c, _value_at(mode, at - self.shift)) for mode, c in self.own.items())
            known = sp.Add(
                *(c.doit() * _value_at(m, at - self.shift).doit() for m, c in self.added.items())
            )
            yield [Equation(self.term(at), plus(*sizes, tidy(known)), tidy(value))]
        free = "What is still free is arbitrary. In terms of the answer's constants,"
        yield Prose(free if self.answer.solution.constants else "Solving gives")
        yield [Equation(each, each.value) for each in [*self.own.values()][:LISTED]]


def _product(constant: Scalar, size: Scalar) -> Scalar:
    """Return the product with a number first, as in 3C₁, and letters last, as in C₁·rᴺ."""
    return times(constant, size) if size.free_symbols else times(size, constant)


def _value_at(mode: Mode, t: Index) -> Scalar:
    """Return a mode's value, worked out if it is a short number."""
    value = mode.at(t)
    is_short = t.is_Integer and abs(t) <= LISTED and not value.free_symbols
    return tidy(sp.expand(sp.expand_trig(value.doit()))) if is_short else value


def _factor_key(field: Field) -> tuple[Scalar, ...]:
    """Return what is the same for one factor of two polynomials, whatever else they hold."""
    return tuple(map(to_sympy, field.f.coeffs()))


def _root_key(mode: Mode) -> Mode:
    """Return what modes of the same root, or the same complex pair, have in common."""
    return mode._replace(degree=0, sine=False)


def _how_often(count: int) -> str:
    return "twice" if count == 2 else f"{count} times"
