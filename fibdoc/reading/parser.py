"""The reader's entry points for problems: a whole one, one recurrence, or one number."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from fibdoc.common.errors import FibdocError, offers_of, warn
from fibdoc.linear.fixed_letters import with_letters_fixed
from fibdoc.linear.statement import Rules, Scalar, Statement
from fibdoc.numbers.recurrence import Recurrence
from fibdoc.reading.meaning.data import data_of
from fibdoc.reading.meaning.notes import is_omission
from fibdoc.reading.meaning.passage import Passage
from fibdoc.reading.meaning.selection import Selection
from fibdoc.reading.meaning.shapes import Topic, shape_of
from fibdoc.reading.problems.causes import broken_table, divided_index, nonlinearity
from fibdoc.reading.problems.constants import scalar_of
from fibdoc.reading.problems.evaluation import Evaluator
from fibdoc.reading.problems.expressions import as_constant
from fibdoc.reading.problems.facts import Facts
from fibdoc.reading.problems.matrix_rule import matrix_rule_of
from fibdoc.reading.problems.rules import rules_of
from fibdoc.reading.problems.single_recurrence import guessed, recurrence_of
from fibdoc.reading.segments.names import Names
from fibdoc.reading.source import Source
from fibdoc.reading.syntax.cursor import Findings
from fibdoc.reading.syntax.grammar import Parser
from fibdoc.reading.syntax.tree import Clause
from fibdoc.reading.tokens import numerals
from fibdoc.reading.tokens.brackets import grouped, without_layout
from fibdoc.reading.tokens.lexer import tokens_of
from fibdoc.reading.tokens.token import written

Outcome = TypeVar("Outcome")


def parse(text: str) -> Recurrence:
    r"""Read one rule and its initial values, from plain text, LaTeX, Mathematica or the OEIS.

    The rule must be linear with constant rational coefficients. It may have an added term that is
    a sum of polynomials times exponentials, which is folded into a rule of higher order. The text
    is read by a grammar and never evaluated. Equation numbers, bullets and marks are ignored.
    Anything else that is not used, or is read one of two ways, draws a `UserWarning`.

    Raises:
        FibdocError: The text is ambiguous or unsupported. The message gives the cause and place,
            and writes out each reading of ambiguous text. For a system, a matrix, letters or
            missing initial values, it points to `derive`.

    Examples:
        >>> from fibdoc import parse
        >>> parse("P(n) = 2P(n-1) + P(n-2); P(0) = 0; P(1) = 1.")[0:6]
        [0, 1, 2, 5, 12, 29]
        >>> r = parse(r"y_{k+1} = \frac{1}{2} y_k + 2^k, \quad y_1 = 4")
        >>> print(r)
        y(k+1) = 1/2*y(k) + 2^k, y(1) = 4
        >>> r
        Recurrence([Fraction(5, 2), -1], [4, 4], start=1)
        >>> parse("p(n) = n*p(n-1), p(0) = 1")
        Traceback (most recent call last):
        fibdoc.FibdocError: a coefficient depends on n, and a matrix that depends on the index has no powers (at character 8)
          p(n) = n*p(n-1), p(0) = 1
                 ^
    """  # noqa: E501
    recurrence, notes = read_with(text, recurrence_of)
    warn(notes)
    return recurrence


def read(text: str) -> Statement:
    """Read sequences or a matrix as stated. Values may be missing, and are not checked.

    >>> [rule.name for rule in read("x(n+1) = y(n), y(n+1) = x(n) + y(n)").rules]
    ['x', 'y']
    >>> read("M = [1 -2; 3 1/4]. Good luck!").notes
    ('This was not used: “Good luck!”',)
    """
    statement, notes = read_with(text, statement_of)
    return replace(statement, notes=(*notes, *statement.notes))


def statement_of(facts: Facts) -> Statement:
    """Return the problem that the facts state: guessed from terms, a matrix, or rules."""
    if facts.is_only_terms:
        return replace(Rules.of(guessed(facts)), guessed_from=len(facts.listed))
    return matrix_rule_of(facts) if facts.size else with_letters_fixed(rules_of(facts))


def read_scalar(text: str) -> tuple[Scalar, bool]:
    """Read one entry of a matrix, and say whether it was written as a decimal.

    >>> read_scalar("1/3"), read_scalar("25%")
    ((1/3, False), (1/4, True))
    """
    source = Source(text)
    tokens = numerals.joined(without_layout(grouped(source, tokens_of(source))))
    found, evaluator = Findings(source, Names(tokens, {})), Evaluator(source, index="")
    value = evaluator.value(Parser((), found, 0).whole(tokens, 0))
    if found.doubts:
        raise source.ambiguous(found.doubts)
    if source.aside or not isinstance(value, dict) or (x := as_constant(value)) is None:
        raise source.error(0, "an entry must be one number")
    return scalar_of(x), evaluator.decimals


def read_with(text: str, stated: Callable[[Facts], Outcome]) -> tuple[Outcome, tuple[str, ...]]:
    """Return the problem and its notes. A refusal offers the equations alone, if they would do."""
    passage = Passage(text)
    try:
        return _problem(passage, stated)
    except FibdocError as error:
        for offer in () if offers_of(error) else _equations_alone(passage):
            with suppress(FibdocError):
                if not any(map(is_omission, _problem(Passage(offer), stated)[1])):
                    break
        else:
            raise
        raise passage.source.offering(error, {"the equations alone": offer}) from None


def _problem(
    passage: Passage, stated: Callable[[Facts], Outcome], is_lean: bool = False
) -> tuple[Outcome, tuple[str, ...]]:
    """Return the problem and its notes. Further sequences that fail are left out, and quoted."""
    selection = Selection(passage, is_lean=is_lean)
    clauses: Sequence[Clause] = ()
    try:
        data = data_of(selection)
        clauses = data.clauses
        facts = Facts(data)
        problem = stated(facts)
    except FibdocError as error:
        if selection.has_further:
            return _problem(passage, stated, is_lean=True)
        cause = broken_table(passage) or divided_index(passage) or nonlinearity(passage, clauses)
        raise cause or error from None
    return problem, tuple(dict.fromkeys([*data.notes, *facts.notes]))


def _equations_alone(passage: Passage) -> Iterator[str]:
    """Yield the equations without their prose: all, then the first rule's, then the fewest."""
    topics = {entry: shape_of(entry).topic for entry in passage.entries}
    core = next((entry for entry in topics if topics[entry] in (Topic.RULE, Topic.MATRIX)), None)
    if core is None:
        return
    stated = [e for e in topics if e is core or e.segment.is_equation]
    own = [entry for entry in stated if entry.segment.sentence == core.segment.sentence]
    fewest = [entry for entry in stated if entry is core or topics[entry] is Topic.VALUE]
    whole = [
        segment.tokens for segment in passage.segments if segment.kind not in ("stop", "label")
    ]
    offers = ([entry.segment.tokens for entry in chosen] for chosen in (stated, own, fewest))
    yield from dict.fromkeys(
        ", ".join(dict.fromkeys(map(written, each))) for each in offers if each != whole
    )
