"""The last section of a derivation: the long-run behaviour, in words."""

from collections.abc import Iterator, Sequence

import sympy as sp
from sympy import ImmutableMatrix, MatMul, MatPow

from fibdoc.linear.added_terms import Power
from fibdoc.linear.behaviour import Behaviour, Trend, behaviour
from fibdoc.linear.decimals import rounded
from fibdoc.linear.problem import StateEntry
from fibdoc.linear.scalars import to_sympy
from fibdoc.linear.sequences import Share, Solved
from fibdoc.linear.spectrum import Part
from fibdoc.linear.statement import Scalar
from fibdoc.linear.unit_circle import can_all_shrink
from fibdoc.notation.objects import Expression, Index, Over, raised, times
from fibdoc.proof.equation import Equation
from fibdoc.solving.diagonalisation import Diagonalisation, Eigenvalue
from fibdoc.solving.modes import entry_of_powers
from fibdoc.solving.proved_formulas import Powers
from fibdoc.solving.written_numbers import tidy
from fibdoc.steps.document import Block, Interval, Prose, Relation, Row, Shown, listed
from fibdoc.steps.working_objects import Working


class _NamedBehaviour:
    """A behaviour, with its eigenvalues' names."""

    def __init__(
        self, decomposition: Diagonalisation, shares: Sequence[Sequence[Share]], n: Index
    ) -> None:
        self.found, self.n = behaviour(shares), n
        self.named = decomposition.by_root
        self.leaders = [self.named[root] for root in self.found.leaders]

    @property
    def pace(self) -> Expression:
        """What the terms grow or shrink like: n^degree times the first leader's nth power."""
        return times(raised(self.n, self.found.degree), raised(self.leaders[0].entry, self.n))

    @property
    def verb(self) -> str:
        return "shrink to zero" if self.found.trend is Trend.SHRINKS else "grow in size"

    def introduction(self) -> Prose:
        """Say which eigenvalues lead."""
        if len(self.leaders) == 1:
            which = "only" if self.found.alone else "leading"
            return Prose(
                f"The {which} eigenvalue in the formula is {{}}.", _with_value(*self.leaders)
            )
        if len(self.leaders) == 2:
            prose = Prose("The eigenvalues {} and {}", *(e.name for e in self.leaders))
        else:
            prose = Prose(f"{len(self.leaders)} eigenvalues")
        if self.found.on_circle:
            return prose + Prose("lead together, with modulus {}.", sp.S.One)
        size = rounded(self.leaders[0].root.size())
        return prose + Prose("lead together, with a modulus of about {}.", size)

    def tie(self, subject: str, ratio: Shown | None = None) -> Prose:
        """Say what several leaders do. Signs must keep changing only if none is positive."""
        if self.found.trend is Trend.OSCILLATES:
            return Prose(f"The {subject} stay bounded, and oscillate without settling.")
        if self.found.direction > 0:
            prose = Prose("No single one takes over.")
            if ratio is not None:
                prose = Prose("No single one takes over, so the ratio {} has no limit.", ratio)
            return prose + Prose(f"The largest {subject} {self.verb} like {{}}.", self.pace)
        text = f"No single one takes over, so the {subject} oscillate, in swings that"
        if self.found.on_circle:
            return Prose(f"{text} grow like {{}}.", raised(self.n, self.found.degree))
        return Prose(f"{text} {self.verb.split()[0]} by about that factor at each step.")

    def whatever_the_letters(self, subject: str, limit: Shown) -> Prose:
        """Say only what holds for all values of the letters and constants."""
        always = f"So whatever the coefficients are, the {subject}"
        if self.found.trend is Trend.SHRINKS:
            return Prose(f"{always} tend to zero.")
        if self.found.trend is Trend.SETTLES:
            return Prose(f"{always} settle at {{}}.", limit)
        if self.found.trend is Trend.OSCILLATES:
            return Prose(f"{always} stay bounded.")
        if self.leaders[1:]:
            return Prose(f"The {subject} are not bounded whenever one of those appears.")
        if [amount.can_vanish for amount in self.found.amounts] == [True]:
            return Prose("Unless the coefficient of {} is zero, that part takes over.", self.pace)
        return Prose("The part in {} takes over whenever its coefficient is not zero.", self.pace)

    def unused(self) -> Prose:
        """Say that a larger eigenvalue has coefficient zero, if one has."""
        if not self.found.unused:
            return Prose("")
        return Prose(
            "The eigenvalue {} is larger in modulus, but its coefficient is zero, so it plays "
            "no part.",
            self.named[self.found.unused].name,
        )


