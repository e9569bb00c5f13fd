"""One term of any problem, as text: a number, each sequence's term, a vector or a power."""

from typing import Any

import sympy as sp

from fibdoc.common.errors import FibdocError, warn
from fibdoc.linear.statement import Rules, Statement, is_matrix_alone
from fibdoc.notation.printer import write
from fibdoc.notation.styles import Text
from fibdoc.numbers.exact import Exact, modulus, to_text
from fibdoc.reading.parser import read
from fibdoc.solving import residues
from fibdoc.solving.closed_form import ClosedForm
from fibdoc.solving.power import MatrixPower
from fibdoc.solving.proved_formulas import Powers, Sequences
from fibdoc.solving.written_numbers import tidy


def written(text: str, n: int, mod: int | None) -> str:
    """Return term n, or its remainder. A system has a line for each sequence."""
    statement = read(text)
    warn(statement.notes)
    values = _values(statement, n, None if mod is None else modulus(mod))
    if len(values) == 1:
        return as_text(*values.values())
    return "\n".join(f"{name}({to_text(n)}) = {as_text(value)}" for name, value in values.items())


def _values(statement: Statement, n: int, m: int | None) -> dict[str, Any]:
    """Return term n by the name of its sequence, or its remainder modulo m."""
    if is_matrix_alone(statement):
        powers = Powers(statement)
        if m:
            return {"": residues.of_power(powers.spectrum, n, m)}
        return {"": MatrixPower.of(statement, powers)(n)}
    answer = Sequences(statement)
    if answer.solution.constants:
        raise FibdocError("too few values are given to fix a term: use fibdoc.derive for a formula")
    if not m:
        return {name: ClosedForm.of(statement, name, answer)(n) for name in answer.equations}
    spectrum = answer.solution.spectrum
    rests = {name: residues.of_term(x, spectrum, n, m) for name, x in answer.sequences.items()}
    return rests if isinstance(statement, Rules) else {"": [*rests.values()]}


def as_text(value: Any) -> str:
    """Write a value that a formula returns, with all its digits."""
    if isinstance(value, list | sp.MatrixBase):
        return f"[{', '.join(map(as_text, value))}]"
    return to_text(value) if isinstance(value, Exact) else write(tidy(value), Text())
