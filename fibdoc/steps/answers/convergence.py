"""Limits and convergence, from the computed long run."""

from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.linear.behaviour import Behaviour, Trend, behaviour
from fibdoc.linear.sequences import Solved
from fibdoc.linear.statement import MatrixRule
from fibdoc.notation.objects import Expression, Index, Named, Over, Term, raised
from fibdoc.proof.comparison import Comparison
from fibdoc.proof.prover import Prover, exact_value
from fibdoc.reading.questions.cues import Cue
from fibdoc.reading.questions.question import Ask, Question
from fibdoc.solving.diagonalisation import Eigenvalue
from fibdoc.solving.modes import entry_of_powers
from fibdoc.steps.answers import equilibria
from fibdoc.steps.answers.reply import Reply, for_programs, in_decimals, label, yes_or_no
from fibdoc.steps.answers.setting import Setting
from fibdoc.steps.document import Block, Prose, Relation, Shown, Step, ToInfinity, listed
from fibdoc.steps.eigen_section import located
from fibdoc.steps.long_run import constant_part
from fibdoc.steps.worked_problem import Worked, WorkedPowers, to_formula

_DEPENDS = "it depends on values that are not given"


class _Subject(NamedTuple):
    """A sequence, a vector or the powers of a matrix."""

    written: Expression
    n: Index
    entries: Sequence[Solved]
    worked: Worked


class _Ending(NamedTuple):
    limit: Expression | None
    blocks: list[Block]  # what happens, and why


def limit(setting: Setting, question: Question) -> Reply:
    """Answer with each limit, or None; or with whether there is one."""
    cues, is_limit = question.cues, question.ask is Ask.LIMIT
    if Cue.DISTRIBUTION in cues and isinstance(setting.worked, WorkedPowers):
        return _limiting_distribution(setting, question)
    subjects = _subjects(setting, question)
    if is_limit and (question.tree or Cue.RATIO in cues):
        subject, ending = _ratio(setting, question, subjects)
        subjects, endings = [subject], [ending]
    else:
        endings = [*map(_ending, subjects)]
    # A second question about the same limit adds nothing to the first's answer.
    blocks = [
        setting.line(("limit", subject.written, i), block)
        for subject, ending in zip(subjects, endings, strict=True)
        for i, block in enumerate(ending.blocks)
    ]
    values: dict[str, object] = {}
    for subject, (found, _) in zip(subjects, endings, strict=True):
        name = label(subject.written)
        if is_limit:
            values[f"lim {name}"] = None if found is None else for_programs(found)
            if found is not None:
                rounded = in_decimals(found, question, setting.statement.decimals)
                blocks += [setting.line((subject.written, question.digits), x) for x in rounded]
        elif question.tree:
            (target,) = setting.sides(question.tree)
            holds = _is_at(found, target)
            values |= yes_or_no(question, f"{name} tends to {label(target)}", holds)
        elif Cue.CONVERGES in cues:
            values |= yes_or_no(question, f"{name} converges", found is not None)
        else:
            values |= yes_or_no(question, f"{name} diverges", found is None)
    return Reply(values, blocks, _steps(subjects[0].worked))


def _steps(worked: Worked) -> list[Step]:
    return [*to_formula(worked), *worked.long_run]


def _is_at(found: Expression | None, target: Expression) -> bool:
    """Whether there is a limit, and it equals the target."""
    if found is None:
        return False
    if (verdict := Prover().compare(found, target)) is Comparison.EQUAL:
        return True
    if verdict is not Comparison.UNEQUAL or found.doit().free_symbols | target.free_symbols:
        raise FibdocError(_DEPENDS)
    return False


def _subjects(setting: Setting, question: Question) -> list[_Subject]:
    """Return the sequences, the vector or the powers that the question is about."""
    statement, name = setting.statement, question.subject
    if isinstance(setting.worked, WorkedPowers) or Cue.POWER in question.cues:
        setting.check_matrix()
        if Cue.STATE in question.cues and not name:
            raise FibdocError("there is a matrix, but no first vector")
        worked = setting.powers(name)
        k, entries = worked.answer.index, [*map(entry_of_powers, worked.answer.spectrum.powers)]
        return [_Subject(sp.MatPow(worked.eigen.decomposition.A, k), k, entries, worked)]
    answer = setting.answer
    if answer.solution.is_finite:
        raise FibdocError("the problem has a last index")
    if isinstance(statement, MatrixRule):
        n, entries = answer.index_of(), [*answer.sequences.values()]
        return [_Subject(answer.vector(n), n, entries, setting.worked)]
    return [
        _Subject(answer.named[x](n), n, [answer.sequences[x]], setting.worked)
        for x, n in answer.indices.items()
        if name in (x, "")
    ]


def _behaviour(subject: _Subject) -> Behaviour:
    """Return the subject's long run, or refuse if an eigenvalue in its formula has letters."""
    shares = [entry.shares for entry in subject.entries]
    parts = (part for each in shares for share in each for part in share.parts)
    if any(any(part.weights) and not part.field.roots for part in parts):
        raise FibdocError(_DEPENDS)
    return behaviour(shares)