def _with_value(e: Eigenvalue) -> Equation | Relation:
    """Return a real eigenvalue's name with its value, in decimals unless it is rational."""
    if e.field.degree == 1:
        return Equation(e.name, e.entry)
    return Relation(e.name, "≈", rounded(e.root.ball().real))


def of_sequences(working: Working) -> Iterator[Block]:
    """Yield what the terms or the states do in the long run."""
    sequences = [*working.answer.sequences.values()]
    shares, limit = [each.shares for each in sequences], Row([*map(constant_part, sequences)])
    if working.answer.solution.scattered:  # so a later value may have been meant as the last
        yield Prose("Suppose that the rule goes on past the values that are given.")
    if prose := _in_letters(working.decomposition, shares, working.unknown, limit):
        yield prose
        return
    ending = _NamedBehaviour(working.decomposition, shares, working.n)
    found, subject = ending.found, "states" if shares[1:] else "terms"
    if found.trend is Trend.VANISHES:
        yield Prose("For {}, every term is zero.", _uncorrected(working))
        return
    if not found.is_definite:
        prose = ending.whatever_the_letters(subject, limit)
    elif ending.leaders[1:]:
        prose = ending.tie(subject, None if shares[1:] else _ratio(working))
    elif found.trend is Trend.SETTLES:
        prose = _settling(ending, working, limit)
    else:
        prose = (_several_sequences if shares[1:] else _one_sequence)(ending, working)
    yield ending.introduction() + prose + _steady_state(working, found) + ending.unused()


def _uncorrected(working: Working) -> Interval:
    """Return the indices at which no formula needs a δ."""
    sequences = working.answer.sequences.values()
    firsts = (n + 1 for each in sequences for n in (each.span.first - 1, *each.corrected))
    return Interval(working.n, max(firsts))


def _settling(ending: _NamedBehaviour, working: Working, limit: Shown) -> Prose:
    """Say where the terms end up, when the eigenvalue 1 leads alone."""
    is_system, since = len(working.answer.sequences) > 1, _uncorrected(working)
    they, s = (Prose("{}", working.unknown), "s") if is_system else (Prose("the terms"), "")
    if not ending.found.alone:
        return Prose("The other parts die away, so") + they + Prose(f"settle{s} at {{}}.", limit)
    if since.first > min(working.answer.starts.values()):
        they = Prose("for {}", since) + they
    return Prose("Its powers never change, so") + they + Prose(f"stay{s} at {{}}.", limit)


def _ratio(working: Working) -> Expression:
    """Return a(n + 1)/a(n), for the problem's first sequence."""
    a = working.answer.named[next(iter(working.answer.sequences))]
    return Over(a(working.n + 1), a(working.n))


def _one_sequence(ending: _NamedBehaviour, working: Working) -> Prose:
    """Say how one leader, other than a plain 1, carries the terms."""
    found = ending.found
    if found.trend is Trend.OSCILLATES:
        return Prose("In the long run the terms alternate in sign, at a steady size.")
    manner = " alternate in sign and" if found.direction < 0 else ""
    prose = Prose(
        f"In the long run the terms{manner} {ending.verb} like a multiple of {{}}, "
        "and the ratio {} tends to {}.",
        ending.pace, _ratio(working), ending.leaders[0].entry,
    )  # fmt: skip
    if found.direction > 0 and found.amounts[0].sign < 0:
        prose += Prose("That multiple is negative, so in the end the terms are too.")
    return prose


def _several_sequences(ending: _NamedBehaviour, working: Working) -> Prose:
    """Say in which direction one leader, other than a plain 1, carries the state."""
    (leader,), degree, weights = ending.leaders, ending.found.degree, []
    for sequence in working.answer.sequences.values():
        shares = ((m, p) for m, parts, _ in sequence.shares for p in parts)
        offset = working.origin - sequence.origin
        weights.append(
            [(m, p.in_powers(offset)[degree]) for m, p in shares if p.field is leader.field]
        )
    if len(weights[0]) == 1 and not leader.field.scalars.letters:  # then the last entry can be 1
        scale = leader.field.inverse(next(w for ((_, w),) in reversed(weights) if w))
        weights = [[(sp.S.One, w * scale % leader.field.f)] for ((_, w),) in weights]
    verbs = {Trend.SHRINKS: "shrinks to zero", Trend.GROWS: "grows"}
    verb = verbs.get(ending.found.trend, "flips over")
    return Prose(
        f"In the long run {{}} lines up with {{}}, and {verb} like a multiple of {{}}.",
        working.unknown, Row([*map(leader.at, weights)]), ending.pace,
    )  # fmt: skip


