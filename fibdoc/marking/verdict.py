"""`Verdict`: the mark on an answer."""

from dataclasses import dataclass

from fibdoc.common.errors import public


@public
@dataclass(frozen=True)
class Verdict:
    """Whether an answer is right, and why. `check` makes one. It is true if the answer is right.

    Examples:
        >>> from fibdoc import check
        >>> verdict = check("Find the eigenvalues of [[5, 2], [2, 2]]", "6")
        >>> verdict.right, bool(verdict)
        (False, False)
        >>> verdict.reason
        'What you give is right, but an eigenvalue is missing.'
    """

    right: bool
    """Whether the answer was proved right. If not, it was shown to be wrong or incomplete."""
    reason: str
    """What was proved, or what fails and where. It is for people, and its wording may change."""

    def __bool__(self) -> bool:
        return self.right


def right(reason: str) -> Verdict:
    """Return the mark on a right answer."""
    return Verdict(True, reason)


def wrong(*sentences: str) -> Verdict:
    """Return the mark on a wrong answer. Empty sentences are left out."""
    return Verdict(False, " ".join(filter(None, sentences)))


CLOSE = wrong("It is close, but not exact. Use fractions or roots in place of rounded decimals.")
