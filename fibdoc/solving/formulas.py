"""The parts of a solution, written as a textbook would write them."""

from collections.abc import Sequence

import sympy as sp

from fibdoc.linear.boundary import Held
from fibdoc.linear.field import Field
from fibdoc.linear.scalars import Polynomial, to_sympy
from fibdoc.linear.sequences import Share, Solved
from fibdoc.linear.spectrum import Part
from fibdoc.linear.statement import Added, Scalar
from fibdoc.notation.objects import Expression, Index, Over, UnitStep, plus, raised, times
from fibdoc.proof.root_sum import RootSum
from fibdoc.solving.written_numbers import (
    Weight,
    halves,
    no_leading_minus,
    polynomial,
    polynomial_times,
    root_of,
    surd,
    tidy,
    value_at,
)


def formula(sequence: Solved, n: Index, variable: sp.Symbol, *, free: bool = False) -> Expression:
    """Return term n. `variable` names the roots in a sum over them. If `free`, it has constants."""
    far, near = sp.sift(sequence.shares, lambda share: share.multiplier.has(Held), binary=True)
    terms = []
    for share in far:  # (rⁿ - 1)/(r^N - 1) reads better than a fraction for each root
        share = _lead_with_one(share)
        factors = sp.Mul.make_args(share.multiplier.doit())
        numbers, others = sp.sift(factors, lambda factor: factor.is_number, binary=True)
        alone = sequence._replace(shares=[share._replace(multiplier=sp.Mul(*numbers))])
        top, bottom = sp.fraction(sp.Mul(*others))
        if (above := times(top, _by_root(alone, n, variable, free=free))) != 0:
            terms.append(above if bottom == 1 else Over(above, bottom))
    if near:
        terms.append(_by_root(sequence._replace(shares=near), n, variable, free=free))
    return plus(*terms)


def _lead_with_one(share: Share) -> Share:
    """The same share, with its first weight moved into the multiplier."""
    scale = next((w[0] for part in share.parts for w in part.weights if w[0]), None)
    if scale is None or not to_sympy(scale).free_symbols:
        return share
    parts = [Part(part.field, tuple(w / scale for w in part.weights)) for part in share.parts]
    return share._replace(multiplier=share.multiplier * to_sympy(scale), parts=parts)


def _by_root(sequence: Solved, n: Index, variable: sp.Symbol, *, free: bool) -> Expression:
    """Return term n as a part for each factor, in its shortest shift of n, and the corrections."""
    shares, origin, start, _ = sequence
    shifts = dict.fromkeys([sequence.shift] if free else [sequence.shift, start, origin])
    multipliers = [share.multiplier for share in shares]
    terms = []
    for parts in zip(*(share.parts for share in shares), strict=True):
        field = parts[0].field
        if any(w for part in parts for w in part.weights):
            options = {s: [part.in_powers(s - origin) for part in parts] for s in shifts}
            shift = min(
                options, key=lambda s: sum(_length(field, q, shifted=s != 0) for q in options[s])
            )
            weights = [
                [*zip(multipliers, q, strict=True)] for q in zip(*options[shift], strict=True)
            ]
            terms.append(_write_part(field, weights, n - shift, variable))
    terms += (times(correction(sequence, i), sp.KroneckerDelta(n, i)) for i in sequence.corrected)
    return no_leading_minus(plus(*terms))


def correction(sequence: Solved, i: int) -> Scalar:
    """Return what must be added to the roots' powers to give term i."""
    return tidy(sum(m * to_sympy(corrections.get(i, 0)) for m, _, corrections in sequence.shares))


def _length(field: Field, weights: Sequence[Polynomial], *, shifted: bool) -> int:
    """Roughly how long these weights are on the page. Each (n - 1) in place of n adds to that."""
    lengths = [min(len(str(w)), len(str(field.numerator(w)))) for w in weights if w]
    return sum(lengths) + 8 * shifted * max(len(lengths) - 1, 0)


def _write_part(field: Field, q: Sequence[Weight], s: Index, variable: sp.Symbol) -> Expression:
    """The sum over the roots λ of q[i](λ)·sⁱ·λˢ."""
    powers = [(w, raised(s, i)) for i, w in enumerate(q) if any(p for _, p in w)][::-1]
    if field.degree == 1:
        terms = [(value_at(field, w), power) for w, power in powers]
        return polynomial_times(terms, raised(root_of(field), s))
    if pairs := complex_pairs(field):
        return plus(*(_wave(field, radius, angle, powers, s) for radius, angle in pairs))
    if field.degree > 2:
        return _root_sum(field, powers, s, variable)
    return plus(*(_real_pair(field, w, power, s) for w, power in powers))


