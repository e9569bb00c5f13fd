"""A recurrence on a proved page may have signs that no rule can, and each refusal says which."""

import pytest

from fibdoc import FibdocError
from fibdoc.reading.problems.evaluation import Evaluator
from fibdoc.reading.source import Source
from fibdoc.reading.syntax import tree
from fibdoc.site.proofs.page_proof import Reader

CAUSES = {
    r"2 g_n \bmod 5": "not linear: it takes the remainder of a term",
    r"2 g_n \pmod 5": "not linear: it takes the remainder of a term",
    r"g_n + (n \bmod 5)": "mod is not supported",
    r"g_n + \lim_{k\to\infty} 2^{-k}": "a limit or an infinite sum is not supported",
    r"g_n + \sum_{k=0}^\infty 2^{-k}": "a limit or an infinite sum is not supported",
    r"g_n + \infty": "∞ is not a number",
    r"g_n + \lambda_\pm": "a ± stands for two values",
    r"g_n + 2^T": "only a vector or a matrix can be transposed",
}


@pytest.mark.parametrize(("rule", "cause"), CAUSES.items())
def test_a_refused_rule_names_its_cause(rule, cause):
    assert cause in Reader().objection(rf"\define g_{{n+1}} = {rule}, g_0 = 1")


def test_a_choice_of_sign_names_its_cause():
    with pytest.raises(FibdocError, match="a ± stands for two values"):
        Evaluator(Source("1"), "n").value(tree.chosen(tree.integer(1, 0), "+"))
