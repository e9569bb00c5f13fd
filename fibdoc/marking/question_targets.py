"""Turn each question, and the package's own reply to it, into the targets that mark it."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import sympy as sp

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.linear.fixed_letters import letters_of
from fibdoc.linear.statement import MatrixRule, as_integers
from fibdoc.marking.characteristic_polynomial import CharacteristicPolynomial
from fibdoc.marking.diagonal_form import DiagonalForm
from fibdoc.marking.eigenpairs import Eigenpairs
from fibdoc.marking.eigenvalues import eigenvalue_of
from fibdoc.marking.powers_formula import PowersFormula
from fibdoc.marking.quantity import Quantity
from fibdoc.marking.sequence_formula import SequenceFormula
from fibdoc.marking.steady_state import SteadyState
from fibdoc.marking.target import THERE_IS_ONE, Absence, OwnNames, Rounding, Target, YesOrNo
from fibdoc.notation.objects import Expression, Named
from fibdoc.reading.attempts import answer_words
from fibdoc.reading.questions.cues import OPPOSITES
from fibdoc.reading.questions.nuances import Nuance
from fibdoc.reading.questions.question import Ask, Question
from fibdoc.solving.proved_formulas import Sequences
from fibdoc.steps.answers import term_values
from fibdoc.steps.answers.replies import Answered, reply_to
from fibdoc.steps.answers.reply import Reply, for_programs, label, rounded_as_asked
from fibdoc.steps.answers.setting import Setting
from fibdoc.steps.answers.steady_states import chain_of
from fibdoc.steps.document import ToInfinity, items_of
from fibdoc.steps.eigen_section import polynomial_forms
from fibdoc.steps.worked_problem import WorkedPowers

_TOPICS = {
    **dict.fromkeys([Ask.LIMIT, Ask.CONVERGENCE], answer_words.CONVERGES),
    **dict.fromkeys([Ask.DIAGONALISABLE, Ask.DIAGONALISATION], answer_words.DIAGONALISABLE),
    Ask.STABILITY: answer_words.STABLE,
}
_PROOFS = Ask.CLAIM, Ask.INDUCTION
_OF_EIGENVALUES = Ask.EIGENVALUES, Ask.EIGENVECTORS, Ask.MULTIPLICITIES
_FROM_EIGENVALUES = SequenceFormula, PowersFormula, Eigenpairs, DiagonalForm
_HAS_A_LIMIT = THERE_IS_ONE | {
    answer_words.CONVERGES: True,
    answer_words.UPWARDS: False,
    answer_words.DOWNWARDS: False,
}


def own_names(setting: Setting) -> OwnNames:
    """Return the letters and the sequences of a solved problem."""
    if isinstance(setting.worked, WorkedPowers):
        return OwnNames(setting.letters, {}, setting.statement.index)
    return own_names_of_rules(setting.answer)


def own_names_of_rules(answer: Sequences) -> OwnNames:
    """Return the letters and the sequences of solved rules, with any letter for a far boundary."""
    stated = answer.fixing.stated if answer.fixing else answer.rules
    far = as_integers(given.at for given in stated.given).values()
    letters = {*letters_of(answer.rules), *far}
    return OwnNames(letters, answer.solution.problem.takeover, answer.rules.index)


class TargetBuilder:
    """Collects the targets. Questions that one part of an answer settles together share one."""

    def __init__(self) -> None:
        self._all: list[Target] = []
        self._eigenpairs: dict[Expression, Eigenpairs] = {}

    def add(self, answered: Answered) -> None:
        """Add the targets of one question. Refuse it if an answer to it cannot be marked."""
        question, setting, reply = answered
        setting = setting.keeping(question.in_terms_of)
        answered = Answered(question, setting, reply)
        first = next(iter(reply.values.values()), None)
        if question.ask is Ask.FORMULA:
            self._add_formula(_formula(setting, question))
        elif question.ask is Ask.POWERS:
            powers = setting.powers(question.subject).answer
            self._add_formula(PowersFormula(powers, own_names(setting)))
        elif isinstance(first, bool):
            self._add_yes_or_no(answered)
        elif first is not None and question.ask in _OF_EIGENVALUES:
            self._add_eigenpairs(setting, question)
        else:
            self._add_values(answered)

    def with_formula(self, setting: Setting) -> list[Target]:
        """Return the targets. A formula may always be offered, and is wanted if nothing else is."""
        if not any(isinstance(x, SequenceFormula | PowersFormula) for x in self._all):
            formula = _formula(setting)
            formula.is_required = formula.is_default = not any(x.is_required for x in self._all)
            self._all.append(formula)
        if any(x.is_required and isinstance(x, _FROM_EIGENVALUES) for x in self._all):
            with suppress(FibdocError):  # there may be no one matrix
                self._offer_working(setting)
        return self._all

    def _offer_working(self, setting: Setting) -> None:
        """Let an answer begin with the characteristic equation, and its roots."""
        if setting.worked.eigen.decomposition.size > limits.DERIVE_MATRIX_SIZE:
            return
        decomposition = self._eigenpairs_of(setting, Question(Ask.EIGENVALUES)).decomposition
        if not any(isinstance(x, CharacteristicPolynomial) for x in self._all):
            true = for_programs(polynomial_forms(decomposition)[0])
            self._all.append(CharacteristicPolynomial(true, own_names(setting), is_of_matrix=False))
            self._all[-1].is_required = False

    def _add_formula(self, target: Target) -> None:
        """Add a formula, or widen the one that an earlier question asked for."""
        earlier = next((x for x in self._all if x.subject == target.subject), None)
        if earlier is None:
            self._all.append(target)
        elif isinstance(earlier, SequenceFormula) and isinstance(target, SequenceFormula):
            earlier.wanted = [x for x in earlier.names if x in (*earlier.wanted, *target.wanted)]

    def _add_yes_or_no(self, answered: Answered) -> None:
        """Add one target for each different verdict, such as those on a system's sequences."""
        question, setting, reply = answered
        topic = None if question.tree else _TOPICS.get(question.ask)
        quoted, is_claim = setting.exercise.quote(question), question.ask in _PROOFS
        is_choice = Nuance.OR in setting.exercise.nuances_of(question)  # "converge or diverge?"
        is_choice |= any(pair <= question.cues for pair in OPPOSITES)
        for holds in dict.fromkeys(map(bool, reply.values.values())):
            names = [name for name, value in reply.values.items() if value == holds]
            is_denied = names[0].startswith("not ") != names[0].endswith(("diverges", "unstable"))
            facts = {topic: holds != is_denied} if topic else {}
            facts |= {} if topic and is_choice else {"": holds}
            self._all.append(YesOrNo(quoted, facts, {*map(_sequence_in, names)}, is_claim))
        if topic == answer_words.CONVERGES:
            self._offer_limits(answered, self._all[-1] if len(reply.values) == 1 else None)

    def _offer_limits(self, answered: Answered, settled: Target | None) -> None:
        """Let an answer on convergence give the limit, as "yes, to 6" does."""
        limit, setting = answered.question._replace(ask=Ask.LIMIT), answered.setting
        for offered in _value_targets(Answered(limit, setting, reply_to(setting, limit))):
            offered.is_required, offered.settles = False, settled
            offered.is_evident = settled is not None and isinstance(offered, Quantity)
            offered.facts = {topic: x for topic, x in offered.facts.items() if topic}
            self._all.append(offered)

    def _add_values(self, answered: Answered) -> None:
        """Add a target for each value. A limit, or P and D, also answers whether there is one."""
        targets, topic = [*_value_targets(answered)], _TOPICS.get(answered.question.ask)
        for earlier in self._all:
            earlier.is_required &= not (isinstance(earlier, YesOrNo) and topic in earlier.facts)
        subjects = {target.subject for target in targets}
        self._all = [x for x in self._all if x.is_required or x.subject not in subjects] + targets

    def _eigenpairs_of(self, setting: Setting, question: Question) -> Eigenpairs:
        """Return the one target for a matrix's eigenvalues, which at first requires nothing."""
        is_one = setting.is_one_sequence
        decomposition = (
            setting.sequences.equation[1]
            if is_one
            else setting.eigen(question.subject).decomposition
        )
        if decomposition.A not in self._eigenpairs:
            target = Eigenpairs(
                decomposition, own_names(setting), "root" if is_one else "eigenvalue"
            )
            self._all.append(self._eigenpairs.setdefault(decomposition.A, target))
        return self._eigenpairs[decomposition.A]

    def _add_eigenpairs(self, setting: Setting, question: Question) -> None:
        """Require the eigenvalues, their multiplicities or their eigenvectors."""
        target = self._eigenpairs_of(setting, question)
        nuances = setting.exercise.nuances_of(question)
        if Nuance.REAL in nuances and target.decomposition.is_complex:
            raise FibdocError("some of the eigenvalues are not real")
        target.is_required = True
        target.wants_values |= question.ask is Ask.EIGENVALUES
        target.wants_counts |= question.ask is Ask.MULTIPLICITIES
        target.wants_one |= Nuance.AN_EIGENVALUE in nuances and not question.tree
        if question.ask is not Ask.EIGENVECTORS:
            return
        target.wants_vectors, target.subject = True, "the eigenvectors"
        chosen, target.wants_basis = target.decomposition.eigenvalues, Nuance.BASIS in nuances
        if question.tree:
            only = eigenvalue_of(target.decomposition, *setting.sides(question.tree)).eigenvalue
            chosen = [e for e in chosen if e is only]
        is_single = Nuance.AN_EIGENVECTOR in nuances
        if question.tree or not is_single or Nuance.EACH in nuances:
            target.wanted |= {e.name: 1 if is_single else len(e.chains) for e in chosen}


