"""The steady states of a Markov chain, by solving (P - I)x = 0."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy as sp
from sympy import ImmutableMatrix, MatMul

from fibdoc.common.errors import FibdocError
from fibdoc.linear.alphabet import Alphabet, numbered
from fibdoc.linear.scalars import kernel, scalars_for, to_sympy
from fibdoc.linear.statement import Added, MatrixRule, Rules, Scalar
from fibdoc.notation.objects import Expression, Named, NamedMatrix, plus, times
from fibdoc.proof.equation import Equation
from fibdoc.reading.questions.cues import Cue
from fibdoc.reading.questions.question import Question
from fibdoc.solving.written_numbers import tidy
from fibdoc.steps.answers.reply import Reply, for_programs, in_decimals, tidied
from fibdoc.steps.answers.setting import Setting
from fibdoc.steps.document import Block, Prose, Row, Step, listed

OF_A_CHAIN = {Cue.DISTRIBUTION, Cue.STATIONARY}


class MarkovChain(NamedTuple):
    """A matrix that may be a Markov chain's."""

    P: NamedMatrix  # as it was typed
    step: ImmutableMatrix | None = None  # what a rule multiplies a column by, if there is a rule
    total: Scalar = sp.S.One  # of the start

    @property
    def has_stochastic_step(self) -> bool:
        """Whether there is a rule, and it takes a probability vector to another."""
        return self.step is not None and _is_stochastic(self.step.T)


def chain_of(setting: Setting, subject: str) -> MarkovChain | None:
    """Return the problem's matrix, unless something is added at each step."""
    statement = setting.statement
    if isinstance(statement, MatrixRule):
        P, step = setting.matrix(subject), ImmutableMatrix(statement.rows)
        if step not in (P.value, P.value.T):
            P = NamedMatrix(statement.name, step)
        found = MarkovChain(P, step if statement.vector else None, sp.Add(*statement.first or [1]))
        return None if statement.added else found
    gaps = {rule.shift - use.offset for rule in statement.rules for use in rule.uses}
    if gaps != {1} or not statement.rules[1:] or any(rule.added for rule in statement.rules):
        return None
    step, working = constant_rules(statement)[0], setting.sequences.working
    total = sp.Add(*working.first.doit()) if setting.answer.is_given_outright else sp.S.One
    return MarkovChain(NamedMatrix(setting.answer.alphabet().take("PAM"), step), step, total)


def constant_rules(rules: Rules) -> tuple[ImmutableMatrix, ImmutableMatrix]:
    """Return the M and b with which constant sequences obey x = Mx + b."""
    for term in (term for rule in rules.rules for term in rule.added):
        if term != Added(term.coefficient):
            raise FibdocError("what is added changes with the index, so nothing stays constant")
    if any(rule.total_from is not None for rule in rules.rules):
        raise FibdocError("the rule has a running total")
    names = [rule.name for rule in rules.rules]
    rows = [[sum(c for c, x, _ in r.uses if x == name) for name in names] for r in rules.rules]
    added = [sum(term.coefficient for term in rule.added) for rule in rules.rules]
    return ImmutableMatrix(rows), ImmutableMatrix(added)


def _is_stochastic(matrix: ImmutableMatrix) -> bool:
    """Whether each row is of probabilities that add up to exactly 1."""
    return _has_row_sums(matrix, 1) and not any(x.is_negative for x in matrix)


def _has_row_sums(matrix: ImmutableMatrix, total: int) -> bool:
    return all(sp.cancel(sum(row)) == total for row in matrix.tolist())


def steady_state(setting: Setting, question: Question, chain: MarkovChain) -> Reply:
    """Answer with each probability vector that the matrix leaves as it is."""
    statement, (P, rule, total) = setting.statement, chain
    is_transposed = rule is not None and rule != P.value
    by_rows = not _is_stochastic(P.value.T) or (is_transposed and _is_stochastic(P.value))
    if by_rows and not _is_stochastic(P.value):
        return _not_stochastic(P)
    step = (P.value.T if by_rows else P.value) - sp.eye(P.rows)
    scalars = scalars_for(step)
    basis = [[*map(to_sympy, x)] for x in kernel(scalars.matrix(step.tolist()))]
    states = [ImmutableMatrix([sp.factor(x / sum(each)) for x in each]) for each in basis]
    alphabet = Alphabet({*statement.letters, *setting.exercise.matrices})
    letter = alphabet.take("πqs" if by_rows else "xqs")
    names = [numbered(letter, i + 1) for i in range(len(states))] if states[1:] else [letter]
    P = NamedMatrix(P.args[0].name, tidied(P.value))
    vectors = [
        NamedMatrix(name, tidied(x.T if by_rows else x))
        for name, x in zip(names, states, strict=True)
    ]
    solving = _solving(P, vectors, basis, by_rows, alphabet)
    working = Step("Solving for the steady state", [*solving])
    found = [[*map(for_programs, x)] for x in states]
    shown = [Equation(x, x.value) for x in vectors]
    blocks: list[Block] = [] if isinstance(statement, MatrixRule) else [_matrix_is(setting, P)]
    if states[1:]:
        blocks += [Prose("There are many steady states. They are the weighted averages of"), shown]
        return Reply({"steady states": found}, blocks, [working])
    (state,), values = states, {"steady state": found[0]}
    blocks += [Prose("The steady state is"), shown]
    blocks += in_decimals(state.T if by_rows else state, question, statement.decimals)
    if total not in (0, 1) and chain.has_stochastic_step:
        blocks.append(Prose("A step keeps the start's total of {}. Shared out, that is", total))
        blocks.append([Equation(MatMul(times(tidy(total)), tidied(state)), tidied(total * state))])
        blocks += in_decimals(total * state, question, statement.decimals)
        if question.cues & {*OF_A_CHAIN, Cue.EQUILIBRIUM} == {Cue.EQUILIBRIUM}:
            values = {"equilibrium": for_programs(total * state)}
    return Reply(values, blocks, [working])


