"""A problem as something to be marked: what it asks, and how an answer to it is read."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.linear.statement import MatrixRule, Rules
from fibdoc.marking.judge import letters_in, numbers_of, undecided
from fibdoc.marking.powers_formula import PowersFormula
from fibdoc.marking.quantity import Quantity, index_of
from fibdoc.marking.question_targets import TargetBuilder, own_names, own_names_of_rules
from fibdoc.marking.sequence_formula import SequenceFormula
from fibdoc.marking.target import OwnNames, Target
from fibdoc.notation.objects import Expression, NamedMatrix, NamedSequence, Term
from fibdoc.numbers.recurrence import Recurrence
from fibdoc.proof.prover import Prover
from fibdoc.reading.attempts.conventions import AnswerContext
from fibdoc.reading.claims import Scope
from fibdoc.reading.claims.identities import read_expression
from fibdoc.reading.meaning.notes import NOT_ANSWERED
from fibdoc.reading.questions.exercise import Exercise
from fibdoc.reading.questions.nuances import Nuance
from fibdoc.reading.questions.question import Ask
from fibdoc.solving.proved_formulas import Powers, Sequences
from fibdoc.steps.answers.replies import each_reply
from fibdoc.steps.answers.reply import label
from fibdoc.steps.answers.setting import Setting
from fibdoc.steps.worked_problem import worked


class Paper(NamedTuple):
    """The targets, the names that an answer may use, and the notes on the problem."""

    targets: Sequence[Target]
    own: OwnNames
    scope: Scope
    notes: Sequence[str] = ()
    caveat: str = ""  # why no answer may be called wrong

    @property
    def required(self) -> list[Target]:
        return [target for target in self.targets if target.is_required]

    @property
    def form(self) -> str:
        """How to type an answer."""
        return "; then ".join(dict.fromkeys(target.form() for target in self.required))

    @property
    def asks_more(self) -> bool:
        """Whether something is asked that cannot be marked, such as a proof."""
        is_unanswered = any(note.startswith(NOT_ANSWERED.format("")) for note in self.notes)
        return is_unanswered or any(target.is_claim for target in self.targets)

    @property
    def context(self) -> AnswerContext:
        """What the reader of an answer needs to know."""
        required = self.required
        return AnswerContext(
            self.scope,
            {x.name: x for x in self.own.letters},
            self.own.counter,
            size=max(target.size for target in required),
            is_list=len(required) > 1 or any(target.is_list for target in required),
            wants_formula=any(target.is_formula for target in required),
            wants_polynomial=any(target.is_polynomial for target in required),
            unknown={n for target in required for n in target.unknown},
        )

    def knowing(self, scope: Scope) -> "Paper":
        """Return the paper with a page's names added, except those that the problem uses."""
        has = self.context.has
        names = {name: x for name, x in scope.names.items() if not has(name.partition("_")[0])}
        return self._replace(scope=Scope({**names, **self.scope.names}))


@lru_cache(8)  # people try again
def paper_of(problem: str) -> Paper:
    """Return what the text of a problem asks. With no question, that is its formula."""
    exercise = Exercise(problem)
    setting = Setting(exercise, worked(exercise.statement, exercise.diagonal_letters, "matrix"))
    found, failed = each_reply(setting)
    targets, answered, notes = TargetBuilder(), [], list[str]()
    for each in found:
        try:
            targets.add(each)
        except FibdocError as error:
            failed.append((each.question, str(error)))
            continue
        answered.append(each.question)
        setting = each.setting
        notes += () if each.question.ask is Ask.CLAIM else each.reply.notes  # on its own proof
    is_plain = all(question.ask in (Ask.FORMULA, Ask.POWERS) for question in answered)
    notes = [*dict.fromkeys([*exercise.notes(answered, failed, is_plain), *notes])]
    scope = setting.exercise.scope(setting.statement)
    return Paper(targets.with_formula(setting), own_names(setting), scope, notes, _caveat(setting))


def _caveat(setting: Setting) -> str:
    """Return a caveat if only the homogeneous solution may be wanted. Refuse if it surely is."""
    rules, nuances = setting.statement, setting.exercise.nuances
    if not isinstance(rules, Rules) or not any(rule.added for rule in rules.rules):
        return ""
    if Nuance.HOMOGENEOUS not in nuances or Nuance.NON in nuances:
        return ""
    cause = "a homogeneous solution is asked for: to have that marked, leave the added term out"
    if not (rules.given or Nuance.PARTICULAR in nuances):
        raise undecided(cause)
    return cause


def paper_for(question: str, scope: Scope) -> Paper:
    r"""Return what a page's answer box asks: an expression, or a whole problem in \text{…}."""
    text = question.strip()
    if text.startswith(r"\text{") and text.endswith("}"):
        return paper_of(text.removeprefix(r"\text{")[:-1]).knowing(scope)
    return _paper_of_expression(text, scope)


def _paper_of_expression(expression: str, scope: Scope) -> Paper:
    """Return a paper that asks for the value of an expression in a page's own names."""
    subject = read_expression(expression, scope)
    Prover().grid(subject)  # so that what cannot be worked out is refused now
    n = index_of(subject, OwnNames())
    letters = letters_in(subject) - (set() if n is None else letters_in(n))
    sequences = dict.fromkeys(term.args[0].name for term in subject.atoms(Term))
    own = OwnNames(letters, sequences, "" if n is None else n.name)
    target: Target = Quantity(label(subject), subject, own, subject)
    if isinstance(subject, Term) and subject.args[1] == n:
        answer = Sequences(replace(_rules_of(subject.args[0]), index=own.counter))
        own = own_names_of_rules(answer)
        target = SequenceFormula(answer, own, subject.args[0].name)
    elif (
        isinstance(subject, sp.MatPow)
        and subject.exp == n
        and (rows := _rational_rows(subject.base))
    ):
        rule = MatrixRule(rows, label(subject.base), index=own.counter)
        target = PowersFormula(Powers(rule), own)
    return Paper([target], own, scope)


def _rational_rows(matrix: Expression) -> tuple[tuple[Expression, ...], ...]:
    """Return the rows of a named matrix of rational numbers, or else none."""
    numbers = numbers_of(matrix) if isinstance(matrix, NamedMatrix) else None
    return () if numbers is None else tuple(map(tuple, numbers.tolist()))


def _rules_of(sequence: NamedSequence) -> Rules:
    """Return the problem that defines a sequence, under the sequence's own name."""
    if not isinstance(sequence.source, Recurrence):
        return sequence.source.statement
    rules, name = Rules.of(sequence.source), sequence.name
    (rule,) = rules.rules
    rule = rule._replace(name=name, uses=tuple(use._replace(name=name) for use in rule.uses))
    return replace(rules, rules=(rule,), given=tuple(g._replace(name=name) for g in rules.given))
