"""`Equation`: the only way that an equality gets onto a page."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from numbers import Number
from typing import Self

import sympy as sp

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError, public
from fibdoc.notation.objects import Expression
from fibdoc.notation.printer import write
from fibdoc.notation.styles import Latex, Text
from fibdoc.proof import ledger, pickles
from fibdoc.proof.verdicts import prove_chain

LINE = 64  # characters of plain text, past which a chain of sides takes a line for each


class Typeset:
    """Shows as mathematics in Jupyter, and as text in a terminal."""

    def written(self, style: Text) -> str:
        raise NotImplementedError

    def latex(self) -> str:
        """Return LaTeX for maths mode, without delimiters. It needs only amsmath."""
        ledger.record(display(latex := self.written(Latex())))
        return latex

    def markdown(self) -> str:
        """Return the LaTeX as a Markdown display, between `$$` lines."""
        return display(self.latex())

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.latex()}$"

    def __repr__(self) -> str:
        return self.written(Text())


def provided(conditions: Sequence[Expression], style: Text) -> str:
    """Return the conditions as they follow an equation, or nothing if the style omits them."""
    if not (conditions and style.conditions):
        return ""
    return style.aside(", ".join(write(condition, style) for condition in conditions))


def display(latex: str) -> str:
    """Return the LaTeX as a Markdown display."""
    return f"\n$$\n{latex}\n$$\n"


@public
@dataclass(frozen=True, init=False, repr=False)
class Equation(Typeset):
    """A chain of equal SymPy scalars or matrices. Constructing one proves it.

    The proof is exact and holds for every value that the symbols' assumptions allow. What is
    printed is the objects that were proved, with unevaluated sums and products left as written.

    The prover handles rational numbers, square roots, polynomials, powers with exponents such as
    2k + 1, Fibonacci and Lucas numbers, and finite `Sum`s of these; and the sums, products,
    inverses, determinants, traces and powers of matrices. It refuses the rest, floats included. A
    quotient is proved wherever its divisor is not zero, and the equation says so.

    Raises:
        FalseClaim: The sides differ.
        FibdocError: The claim was not decided.

    Examples:
        >>> from sympy import MatPow, Matrix, Symbol
        >>> from fibdoc import Equation
        >>> k = Symbol("k", integer=True)
        >>> shear = Matrix([[1, 1], [0, 1]])
        >>> Equation(MatPow(shear, k), Matrix([[1, k], [0, 1]]))
        [[1, 1], [0, 1]]^k = [[1, k], [0, 1]]
        >>> print(Equation((k + 1) ** 2, k**2 + 2 * k + 1).latex())
        (k + 1)^{2} = k^{2} + 2 k + 1
        >>> Equation(2**k, k + 1)  # true for k = 0 and k = 1 only
        Traceback (most recent call last):
        fibdoc.FalseClaim: cannot prove 2^k = k + 1: it is false at k = 2; the sides are 4 and 3
    """

    sides: tuple[Expression, ...]
    """The SymPy values that were proved equal."""
    conditions: tuple[Expression, ...] = ()
    """SymPy relations that are printed with it: its range, and that its divisors are not zero."""

    def __init__(self, *sides: Expression | Number | int) -> None:
        self._establish(sides, (), (), decimals=False)

    @classmethod
    def on(
        cls,
        ranges: Sequence[Expression],
        *sides: Expression,
        inside: Sequence[Expression] = (),
        decimals: bool = False,
    ) -> Self:
        # The ranges are only shown. The letters carry them into the proof, or else `inside` does.
        equation = cls.__new__(cls)
        equation._establish(sides, ranges, inside, decimals)
        return equation

    def _establish(
        self,
        sides: Sequence[object],
        ranges: Sequence[Expression],
        inside: Sequence[Expression],
        decimals: bool,
    ) -> None:
        """Prove the sides equal, and store them with the conditions that they hold on."""
        if len(sides) < 2:
            raise FibdocError(f"an equation needs at least two sides, not {len(sides)}")
        vars(self)["sides"] = tuple(map(as_side, sides))
        divisors = dict.fromkeys(prove_chain(self.sides, inside, decimals))
        vars(self)["conditions"] = (*ranges, *(sp.Ne(d, 0, evaluate=False) for d in divisors))

    def written(self, style: Text) -> str:
        style = style.beside(self.sides)
        return self._chain(style) + provided(self.conditions, style)

    def _chain(self, style: Text) -> str:
        """Return the sides joined by =, on a line each if there are several and they are wide."""
        first, *rest = (write(side, style) for side in self.sides)
        if len(rest) == 1 or width(self, style) <= LINE:
            return " = ".join([first, *rest])
        if isinstance(style, Latex):
            lines = " \\\\\n".join(f"&= {side}" for side in rest)
            return f"\\begin{{aligned}}\n{first} {lines}\n\\end{{aligned}}"
        return f"{first} = " + f"\n{' ' * min(len(first), 16)} = ".join(rest)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _: object) -> Self:
        return self

    def __getstate__(self) -> dict[str, object]:
        stored = partial(pickles.as_written, Equation._node)
        return {name: tuple(map(stored, parts)) for name, parts in vars(self).items()}

    @classmethod
    def _node(cls, kind: str | type, *arguments: object) -> Expression:
        """Rebuild one part of a pickled equation. Pickles hold this name, so it cannot change."""
        return pickles.built(kind, *arguments)


pickles.register(Equation._node)


def width(equation: Equation, style: Text) -> int:
    """Return roughly how many characters wide the equation is on one line."""
    plain = Text(**vars(style))
    return sum(len(write(side, plain)) + 3 for side in equation.sides)


def as_side(value: object) -> Expression:
    """Return a number, scalar or matrix as an immutable expression, or refuse one too large."""
    if isinstance(value, sp.MatrixBase):
        value = sp.ImmutableMatrix(value)
    elif isinstance(value, Number):
        value = sp.sympify(value, strict=True)
    if not isinstance(value, sp.Expr):
        raise TypeError(f"a side must be a SymPy scalar or matrix, not {type(value).__name__}")
    # Level by level, since the prover and the printer recurse, and shared parts multiply.
    level, size = [value], 0
    for _ in range(limits.PROOF_DEPTH):
        size += len(level)
        limits.at_most(limits.PROOF_NODES, size, "the number of operations in a side")
        level = [arg for node in level for arg in node.args]
    if level:
        raise FibdocError(f"a side is nested too deeply; the limit is {limits.PROOF_DEPTH} levels")
    return value