def _matrix_is(setting: Setting, P: NamedMatrix) -> Prose:
    """Say which matrix a system of rules amounts to."""
    terms = [setting.answer.named[x](n) for x, n in setting.answer.indices.items()]
    return Prose("A step multiplies the column {} by {}.", Row(terms), Equation(P, P.value))


def _not_stochastic(P: NamedMatrix) -> Reply:
    """Answer that the matrix has no steady state, because it is not stochastic."""
    matrix = P.value
    if _has_row_sums(matrix, 0) or _has_row_sums(matrix.T, 0):
        raise FibdocError(
            "the matrix is not stochastic, and may be a chain's rates in continuous time"
        )
    if matrix.free_symbols:
        raise FibdocError("the matrix is not stochastic for all values of its letters")
    if scalars_for(matrix).matrix((matrix - sp.eye(P.rows)).tolist()).rank() < P.rows:
        raise FibdocError("the matrix is not stochastic, though it has the eigenvalue 1")
    rows, columns = (listed([tidy(sum(x)) for x in each.tolist()]) for each in (matrix, matrix.T))
    prose = Prose("{} is not stochastic, so it has no steady state.", P)
    if min(matrix) < 0:
        return Reply({"steady state": None}, [prose + Prose("It has a negative entry.")])
    prose += Prose("Its rows add up to") + rows.then(", and its columns to") + columns.then(".")
    return Reply({"steady state": None}, [prose])


def _solving(
    P: NamedMatrix,
    vectors: Sequence[NamedMatrix],
    basis: Sequence[Sequence[Scalar]],
    by_rows: bool,
    alphabet: Alphabet,
) -> Iterator[Block]:
    """Yield the solution of (P - I)x = 0, and the scaling that makes it add up to 1."""
    letters = [alphabet.take("abcdefgh") for _ in range(P.rows)]
    free = [sp.Symbol(letters[max(i for i, x in enumerate(each) if x)]) for each in basis]
    entries = [
        sp.Symbol(name)
        if sp.Symbol(name) in free
        else Named(name, plus(*(times(tidy(x[i]), t) for x, t in zip(basis, free, strict=True))))
        for i, name in enumerate(letters)
    ]
    name = vectors[0].args[0].name[0]
    x = NamedMatrix(name, [entries] if by_rows else entries)

    def product(matrix: Expression, vector: Expression) -> Expression:
        return MatMul(vector, matrix) if by_rows else MatMul(matrix, vector)

    less = sp.MatAdd(P, MatMul(-1, sp.Identity(P.rows)))
    side = "row" if by_rows else "column"
    yield Prose(
        f"Each {side} of {{}} adds up to one, so a state is a {side}. A step leaves a steady state "
        "as it is: {}, or {}. That reads",
        P, Equation(product(P, x), x), Equation(product(less, x), sp.ZeroMatrix(*x.shape)),
    )  # fmt: skip
    entrywise = tidied(P.value.doit() - sp.eye(P.rows))
    yield [Equation(product(entrywise, x.value), sp.zeros(*x.shape))]
    if reduced := [Equation(each, each.value) for each in entries if isinstance(each, Named)]:
        yield Prose("It reduces to") + listed(reduced).then(".")
    if vectors[1:]:
        yield Prose("There are several free entries. Take each in turn, with the others zero.")
    yield Prose(
        "The entries of a probability vector add up to one, so scale it to have that total:"
    )
    for vector, each in zip(vectors, basis, strict=True):
        plain = tidied(ImmutableMatrix([each] if by_rows else each))
        scaled = [MatMul(times(tidy(sp.factor(1 / sum(each)))), plain)] * (sum(each) != 1)
        yield [Equation(vector, *scaled, vector.value)]
