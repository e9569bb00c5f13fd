"""Mark eigenvalues, their multiplicities and their eigenvectors, in any scale and order."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, groupby
from typing import NamedTuple

import sympy as sp

from fibdoc.marking.eigenvalues import (
    ZERO_VECTOR,
    eigenvalue_of,
    is_exact,
    one_of,
    value_slip,
    vector_slip,
)
from fibdoc.marking.judge import (
    Agreement,
    column,
    combination,
    differ,
    directions,
    entries,
    is_diagonal,
    is_vector,
    is_zero,
    rank,
    undecided,
)
from fibdoc.marking.target import NOT_WORKED_OUT, Fit, OwnNames, Target
from fibdoc.marking.verdict import CLOSE, Verdict, right, wrong
from fibdoc.notation.objects import Expression
from fibdoc.reading.attempts.answer_words import ALGEBRAIC, AT_LEAST, GEOMETRIC
from fibdoc.reading.attempts.attempt import Attempt, Offered
from fibdoc.solving.diagonalisation import Diagonalisation, Eigenvalue

_VALUE_NAMES = ("λ", "r", "μ")
_PARTLY = "What you give is right, but"


class _Part(NamedTuple):
    """A number, a multiplicity or a column, and the eigenvalue that it is about."""

    item: Offered
    eigenvalue: Eigenvalue | None = None

    @property
    def is_vector(self) -> bool:
        return bool(self.item.value.is_Matrix)

    @property
    def name(self) -> Expression | None:
        return self.eigenvalue and self.eigenvalue.name


class Eigenpairs(Target):
    """All that is asked of one matrix's eigenvalues. What is not asked is marked if it is given."""

    is_list, is_required = True, False

    def __init__(self, decomposition: Diagonalisation, own: OwnNames, noun: str) -> None:
        self.decomposition, self.own, self.noun, self.subject = (
            decomposition,
            own,
            noun,
            f"the {noun}s",
        )
        self.one = f"{'a' if noun == 'root' else 'an'} {noun}"
        self.wants_values = self.wants_vectors = self.wants_counts = False
        self.wants_one = self.wants_basis = False  # "an eigenvalue", and "a basis"
        self.wanted: dict[Expression, int] = {}  # how many eigenvectors, by the eigenvalue's name

    def form(self) -> str:
        forms = ["the numbers, as in 1, 2 ± i"] * self.wants_values
        forms += ["the vectors, as in (1, 2), (3, -1)"] * self.wants_vectors
        forms += ["each as in 2: algebraic 3, geometric 1"] * self.wants_counts
        return "; then ".join(forms)

    def fit(self, item: Offered, taken: Sequence[Offered]) -> Fit:
        if item.counted or (item.name.startswith(_VALUE_NAMES) and item.subscript is None):
            return Fit.NAMED
        if not self.is_required and (item.name or self.own.others(item.value)):
            return Fit.NONE
        if item.value.is_Matrix and not is_vector(item.value):
            return Fit.POSSIBLE if self.wants_vectors or self.wants_counts else Fit.MISSHAPEN
        if not item.value.is_Matrix and self.own.others(item.value):
            return Fit.MISSHAPEN
        return Fit.LIKELY if self.is_required else Fit.POSSIBLE

    def mark(self, items: Sequence[Offered], attempt: Attempt) -> Verdict:
        if any(item.value.has(self.decomposition.A) for item in items):
            return wrong(NOT_WORKED_OUT)
        given = [each for item in items for each in self._split(item, items)]
        self.own.refuse_others(*(item.value for item in given))
        parts, is_close = [], False
        for item in given:
            if item.counted:
                parts.append(_Part(item))
                continue
            if fault := self._shape_fault(item, given):
                return wrong(fault)
            A = self.decomposition.A.value if item.value.is_Matrix else None
            eigenvalue, found = eigenvalue_of(self.decomposition, item.value, A)
            if found is Agreement.WRONG:
                is_family = any(x.place == item.place and self.own.others(x.value) for x in items)
                return self._mark_unrelated(item, given, is_family)
            parts.append(_Part(item, eigenvalue))
            is_close |= found is Agreement.CLOSE
        if is_close:
            return CLOSE
        if _are_out_of_step(parts):
            raise undecided("put each vector next to its own eigenvalue")
        labelled = self._pairs_by_subscript(parts)
        if any(a.name != b.name for a, b in (*_pairs(parts), *labelled)):
            return wrong("Each is right by itself, but a vector is put with the wrong eigenvalue.")
        omissions = self._omissions([*parts, *(number for number, _ in labelled)])
        if fault := next(chain(self._miscounts(parts), omissions), ""):
            return wrong(fault)
        if not _vectors(parts):
            return right(f"They are the {self.noun}s.")
        return right("The matrix takes each vector to a multiple of itself.")

    def _split(self, item: Offered, items: Sequence[Offered]) -> Iterator[Offered]:
        """Yield the numbers, multiplicities and columns that one item stands for."""
        value = item.value
        if not value.is_Matrix:
            yield item
        elif self.wants_counts and not self.wants_vectors and value.shape[1] == 3:
            for row in entries(value).tolist():
                counts = zip(row, ("", ALGEBRAIC, GEOMETRIC), strict=True)
                yield from (item._replace(value=x, counted=count) for x, count in counts)
        elif not is_vector(value):  # a diagonal D lists the eigenvalues of a matrix's columns
            may_list = item.name in ("D", "Λ") or not self.wants_vectors
            is_d = may_list and value.is_square and is_diagonal(value)
            listed = entries(value).diagonal() if is_d else self._vectors_in(entries(value))
            yield from (item._replace(value=x, name=f"_{i}") for i, x in enumerate(listed, 1))
        elif self._lists_values(item, items):
            yield from (item._replace(value=x, name="") for x in entries(value))
        else:
            yield from (item._replace(value=x) for x in self._spanning(column([value])))

    def _vectors_in(self, table: Expression) -> list[Expression]:
        """Return a matrix's columns, or else its rows, which are how a list of vectors is typed."""
        fitting = (x for x in (table, table.T) if x.rows == self.decomposition.size)
        options = [[x[:, j] for j in range(x.cols)] for x in fitting] or [[table[:, 0]]]
        return max(options, key=lambda vectors: sum(map(self._is_eigenvector, vectors)))

    def _spanning(self, vector: Expression) -> list[Expression]:
        """Return the vectors that the free letters of s·u + t·v multiply, if they go together."""
        *free, rest = directions(vector, self.own.others(vector))
        kept = [column([x]) for x in (free if free and is_zero(rest) else (*free, rest))]
        total = column([combination((1, x) for x in kept)])
        return kept if not kept[1:] or self._is_eigenvector(total) else [total]

    def _is_eigenvector(self, vector: Expression) -> bool:
        decomposition = self.decomposition
        return len(vector) == decomposition.size and is_exact(
            decomposition, vector, decomposition.A.value
        )

    def _lists_values(self, item: Offered, items: Sequence[Offered]) -> bool:
        """Whether what looks like a vector is a list of eigenvalues, as {1, 6} may be."""
        if (self.is_required and not self.wants_vectors) or item.name.startswith("λ"):
            return True
        is_first = item is items[0] and all(x.value.is_Matrix for x in items)
        are_values = (is_exact(self.decomposition, x) for x in entries(item.value))
        return self.wants_values and is_first and all(are_values)

    def _shape_fault(self, item: Offered, given: Sequence[Offered]) -> str:
        """Return a sentence if a vector has the wrong length or is zero, or else nothing."""
        if item.value.is_Matrix and len(item.value) != self.decomposition.size:
            return f"{_which(item, given)} should have {self.decomposition.size} entries."
        is_null = item.value.is_Matrix and is_zero(item.value)
        return f"{_which(item, given)} {ZERO_VECTOR}" if is_null else ""

    def _mark_unrelated(self, item: Offered, given: Sequence[Offered], is_family: bool) -> Verdict:
        """Return the mark on a number that is no eigenvalue, or a vector that is no eigenvector."""
        if not item.value.is_Matrix:
            slip = value_slip(self.decomposition, [x.value for x in _alike(item, given)])
            return wrong(f"{_which(item, given)} is not {self.one}.", slip)
        return wrong(
            f"{_which(item, given)} is not an eigenvector:",
            "the matrix does not take it to a multiple of itself.",
            ""
            if is_family
            else vector_slip(self.decomposition, self.decomposition.A.value, item.value),
        )

    def _pairs_by_subscript(self, parts: Sequence[_Part]) -> list[tuple[_Part, _Part]]:
        """Pair each vector with its subscript, if those are eigenvalues, as in v₅ and v₋₃."""
        vectors = _vectors(parts)
        keys = [part.item.number for part in vectors]
        if not all(keys) or sorted(map(int, keys)) in ([*range(i, len(keys) + i)] for i in (0, 1)):
            return []  # they may only be counted
        numbers = (Offered(0, sp.S(int(key))) for key in keys)
        values = [_Part(x, eigenvalue_of(self.decomposition, x.value).eigenvalue) for x in numbers]
        return [*zip(values, vectors, strict=True)] if all(x.eigenvalue for x in values) else []

    def _miscounts(self, parts: Sequence[_Part]) -> Iterator[str]:
        """Yield what is wrong with the multiplicities. Each belongs to the number before it."""
        known, told = self.decomposition.eigenvalues, set()
        e = None if known[1:] else known[0]
        for item, eigenvalue in parts:
            if (e := eigenvalue or e) is None:
                raise undecided("a multiplicity must follow its eigenvalue")
            if item.counted:
                told.add(e.name)
                count = e.multiplicity if item.counted == ALGEBRAIC else len(e.chains)
                if item.counted == AT_LEAST:
                    if e.multiplicity == 1:
                        yield f"That {self.noun} is not repeated."
                elif differ(item.value, sp.S(count)):
                    yield f"One {item.counted} multiplicity is wrong."
        listed = Counter(part.name for part in _values(parts))
        is_paired = bool(_vectors(parts))  # then one may be named again
        if not (told or is_paired) and any(listed[x.name] > x.multiplicity for x in known):
            yield f"One {self.noun} is listed more often than it occurs."
        if self.wants_counts and not told:
            raise undecided(f"write {self.form()}")
        if self.wants_counts and len(told) < len(known):
            yield f"{_PARTLY} a multiplicity is missing."

    def _omissions(self, parts: Sequence[_Part]) -> Iterator[str]:
        """Yield what is asked for and not given."""
        listed, vectors = {part.name for part in _values(parts)}, _vectors(parts)
        if self.wants_values and len(listed) < (
            self.wants_one or len(self.decomposition.eigenvalues)
        ):
            yield f"{_PARTLY} {self.one} is missing."
        if self.wants_vectors and not vectors:
            yield f"{_PARTLY} it has no eigenvector."
        if self.wants_basis and _rank(vectors) < len(vectors):
            yield "Each is an eigenvector, but they are not independent, so they are no basis."
        if self.wanted and any(x.name not in {*self.wanted, *listed} for x in vectors):
            yield "A vector is an eigenvector, but for another eigenvalue."
        for name, count in self.wanted.items():
            if _rank([part for part in vectors if part.name == name]) >= count:
                continue
            if _rank(vectors) < len(vectors):
                yield "Each is an eigenvector, but they are not independent, and one is missing."
            else:
                yield f"{_PARTLY} an eigenvector is missing."


