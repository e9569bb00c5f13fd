"""SymPy objects that print as a name, or in the order written, and still have an exact value."""

from collections.abc import Hashable, Mapping
from typing import Any, Self, TypeAlias

import sympy as sp

# SymPy would import these when it first needs them, where a fork could interrupt it.
import sympy.assumptions.wrapper
import sympy.sets.setexpr
import sympy.tensor.tensor
from flint import fmpq_poly
from sympy.core.symbol import Str
from sympy.printing.printer import Printer

from fibdoc.common.threads import lazy
from fibdoc.linear.scalars import to_sympy
from fibdoc.linear.sequences import Solved
from fibdoc.linear.solution import Solution, Unsolved
from fibdoc.linear.statement import Rules, Scalar
from fibdoc.numbers import exact
from fibdoc.numbers.recurrence import Recurrence

Matrix: TypeAlias = sp.MatrixExpr  # explicit, named, or an operation on those
Expression: TypeAlias = sp.Expr  # a scalar or a matrix, which may depend on an index
Index: TypeAlias = sp.Expr


class _Bound(sp.Symbol):
    """A symbol that stands for one definite thing, its `value`."""

    value: Scalar

    def __new__(cls, name: str, value: Hashable) -> Self:
        symbol: Self = sp.Symbol.__xnew__(cls, name)
        symbol.value = value
        return symbol

    def _hashable_content(self) -> tuple[Hashable, ...]:
        return self.name, self.value

    def __getnewargs__(self) -> tuple[object, ...]:
        return self.name, self.value


class Named(_Bound):
    """A name for a number, such as λ₁ for (1 + √5)/2."""

    @property
    def is_ranged(self) -> bool:
        """Whether it is a letter with a range, whose value is in symbols that nobody wrote."""
        symbols = self.value.free_symbols
        return any(type(s) is sp.Symbol and " " in s.name for s in symbols)  # as no letter has

    def _eval_evalf(self, precision: int) -> sp.Expr:
        return self.value.doit()._eval_evalf(precision)


def symbols_behind(expr: Expression) -> set[sp.Symbol]:
    """Return the free symbols, with each `Named` replaced by the symbols of its value."""
    inner = (symbols_behind(s.value) if isinstance(s, Named) else {s} for s in expr.free_symbols)
    return set().union(*inner)


class NamedRoot(_Bound):
    """One root of a monic irreducible polynomial. The value is (position, *coefficients)."""

    @classmethod
    def of(cls, name: str, f: fmpq_poly, position: int) -> "NamedRoot":
        return cls(name, sp.Tuple(position, *map(to_sympy, f.coeffs())))


def index_from(name: str, start: int) -> Named:
    """An index that ranges over start, start + 1, …"""
    return Named(name, start + sp.Symbol(f"{name} - start", integer=True, nonnegative=True))


class NamedSequence(sp.Atom):
    """A sequence with a letter. Calling it gives a term: F(k + 1)."""

    name: str
    source: Recurrence | Unsolved

    def __new__(cls, name: str, source: Recurrence | Unsolved) -> Self:
        sequence: Self = super().__new__(cls)
        sequence.name, sequence.source = name, source
        return sequence

    def __call__(self, index: Index | int) -> "Term":
        if not isinstance(index, sp.Expr):
            index = sp.Integer(exact.index(index))
        return Term(self, index)

    @lazy
    def solved(self) -> Solved:
        """The sequence's solution. A `Recurrence` is solved when this is first needed."""
        if isinstance(self.source, Solution):
            return self.source.sequences[self.name]
        assert isinstance(self.source, Recurrence)  # a sequence that is `Unsolved` is only printed
        (only,) = Solution(Rules.of(self.source)).sequences.values()
        return only

    @property
    def constants(self) -> list[sp.Symbol]:
        """The arbitrary constants, if it is a general solution."""
        return self.source.constants if isinstance(self.source, Solution) else []

    def __getnewargs__(self) -> tuple[object, ...]:
        return self.name, self.source

    def _hashable_content(self) -> tuple[Hashable, ...]:
        return self.name, self._identity

    @lazy
    def _identity(self) -> sp.Basic:
        if isinstance(self.source, Unsolved):
            return _sortable(self.source.statement.__getnewargs__())
        return _sortable((repr(self.source), self.source.wording.earliest))

    def _sympystr(self, printer: Printer) -> str:
        return self.name


def _sortable(value: object) -> sp.Basic:
    """Return nested tuples as something that SymPy can compare and sort."""
    if isinstance(value, tuple) or value is None:
        return sp.Tuple(*map(_sortable, value or ()))
    return Str(value) if isinstance(value, str) else sp.sympify(value, strict=True)


class Term(sp.Expr):
    """One term of a sequence. The arguments are the sequence and the index."""

    is_commutative = True
    is_number = False

    def _sympystr(self, printer: Printer) -> str:
        return f"{self.args[0].name}({printer.doprint(self.args[1])})"

    def _latex(self, printer: Printer) -> str:
        return f"{{{self.args[0].name}_{{{printer._print(self.args[1])}}}}}"


class UnitStep(sp.Function):
    """1 where its argument is at least zero, and 0 elsewhere."""

    nargs = 1


