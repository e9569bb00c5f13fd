"""Operations that only a page's formulas have. They are printed only in messages."""

import sympy as sp

from fibdoc.notation.objects import Expression


class Operator(sp.Expr):
    """An operation that SymPy leaves alone. Its template has a place for each argument."""

    template: str


class Absolute(Operator):
    is_commutative = True
    template = "|{}|"


class Remainder(Operator):
    is_commutative = True
    template = "({} mod {})"


class Limit(Operator):
    """The limit of an expression as an integer letter grows. Those are its two arguments."""

    template = "lim({})"

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return set(self.args[0].free_symbols) - {self.args[1]}


class ScalarLimit(Limit):
    is_commutative = True


class MatrixLimit(Limit, sp.MatrixExpr):
    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = self.args[0].shape
        return rows, columns

    def doit(self, **_: object) -> "MatrixLimit":
        return self


def limit(expr: Expression, letter: sp.Symbol) -> Expression:
    return (MatrixLimit if expr.is_Matrix else ScalarLimit)(expr, letter)
