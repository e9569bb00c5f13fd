"""The three outcomes of a proof: proved, false with a counterexample, and not decided."""

from collections.abc import Sequence
from itertools import pairwise

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError, public
from fibdoc.linear.statement import Scalar
from fibdoc.notation.objects import Expression
from fibdoc.notation.printer import write
from fibdoc.notation.styles import Text
from fibdoc.numbers.exact import Exact, builtin
from fibdoc.proof.comparison import Comparison
from fibdoc.proof.counterexamples import counterexample
from fibdoc.proof.prover import Prover
from fibdoc.proof.values import add, constant, unknown

NOT_DECIDED = "It is not decided: "


@public
class FalseClaim(FibdocError):
    """A claim that is false. Any other `FibdocError` from a proof means "not decided".

    Examples:
        >>> from fibdoc import FalseClaim, prove
        >>> try:
        ...     prove("F(n) = n^2 for n >= 0")
        ... except FalseClaim as error:
        ...     print(error.counterexample)
        {'n': 2}
    """

    counterexample: dict[str, Exact]
    """The smallest values found at which the sides differ, by letter."""


def prove_chain(
    sides: Sequence[Expression], inside: Sequence[Expression], decimals: bool
) -> list[Scalar]:
    """Prove the sides equal where these relations hold. Returns what else must not be zero.

    With `decimals`, an error writes 0.85 and not 17/20.
    """
    prover = Prover()
    if not all(map(prover.grant, inside)):
        raise FibdocError("no value of the letters is in the stated range")
    return [each for pair in pairwise(sides) for each in _prove(prover, *pair, inside, decimals)]


def _prove(
    prover: Prover,
    left: Expression,
    right: Expression,
    inside: Sequence[Expression],
    decimals: bool,
) -> list[Scalar]:
    """Prove two sides equal, and return the divisors that must not be zero.

    Otherwise raise `FalseClaim` if a counterexample is found, and `FibdocError` if none is.
    """
    try:
        if prover.compare(left, right) is Comparison.EQUAL:
            return prover.divisors()
        cases = [case for case in _delta_cases(prover) if all(map(case.grant, inside))]
        if cases and all(case.compare(left, right) is Comparison.EQUAL for case in cases):
            return [divisor for case in cases for divisor in case.divisors()]
        cause = "the sides do not reduce to the same thing, but no counterexample was found"
    except FibdocError as error:
        cause = str(error)
    claim = f"cannot prove {quoted(left, decimals)} = {quoted(right, decimals)}"
    if (found := counterexample(left, right, inside)) is None:
        raise FibdocError(f"{claim}. {NOT_DECIDED}{cause}")
    message = f"{claim}: it is false"
    if found.letters:
        message += " at " + ", ".join(
            f"{quoted(x)} = {quoted(n)}" for x, n in found.letters.items()
        )
    sides = " and ".join(quoted(side, decimals) for side in found.sides or ())
    values = f"are {sides}" if sides else "differ"
    if left.is_Matrix:
        message += "; in row {}, column {}, the sides {}".format(*found.entry, values)
    elif found.sides:
        message += f"; the sides {values}"
    refutation = FalseClaim(message)
    refutation.counterexample = {letter.name: builtin(n) for letter, n in found.letters.items()}
    raise refutation


def _delta_cases(prover: Prover) -> list[Prover]:
    """Return provers that cover the values of a symbol in a δ, or none if there is no such split.

    A δ is zero from some index on. So each index before that has a prover, and the rest share one.
    """
    for symbol, reach in prover.ring.switches.items():
        if reach <= 2 * limits.SOLVE_ORDER:
            rest = add(unknown(symbol), constant(reach))
            return [Prover(bound={symbol: value}) for value in (*map(constant, range(reach)), rest)]
    return []


def quoted(side: Expression, decimals: bool = False) -> str:
    """Return a side as an error message shows it, with the middle of a long one left out."""
    text = write(side, Text(widest=6, brief=True, decimals=decimals))
    return text if len(text) <= 400 else f"{text[:200]} … {text[-200:]}"
