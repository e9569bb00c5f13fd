"""The last step of a derivation: which eigenvalues decide the long run, and what they do."""

from typing import Any

import sympy as sp
from flint import arb_poly

from fibdoc.algebra.diagonalisation import Diagonalisation, Eigenvalue
from fibdoc.algebra.document import Bound, Prose
from fibdoc.algebra.equation import Equation
from fibdoc.algebra.notation import Over, raised, rational, times
from fibdoc.algebra.roots import decimal


def long_run(method: Diagonalisation, n: Any) -> Prose:
    present = [e for e in method.eigenvalues if any(e.location.part.weights)]
    largest = [e for e in present if not present[0].location.size > e.location.size]
    degree = max(map(_degree, largest))
    leaders = [e for e in largest if _degree(e) == degree]
    if len(leaders) == 1:
        prose = _one_leader(method, leaders[0], n, alone=len(present) == 1)
    else:
        prose = _several_leaders(leaders, n)
    if method.eigenvalues[0].location.size > present[0].location.size:
        unused = "The eigenvalue {} is larger, but its coefficient is zero, so it plays no part."
        prose += Prose(unused, method.eigenvalues[0].name)
    return prose


def _degree(eigenvalue: Eigenvalue) -> int:
    """The degree of the polynomial that multiplies this eigenvalue's powers."""
    return max(j for j, weight in enumerate(eigenvalue.location.part.weights) if weight)


def _one_leader(method: Diagonalisation, leader: Eigenvalue, n: Any, alone: bool) -> Prose:
    a, degree, value = method.sequence, _degree(leader), leader.location.ball.real
    if leader.factor.degree() == 1:
        stated: Any = Equation(leader.name, leader.entry)
    else:
        stated = Bound(leader.name, "≈", decimal(value))
    prose = Prose(
        f"The {'only eigenvalue' if alone else 'leading eigenvalue'} in the formula is {{}}.",
        stated,
    )

    if leader.entry == 1 and degree == 0:
        limit = rational(leader.location.part.weights[0][0])
        if alone:
            return prose + Prose("Its powers never change, so the terms stay at {}.", limit)
        return prose + Prose("The other parts die away, so the terms settle at {}.", limit)
    if leader.entry == 1:
        return prose + Prose("The terms grow like a multiple of {}.", raised(n, degree))
    if leader.entry == -1 and degree == 0:
        return prose + Prose("In the long run the terms alternate in sign, at a steady size.")
    verb = "shrink to zero" if leader.location.size < 1 else "grow in size"
    manner = " alternate in sign and" if value < 0 else ""
    prose += Prose(
        f"In the long run the terms{manner} {verb} like a multiple of {{}}, "
        "and the ratio {} tends to {}.",
        times(raised(n, degree), raised(leader.entry, n)),
        Over(a(n + 1), a(n)),
        leader.entry,
    )
    weight = arb_poly(leader.location.part.weights[degree].coeffs())(value)
    if value > 0 and weight < 0:
        prose += Prose("That multiple is negative, so in the end the terms are too.")
    return prose


def _several_leaders(leaders: list[Eigenvalue], n: Any) -> Prose:
    size, degree = leaders[0].location.size, _degree(leaders[0])
    if len(leaders) == 2:
        prose = Prose("The eigenvalues {} and {} lead together,", *(e.name for e in leaders))
    else:
        prose = Prose(f"{len(leaders)} eigenvalues lead together,")
    if size > 1 or size < 1:
        return prose + Prose(
            "with a modulus of about {}. No single one takes over, so the ratio of neighbouring "
            f"terms does not settle, but on average the terms {'grow' if size > 1 else 'shrink'} "
            "by that factor at each step.",
            decimal(size),
        )
    prose += Prose("with modulus {}.", sp.S.One)
    if degree:
        return prose + Prose("The terms oscillate, in swings that grow like {}.", raised(n, degree))
    return prose + Prose("The terms stay bounded, and oscillate without settling.")
