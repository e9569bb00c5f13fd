"""Exact terms, proved closed forms and worked steps for linear recurrences.

The names in `__all__` are the public API. The modules that define them are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from fibdoc.common.errors import FibdocError
from fibdoc.common.threads import exclusively as _exclusively
from fibdoc.numbers.doubling import fibonacci, lucas
from fibdoc.numbers.exact import to_decimal
from fibdoc.numbers.guessing import guess
from fibdoc.numbers.periods import Period, period, pisano_period
from fibdoc.numbers.recurrence import Recurrence

if TYPE_CHECKING:
    from fibdoc.marking.marker import check
    from fibdoc.marking.verdict import Verdict
    from fibdoc.numbers.floats import approximate_fibonacci
    from fibdoc.practice.kinds import exercise
    from fibdoc.proof.equation import Equation
    from fibdoc.proof.verdicts import FalseClaim
    from fibdoc.reading.parser import parse
    from fibdoc.solving.closed_form import ClosedForm, closed_form
    from fibdoc.solving.identity import prove
    from fibdoc.solving.power import MatrixPower, matrix_power
    from fibdoc.steps.derivation import Derivation, derive
    from fibdoc.steps.lesson import Lesson
else:
    # These load SymPy or NumPy, which someone who only wants numbers should not wait for.
    _ON_DEMAND = {
        "ClosedForm": "solving.closed_form",
        "closed_form": "solving.closed_form",
        "Derivation": "steps.derivation",
        "derive": "steps.derivation",
        "Equation": "proof.equation",
        "FalseClaim": "proof.verdicts",
        "prove": "solving.identity",
        "check": "marking.marker",
        "Verdict": "marking.verdict",
        "exercise": "practice.kinds",
        "Lesson": "steps.lesson",
        "MatrixPower": "solving.power",
        "matrix_power": "solving.power",
        "parse": "reading.parser",
        "approximate_fibonacci": "numbers.floats",
    }

    def __getattr__(name: str) -> object:
        if name not in _ON_DEMAND:
            raise AttributeError(f"module 'fibdoc' has no attribute {name!r}")
        with _exclusively:  # a child would wait for ever on a module left half imported
            globals()[name] = getattr(import_module(f"fibdoc.{_ON_DEMAND[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "ClosedForm",
    "Derivation",
    "Equation",
    "FalseClaim",
    "FibdocError",
    "Lesson",
    "MatrixPower",
    "Period",
    "Recurrence",
    "Verdict",
    "approximate_fibonacci",
    "check",
    "closed_form",
    "derive",
    "exercise",
    "fibonacci",
    "guess",
    "lucas",
    "matrix_power",
    "parse",
    "period",
    "pisano_period",
    "prove",
    "to_decimal",
]
