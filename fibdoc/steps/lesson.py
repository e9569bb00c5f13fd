"""`Lesson`: the pieces of the Fibonacci derivation, calculated from the matrix A."""

import sympy as sp

from fibdoc.common.errors import FibdocError, public
from fibdoc.linear.alphabet import Alphabet
from fibdoc.linear.problem import StateEntry
from fibdoc.linear.solution import Solution
from fibdoc.linear.statement import Rules, Scalar
from fibdoc.notation.objects import Expression, Index, Matrix, Over
from fibdoc.numbers.exact import Exact, builtin
from fibdoc.numbers.recurrence import Recurrence
from fibdoc.proof.equation import Equation, as_side
from fibdoc.proof.prover import FIBONACCI, exact_value
from fibdoc.proof.verdicts import quoted
from fibdoc.solving.diagonalisation import Diagonalisation


@public
class Lesson:
    """The Fibonacci derivation as SymPy objects, each proved when the lesson is constructed.

    The eigenvalues are symbols that print as λ₁ and λ₂, and whose values `Equation` knows.

    Examples:
        >>> from fibdoc import Equation, Lesson
        >>> lesson = Lesson()
        >>> lesson.A
        Matrix([
        [1, 1],
        [1, 0]])
        >>> k, (lambda1, lambda2) = lesson.k, lesson.eigenvalues
        >>> Equation(lambda1 * lambda2, lesson.A.det())
        λ₁·λ₂ = -1
        >>> Equation(lesson.F(k), lesson.binet)
        F(k) = (λ₁^k - λ₂^k)/√5
        >>> lesson.exact(lesson.binet.subs(k, 100))
        354224848179261915075
    """

    k: sp.Symbol
    """The index, a symbol for any integer."""
    A: Matrix
    """The matrix that takes u(k) to u(k+1)."""
    eigenvalues: tuple[Scalar, ...]
    """λ₁ and λ₂."""
    eigenvectors: tuple[Matrix, ...]
    """x₁ and x₂."""
    X: Matrix
    """The eigenvectors, as columns."""
    Lambda: Matrix
    """Λ, the diagonal matrix of the eigenvalues."""
    X_inverse: Matrix
    """X⁻¹, as a scalar times a matrix."""
    power: Matrix
    """Aᵏ, as a scalar times three matrices."""
    binet: Expression
    """Binet's formula for F(k): the second entry of Aᵏu₀."""

    def __init__(self) -> None:
        solution = Solution(Rules.of(Recurrence([1, 1], [0, 1])))
        self._offsets = [e.offset for e in solution.problem.entries if isinstance(e, StateEntry)]
        decomposition = Diagonalisation(solution.spectrum, "A", Alphabet("Fk"))
        self.k = k = sp.Symbol("k", integer=True)
        self.A, self.X = decomposition.A.value, decomposition.X.value
        self.Lambda = decomposition.Lambda.value
        self.eigenvalues = tuple(eigenvalue.name for eigenvalue in decomposition.eigenvalues)
        self.eigenvectors = tuple(vector.value for vector in decomposition.vectors.values())
        det, adjugate, Lambda_k = self.X.det(), self.X.adjugate(), decomposition.Lambda_power(k)
        self.X_inverse = sp.MatMul(Over(1, det), adjugate)
        self.power = sp.MatMul(Over(1, det), self.X, Lambda_k, adjugate)
        u_0 = self.u(0).applyfunc(exact_value)
        self.binet = Over((self.X * Lambda_k * adjugate * u_0)[1], sp.sqrt(exact_value(det**2)))

        Equation(self.u(k + 1), self.A * self.u(k))
        for eigenvalue, x in zip(self.eigenvalues, self.eigenvectors, strict=True):
            Equation(self.A * x, eigenvalue * x)
        Equation(sp.Inverse(self.X), self.X_inverse)
        Equation(sp.MatPow(self.A, k), self.power)
        Equation(self.F(k), self.binet)

    def F(self, k: Index | int) -> Expression:
        """Return the term F(k), unevaluated, for an integer or symbolic index.

        Examples:
            >>> from fibdoc import Equation, Lesson
            >>> Equation(Lesson().F(10), 55)
            F(10) = 55
        """
        return FIBONACCI(k)

    def u(self, k: Index | int) -> Matrix:
        """Return the state u(k), the column of F(k+1) and F(k).

        Examples:
            >>> from fibdoc import Lesson
            >>> list(Lesson().u(5))
            [F(6), F(5)]
        """
        k = self.F(k).args[1]
        return sp.ImmutableMatrix([self.F(k + offset) for offset in self._offsets])

    def exact(self, expr: Expression) -> Exact:
        """Multiply out an expression in λ₁, λ₂ and √5 whose radicals cancel.

        Examples:
            >>> from fibdoc import Lesson
            >>> lesson = Lesson()
            >>> lambda1, lambda2 = lesson.eigenvalues
            >>> lesson.exact(lambda1**10 + lambda2**10)
            123
            >>> lesson.exact(lambda1)
            Traceback (most recent call last):
            fibdoc.FibdocError: λ₁ does not reduce to a rational number
        """
        side = as_side(expr)
        if side.is_Matrix or (value := exact_value(side)) is None:
            raise FibdocError(f"{quoted(side)} does not reduce to a rational number")
        return builtin(value)
