"""The step that turns a problem into one matrix."""

from collections.abc import Iterator

from sympy import MatMul

from fibdoc.linear.problem import StateEntry
from fibdoc.proof.equation import Equation
from fibdoc.steps.document import Block, Prose
from fibdoc.steps.working_objects import Working


def as_matrix(working: Working) -> Iterator[Block]:
    """Yield the state, and the matrix that takes it one step."""
    A, u, n, origin = working.decomposition.A, working.u, working.n, working.origin
    prose = Prose("Keep everything that the next step needs in one vector, the state.")
    if working.helpers:
        prose += Prose("A matrix can only combine entries, so what is added rides along too.")
    slots = [entry for entry in working.problem.entries if isinstance(entry, StateEntry)]
    if any(min(working.problem.terms[name]) < origin for name, _ in slots):
        prose += Prose("It starts at {}, and we set the earlier terms aside for now.", u(origin))
    yield prose
    start = [Equation(u(origin), working.first)] if working.answer.is_given_outright else []
    yield [Equation(u(n), u(n).value), *start]
    rows = (
        "whose top row is the rule" if len(working.answer.named) == 1 else "which holds the rules"
    )
    yield Prose(f"One step is then one multiplication by a matrix, {rows}:")
    yield [Equation(u(n + 1), MatMul(A, u(n))), Equation(A, A.value)]