def complex_pairs(field: Field) -> list[tuple[Scalar, Scalar]]:
    """Return the modulus and the positive angle of each pair of roots that has a polar form."""
    return [field.polar] if field.is_rotation else [turn for turn in field.turns if turn[1] > 0]


def wave_sizes(field: Field, w: Weight, radius: Scalar, angle: Scalar) -> tuple[Scalar, Scalar]:
    """Return the coefficients of the cosine and the sine that a weight gives at a complex pair."""
    # The pair adds up to twice the real part of w·rˢ·e^(isθ).
    even, odd = _polar_halves(w, radius, angle) if field.turns else halves(field, w)
    return tidy(2 * even), tidy(2 * sp.I * odd)


def _polar_halves(w: Weight, radius: Scalar, angle: Scalar) -> tuple[Scalar, Scalar]:
    """Return the real half and the imaginary half of a weight, at a root in polar form."""

    def half(wave: sp.FunctionClass) -> Scalar:
        terms = (
            m * to_sympy(c) * radius**j * wave(j * angle)
            for m, p in w
            for j, c in enumerate(p.coeffs())
        )
        return sp.Add(*terms).expand()

    return half(sp.cos), sp.I * half(sp.sin)


def _wave(
    field: Field,
    radius: Scalar,
    angle: Scalar,
    powers: Sequence[tuple[Weight, Expression]],
    s: Index,
) -> Expression:
    """Return one complex pair's part of a formula, in a cosine and a sine."""
    terms = [(wave_sizes(field, w, radius, angle), power) for w, power in powers]
    cosine = plus(*(times(size, power) for (size, _), power in terms))
    sine = plus(*(times(size, power) for (_, size), power in terms))
    waves = [*zip((cosine, sine), turned(angle, s), strict=True)]
    if 0 in (cosine, sine):
        return plus(*(times(size, raised(radius, s), wave) for size, wave in waves))
    return times(raised(radius, s), plus(*(times(size, wave) for size, wave in waves)))


def turned(angle: Scalar, s: Index) -> tuple[Expression, Expression]:
    """The cosine and the sine of s times the angle."""
    is_turn = (angle / sp.pi).is_Rational
    total = sp.Mul(*sp.Mul.make_args(angle), s) if is_turn else times(s, angle)
    return sp.cos(total, evaluate=False), sp.sin(total, evaluate=False)


def _root_sum(
    field: Field, powers: Sequence[tuple[Weight, Expression]], s: Index, variable: sp.Symbol
) -> Expression:
    """Return the part of a formula that a factor gives, as a sum over its unnamed roots."""
    weight = plus(*(times(value_at(field, w, name=variable), power) for w, power in powers))
    top, bottom = weight.args if isinstance(weight, Over) else (weight, 1)
    multiple, rest = top.doit().as_coeff_Mul()
    base, degree = rest.as_base_exp()
    if base == variable:  # 2λ·λⁿ is 2λⁿ⁺¹
        top, s = multiple, s + degree
    top = times(top, raised(variable, s))
    body = top if bottom == 1 else Over(top, bottom)
    return RootSum(polynomial(field.f, variable).doit(), sp.Lambda(variable, body), variable)


def _real_pair(field: Field, w: Weight, power: Expression, s: Index) -> Expression:
    """Return the part of a formula that a quadratic's two roots give, written with radicals."""
    first, second = (raised(root_of(field, position), s) for position in (0, 1))
    even, odd = halves(field, w)
    if odd == 0:
        return times(tidy(even), power, plus(first, second))
    if even == 0:
        return times(surd(even, odd), power, plus(first, times(-1, second)))
    return plus(times(surd(even, odd), power, first), times(surd(even, -odd), power, second))


def added_terms(terms: Sequence[Added], n: Index) -> Expression:
    """Return a rule's added terms. Those that differ only in their power of n share the rest."""
    alike: dict[Added, list[tuple[Scalar, Expression]]] = {}
    for term in sorted(terms, key=lambda term: -term.degree):
        rest = term._replace(coefficient=sp.S.One, degree=0)
        alike.setdefault(rest, []).append((tidy(term.coefficient), raised(n, term.degree)))
    written = []
    for (_, _, base, turn, sine, since, only), monomials in alike.items():
        rest = times(
            raised(tidy(base), n),
            turned(sp.pi * turn, n)[sine] if turn else 1,
            1 if since is None else UnitStep(n - since),
            1 if only is None else sp.KroneckerDelta(n, only, evaluate=False),
        )
        written.append(polynomial_times(monomials, rest))
    return plus(*written)
