"""Check a formula that has no equals sign, as far as it is between numbers or is a limit.

Only a false one stops the build, since it may be no claim at all, as A → B is not.
"""

from fibdoc.common.errors import FibdocError
from fibdoc.proof.comparison import Comparison
from fibdoc.proof.prover import Prover
from fibdoc.proof.verdicts import FalseClaim
from fibdoc.reading.claims.links import Chain, Link, TypedLink, chains_in
from fibdoc.reading.claims.scope import KNOWN, Scope
from fibdoc.reading.tokens.page_signs import ARROWS
from fibdoc.reading.tokens.token import every
from fibdoc.site.proofs.checks import remark_on, unstated_conditions
from fibdoc.site.proofs.marks import Maths, Outcome
from fibdoc.site.proofs.undefined import tokens_in

NOT_CHECKED = "this is not checked: {}"


def compared(maths: Maths, scope: Scope) -> Outcome:
    """Return the outcome of the least certain step, or raise `FalseClaim` if any is false."""
    # An equation may spell F and L so, but f(0) ≠ 0 is far likelier to be about some function.
    scope = scope.without(x for x in "fl" if scope.names.get(x) is KNOWN.names[x])
    try:
        chains = chains_in(maths.latex, scope, has_ranges=False)
        steps = [(chain, step) for chain in chains for step in chain.steps()]
    except FibdocError as error:
        return _unreadable(maths, scope, error)
    outcomes = [_checked(maths, *each) for each in steps]
    return max(outcomes, key=lambda each: (each.status == "unchecked", bool(each.remark)))


def _checked(maths: Maths, chain: Chain, step: TypedLink) -> Outcome:
    """Check one step. If it has a free letter, only a limit is checked."""
    try:
        link = chain.link(step)
    except FibdocError as error:
        return _unreadable(maths, chain.scope, error)
    if link.letters and not _is_limit(step, link):
        return Outcome("unchecked")
    try:
        return Outcome("proved", remark=remark_on(unstated_conditions(link)))
    except FibdocError as error:
        if isinstance(error, FalseClaim) and not _may_hold(link):
            raise
        return Outcome("unchecked", remark=NOT_CHECKED.format(error))


def _is_limit(step: TypedLink, link: Link) -> bool:
    """Whether a step is an arrow to a limit. In u_k → u_{k+1}, the k is on both sides."""
    return step.relation == "→" and link.claims[0].sides[0].args[1].name not in link.letters


def _may_hold(link: Link) -> bool:
    """Whether a false limit may be true for some values of its letters, which prose may give."""
    if not link.letters or link.relation != "=":  # ≈ and ∞ are false only for all values
        return False
    try:
        return all(Prover().compare(*x.sides) is not Comparison.UNEQUAL for x in link.claims)
    except FibdocError:
        return True


def _unreadable(maths: Maths, scope: Scope, error: FibdocError) -> Outcome:
    """Leave a formula unchecked, and say so if its author would expect it to be checked."""
    is_expected = maths.is_comparison and _seems_numerical(maths.latex, scope)
    return Outcome("unchecked", remark=NOT_CHECKED.format(error) if is_expected else "")


def _seems_numerical(latex: str, scope: Scope) -> bool:
    """Whether a formula has a number in it, and no arrow or letter that was never defined."""
    tokens, known = [*every(tokens_in(latex))], {x.partition("_")[0] for x in scope.names}
    return any(token.kind == "number" for token in tokens) and not any(
        token.text in ARROWS or (token.is_letter and token.text not in known) for token in tokens
    )
