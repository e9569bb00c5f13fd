"""`check`: mark an answer, but never call it wrong if it may mean something else."""

from fibdoc.common.errors import warn
from fibdoc.marking.judge import undecided
from fibdoc.marking.paper import Paper, paper_of
from fibdoc.marking.script import Script
from fibdoc.marking.verdict import Verdict, right
from fibdoc.reading.attempts.attempt import Attempt


def check(problem: str, answer: str) -> Verdict:
    """Mark an answer to what a problem asks. If it asks nothing, the answer is its formula.

    The mark is proved, and not sampled. Any equivalent form is right: another letter for the index,
    real or complex form, any constants that reach every solution, eigenvectors in any scale and
    order, and any P and D that work. The reason for a wrong answer says what fails and where, and
    names the mistake if one is shown to give that answer.

    Args:
        problem: Text that `derive` takes.
        answer: Plain text or LaTeX. Answers to several questions go in the order asked, or have
            their names, as in `a(5) = 31`.

    Raises:
        FibdocError: The problem or the answer was not understood, or the mark was not decided.

    Warns:
        UserWarning: One for each note on either text.

    Examples:
        >>> from fibdoc import check
        >>> problem = "b(n) = 7b(n-1) - 10b(n-2), b(0) = 1, b(1) = 8"
        >>> check(problem, "2(5)^k - 2^k")
        Verdict(right=True, reason='It is proved for every n ≥ 0.')
        >>> print(check(problem, "5^n + 2^n").reason)
        It obeys the rule, but misses the initial value b(0) = 1: it gives 2.
        >>> print(check("Find the steady state of [0.6 0.3; 0.4 0.7]", "(3, 4)").reason)
        A step leaves it as it is, but it is not scaled to sum to one.
        >>> check("Diagonalise [5 2; 2 2]", "P = [-3 4; 6 2], D = diag(1, 6)").right
        True
    """
    if not isinstance(problem, str):
        raise TypeError(f"the problem must be a str, not {type(problem).__name__}")
    return mark(paper_of(problem), answer)


def mark(paper: Paper, answer: str) -> Verdict:
    """Mark an answer to a paper, and warn with the notes on both."""
    warn(paper.notes)
    attempt = Attempt(answer, paper.context)
    script = Script(paper, attempt)
    warn([*attempt.notes, *script.notes])
    verdict = script.verdict()
    if verdict:
        is_fallback = paper.asks_more and any(
            x.is_default and script.items[x] for x in paper.targets
        )
        return right("Only the formula could be marked. " * is_fallback + verdict.reason)
    if attempt.doubt:
        raise attempt.doubt
    if paper.caveat:
        raise undecided(paper.caveat)
    if paper.asks_more and not script.is_addressed:
        raise undecided("it may be for a question of the problem's that fibdoc does not answer")
    return verdict
