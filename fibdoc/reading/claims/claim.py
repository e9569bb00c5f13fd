"""One equation as sides for the prover, with letters that take exactly the values claimed."""

from contextlib import suppress
from typing import NamedTuple

import sympy as sp

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.linear.alphabet import INTEGERS
from fibdoc.notation.objects import Expression
from fibdoc.reading.claims.interpreter import Interpreter
from fibdoc.reading.claims.letters import Condition, Letters
from fibdoc.reading.claims.scope import Scope
from fibdoc.reading.source import Source
from fibdoc.reading.syntax.tree import Clause


class Rival(NamedTuple):
    """Another reading. A claim is called false only if each of these is false too."""

    doubt: FibdocError  # the refusal to raise instead
    claim: "Claim | None" = None  # if the prover has a meaning for it
    is_typeset: bool = False  # it is what LaTeX would show


class Claim(NamedTuple):
    """A chain of sides said to be equal, with the ranges of its letters and other readings."""

    sides: tuple[Expression, ...]
    ranges: tuple[Expression, ...]  # to show
    stated: tuple[Expression, ...] = ()  # those of them that the text gives
    inside: tuple[Expression, ...] = ()  # relations that the letters do not carry into the proof
    rivals: tuple[Rival, ...] = ()
    narrower: "Claim | None" = None  # that is claimed on any reading
    wider: "Claim | None" = None  # with no letter taken as whole for being in an exponent
    has_decimals: bool = False  # as it was typed, so a message should have them too


def claim_of(source: Source, scope: Scope, clause: Clause) -> Claim:
    """Return the claim that a clause makes in a scope.

    The clause is read once to learn what its letters must be, and again with those letters.
    """
    survey = Interpreter(source, scope)
    survey.sides(clause.sides)
    if survey.is_two_valued:
        raise source.error(clause.place, "this has a ±, and so two values")
    exclusions = [each for each in scope.exclusions if each.letters & survey.free]
    for each in exclusions:
        survey.relation(each)
    names, conditions = _connected(survey.free, scope.conditions)
    bounds = [c for c in conditions if c.is_bound]
    integers, even, real = (_letters_said(conditions, says) for says in ("integer", "even", "real"))
    declared = integers | _letters_said(conditions, "whole")
    for name in sorted(real & survey.indices):
        raise source.error(clause.place, f"{name} must be an integer here, and not any real number")
    whole = _connected(survey.whole | declared | even, tuple(bounds))[0] - real
    # A sum gives its letters a range only where the text leaves them without one.
    ranged = integers.union(real, *(c.letters for c in bounds))
    needs = [c for c in map(Condition, survey.needs + survey.musts) if not c.letters <= ranged]
    # Nothing in the sides shows that these are whole.
    silent = whole & survey.free - survey.indices - even - INTEGERS
    has_decimals = any(number.is_decimal for number in clause.find("number"))

    def with_whole(whole: set[str]) -> Claim:
        letters = Letters(names, whole)
        with source.at(clause.place):
            limits.at_most(limits.TEXT_LETTERS, len(conditions), "the number of ranges")
            parities = (c for c in conditions if c.says == "even")
            for condition in (*parities, *sorted(bounds, key=_tightest_first)):
                letters.restrict(condition)
            stated = [*letters.shown, *map(_in_integers, sorted(silent & declared))]
            for condition in sorted(needs, key=_tightest_first):
                letters.restrict(condition)
            letters.show(form for form, is_stated in survey.ends.items() if is_stated)
            if not all(letters.implies(Condition(form)) for form in survey.musts):
                raise FibdocError(
                    "this range takes in terms that the sequence's formula does not give"
                )
        interpreter = Interpreter(source, scope, letters.symbols())
        sides = interpreter.sides(clause.sides)
        excluded = [*map(interpreter.relation, exclusions)]
        ranges = (*letters.shown, *map(_in_integers, sorted(silent & whole)), *excluded)
        ends = (sp.Ge(form, 0, evaluate=False) for form in interpreter.ends)
        rivals = tuple(map(Rival, interpreter.doubts[:1]))
        claim = Claim(tuple(sides), ranges, (*stated, *excluded), (*excluded, *ends), rivals)
        return claim._replace(has_decimals=has_decimals)

    claim = with_whole(whole)
    if guessed := silent - declared:
        with suppress(FibdocError):
            return claim._replace(wider=with_whole(whole - guessed))
    return claim


def _letters_said(conditions: list[Condition], says: str) -> set[str]:
    """Return the letters that the conditions say are of one kind, such as even."""
    return {name for c in conditions if c.says == says for name in c.letters}


def _in_integers(name: str) -> Expression:
    """Return the condition that a letter is an integer."""
    return sp.Contains(sp.Symbol(name), sp.S.Integers, evaluate=False)


def _connected(
    names: set[str], conditions: tuple[Condition, ...]
) -> tuple[set[str], list[Condition]]:
    """Return the letters that conditions tie to these, and those conditions."""
    while True:
        found = [c for c in conditions if c.letters & names]
        if (more := names.union(*(c.letters for c in found))) == names:
            return names, found
        names = more


def _tightest_first(condition: Condition) -> tuple[int, Expression]:
    """Return a sort key that puts single letters first, and the tightest bound on each first.

    That bound then implies the others.
    """
    offset, rest = condition.form.as_coeff_Add()
    return len(condition.letters), offset / rest.as_content_primitive()[0]