def _formula(setting: Setting, question: Question | None = None) -> Target:
    """Return the target for the problem's formula, as any question words it."""
    if isinstance(setting.worked, WorkedPowers):
        return PowersFormula(setting.worked.answer, own_names(setting))
    exercise = setting.exercise
    target = SequenceFormula(
        setting.answer, own_names(setting), question.subject if question else ""
    )
    target.mentions_general = Nuance.GENERAL in exercise.nuances
    target.wants_any = Nuance.PARTICULAR in exercise.nuances and not target.mentions_general
    if question:
        nuances = exercise.nuances_of(question)
        target.may_want_one = Nuance.A_SOLUTION in nuances and Nuance.PARTICULAR not in nuances
        target.wants_general = Nuance.GENERAL_SOLUTION in nuances
        target.order = exercise.in_order_asked(question, target.names)
    return target


def _value_targets(answered: Answered) -> Iterator[Target]:
    """Yield a target for each value of a reply."""
    question, setting, reply = answered
    own, topic = own_names(setting), _TOPICS.get(question.ask)
    for name, value in reply.values.items():
        if value is None:
            facts = dict.fromkeys([*THERE_IS_ONE, *filter(None, [topic])], False)
            yield Absence(_in_words(name), facts | _infinities(reply, name), {_sequence_in(name)})
        elif question.ask is Ask.DIAGONALISATION:
            yield _diagonal_form(setting, question)
        elif question.ask is Ask.POLYNOMIAL:
            is_of_matrix = isinstance(setting.statement, MatrixRule)
            yield CharacteristicPolynomial(_as_sympy(value), own, is_of_matrix)
        elif name in ("steady state", "steady states", "limit"):
            yield _steady_state(setting, question, _as_sympy(value))
        else:
            yield _quantity(answered, name, _as_sympy(value))


