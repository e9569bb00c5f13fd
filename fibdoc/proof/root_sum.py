"""A sum over all the roots of a polynomial, as a SymPy expression."""

from typing import Any

import sympy as sp
from flint import arb, fmpq_poly
from sympy.printing.printer import Printer

from fibdoc.linear.decimals import midpoint
from fibdoc.linear.roots import BITS, Root
from fibdoc.linear.scalars import to_sympy
from fibdoc.linear.statement import Scalar
from fibdoc.numbers.exact import to_flint
from fibdoc.proof.prover import exact_value


class RootSum(sp.RootSum):
    """Keeps its form, and given a number for n, evaluates where SymPy's own class hangs."""

    def __new__(cls, polynomial: Scalar, function: sp.Lambda, variable: sp.Symbol) -> Any:
        total = sp.Expr.__new__(cls)
        total.poly, total.fun, total.auto = sp.PurePoly(polynomial, variable), function, False
        whole = all(power.exp.is_Integer for power in function.atoms(sp.Pow))
        if whole and not function.free_symbols and not function.has(sp.Float):
            value = exact_value(total)
            return total if value is None else value
        return total

    def doit(self, **hints: object) -> Scalar:
        return self.func(self.expr, self.fun.doit(**hints), self.poly.gen)

    def _pythoncode(self, printer: Printer) -> str:
        """Return code with a term for each root, in decimals: `lambdify` cannot sum over roots."""
        f = fmpq_poly([*map(to_flint, self.poly.all_coeffs()[::-1])])
        balls = [root.ball(4 * BITS) for root in Root.all_of(f)]
        roots = [_decimal(z.real) + sp.I * _decimal(z.imag) for z in balls]
        (variable,), summand = self.fun.variables, self.fun.expr.doit()
        terms = (summand.xreplace({variable: sp.UnevaluatedExpr(root)}) for root in roots)
        return f"({' + '.join(f'({printer._print(term)})' for term in terms)}).real"

    _lambdacode = _mpmathcode = _numpycode = _pythoncode


def _decimal(x: arb) -> sp.Float:
    return sp.Float(to_sympy(midpoint(x)), 100)