def _ending(subject: _Subject) -> _Ending:
    """Return the subject's limit, if it has one, and the reason."""
    found, (written, n, entries, worked) = _behaviour(subject), subject
    if found.trend in (Trend.VANISHES, Trend.SHRINKS, Trend.SETTLES):
        parts = [*map(constant_part, entries)]
        value = sp.ImmutableMatrix(*written.shape, parts) if written.is_Matrix else parts[0]
        if found.trend is Trend.VANISHES or (found.trend is Trend.SETTLES and found.alone):
            why = Prose("{} converges, since from some point on it does not change.", written)
        else:
            rest = ", and only its constant part is left" * (found.trend is Trend.SETTLES)
            why = Prose(
                "{} converges. Each power in its formula has a base of modulus less than one.",
                written,
            )
            why += Prose(f"Those die away{rest}.")
        return _Ending(
            value, [why + Prose("So as {},", ToInfinity(n)), [Relation(written, "→", value)]]
        )
    if not found.is_definite:
        raise FibdocError(_DEPENDS)
    leaders = [_base(worked.eigen.decomposition.by_root[root]) for root in found.leaders[:3]]
    bases = listed(leaders) + Prose("and others" * (len(found.leaders) > 3))
    prose = Prose("{} has no limit.", written)
    if found.trend is Trend.OSCILLATES:
        prose += Prose("It oscillates, since its formula has powers of") + bases.then(",")
        return _Ending(None, [prose + Prose("which keep a modulus of one.")])
    if found.on_circle:
        prose += Prose(
            "It is not bounded, since its formula has a factor {}", raised(n, found.degree)
        )
        prose += Prose("that no power shrinks.")
    else:
        prose += Prose("It is not bounded, since its formula has powers of") + bases.then(",")
        prose += Prose("of modulus more than one.")
    if found.direction > 0 and len(leaders) == 1 and not written.is_Matrix:
        growth = ToInfinity(written, found.amounts[0].sign)
        prose += Prose("As {}, {}.", ToInfinity(n), growth)
    return _Ending(None, [prose])


def _base(e: Eigenvalue) -> Shown:
    """Return an eigenvalue's value, or a decimal for one that has no short form."""
    return e.name.value if isinstance(e.name, Named) else located(e)


def _ratio(
    setting: Setting, question: Question, subjects: Sequence[_Subject]
) -> tuple[_Subject, _Ending]:
    """Return a ratio of two terms, such as a(n+1)/a(n) or x(n)/y(n), and where it ends up."""
    if question.tree:
        (ratio,) = setting.sides(question.tree)
    elif len(subjects) == 1 and isinstance(term := subjects[0].written, Term):
        ratio = Over(term.args[0](term.args[1] + 1), term)
    else:
        raise FibdocError("it names no one sequence")
    indices = setting.indices_in(ratio)
    parts = [x for x in ratio.args if isinstance(ratio, Over) and isinstance(x, Term)]
    gaps = (exact_value(x.args[1] - n) for x in parts for n in indices)
    offsets = [gap for gap in gaps if gap is not None]
    if (len(parts), len(offsets), len(indices)) != (2, 2, 1):
        raise FibdocError("only terms, and the ratio of two terms, have limits here")
    top, bottom = (subjects[0]._replace(entries=[x.args[0].solved]) for x in parts)
    subject = top._replace(written=ratio, n=min(indices))
    above, below = _behaviour(top), _behaviour(bottom)
    is_next = parts[0].args[0] == parts[1].args[0] and abs(offsets[0] - offsets[1]) == 1
    if not (above.is_definite and below.is_definite):
        raise FibdocError(_DEPENDS)
    if is_next and below.leaders[1:]:
        text = "{} has no limit, since several roots of equal modulus lead the formula together."
        return subject, _Ending(None, [Prose(text, ratio)])
    is_rational = all(
        [x.multiplier for x in each.entries[0].shares] == [1] for each in (top, bottom)
    )
    are_alike = (above.leaders, above.degree) == (below.leaders, below.degree)
    if len(below.leaders) != 1 or not are_alike or not is_rational:
        raise FibdocError("the two terms are not led by one and the same power")
    e = subject.worked.eigen.decomposition.by_root[below.leaders[0]]
    a, b = (
        part.in_powers(int(offset) - entry.origin)[below.degree]
        for (entry,), offset in zip((top.entries, bottom.entries), offsets, strict=True)
        for part in entry.shares[0].parts
        if part.field.f == e.field.f
    )
    value = e.at([(sp.S.One, a * e.field.inverse(b) % e.field.f)])
    why = Prose("Above and below, the powers of {} outgrow the rest of the formula.", _base(e))
    why += Prose("Divide both by them. Then as {},", ToInfinity(subject.n))
    return subject, _Ending(value, [why, [Relation(ratio, "→", value)]])


def _limiting_distribution(setting: Setting, question: Question) -> Reply:
    """Answer with the steady state, if every start tends to it."""
    subject = _subjects(setting, question._replace(cues=frozenset()))[0]
    steady = equilibria.equilibrium(setting, question)
    (found,) = steady.values.values()
    if not isinstance(found, list) or isinstance(found[0], list):
        raise FibdocError(_DEPENDS if found else "the matrix is not stochastic")
    if (ending := _ending(subject)).limit is None:
        why = Prose("There is no limiting distribution: the chain is periodic.")
        return Reply({"limit": None}, [why, *ending.blocks], _steps(subject.worked))
    why = Prose("Every eigenvalue but one has modulus less than one, so every start tends to it.")
    steps = [*steady.steps, subject.worked.eigen.values]
    return Reply({"limit": found}, [*steady.blocks, why], steps)