class NamedMatrix(sp.MatrixExpr):
    """A name for a matrix, such as A, or with an index, such as u_k."""

    def __new__(cls, name: str | Str, value: Matrix | list[Any], *index: Index | int) -> Self:
        label = Str(name) if isinstance(name, str) else name
        matrix: Self = super().__new__(cls, label, sp.ImmutableMatrix(value), *index)
        return matrix

    @property
    def value(self) -> sp.ImmutableMatrix:
        return self.args[1]

    @property
    def shape(self) -> tuple[int, int]:
        return self.value.rows, self.value.cols

    def _entry(self, i: int, j: int, **_: object) -> sp.Expr:
        return self.value[i, j]

    def doit(self, **_: object) -> "NamedMatrix":
        return self  # SymPy calls this on every product, and the name must survive


class Inverted(sp.MatrixExpr):
    """X⁻¹, with its entries. The prover checks them, which is easier than finding them."""

    def __new__(cls, matrix: Matrix, entries: Matrix) -> Self:
        inverse: Self = super().__new__(cls, matrix, sp.ImmutableMatrix(entries))
        return inverse

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = self.args[1].shape
        return rows, columns


class _Summed(sp.Expr):
    """Σ of (summand, letter, first, last). Unlike SymPy's, it never runs backwards."""

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        summand, letter, first, last = self.args
        return (set(summand.free_symbols) - {letter}) | set(first.free_symbols | last.free_symbols)


class Series(_Summed):
    """A finite sum of scalars."""

    is_commutative = True

    def doit(self, **hints: object) -> Expression:
        summand, *limits = (arg.doit(**hints) for arg in self.args)
        return sp.Sum(summand, limits)


class MatrixSeries(_Summed, sp.MatrixExpr):
    """A finite sum of matrices."""

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = self.args[0].shape
        return rows, columns

    def doit(self, **_: object) -> Self:
        return self


def series(summand: Expression, letter: sp.Symbol, first: Index, last: Index) -> Expression:
    """Return the sum of scalars or matrices as the letter runs from first to last, as written."""
    return (MatrixSeries if summand.is_Matrix else Series)(summand, letter, sp.S(first), sp.S(last))


class _Written(sp.Expr):
    """An operation that SymPy leaves alone until `doit` is called."""

    is_commutative = True

    def __new__(cls, *operands: Expression | int) -> Any:
        return super().__new__(cls, *(sp.sympify(each, strict=True) for each in operands))

    def _eval_evalf(self, precision: int) -> sp.Expr:
        return self.doit()._eval_evalf(precision)

    # SymPy's own printers show the plain operation.
    def _sympystr(self, printer: Printer) -> str:
        return f"({printer._print(self.doit())})"

    def _latex(self, printer: Printer) -> str:
        return rf"\left({printer._print(self.doit())}\right)"


class Plus(_Written):
    """A sum, in the order written."""

    def doit(self, **hints: object) -> sp.Expr:
        return sp.Add(*(term.doit(**hints) for term in self.args))


class Times(_Written):
    """A product, in the order written."""

    def doit(self, **hints: object) -> sp.Expr:
        return sp.Mul(*(factor.doit(**hints) for factor in self.args))


class Over(_Written):
    """A fraction, as written."""

    def doit(self, **hints: object) -> sp.Expr:
        return self.args[0].doit(**hints) / self.args[1].doit(**hints)


def plus(*terms: Expression | int) -> sp.Expr:
    """A written sum without its zeros. Inner sums lose their brackets."""
    flat = [
        t for term in terms for t in (term.args if isinstance(term, Plus) else [term]) if t != 0
    ]
    return Plus(*flat) if len(flat) > 1 else sp.Add(*flat)


def times(*factors: Expression | int) -> sp.Expr:
    """A written product without its ones. Inner products lose their brackets."""
    flat = [f for each in factors for f in (each.args if isinstance(each, Times) else [each])]
    if 0 in flat:
        return sp.S.Zero
    flat = [factor for factor in flat if factor != 1]
    return Times(*flat) if len(flat) > 1 else sp.Mul(*flat)


def raised(base: Expression | int, exponent: Index | int) -> sp.Expr:
    """A written power, unless it is trivial."""
    if base == 1 or exponent == 0:
        return sp.S.One
    return sp.S.One * base if exponent == 1 else sp.Pow(base, exponent, evaluate=False)


def put(expr: Expression, values: Mapping[Expression, Expression]) -> Expression:
    """Return the expression with these values for its letters or terms, and nothing worked out."""
    if expr in values:
        return values[expr]
    if isinstance(expr, sp.MatrixBase):
        return expr.applyfunc(lambda entry: put(entry, values))
    if not expr.args or not expr.has(*values):
        return expr
    if isinstance(expr, sp.Add | sp.Mul) and not expr.is_Matrix:
        return (Plus if expr.is_Add else Times)(*(put(x, values) for x in _as_printed(expr)))
    if isinstance(expr, sp.RootSum):  # whose parts are not those that build it
        (root,), body = expr.fun.variables, put(expr.fun.expr, values)
        return expr.func(expr.poly.as_expr(root), sp.Lambda(root, body), root)
    parts = [put(part, values) for part in expr.args]
    is_eager = isinstance(expr, sp.Pow | sp.Function)
    return expr.func(*parts, evaluate=False) if is_eager else expr.func(*parts)


def _as_printed(expr: Expression) -> list[Expression]:
    """Return the terms of a sum with any number last, or the factors of a product."""
    return sorted(expr.args, key=lambda part: bool(expr.is_Add and part.is_number))
