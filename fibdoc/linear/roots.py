"""Where the roots of an irreducible polynomial are, and which are larger than which.

Every answer is certified. A ball that is too wide to settle a question is refined, and a tie,
which no refining would settle, is proved.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache, reduce
from itertools import combinations_with_replacement, count
from math import prod
from typing import Any, NamedTuple, Self, TypeAlias

from flint import acb, acb_poly, arb, arb_poly, ctx, fmpq_poly, fmpz_poly

from fibdoc.common.threads import exclusively

Coefficients: TypeAlias = tuple[int, ...]  # of a polynomial, constant first

BITS = 128
TIE_BITS = 512  # moduli that still overlap here are probably equal, so a proof is worth trying


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Set FLINT's precision, under the lock since threads share it. Use balls only in here."""
    with exclusively, ctx.workprec(bits):
        yield


def finer() -> Iterator[int]:
    """Yield precisions that double without end."""
    return (BITS << step for step in count())


class Root(NamedTuple):
    """One root, by its place in a fixed order. Of a quadratic's two, +√ comes before -√."""

    polynomial: Coefficients
    position: int

    @classmethod
    def all_of(cls, f: fmpq_poly) -> list[Self]:
        polynomial = tuple(map(int, f.numer().coeffs()))
        return [cls(polynomial, position) for position in range(f.degree())]

    def ball(self, bits: int = BITS) -> acb:
        return _isolate(self.polynomial, bits)[self.position]

    @property
    def is_real(self) -> bool:
        return self.ball().imag.is_zero()  # FLINT proves which roots are real

    def size(self) -> arb:
        """Return a ball round the modulus."""
        with precision(BITS):
            return abs(self.ball())

    @property
    def sign(self) -> int:
        """The sign of a real root other than zero."""
        return next(
            1 if x > 0 else -1 for bits in finer() if not (x := self.ball(bits).real).contains(0)
        )


UNIT = Root((-1, 1), 0)


@lru_cache(256)
def _isolate(polynomial: Coefficients, bits: int) -> list[acb]:
    """A ball round each root. A root keeps its position at every precision."""
    with precision(bits):
        pairs: Any = fmpz_poly(list(polynomial)).complex_roots()  # whatever the stub says
    balls = [ball for ball, _ in pairs]
    if bits == BITS:
        return sorted(balls, key=lambda z: (z.imag.mid(), z.real.mid()), reverse=True)
    inside = [[z for z in balls if z.overlaps(wide)] for wide in _isolate(polynomial, BITS)]
    if any(len(each) > 1 for each in inside):
        return _isolate(polynomial, 2 * bits)
    return [z for (z,) in inside]


def by_size(roots: Sequence[Root]) -> list[list[Root]]:
    """Distinct roots, with their conjugates, in groups of exactly equal modulus, largest first."""
    for bits in finer():
        with precision(bits):
            squares = {root: _squared_modulus(root.ball(bits)) for root in roots}
            groups = _overlapping(squares)
            if all(_is_tie(group, squares, bits) for group in groups):
                break
    return [sorted(group, key=_centre, reverse=True) for group in groups]


def _squared_modulus(z: acb) -> arb:
    return z.real * z.real + z.imag * z.imag


def _centre(root: Root) -> tuple[arb, arb]:
    return root.ball().real.mid(), root.ball().imag.mid()


def _overlapping(squares: dict[Root, arb]) -> list[list[Root]]:
    """Cut the roots, largest first, wherever all before are certainly larger than all after."""
    ordered = sorted(squares, key=lambda root: squares[root].upper(), reverse=True)
    groups: list[list[Root]] = []
    for root in ordered:
        if groups and not all(squares[other] > squares[root] for other in groups[-1]):
            groups[-1].append(root)
        else:
            groups.append([root])
    return groups


def _is_tie(group: list[Root], squares: dict[Root, arb], bits: int) -> bool:
    """Whether these roots are proved to have one modulus.

    |λ|² is λ times its conjugate, so it is a root of a polynomial g with integer coefficients.
    Where g' is never zero, g has at most one root, so the squares that lie there are all equal.
    """
    upper = [root for root in group if not root.ball().imag < 0]  # conjugates always tie
    if len(upper) == 1:
        return True
    if bits < TIE_BITS:
        return False
    g = _squarefree(
        prod(map(_pair_products, {root.polynomial for root in upper}), start=fmpz_poly([1]))
    )
    interval = reduce(arb.union, (squares[root] for root in upper))
    return not arb_poly(g.derivative())(interval).contains(0)


@lru_cache(64)
def _pair_products(polynomial: Coefficients) -> fmpz_poly:
    """A polynomial that has the product of any two of the roots as a root."""
    lead = polynomial[-1] ** len(polynomial)  # each root is in this many products
    for bits in finer():
        with precision(bits):
            pairs = combinations_with_replacement(_isolate(polynomial, bits), 2)
            product: Any = acb_poly.from_roots([a * b for a, b in pairs]) * lead
            if (whole := product.unique_fmpz_poly()) is not None:
                break
    return _squarefree(whole)


def _squarefree(g: fmpz_poly) -> fmpz_poly:
    return g // g.gcd(g.derivative())
