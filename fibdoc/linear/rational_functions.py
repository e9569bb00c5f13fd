"""SymPy's polynomials and matrices over rational functions, with the interface of FLINT's.

That lets one engine run over either the rationals or the rational functions of a problem's letters.
"""

from collections.abc import Iterable, Sequence
from typing import Any, Self

from sympy.polys.fields import FracElement
from sympy.polys.matrices import DomainMatrix
from sympy.polys.rings import PolyElement, PolyRing


class LetterPolynomial:
    """A polynomial that stands in for `fmpq_poly`."""

    def __init__(self, inner: PolyElement) -> None:
        self.inner = inner

    @classmethod
    def of(cls, ring: PolyRing, coefficients: Iterable[FracElement | int]) -> Self:
        return cls(ring.from_list([*map(ring.domain.convert, coefficients)][::-1]))

    def _inner(self, other: Any) -> PolyElement:
        return other.inner if isinstance(other, LetterPolynomial) else self.inner.ring(other)

    def __add__(self, other: Any) -> Self:
        return type(self)(self.inner + self._inner(other))

    def __sub__(self, other: Any) -> Self:
        return type(self)(self.inner - self._inner(other))

    def __mul__(self, other: Any) -> Self:
        return type(self)(self.inner * self._inner(other))

    def __truediv__(self, number: FracElement | int) -> Self:
        return type(self)(self.inner * (self.inner.ring.domain.one / number))

    def __mod__(self, other: Self) -> Self:
        return type(self)(self.inner % other.inner)

    def __pow__(self, exponent: int) -> Self:
        return type(self)(self.inner**exponent if exponent else self.inner.ring.one)

    def __bool__(self) -> bool:
        return bool(self.inner)

    def __eq__(self, other: object) -> bool:
        return not self - other

    def __getitem__(self, power: int) -> FracElement:
        return self.inner.get((power,), self.inner.ring.domain.zero)

    def __str__(self) -> str:
        return str(self.inner)

    def degree(self) -> int:
        return int(max(self.inner.degree(), -1))

    def coeffs(self) -> list[FracElement]:
        return [self[power] for power in range(self.degree() + 1)]

    def derivative(self) -> Self:
        return self.of(self.inner.ring, [c * i for i, c in enumerate(self.coeffs())][1:])

    def left_shift(self, places: int) -> Self:
        return self.of(self.inner.ring, [0] * places + self.coeffs())

    def right_shift(self, places: int) -> Self:
        return self.of(self.inner.ring, self.coeffs()[places:])

    def xgcd(self, other: Self) -> tuple[Self, Self, Self]:
        s, t, common = map(type(self), self.inner.ring.dup_gcdex(self.inner, other.inner))
        return common, s, t


class LetterMatrix:
    """A matrix that stands in for `fmpq_mat`."""

    def __init__(self, inner: DomainMatrix) -> None:
        self.inner = inner.to_dense()

    @classmethod
    def of(cls, ring: PolyRing, rows: Sequence[Sequence[FracElement | int]]) -> Self:
        entries = [[*map(ring.domain.convert, row)] for row in rows]
        return cls(DomainMatrix(entries, (len(rows), len(rows[0])), ring.domain))

    def __add__(self, other: Self) -> Self:
        return type(self)(self.inner + other.inner)

    def __mul__(self, other: Self | FracElement) -> Self:
        return type(self)(self.inner * (other.inner if isinstance(other, LetterMatrix) else other))

    def __pow__(self, exponent: int) -> Self:
        return type(self)(self.inner**exponent)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LetterMatrix) and (self.inner - other.inner).is_zero_matrix

    def nrows(self) -> int:
        return int(self.inner.shape[0])

    def ncols(self) -> int:
        return int(self.inner.shape[1])

    def tolist(self) -> list[list[FracElement]]:
        return list(self.inner.to_list())

    def entries(self) -> list[FracElement]:
        return list(self.inner.to_list_flat())

    def transpose(self) -> Self:
        return type(self)(self.inner.transpose())

    def rref(self) -> tuple[Self, int]:
        reduced, pivots = self.inner.rref()
        return type(self)(reduced), len(pivots)

    def rank(self) -> int:
        return self.rref()[1]

    def solve(self, right: Self) -> Self:
        return type(self)(self.inner.lu_solve(right.inner))
