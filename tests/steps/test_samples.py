"""Problems as people type them, from text to answer.

In `problems.json`, `rules` hold from index `from` on, `given` are the stated values, `constants` is
how many stay free, and `letters` are values at which to test. A `matrix` may have a `start`. Text
that `may_refuse` has a second reading, and `refused` is a pattern for the message.
"""

import json
import re
from pathlib import Path

import pytest
import sympy as sp
from oracle import matrix_powers

from fibdoc import FibdocError, derive
from fibdoc.site import mathml

PROBLEMS = json.loads((Path(__file__).parents[1] / "problems.json").read_text("utf-8"))


@pytest.mark.parametrize("case", PROBLEMS, ids=lambda case: ascii(case["text"][:40]))
def test_sample(case):
    try:
        steps = derive(case["text"])
    except FibdocError as error:
        assert re.search(case.get("refused") or case["may_refuse"] * "ambiguous", str(error))
        return
    assert "refused" not in case
    for display, inline in re.findall(r"\$\$(.*?)\$\$|\$(.*?)\$", steps.markdown(), re.DOTALL):
        assert "<math" in mathml.typeset(((display or inline, bool(display)),))[0]
    letters = {sp.Symbol(name): sp.S(value) for name, value in case.get("letters", {}).items()}
    if "matrix" in case:
        rows = sp.Matrix(case["matrix"]).subs(letters).tolist()
        for k, power in enumerate(map(sp.Matrix, matrix_powers(rows, 6))):
            expected = power * sp.Matrix(case["start"]) if "start" in case else power
            assert sp.Matrix(steps.closed_form(k)).subs(letters) == expected
        return

    names = {x: lambda n, f=f: sp.S(f(int(n))).subs(letters) for x, f in steps.formulas.items()}
    names |= {letter.name: value for letter, value in letters.items()}
    facts = [(fact, 0) for fact in case["given"]]
    facts += [(rule, case["from"] + i) for rule in case["rules"] for i in range(7)]
    for fact, n in facts:
        left, right = (sp.sympify(side, names | {"n": sp.S(n)}) for side in fact.split("="))
        assert sp.expand(left - right) == 0, (fact, n)
    symbols = {s for f in steps.formulas.values() for s in f.expr.free_symbols - {f.index}}
    assert len(symbols - set(letters)) == case.get("constants", 0)


MANUAL = (Path(__file__).parents[2] / "docs/solve/notation.md").read_text("utf-8")
TABLE = MANUAL.partition("| Kind | You type |")[2].partition("\n\n")[0]
LINES = "".join(re.findall(r"```text\n(.*?)```", MANUAL, re.DOTALL)).splitlines()


@pytest.mark.parametrize("text", re.findall(r"\| `(.*)` \|", TABLE) + LINES, ids=ascii)
def test_what_the_manual_says_you_can_type(text):
    assert "The answer" in str(derive(text))