def _diagonal_form(setting: Setting, question: Question) -> DiagonalForm:
    """Return the target for P and D, or for P alone if only that is asked for."""
    decomposition, letters = (
        setting.eigen(question.subject).decomposition,
        setting.exercise.letters_for(question),
    )
    _, diagonal, is_inverse = question.similarity
    target = DiagonalForm(decomposition, own_names(setting), letters, is_inverse)
    nuances = setting.exercise.nuances_of(question)
    is_p_alone = Nuance.FIND_A in nuances and Nuance.DIAGONAL_MATRIX not in nuances
    target.needs_d = bool(diagonal or is_inverse or not is_p_alone)
    return target


def _steady_state(setting: Setting, question: Question, table: Expression) -> SteadyState:
    """Return the target for one steady state, which is a column, or for a row of each."""
    states = [table[i, :].T for i in range(table.rows)] if table.cols > 1 else [table]
    chain, rounding = chain_of(setting, question.subject), _rounding(states[0], question)
    target = SteadyState(states, own_names(setting), chain.total if chain else sp.S.One, rounding)
    target.wants_one = Nuance.A_STEADY_STATE in setting.exercise.nuances_of(question)
    return target


def _sequence_in(name: str) -> str:
    """Return the x of a label such as "lim x(n)" or "x(n) converges"."""
    return name.removeprefix("not ").removeprefix("lim ").partition("(")[0]


def _quantity(answered: Answered, name: str, true: Expression) -> Quantity:
    """Return the target for the value with this label."""
    question, setting, reply = answered
    own = own_names(setting)
    of = Named(name, true) if question.ask is Ask.LETTER else reply.subjects.get(name)
    if of is None and own.others(true):
        raise FibdocError("its answer has free letters, and cannot be marked")
    target = Quantity(_in_words(name), true, own, of)
    is_state = true.is_Matrix and question.ask is Ask.EQUILIBRIUM
    target.names = [*own.sequences] if is_state else [_sequence_in(name)]
    target.about = {_sequence_in(name)}
    target.rounding = _rounding(true, question)
    if question.modulus:
        target.modulus = term_values.whole(setting, question.modulus, "a modulus")
    if question.ask is Ask.LIMIT:
        target.facts = _HAS_A_LIMIT
    return target


def _in_words(name: str) -> str:
    """Return a label of `Derivation.answers` as words for a reason."""
    if name.startswith("lim "):
        return f"the limit of {name[4:]}"
    return f"the {name}" if name.startswith(("equilibrium", "steady", "limit", "eigen")) else name


def _infinities(reply: Reply, name: str) -> dict[str, bool]:
    """Return whether a sequence tends to ∞ and whether to -∞, if the reply shows that."""
    for item in (item for block in reply.blocks for item in items_of(block)):
        if isinstance(item, ToInfinity) and name == f"lim {label(item.left)}":
            return {answer_words.UPWARDS: not item.sign, answer_words.DOWNWARDS: bool(item.sign)}
    return {}


def _as_sympy(value: Any) -> Expression:
    """Return a value of `Derivation.answers` in SymPy."""
    if isinstance(value, list):
        rows = (x if isinstance(x, list) else [x] for x in value)
        return sp.ImmutableMatrix([[*map(_as_sympy, row)] for row in rows])
    return value if isinstance(value, sp.Expr) else sp.Rational(value)


def _rounding(true: Expression, question: Question) -> Rounding | None:
    """Return the rounding that a question asks for, with the value so rounded, if it asks any."""
    if not (asked := rounded_as_asked(true, question)):
        return None
    how, rows = asked
    rounded = [x.digits * sp.S(10) ** x.exponent for row in rows for x in row]
    return Rounding(how, sp.ImmutableMatrix(rounded))
