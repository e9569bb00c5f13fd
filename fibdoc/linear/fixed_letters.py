"""Letters that are fixed by more values than the rules need, as k is by u₁ = 16 and u₂ = 24."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import sympy as sp

from fibdoc.common.errors import FibdocError
from fibdoc.linear.boundary import Held, pinned, term_at
from fibdoc.linear.problem import by_rule, problem_of
from fibdoc.linear.scalars import is_plain
from fibdoc.linear.sequences import solved
from fibdoc.linear.spectrum import Spectrum
from fibdoc.linear.statement import Fixing, Given, MatrixRule, Rule, Rules, Scalar, as_integers

AnyRule = TypeVar("AnyRule", Rules, MatrixRule)
_IMPOSSIBLE = "the values cannot all obey the rule, whatever the letters are"


class NotFixed(FibdocError):
    """Equations that do not settle their letters by linear algebra."""


def with_letters_fixed(statement: Rules, wanted: Sequence[sp.Symbol] = ()) -> Rules:
    """Return the problem with a value for each letter that its spare values fix.

    Where there is a choice of letter, those that are `wanted` come first. If the letters cannot be
    fixed, first values stay as exceptions to the rule, with a note on why, and others are refused.
    """
    if not (letters := letters_of(statement)):
        return statement
    eager = replace(statement, rules=tuple(_from_the_start(r, statement) for r in statement.rules))
    try:
        (near, later), problem = _spare_equations(eager), problem_of(statement)
    except FibdocError:  # solving the problem will say what is wrong with it
        return statement
    equations = (*near, *later)
    # A value such as u₁ = b, whose letter is nowhere else, says nothing of the others.
    if not equations or any(g.value.free_symbols - term.free_symbols for g, term in equations):
        return statement
    # Unless a letter is wanted or is in a rule, a first value such as u₀ = c is just an exception.
    is_prefix = not (problem.later or problem.equations)
    if is_prefix and not wanted and not letters_of(replace(statement, given=())):
        return statement
    try:
        values = solved_for([term - given.value for given, term in equations], [*wanted, *letters])
        # A value at a far boundary has done its work, and is proved from the general formula.
        far = [given for given, _ in equations if not given.at.is_Integer]
        kept = tuple(given for given in eager.given if given not in far)
        fixed = with_values(replace(eager, given=kept), values)
    except NotFixed as error:
        if any(given in problem.later for given, _ in equations):
            raise
        return replace(statement, notes=(*statement.notes, f"No letter was solved for: {error}."))
    fixing = Fixing(eager, values, equations, needs_formula=bool(later))
    return replace(fixed, fixing=fixing) if values else statement


def letters_of(statement: Rules) -> list[sp.Symbol]:
    """Return the letters that may be solved for: those of added terms, coefficients and values."""
    far = {x for given in statement.given for x in given.at.free_symbols}
    letters = (x for each in statement.scalars for x in sorted(each.free_symbols - far, key=str))
    return [*dict.fromkeys(letters)]


def with_values(statement: AnyRule, values: Mapping[sp.Symbol, Scalar]) -> AnyRule:
    """Return the problem with these values in place of their letters."""
    try:
        for letter, value in values.items():
            statement = statement.where(letter, value)
    except ZeroDivisionError:
        raise NotFixed(f"the rule divides by zero at that value of {letter}") from None
    if not all(map(is_plain, statement.entrywise().matrix_scalars)):
        raise NotFixed("a coefficient or the base of a power would be irrational")
    return statement


def solved_for(zeros: Iterable[Scalar], letters: Sequence[sp.Symbol]) -> dict[sp.Symbol, Scalar]:
    """Return the values that make each expression zero. The earlier letters are preferred."""
    values: dict[sp.Symbol, Scalar] = {}
    divisors: set[sp.Symbol] = set()
    pending = [*zeros]
    while pending := [top for zero in pending if (top := _numerator(zero.xreplace(values))) != 0]:
        held = {x for zero in pending for each in zero.atoms(Held) for x in each.value.free_symbols}
        present = [x for x in dict.fromkeys(letters) if sp.Tuple(*pending).has(x)]
        if not present:
            raise NotFixed(_IMPOSSIBLE)
        # To solve for a letter that was divided by could lose a solution.
        slopes = ((x, zero, zero.diff(x)) for x in present for zero in pending)
        lines = [(x, zero, m) for x, zero, m in slopes if m != 0 and not m.has(x)]
        if not (line := next((each for each in lines if each[0] not in held | divisors), None)):
            raise NotFixed(f"the equations for {' and '.join(map(str, present))} are not linear")
        letter, zero, slope = line
        value = sp.factor(-zero.xreplace({letter: sp.S.Zero}) / slope)
        values = {x: sp.factor(v.xreplace({letter: value})) for x, v in values.items()}
        values[letter] = value
        divisors |= slope.free_symbols
    if any(value.has(sp.zoo, sp.nan) for value in values.values()):
        raise NotFixed(_IMPOSSIBLE)
    return values


def _numerator(value: Scalar) -> Scalar:
    return sp.expand(sp.numer(sp.cancel(value)))


def _from_the_start(rule: Rule, statement: Rules) -> Rule:
    """Return the rule from the first index that the values allow, unless it states its range."""
    starts: dict[str, int] = {}
    for name, at, _ in statement.given:
        if at.is_Integer:
            starts[name] = min(starts.get(name, int(at)), int(at))
    able = [starts[use.name] - use.offset for use in rule.uses if use.name in starts]
    return rule._replace(least=max(able)) if able and rule.least is None else rule


def _spare_equations(statement: Rules) -> tuple[list[tuple[Given, Scalar]], ...]:
    """Return each value that the rules do not need, with what they make of that term.

    First are those that come from given values just before them, which keeps their equations
    linear. Then come those that need the formula.
    """
    problem, rules = problem_of(statement), {rule.name: rule for rule in statement.rules}
    known: dict[str, dict[int, Scalar]] = {name: {} for name in rules}
    for name, at, value in statement.given:
        if at.is_Integer:
            known[name][int(at)] = value
    equations, later = [], []
    for given in statement.given:
        rule = rules[given.name]
        if not given.at.is_Integer or given.at >= problem.takeover[given.name]:
            needs = ((use.name, given.at - rule.shift + use.offset) for use in rule.uses)
            if all(n in known[name] for name, n in needs):
                equations.append((given, by_rule(rule, int(given.at), known)))
            else:
                later.append(given)
    # The first of the others go to find the terms that were not given.
    missing = len(problem.unknowns) - sum(g not in statement.given for g, _ in problem.equations)
    distant = []
    if spare := later[missing:]:
        gone = [*spare, *(given for given, _ in equations)]
        lean = problem_of(
            replace(statement, given=tuple(g for g in statement.given if g not in gone))
        )
        spectrum = Spectrum(lean.matrix, lean.scalars)
        sequences = solved(pinned(lean, spectrum)[0], spectrum)
        whole = as_integers(given.at for given in spare)
        distant = [(g, term_at(sequences[g.name], g.at.xreplace(whole))) for g in spare]
    return equations, distant
