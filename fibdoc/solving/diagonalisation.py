"""AX = XΛ for any square matrix, written out. The lesson and `derive` read their objects here."""

from collections import Counter
from collections.abc import Sequence
from copy import deepcopy
from itertools import chain
from math import comb
from typing import NamedTuple

import sympy as sp

from fibdoc.common.threads import lazy
from fibdoc.linear.alphabet import Alphabet, numbered
from fibdoc.linear.chains import Basis, Chain, Place, Vector
from fibdoc.linear.field import Field
from fibdoc.linear.roots import Root, by_size
from fibdoc.linear.spectrum import Spectrum
from fibdoc.linear.statement import Scalar
from fibdoc.notation.objects import (
    Index,
    Inverted,
    Matrix,
    Named,
    NamedMatrix,
    NamedRoot,
    raised,
    times,
)
from fibdoc.solving.formulas import turned
from fibdoc.solving.written_numbers import Weight, halves, root_of, tidy, tidy_matrix, value_at


class Eigenvalue(NamedTuple):
    """One root of the characteristic polynomial, with its name and its Jordan chains."""

    name: Named | NamedRoot  # λ₁, λ₂, …
    factor: int  # which factor of the characteristic polynomial it is a root of
    field: Field
    position: int  # which root
    chains: list[Chain]

    @property
    def root(self) -> Root:
        return self.field.roots[self.position]

    @property
    def multiplicity(self) -> int:
        return sum(map(len, self.chains))

    @property
    def entry(self) -> Scalar:
        """What stands for it in a matrix: its value if its factor is linear, or else its name."""
        return self.name.value if self.field.degree == 1 else self.name

    def at(self, weight: Weight) -> Scalar:
        """Return the weight's value at this eigenvalue."""
        return value_at(self.field, weight, self.position, self.name)


class Column(NamedTuple):
    """A column of X. A conjugate pair gives two real ones: half 0 is the real part, 1 the other."""

    eigenvalue: Eigenvalue
    place: Place
    half: int | None = None

    def part(self, weight: Weight, *, dual: bool = False) -> Scalar:
        """This column's part of an entry, or if `dual`, of a coordinate: cx + c̄x̄ is 2·Re(cx)."""
        if self.half is None:
            return self.eigenvalue.at(weight)
        scales = (2, 2 * sp.I) if dual else (1, -sp.I)
        return tidy(halves(self.eigenvalue.field, weight)[self.half] * scales[self.half])


