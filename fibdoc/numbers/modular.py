"""Terms modulo m: the method of `orbit`, with every coefficient reduced."""

import sys
from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from flint import fmpz, fmpz_mod_poly_ctx, nmod_poly

from fibdoc.common.errors import FibdocError, brief
from fibdoc.numbers.exact import Exact
from fibdoc.numbers.orbit import Polynomials, characteristic, check_work, encode

WORD = 2 * (sys.maxsize + 1)  # FLINT's word-sized numbers are below this: 2^32 in the browser


def residue(value: Exact, m: int) -> int:
    """The value modulo m, where dividing means multiplying by an inverse."""
    if isinstance(value, int):
        return value % m
    if fmpz(value.denominator).gcd(m) != 1:
        raise FibdocError(
            f"the sequence divides by {brief(value.denominator)}, "
            f"which has no inverse modulo {brief(m)}"
        )
    return int(value.numerator * pow(fmpz(value.denominator), -1, fmpz(m)) % m) if m > 1 else 0


def modulo(m: int, multiple: int = 1) -> Polynomials:
    """Polynomials whose coefficients are residues of m, computed modulo a multiple of m."""
    n = m * multiple
    make = partial(_word_polynomial, n) if n < WORD else fmpz_mod_poly_ctx(n)
    return lambda coefficients: make([residue(c, m) for c in coefficients])


def _word_polynomial(m: int, coefficients: list[int]) -> nmod_poly:
    return nmod_poly(coefficients, m)


def modular_term(coefficients: Sequence[Exact], terms: Sequence[Exact], n: int, m: int) -> int:
    """Term n modulo m of the sequence that has these terms from index 0."""
    check_work(n, len(coefficients), m.bit_length())
    if m == 1 or not coefficients:
        return 0
    # FLINT tests a long modulus for primality, which can take minutes. An even one fails at once.
    ring = modulo(m, multiple=1 if m < WORD else 2)
    f = characteristic(coefficients, ring)
    *others, last = coefficients
    x = ring([0, 1] if n >= 0 else [Fraction(-c, last) for c in (*reversed(others), -1)])
    state = encode(f, terms, ring) * x.pow_mod(abs(n), f) % f
    return int(state[f.degree() - 1]) % m
