"""A solution as constants times its simplest pieces, such as n·2ⁿ and 3ⁿ·cos(πn/2)."""

from collections.abc import Iterator, Sequence
from math import lcm
from typing import NamedTuple

import sympy as sp

from fibdoc.linear.field import Field
from fibdoc.linear.scalars import Element
from fibdoc.linear.sequences import Share, Solved
from fibdoc.linear.spectrum import Part
from fibdoc.linear.statement import Scalar
from fibdoc.notation.objects import Expression, Index, Over, Times, raised, times
from fibdoc.solving.formulas import complex_pairs, correction, turned, wave_sizes
from fibdoc.solving.written_numbers import Weight, root_of, tidy, value_at


class Mode(NamedTuple):
    """t^degree · baseᵗ, times the cosine or the sine of t times any angle."""

    field: Field  # of the root that it comes from
    degree: int
    base: Scalar
    angle: Scalar = sp.S.Zero
    sine: bool = False

    def at(self, t: Index) -> Expression:
        wave = turned(self.angle, t)[self.sine] if self.angle != 0 else 1
        return times(raised(t, self.degree), raised(self.base, t), wave)


def amounts(sequence: Solved, shift: int, names: Sequence[Scalar] = ()) -> dict[Mode, Scalar]:
    """Return how much of each mode in t = n - shift the sequence has, zeros included.

    `names` stand for the roots that have no short form, in the order of their factors.
    """
    found: dict[Mode, Scalar] = {}
    multipliers, unused = [share.multiplier for share in sequence.shares], iter(names)
    for parts in zip(*(share.parts for share in sequence.shares), strict=True):
        field = parts[0].field
        own = [next(unused) for _ in range(field.degree)] if is_nameless(field) else []
        in_powers = (part.in_powers(shift - sequence.origin) for part in parts)
        for degree, q in enumerate(zip(*in_powers, strict=True)):
            found.update(_modes(field, degree, [*zip(multipliers, q, strict=True)], own))
    return found


def is_nameless(field: Field) -> bool:
    """Whether the roots cannot be written in radicals, or with cosines and sines."""
    return field.degree > 2 and not field.turns


def _modes(
    field: Field, degree: int, weight: Weight, names: Sequence[Scalar]
) -> Iterator[tuple[Mode, Scalar]]:
    """Yield the modes of one factor and one power of t. A conjugate pair gives two real ones."""
    if pairs := complex_pairs(field):
        for radius, angle in pairs:
            cosine, sine = wave_sizes(field, weight, radius, angle)
            yield Mode(field, degree, radius, angle), cosine
            yield Mode(field, degree, radius, angle, sine=True), sine
        return
    for position in range(field.degree):
        root = names[position] if names else root_of(field, position)
        yield Mode(field, degree, root), value_at(field, weight, position, root)


def entry_of_powers(parts: Sequence[Part], scale: Element = 1) -> Solved:
    """Return an entry of a matrix's powers as a sequence. The root 0 affects only the first few."""
    parts = [Part(part.field, tuple(w * scale for w in part.weights)) for part in parts]
    fading = {k: w[0] for part in parts if not part.field.root for k, w in enumerate(part.weights)}
    lasting = [part for part in parts if part.field.root]
    return Solved([Share(sp.S.One, lasting, {k: c for k, c in fading.items() if c})], 0, 0)


def by_modes(entries: Sequence[Solved], rows: int, n: Index) -> Expression | None:
    """Return a matrix of sequences as a sum of powers times constant matrices, if roots allow."""
    if any(is_nameless(part.field) for part in entries[0].shares[0].parts):
        return None
    shift = entries[0].shift
    found = [amounts(entry, shift) for entry in entries]
    pieces = {mode.at(n - shift): [each[mode] for each in found] for mode in found[0]}
    for i in sorted({i for entry in entries for i in entry.corrected}):
        pieces[sp.KroneckerDelta(n, i)] = [correction(entry, i) for entry in entries]
    terms = [_scaled(power, values, rows) for power, values in pieces.items() if set(values) != {0}]
    return sp.MatAdd(*terms) if terms[1:] else None


def _scaled(power: Expression, values: Sequence[Scalar], rows: int) -> Expression:
    """Return the power times the matrix of the values, with a short common denominator in front."""
    plain = [value.doit().expand() for value in values]
    bottom = lcm(*(int(c.q) for value in plain for c in value.as_coefficients_dict().values()))
    if 1 < bottom < 1000 and not any(value.free_symbols for value in plain):
        power, values = times(Over(1, bottom), power), [tidy(value * bottom) for value in plain]
    matrix = sp.ImmutableMatrix(rows, len(values) // rows, values)
    return matrix if power == 1 else sp.MatMul(Times(power), matrix)
