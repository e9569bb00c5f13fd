"""Check one link of a formula. A false one raises `FalseClaim`."""

from collections.abc import Sequence
from contextlib import suppress

from sympy import Ne

from fibdoc.common.errors import FibdocError
from fibdoc.linear.scalars import to_sympy
from fibdoc.notation.objects import Expression, Plus, Times
from fibdoc.notation.operators import Limit
from fibdoc.proof import relations
from fibdoc.proof.asymptotics import NoLimit
from fibdoc.proof.prover import Prover
from fibdoc.proof.verdicts import NOT_DECIDED, FalseClaim, quoted
from fibdoc.reading.claims.claim import Claim
from fibdoc.reading.claims.links import Link
from fibdoc.solving.identity import proved

ONLY_NUMBERS = "{} is checked between numbers, and {} is a free letter. Set it apart from any ="
REMARK = r"this is proved only for {}. Say so in the formula, or for the page with \define."


def unstated_conditions(link: Link) -> list[Expression]:
    """Prove a link, and return the conditions of its proof that the page has not stated."""
    for rival in link.claims[0].rivals:
        if rival.is_typeset:  # so the page would not show what was proved
            raise rival.doubt
    if not link.is_either:
        return [condition for claim in link.claims for condition in _unstated(link, claim)]
    upper, lower = link.claims
    with suppress(FibdocError):
        return _unstated(link, upper)
    if link.relation == "=" and link.letters and not upper.sides[0].is_Matrix:
        # The sign may differ from one value of a letter to the next, as that of (-1)ⁿ does.
        with suppress(FibdocError):
            gaps = (Plus(x.sides[0], Times(-1, x.sides[1])) for x in link.claims)
            return _unstated(link, upper._replace(sides=(Times(*gaps), Plus(0)), wider=None))
    return _unstated(link, lower)


def remark_on(unstated: Sequence[Expression]) -> str:
    """Return what the author is told of these conditions, if there are any."""
    return REMARK.format(", ".join(dict.fromkeys(map(quoted, unstated)))) if unstated else ""


def _unstated(link: Link, claim: Claim) -> list[Expression]:
    if link.relation in "=≈":  # whereas lim (-1)ⁿ ≠ 0 is a common way to say that there is none
        _refuse_missing_limits(claim)
    if link.relation == "=":
        conditions = proved(claim).conditions
    else:
        conditions = (*claim.ranges, *_divisors(link, claim))
    stated = claim.stated + (claim.wider.stated if claim.wider else ())
    return [condition for condition in conditions if condition not in stated]


def _refuse_missing_limits(claim: Claim) -> None:
    """Raise `FalseClaim` if a limit in the claim certainly does not exist."""
    for limit in (each for side in claim.sides for each in side.atoms(Limit)):
        try:
            Prover().grid(limit)
        except NoLimit as ending:
            entry = "in one entry, " * bool(limit.is_Matrix)
            raise FalseClaim(f"{quoted(limit)} does not exist: {entry}{ending}") from None
        except FibdocError:  # the proof will meet this again, and say so
            continue


def _divisors(link: Link, claim: Claim) -> list[Expression]:
    """Prove a relation other than equality, and return that its divisors are not zero."""
    (left, right), prover, shown = claim.sides, Prover(), _written(link, claim)
    try:
        holds = _holds(prover, link, left, right)
        divisors = prover.divisors()
    except FibdocError as error:
        is_general = link.letters and link.relation in "<≤>≥≈"
        cause = ONLY_NUMBERS.format(link.relation, min(link.letters)) if is_general else error
        raise FibdocError(f"cannot prove {shown}. {NOT_DECIDED}{cause}") from None
    if holds:
        return [Ne(divisor, 0, evaluate=False) for divisor in divisors]
    for rival in claim.rivals:
        raise rival.doubt
    raise FalseClaim(f"cannot prove {shown}: it is false{_hint(prover, link, claim)}")


def _hint(prover: Prover, link: Link, claim: Claim) -> str:
    """Return what a false relation's left side is, and how close to it a decimal had to be."""
    hint, left = "", claim.sides[0]
    if link.relation != "∞" and not left.is_Rational:
        value = relations.in_decimals(prover, left)
        hint = f"; {quoted(left, claim.has_decimals)} is {value}" if value else ""
    match link.margins:
        case [margin] if margin.below == margin.above:  # the message has 2.40 as 2.4
            hint += (
                f"; those digits allow an error of {quoted(to_sympy(margin.above), decimals=True)}"
            )
    return hint


def _holds(prover: Prover, link: Link, left: Expression, right: Expression) -> bool:
    match link.relation:
        case "∞":
            return relations.tends_to(prover, left, int(right))
        case "≈" if not link.margins:
            raise FibdocError(
                "≈ must have digits on one side, as in ≈ 1.62, to show how close it is"
            )
        case "≈":
            return relations.is_near(prover, left, right, link.margins)
        case "≡" | "≢" if link.modulus:
            is_congruent = relations.is_congruent(prover, left, right, *link.modulus.sides)
            return is_congruent == (link.relation == "≡")
    return relations.is_ordered(prover, left, link.relation, right)


def _written(link: Link, claim: Claim) -> str:
    """Return a relation as a message quotes it."""
    left, right = (quoted(side, claim.has_decimals) for side in claim.sides)
    if link.relation == "∞":
        return f"{left} = {'-' * bool(claim.sides[1] < 0)}∞"
    if link.relation == "≈" and link.margins:
        is_cut = any(margin.below != margin.above for margin in link.margins)
        return f"{left} {'=' if is_cut else '≈'} {right}{'…' * is_cut} to the digits shown"
    modulus = f" (mod {quoted(*link.modulus.sides)})" if link.modulus else ""
    return f"{left} {link.relation} {right}{modulus * (link.relation in '≡≢')}"