def _in_letters(
    decomposition: Diagonalisation,
    sequences: Sequence[Sequence[Share]],
    subject: Shown,
    limit: Shown,
) -> Prose | None:
    """Say what can be said, if an eigenvalue in the formula has letters in it."""
    parts = [p for shares in sequences for share in shares for p in share.parts if any(p.weights)]
    fields = [*dict.fromkeys(part.field for part in parts if part.field.root != 1)]
    if not (
        varying := [e for e in decomposition.eigenvalues if e.field in fields and not e.field.roots]
    ):
        return None
    prose = Prose(
        "That depends on the letters, since they set the size of each eigenvalue's powers."
    )
    if _drifts(parts) or not can_all_shrink(fields):
        return prose
    has = {1: "has", 2: "both have"}.get(len(varying), "all have")
    condition = listed([e.entry for e in varying]) + Prose(f"{has} modulus less than one,")
    return prose + Prose("If") + condition + Prose("then {} tends to {}.", subject, limit)


def _drifts(parts: Sequence[Part]) -> bool:
    """Whether the eigenvalue 1 brings a power of n."""
    return any(part.field.root == 1 and any(part.weights[1:]) for part in parts)


def constant_part(sequence: Solved) -> Scalar:
    """Return what the eigenvalue 1 adds to every term."""
    shares = [(m, part) for m, parts, _ in sequence.shares for part in parts]
    return tidy(sp.Add(*(m * to_sympy(p.weights[0][0]) for m, p in shares if p.field.root == 1)))


def _steady_state(working: Working, found: Behaviour) -> Prose:
    """Say that the formulas' constant part is a steady state, if the rules leave it as it is."""
    sequences = working.answer.sequences
    steady = {name: constant_part(sequence) for name, sequence in sequences.items()}
    parts = [p for each in sequences.values() for share in each.shares for p in share.parts]
    varies = any(not isinstance(h, Power) or h.degree or h.base != 1 for h in working.helpers)
    has_total = len(sequences) < len(working.answer.named)
    if _drifts(parts) or varies or has_total or set(steady.values()) == {0}:
        return Prose("")
    entries = working.problem.entries
    state = ImmutableMatrix(
        [steady[e.name] if isinstance(e, StateEntry) else e.at(0) for e in entries]
    )
    Equation(MatMul(working.decomposition.A, state), state)
    if found.trend is Trend.SETTLES:
        return Prose("That is a steady state: a further step leaves it as it is.")
    return Prose(
        "There is a steady state, {}, which a step would leave as it is.", Row([*steady.values()])
    )


def of_powers(decomposition: Diagonalisation, answer: Powers) -> Iterator[Block]:
    """Yield what a matrix's powers do in the long run."""
    entries, power = answer.spectrum.powers, MatPow(decomposition.A, answer.index)
    constants = [constant_part(entry_of_powers(parts)) for parts in entries]
    limit = ImmutableMatrix(decomposition.size, decomposition.size, constants)
    shares = [[Share(sp.S.One, parts, {})] for parts in entries]
    if prose := _in_letters(decomposition, shares, power, limit):
        yield prose
        return
    ending = _NamedBehaviour(decomposition, shares, answer.index)
    if ending.found.trend is Trend.VANISHES:
        longest = max(len(chain) for chain in decomposition.eigenvalues[0].chains)
        vanishing = Equation(
            MatPow(decomposition.A, longest), sp.ZeroMatrix(decomposition.size, decomposition.size)
        )
        yield Prose("The matrix is nilpotent: {}, and so is every later power.", vanishing)
    elif not ending.found.is_definite:
        yield ending.introduction() + ending.whatever_the_letters("powers", limit)
    elif ending.leaders[1:]:
        yield ending.introduction() + ending.tie("powers")
    elif ending.found.trend is Trend.SETTLES:
        yield ending.introduction() + Prose("Its powers never change, and {} settles at", power)
        yield [Row([limit])]
    else:
        verb = "alternate" if ending.found.trend is Trend.OSCILLATES else ending.verb
        text = f"In the long run the largest entries of {{}} {verb} like multiples of {{}}."
        yield ending.introduction() + Prose(text, power, ending.pace)