class Diagonalisation:
    """A matrix A, with its eigenvalues and the X and Λ of AX = XΛ.

    Λ is in Jordan form if it cannot be diagonal. If `real`, a complex pair is a block in it.
    Any `letters` name X and Λ, where Λ is diagonal.
    """

    def __init__(
        self,
        spectrum: Spectrum,
        name: str,
        alphabet: Alphabet,
        *,
        real: bool = True,
        letters: tuple[str, str] | None = None,
    ) -> None:
        self._untouched = deepcopy(alphabet)  # so that `over_complex_numbers` takes the same names
        self.spectrum, self.size, self.alphabet = spectrum, spectrum.size, alphabet
        self.A = NamedMatrix(name, tidy_matrix(spectrum.matrix.tolist()))
        # Below its top row, a companion matrix only moves entries down.
        self.is_companion = self.A.value[1:, :] == sp.eye(self.size)[:-1, :]
        self.variable = sp.Symbol(alphabet.take("λrz"))
        self.basis = Basis(spectrum, whole=not self.is_companion)
        self.eigenvalues = [self._eigenvalue(i, *root) for i, root in enumerate(self._roots(), 1)]
        self.columns = [
            Column(e, place, half)
            for e in self.eigenvalues
            for place in self.basis.vectors
            if place.factor == e.factor and not (real and e.field.is_rotation and e.position)
            for half in ((0, 1) if real and e.field.is_rotation else (None,))
        ]
        self.diagonalisable = not any(place.step for place in self.basis.vectors)
        self.has_blocks = any(column.half for column in self.columns)
        self._letters = letters if self.diagonalisable and not self.has_blocks else None
        self.vector_letters = alphabet.take("xvpq"), alphabet.take("ywst")
        self.angle_letter = alphabet.take("θφψ")

    @lazy
    def over_complex_numbers(self) -> "Diagonalisation":
        """The same, with each complex eigenvalue on the diagonal."""
        return Diagonalisation(self.spectrum, self.A.args[0].name, self._untouched, real=False)

    @lazy
    def by_root(self) -> dict[Root, Eigenvalue]:
        """Each eigenvalue that is a number, by its root."""
        return {e.root: e for e in self.eigenvalues if e.field.roots}

    @property
    def is_complex(self) -> bool:
        """Whether some eigenvalue is a number that is not real."""
        return not all(root.is_real for root in self.by_root)

    def _roots(self) -> list[tuple[int, int]]:
        """Each root's factor and position, largest modulus first if they are numbers."""
        fields = [field for field, _ in self.spectrum.factors]
        if self.spectrum.scalars.letters:
            return [(i, j) for i, field in enumerate(fields) for j in range(field.degree)]
        factors = {root: i for i, field in enumerate(fields) for root in field.roots}
        return [(factors[root], root.position) for root in chain(*by_size(list(factors)))]

    def _eigenvalue(self, number: int, factor: int, position: int) -> Eigenvalue:
        label, (field, _) = numbered(self.variable.name, number), self.spectrum.factors[factor]
        if field.degree > 2:
            name = NamedRoot.of(label, field.f, position)
        else:
            name = Named(label, root_of(field, position))
        return Eigenvalue(name, factor, field, position, self.basis.chains[factor])

    def _written(self, e: Eigenvalue, vector: Vector, step: int) -> Matrix:
        """Return the vector that is this many steps along one of the eigenvalue's chains."""
        if not self.is_companion:
            return sp.ImmutableMatrix([e.at([(sp.S.One, entry)]) for entry in vector])
        # The chain is (λ^(d-1), …, λ, 1), and then its derivatives over factorials.
        exponents = reversed(range(self.size))
        return sp.ImmutableMatrix([comb(p, step) * e.entry ** max(p - step, 0) for p in exponents])

    @lazy
    def vectors(self) -> dict[tuple[Named | NamedRoot, Place], NamedMatrix]:
        """The Jordan basis, by name. Generalised eigenvectors have a letter of their own."""
        counts: Counter[str] = Counter()
        named = {}
        for e in self.eigenvalues:
            for place, vector in self.basis.vectors.items():
                if place.factor == e.factor:
                    counts[letter := self.vector_letters[place.step > 0]] += 1
                    value = self._written(e, vector, place.step)
                    named[e.name, place] = NamedMatrix(numbered(letter, counts[letter]), value)
        return named

    @lazy
    def X(self) -> NamedMatrix:
        columns = [
            list(self.vectors[column.eigenvalue.name, column.place].value)
            if column.half is None
            else [column.part([(sp.S.One, w)]) for w in self.basis.vectors[column.place]]
            for column in self.columns
        ]
        name = self._letters[0] if self._letters else self.alphabet.take("XPS")
        return NamedMatrix(name, list(zip(*columns, strict=True)))

    @lazy
    def X_inverse(self) -> Inverted:
        units = self.spectrum.scalars.identity(self.size).tolist()
        found = self.basis.coordinates(units)
        rows = [[c.part([(sp.S.One, u[c.place])], dual=True) for u in found] for c in self.columns]
        return Inverted(self.X, rows)

    def coordinates(self, state: Sequence[Scalar]) -> list[Scalar]:
        """The c with Xc equal to the state."""
        shares = self.spectrum.scalars.split_all(state)
        found = [*zip(shares, self.basis.coordinates([*shares.values()]), strict=True)]
        return [c.part([(m, each[c.place]) for m, each in found], dual=True) for c in self.columns]

    @lazy
    def Lambda(self) -> NamedMatrix:
        spare = "ΛDE" if self.diagonalisable else "JKT"
        name = self._letters[1] if self._letters else self.alphabet.take(spare)
        return NamedMatrix(name, self.Lambda_power(sp.S.One))

    def Lambda_power(self, t: Index) -> Matrix:
        """Return Λᵗ. Along a chain, the entry j steps right of the diagonal is C(t, j)·λ^(t-j)."""

        def entry(row: Column, column: Column) -> Scalar:
            j = column.place.step - row.place.step
            if row.eigenvalue is not column.eigenvalue or row.place.chain != column.place.chain:
                return sp.S.Zero
            if j < 0 or (t == 1 and j > 1):
                return sp.S.Zero
            if row.eigenvalue.entry == 0:
                return sp.KroneckerDelta(t, j)
            if row.half is None:
                return times(sp.binomial(t, j), raised(row.eigenvalue.entry, t - j))
            cosine, sine = self._turn(row.eigenvalue, t - j)
            wave = cosine if row.half == column.half else times(-1, sine) if row.half else sine
            return times(sp.binomial(t, j), wave) if t != 1 else wave.doit()

        return sp.ImmutableMatrix([[entry(r, c) for c in self.columns] for r in self.columns])

    def angle(self, e: Eigenvalue) -> Scalar:
        """The angle of a complex eigenvalue, by name unless it is a fraction of π."""
        _, angle = e.field.polar
        if (angle / sp.pi).is_Rational:
            return angle
        several = sum(field.is_rotation for field, _ in self.spectrum.factors) > 1
        number = self.eigenvalues.index(e) + 1
        return Named(numbered(self.angle_letter, number) if several else self.angle_letter, angle)

    def _turn(self, e: Eigenvalue, t: Index) -> tuple[Scalar, Scalar]:
        """The real and imaginary parts of λᵗ."""
        if t in (0, 1):
            even, odd = halves(e.field, [(sp.S.One, e.field.root ** int(t))])
            return even, -sp.I * odd
        scale, (cosine, sine) = raised(e.field.polar[0], t), turned(self.angle(e), t)
        return times(scale, cosine), times(scale, sine)
