"""The pages cannot lie: a mistake planted in the mathematics fails the real site's build."""

import re

import pytest
from sites import build, copy_project, replace_in

METHOD, LESSON = "fibdoc/solving/diagonalisation.py", "fibdoc/steps/lesson.py"
FAULTS = {
    "lost minus sign": (
        "docs/lesson/solving.md",
        "weights = adjugate * start",
        "weights = (adjugate * start).applyfunc(abs)",
    ),
    "swapped eigenvectors": (METHOD, "zip(*columns, strict", "zip(*columns[::-1], strict"),
    "wrong entry in A": (
        "fibdoc/linear/problem.py",
        "right[row][column[newer]] += 1",
        "right[row][column[newer]] += 2",
    ),
    "wrong entry in the inverse": (
        LESSON,
        "Over(1, det), adjugate)",
        "Over(1, det), adjugate + sp.diag(0, 1))",
    ),
    "off by one in k": (LESSON, ".Lambda_power(k)", ".Lambda_power(k + 1)"),
    "typed sign": ("docs/lesson/eigenvalues.md", r"a = \lambda$", r"a = -\lambda$"),
    "wrong Fibonacci number": (
        "fibdoc/numbers/doubling.py",
        "gmpy2.fib(n)",
        "gmpy2.fib(n) + (n == 7)",
    ),
    "wrong closed form": (
        "fibdoc/solving/formulas.py",
        "plus(first, times(-1, second))",
        "plus(first, second)",
    ),
}


@pytest.mark.long
@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_fails_the_build(tmp_path, site, fault):
    path, right, wrong = FAULTS[fault]
    replace_in(copy_project(tmp_path) / path, right, wrong)
    docs = tmp_path / "docs"
    for page in (*docs.glob("[slp]*/*.md"), docs / "practice.md"):  # the lesson alone must catch it
        if page.parent.name != "lesson" and page.name != "pell.md":
            page.write_text("# Page\n")
    result = build(tmp_path, "-q")
    assert result.returncode != 0
    assert re.search(
        r"\w\.md: (this code failed|line \d+: ).*cannot prove", result.stderr, re.DOTALL
    )
