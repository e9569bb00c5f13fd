"""One question's answer: its values for programs, and how they are shown."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import sympy as sp
from flint import arb, fmpq_poly

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.linear.decimals import Rounded, rounded, terminating, to_figures, to_places
from fibdoc.linear.roots import BITS, Root, precision
from fibdoc.notation.objects import Expression, Named, NamedMatrix, NamedRoot
from fibdoc.notation.printer import write
from fibdoc.notation.styles import Text
from fibdoc.numbers.exact import builtin, to_flint
from fibdoc.proof.equation import Equation
from fibdoc.reading.meaning.linear_forms import integer_of
from fibdoc.reading.questions.cues import Cue
from fibdoc.reading.questions.question import Question
from fibdoc.solving.written_numbers import tidy
from fibdoc.steps.document import Block, Decimals, Prose, Relation, Step

_SHORT = 1000  # a fraction needs no decimal if its top times its bottom is less


class Reply(NamedTuple):
    """The values that answer a question, what is shown of them, and the steps to them."""

    values: Mapping[str, object]  # by label, as `Derivation.answers` has them
    blocks: Sequence[Block]  # for "The answer"
    steps: Sequence[Step] = ()
    notes: Sequence[str] = ()
    subjects: Mapping[str, Expression] = {}  # by label, what a value is the value of, such as a(5)

    @classmethod
    def of(
        cls, subject: Expression, value: Expression, blocks: Sequence[Block], steps: Sequence[Step]
    ) -> "Reply":
        """Return the reply that gives the value of an expression."""
        name = label(subject)
        return cls({name: for_programs(value)}, blocks, steps, subjects={name: subject})


def label(expr: Expression) -> str:
    """Return the expression as short text, for a key of `Derivation.answers`."""
    return write(expr, Text(brief=True))


def chain(*sides: Expression) -> Equation:
    """Return the equation without any side that looks the same as the one before it."""
    kept = [next(alike) for _, alike in groupby(sides, label)]
    return Equation(*(kept if kept[1:] else sides[:2]))


def yes_or_no(question: Question, name: str, holds: bool) -> dict[str, object]:
    """Return the answer to a question that may be put in the negative."""
    return {f"not {name}": not holds} if Cue.NOT in question.cues else {name: holds}


def for_programs(value: Expression) -> Any:
    """Return an exact number, a plain SymPy expression, a list or a list of rows."""
    if value.is_Matrix:
        entries = value.value if isinstance(value, NamedMatrix) else value
        rows = [[*map(for_programs, row)] for row in entries.tolist()]
        return [x for (x,) in rows] if entries.cols == 1 < entries.rows else rows
    plain = _unnamed(value)
    return builtin(plain) if plain.is_Rational else plain


def _unnamed(value: Expression) -> Expression:
    """Return the value with each name, such as λ₁, replaced by what it stands for."""
    value = value.doit()
    names = {x: _sympy_root(x) for x in value.atoms(NamedRoot)}
    for x in value.atoms(Named):
        names[x] = sp.Symbol(x.name, integer=True) if x.is_ranged else _unnamed(x.value)
    return value.xreplace(names)


def _sympy_root(root: NamedRoot) -> Expression:
    """Return SymPy's name for a root. It numbers them in another order."""
    position, *coefficients = root.value
    limits.at_most(limits.DERIVE_MATRIX_SIZE, len(coefficients) - 1, "the degree of a root")
    middle = Root.all_of(fmpq_poly([*map(to_flint, coefficients)]))[position].ball()
    here = sp.Float(middle.real.mid().str(30, radius=False), 30)
    here += sp.I * sp.Float(middle.imag.mid().str(30, radius=False), 30)
    return min(
        sp.Poly(coefficients[::-1], sp.Symbol("x")).all_roots(radicals=False),
        key=lambda r: abs(r.xreplace({x: x.eval_approx(30) for x in r.atoms(sp.CRootOf)}) - here),
    )


def tidied(value: Expression) -> Expression:
    """Return a number, or each entry of a matrix, as a person would write it."""
    return value.applyfunc(tidy) if value.is_Matrix else tidy(value)


def is_printable(value: Expression) -> bool:
    """Whether the numbers in it are short enough for a page."""
    bits = sum(x.p.bit_length() + x.q.bit_length() for x in value.atoms(sp.Rational))
    return bits < limits.SHOWN_DIGITS * limits.BITS_PER_DIGIT


def shown(left: Expression, value: Expression, question: Question, decimals: bool) -> list[Block]:
    """Return an equation for the value, with a decimal if that is wanted."""
    equation = Equation(left, tidied(value))
    if is_printable(value):
        return [[equation], *in_decimals(value, question, decimals)]
    if value.free_symbols:
        raise FibdocError("its value is too long to show")
    rough = Decimals([[*map(_roughly, row)] for row in _rows(value)])
    return [[Relation(left, "≈", rough)], Prose("The exact value is too long to show.")]


def in_decimals(value: Expression, question: Question, decimals: bool) -> Iterator[Block]:
    """Yield the value as the question wants it rounded, or else roughly, if it is hard to judge."""
    rows = _rows(value)
    entries = [x for row in rows for x in row]
    if asked := rounded_as_asked(value, question):
        yield Prose(f"To {asked[0]}, that is {{}}.", Decimals(asked[1], in_full=True))
    elif _are_real(entries) and any(_is_long(x, decimals) for x in entries):
        yield Prose("That is about {}.", Decimals([[*map(_roughly, row)] for row in rows]))


def rounded_as_asked(
    value: Expression, question: Question
) -> tuple[str, list[list[Rounded]]] | None:
    """Return the rounding that is asked for, such as "2 decimal places", and the value's rows."""
    rows = _rows(value)
    if not (question.digits and all(map(_are_real, rows))):
        return None
    count, are_figures = integer_of(question.digits), Cue.FIGURES in question.cues
    if count is None or count < are_figures:
        raise FibdocError("the number of digits must be a whole number")
    limits.at_most(limits.ROUNDED_DIGITS, count, "the number of digits")
    unit = ("significant figure" if are_figures else "decimal place") + "s" * (count != 1)
    to = to_figures if are_figures else to_places
    return f"{count} {unit}", [[to(_rational_near(x, count), count) for x in row] for row in rows]


def _are_real(entries: Sequence[Expression]) -> bool:
    return all(x.is_number and x.is_real for x in entries)


def _rows(value: Expression) -> list[list[Expression]]:
    """Return the entries with their names replaced by values. A scalar is one row of one."""
    return [[*map(_unnamed, row)] for row in (value.tolist() if value.is_Matrix else [[value]])]


def _is_long(x: Expression, decimals: bool) -> bool:
    """Whether a number is irrational, or a fraction whose size is hard to see at a glance."""
    if not x.is_Rational:
        return True
    return x.q > 1 and x.q * abs(x.p) >= _SHORT and not (decimals and terminating(x.p, x.q))


def _rational_near(x: Expression, digits: int) -> Any:
    """Return a rational number that rounds as x does. An irrational one is never at a tie."""
    if not x.is_Rational:
        x = sp.Rational(x.evalf(digits + 40 + max(0, int(sp.log(abs(x) + 1, 10).evalf()))))
    return to_flint(x)


def _roughly(x: Expression) -> Rounded:
    """Return a real number to a few figures. A short integer is kept as it is."""
    exact = to_flint(x if x.is_Rational else sp.Rational(x.evalf(40)))
    with precision(BITS):
        found = rounded(arb(exact))
    return Rounded(int(x)) if x.is_Integer and found.exponent <= 0 else found
