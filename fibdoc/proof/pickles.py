"""How an equation's parts are pickled: as they were written, and under names that never change."""

import copyreg
from collections.abc import Callable
from functools import partial
from typing import Any

import sympy as sp

from fibdoc.linear.boundary import Held
from fibdoc.linear.solution import Solution
from fibdoc.linear.statement import Added, Given, MatrixRule, Rule, Rules, Use
from fibdoc.notation import objects
from fibdoc.proof.root_sum import RootSum

# A pickle names our classes by these words, so that the classes can move. It holds the arguments
# that `__getnewargs__` gives, so a class may gain only further ones, with defaults.
_CLASSES: dict[str, Any] = {
    "added": Added,
    "fraction": objects.Over,
    "given": Given,
    "held": Held,
    "inverse": objects.Inverted,
    "matrix": objects.NamedMatrix,
    "matrix rule": MatrixRule,
    "name": objects.Named,
    "product": objects.Times,
    "root": objects.NamedRoot,
    "root sum": RootSum,
    "rule": Rule,
    "rules": Rules,
    "sequence": objects.NamedSequence,
    "series": objects.Series,
    "series of matrices": objects.MatrixSeries,
    "solution": Solution,
    "step": objects.UnitStep,
    "sum": objects.Plus,
    "term": objects.Term,
    "use": Use,
}
_KINDS = {cls: kind for kind, cls in _CLASSES.items()}
_EAGER = sp.Add, sp.Mul, sp.Pow, sp.Function, sp.Rel, sp.Contains  # they would work themselves out

Builder = Callable[..., Any]  # `built`, under a public name


def built(kind: str | type, *arguments: object) -> Any:
    """Return one part of an equation, from its word or its SymPy class."""
    cls = _CLASSES[kind] if isinstance(kind, str) else kind
    return cls(*arguments, evaluate=False) if issubclass(cls, _EAGER) else cls(*arguments)


def register(builder: Builder) -> None:
    """Have `pickle` store each of our classes as a call of the builder."""

    def reduced(kind: str, node: Any) -> tuple[Any, ...]:
        return builder, (kind, *node.__getnewargs__())

    for kind, cls in _CLASSES.items():
        copyreg.pickle(cls, partial(reduced, kind))


def as_written(builder: Builder, node: object) -> object:
    """Return what pickles as this expression with nothing worked out. SymPy would make 2³ an 8."""
    if not (isinstance(node, objects.Named) or (isinstance(node, sp.Basic) and node.args)):
        return node
    parts = (as_written(builder, part) for part in node.__getnewargs__())
    return _Call(builder, (_KINDS.get(type(node), type(node)), *parts))


class _Call:
    """Unpickles as the result of a call."""

    def __init__(self, function: Builder, arguments: tuple[object, ...]) -> None:
        self._call = function, arguments

    def __reduce__(self) -> tuple[Any, ...]:
        return self._call