def _values(parts: Sequence[_Part]) -> list[_Part]:
    return [part for part in parts if not (part.is_vector or part.item.counted)]


def _vectors(parts: Sequence[_Part]) -> list[_Part]:
    return [part for part in parts if part.is_vector]


def _rank(vectors: Sequence[_Part]) -> int:
    return rank([part.item.value for part in vectors])


def _alike(item: Offered, given: Sequence[Offered]) -> list[Offered]:
    """Return all the numbers, or all the vectors, whichever the item is."""
    return [x for x in given if not x.counted and x.value.is_Matrix == item.value.is_Matrix]


def _which(item: Offered, given: Sequence[Offered]) -> str:
    """Return words such as "The second vector"."""
    alike = _alike(item, given)
    return one_of(alike.index(item), len(alike), "vector" if item.value.is_Matrix else "number")


def _are_out_of_step(parts: Sequence[_Part]) -> bool:
    """Whether λ = …, … and then v = …, … disagree in order, which may or may not be meant."""
    values, vectors = _values(parts), _vectors(parts)
    has_one_name = all(len({x.item.name for x in each} - {""}) == 1 for each in (values, vectors))
    is_apart = parts[: len(values)] == values and not all(x.item.is_signed for x in parts)
    pairs = zip(values, vectors, strict=False)
    is_even = len(values) == len(vectors) > 1
    return has_one_name and is_apart and is_even and any(a.name != b.name for a, b in pairs)


def _pairs(parts: Sequence[_Part]) -> Iterator[tuple[_Part, _Part]]:
    """Yield each number with each vector that it is put with: in turn, or by their subscripts."""
    values, vectors = _values(parts), _vectors(parts)
    plain = (part for part in parts if not part.item.counted)
    runs = [[*run] for _, run in groupby(plain, lambda part: part.is_vector)]
    if len(runs) > 2 and len(runs) % 2 == 0:
        for a, b in zip(runs[::2], runs[1::2], strict=True):
            # All may be listed first, and then the one that is next to the vectors is theirs.
            number, columns = (b[0], a) if a[0].is_vector else (a[-1], b)
            yield from ((number, vector) for vector in columns)
    elif len(values) == len(vectors) and (not values[1:] or all(x.item.is_signed for x in parts)):
        yield from zip(values, vectors, strict=True)
    elif len(values) == len(vectors):
        numbered = {x.item.number: x for x in values if x.item.number}
        yield from ((numbered[x.item.number], x) for x in vectors if x.item.number in numbered)
