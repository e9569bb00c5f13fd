"""Mark a diagonalisation. Any P and D that work are right."""

from collections.abc import Sequence

import sympy as sp

from fibdoc.marking import slips
from fibdoc.marking.eigenvalues import (
    ZERO_VECTOR,
    eigenvalue_of,
    is_exact,
    one_of,
    value_slip,
    vector_slip,
)
from fibdoc.marking.judge import Agreement, column, entries, is_diagonal, is_proved, is_zero, rank
from fibdoc.marking.target import NOT_WORKED_OUT, THERE_IS_ONE, Fit, OwnNames, Target
from fibdoc.marking.verdict import CLOSE, Verdict, right, wrong
from fibdoc.notation.objects import Expression, NamedMatrix
from fibdoc.reading.attempts.answer_words import DIAGONALISABLE
from fibdoc.reading.attempts.attempt import Attempt, Offered
from fibdoc.solving.diagonalisation import Diagonalisation


class DiagonalForm(Target):
    """P and D, by these `letters`, with A = PDP⁻¹. If it `is_inverse`, A = P⁻¹DP instead."""

    facts = THERE_IS_ONE | {DIAGONALISABLE: True}
    needs_d = True  # "find a matrix P that…" does not

    def __init__(
        self,
        decomposition: Diagonalisation,
        own: OwnNames,
        letters: tuple[str, str],
        is_inverse: bool,
    ) -> None:
        self.decomposition, self.own, self.size = decomposition, own, decomposition.size
        self.letters, self.is_inverse = letters, is_inverse
        self.subject, self.name = " and ".join(letters), decomposition.A.args[0].name

    def form(self) -> str:
        return "both matrices, as in {} = [1 2; 3 4], {} = diag(5, 6)".format(*self.letters)

    def fit(self, item: Offered, taken: Sequence[Offered]) -> Fit:
        is_square = item.value.is_Matrix and item.value.shape == (self.size, self.size)
        if len(self._factors(item)) == 3 and not any(map(self._factors, taken)):
            return Fit.NAMED
        is_full = sum(not self._factors(x) for x in taken) > 1
        if is_full or item.subscript is not None:
            return Fit.NONE
        if item.name in self.letters or (is_square and (item.name or self._is_d(item))):
            return Fit.NAMED
        return Fit.LIKELY if is_square and not self.own.others(item.value) else Fit.MISSHAPEN

    def _is_d(self, item: Offered) -> bool:
        """Whether the item gives the diagonal matrix as P⁻¹AP."""
        products = (x for x in item.steps[:1] if isinstance(x, sp.MatMul) and len(x.args) == 3)
        return any(is_proved(x.args[1], self.decomposition.A) for x in products)

    def _factors(self, item: Offered) -> Sequence[Expression]:
        """Return the matrices of an item such as PDP⁻¹, or of two that stand side by side."""
        factors = item.value.args if isinstance(item.value, sp.MatMul) else ()
        matrices = [x for x in factors if x.is_Matrix]
        is_own = item.name in ("", self.name) and not item.value.has(self.decomposition.A)
        return matrices if is_own and len(matrices) in (2, 3) else []

    def checks(self, step: Expression) -> bool:
        return isinstance(step, NamedMatrix) and is_proved(step, self.decomposition.A)

    def mark(self, items: Sequence[Offered], attempt: Attempt) -> Verdict:
        product = next((item for item in items if self._factors(item)), None)
        matrices = [*self._factors(product)[:2]] if product else [item.value for item in items]
        if len(matrices) == 1:
            matrices, items = self._pair_from(items[0]), []
        if len(matrices) < 2 or any(entries(x).shape != (self.size, self.size) for x in matrices):
            return wrong(f"It should have two {self.size}×{self.size} matrices, {self.subject}.")
        if any(x.has(self.decomposition.A) for x in matrices):
            return wrong(NOT_WORKED_OUT)
        self.own.refuse_others(*matrices)
        is_whole = product is not None and len(self._factors(product)) == 3
        if not is_whole and self._is_reversed(matrices, [] if product else items):
            matrices.reverse()
        P, D = map(entries, matrices)
        verdict = self._mark_pair(P, D, self.is_inverse and not is_whole)
        if verdict and product and is_whole and not is_proved(product.value, self.decomposition.A):
            return wrong(f"{self.subject} are right, but the last matrix is not the inverse.")
        return verdict

    def _pair_from(self, item: Offered) -> list[Expression]:
        """Return P and D if the item shows both or only P is asked for, or else its one matrix."""
        if self._is_d(item):
            return [item.steps[0].args[2], item.value]
        if self.needs_d or (P := entries(item.value)).shape != (self.size, self.size):
            return [item.value]
        A, columns = self.decomposition.A.value, (P[:, j] for j in range(self.size))
        found = (eigenvalue_of(self.decomposition, x, A).eigenvalue for x in columns)
        # Any eigenvalue will do for a column that is no eigenvector, which is then marked wrong.
        diagonal = ((e or self.decomposition.eigenvalues[0]).name for e in found)
        return [P, sp.ImmutableMatrix.diag(*diagonal)]

    def _is_reversed(self, matrices: Sequence[Expression], items: Sequence[Offered]) -> bool:
        """Whether D comes before P, by their names or else by which is diagonal."""
        names = ["D" if self._is_d(item) else item.name for item in items] or ["", ""]
        for letters, place in (({self.letters[0]}, 1), ({self.letters[1], "D", "Λ"}, 0)):
            if letters.intersection(names):
                return names[place] in letters
        return is_diagonal(matrices[0]) > is_diagonal(matrices[1])

    def _mark_pair(self, P: Expression, D: Expression, by_rows: bool) -> Verdict:
        """Mark the pair, entry by entry of D and then column by column of P."""
        decomposition, (p, d), A = self.decomposition, self.letters, self.decomposition.A.value
        if not is_diagonal(D):
            return wrong(f"{d} is not diagonal.")
        # A = P⁻¹DP says of the rows of P what the usual form says of its columns.
        A, P, line = (A.T, P.T, "row") if by_rows else (A, P, "column")
        diagonal = [D[i, i] for i in range(self.size)]
        values = [eigenvalue_of(decomposition, x) for x in diagonal]
        for i, found in enumerate(values):
            if found.agreement is Agreement.WRONG:
                fault = f"{one_of(i, self.size, 'entry')} on {d}'s diagonal is not an eigenvalue."
                return wrong(fault, value_slip(decomposition, diagonal))
        columns, vectors = [column([P[:, j]]) for j in range(self.size)], []
        for i, vector in enumerate(columns):
            which = f"{one_of(i, self.size, line)} of {p}"
            if is_zero(vector):
                return wrong(f"{which} {ZERO_VECTOR}")
            vectors.append(eigenvalue_of(decomposition, vector, A))
            if vectors[-1].agreement is Agreement.WRONG:
                slip = self._slip_in_whole(A, P, D, line) or vector_slip(decomposition, A, vector)
                return wrong(f"{which} is not an eigenvector.", slip)
        if any(found.agreement is Agreement.CLOSE for found in (*values, *vectors)):
            return CLOSE
        if rank(columns) < self.size:
            return wrong(f"The {line}s of {p} are not independent, so it has no inverse.")
        own, listed = ([e.name for e, _ in each if e] for each in (vectors, values))
        if own == listed:
            product = f"{p}⁻¹{d}{p}" if by_rows else f"{p}{d}{p}⁻¹"
            return right(f"{d} is diagonal, and {self.name} = {product}.")
        if sorted(own, key=str) == sorted(listed, key=str):
            return wrong(slips.different_orders(p, d, line))
        return wrong(f"{p} is right, but {d} has an eigenvalue too often or too seldom.")

    def _slip_in_whole(self, A: Expression, P: Expression, D: Expression, line: str) -> str:
        """Return the mistake that gives the whole of P, if one is shown to."""
        p, other = self.letters[0], "row" if line == "column" else "column"
        if all(is_exact(self.decomposition, column([P[i, :]]), A) for i in range(self.size)):
            return f"The eigenvectors are the {other}s of {p}, and should be its {line}s."
        if is_proved(sp.MatMul(P, A), sp.MatMul(D, P)):
            return f"Your {p} is the inverse of the matrix that is wanted."
        return ""
