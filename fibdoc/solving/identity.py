"""`prove`: an identity as people type it."""

from contextlib import suppress

from fibdoc.common.errors import FibdocError, brief, offers_of, warn
from fibdoc.proof.equation import Equation
from fibdoc.proof.verdicts import FalseClaim
from fibdoc.reading.claims import KNOWN, Claim, read_claims, read_definitions


def prove(claim: str, *, where: str = "") -> Equation:
    r"""Prove an identity typed in LaTeX, plain text or the OEIS's style. It is never evaluated.

    F, L and φ are known. A stated range is the claim's range. Without one, an index is any integer
    from where its sums and sequences begin. The proof covers polynomials in terms at several
    indices, matrices, finite sums and quotients.

    Args:
        claim: Two or more sides with `=` between them.
        where: Definitions of other sequences, matrices and numbers. It may be any problem that
            `derive` takes, and each note on it is raised as a `UserWarning`.

    Raises:
        FalseClaim: It is false, with a counterexample.
        FibdocError: It was not understood, or not decided.

    Examples:
        >>> from fibdoc import prove
        >>> prove("F(0) + F(1) + ... + F(n) = F(n+2) - 1")
        Σ[k = 0..n] F(k) = F(n + 2) - 1  for n ≥ 0
        >>> prove(r"\frac{F_{2n}}{F_n} = L_n")
        F(2n)/F(n) = L(n)  for F(n) ≠ 0
        >>> prove("h(n) = 2^n - 1", where="h(n) = 2h(n-1) + 1, h(0) = 0")
        h(n) = 2^n - 1
        >>> prove("L(2n) = L(n)^2 - 2")
        Traceback (most recent call last):
        fibdoc.FalseClaim: cannot prove L(2n) = L(n)^2 - 2: it is false at n = 1; the sides are 3 and -1
    """  # noqa: E501
    scope, notes = read_definitions(where, KNOWN)
    warn(notes)
    first, *others = read_claims(claim, scope)
    if others:
        raise FibdocError(f"there are {len(others) + 1} claims here: prove one at a time")
    return proved(first)


def proved(claim: Claim) -> Equation:
    """Return the claim's equation, which shows its range beside any conditions of its proof."""
    if claim.narrower:
        proved(claim.narrower)
    try:
        equation = _equation(claim)
    except FalseClaim as error:
        for rival in claim.rivals:
            if not (rival.claim and _is_false(rival.claim)):
                raise _beside(rival.doubt, error) from None
        raise
    if claim.wider:
        with suppress(FibdocError):
            wider = _equation(claim.wider)
            extra = len(wider.conditions) - len(claim.wider.ranges)
            if extra <= len(equation.conditions) - len(claim.ranges):  # it divides by no more
                return wider
    return equation


def _beside(doubt: FibdocError, refutation: FalseClaim) -> FibdocError:
    """Return the doubt, with where the claim fails on the reading that was tried."""
    point = ", ".join(f"{letter} = {brief(x)}" for letter, x in refutation.counterexample.items())
    error = FibdocError(f"{doubt}\nAs it was read, the sides differ{' at ' * bool(point)}{point}.")
    offers_of(error).update(offers_of(doubt))
    return error


def _equation(claim: Claim) -> Equation:
    """Prove the claim on its ranges, and return it as an equation."""
    return Equation.on(claim.ranges, *claim.sides, inside=claim.inside, decimals=claim.has_decimals)


def _is_false(claim: Claim) -> bool:
    """Whether the claim is shown to be false. One that is not decided is not false."""
    try:
        _equation(claim)
    except FibdocError as error:
        return isinstance(error, FalseClaim)
    return False
