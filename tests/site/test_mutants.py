"""A slip in a typed equation of the lesson stops the build, unless the equation stays true."""

import contextlib
import io
import re

import pytest
from sites import ROOT

from fibdoc.site.code_cells import Cell, split
from fibdoc.site.proofs.marks import Maths, squeezed
from fibdoc.site.proofs.page_proof import Reader
from fibdoc.site.writing import inline

PAGES = [ROOT / "docs/index.md", *sorted((ROOT / "docs/lesson").glob("*.md"))]
VALUE = "\ue000"  # stands where a computed value goes, so that only what is typed is changed
SLIPS = {
    r"(?<![_\d])\d+": lambda found: str(int(found[0]) + 1),
    r"(?<=_)[012]": lambda found: "121"[int(found[0])],
    r"[+-]": lambda found: "-" if found[0] == "+" else "+",
    r"(?<=[_^])k": lambda _: "{k+1}",
    r"(?<==)": lambda _: " 7 \\cdot",
}
# The mutants that are true. Each is shown as the text round the change.
TRUE = {
    "matrix": {
        "F_«2»=1",  # F₂ = F₁
        r"n{bmatrix}F_«2»\\F_0\end{bm",
        f"F_{{«+»1}}={VALUE}",  # F₋₁ = F₁
        r"F_0=«7\cdot»0",
    },
    "eigenvalues": {
        r"a-\lambdab=«7\cdot»0",
        r"\lambda_2+1=«7\cdot»0",
        r"\det(R«+»\lambdaI)=\l",  # λ² + 1 is even in λ
    },
}


def formulas(page):
    """Each typed formula, with the values that its code computes."""
    names, text, values = {}, "", []
    for piece in split(page.read_text("utf-8")):
        if not isinstance(piece, Cell):
            text += piece
        elif piece.code.kind == "inline":
            text += VALUE
            values.append(inline(eval(piece.code.text, names)).strip("$"))
        elif "html" not in piece.options:  # the figures are slow, and define nothing
            with contextlib.redirect_stdout(io.StringIO()):
                exec(piece.code.text, names)
    for found in re.finditer(r"\$\$(.+?)\$\$|\$(.+?)\$", text, re.DOTALL):
        yield found[1] or found[2], values[text.count(VALUE, 0, found.start()) :]


def filled(latex, values):
    left = iter(values)
    return re.sub(VALUE, lambda _: next(left), latex)


def mutants(latex):
    for pattern, slip in SLIPS.items():
        for found in re.finditer(pattern, latex):
            before, after = latex[: found.start()], latex[found.end() :]
            near = f"{squeezed(before)[-12:]}«{squeezed(slip(found))}»{squeezed(after)[:12]}"
            yield before + slip(found) + after, near


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_each_false_mutant_stops_the_build(page):
    reader, survivors, tried = Reader(), set(), 0
    for latex, values in formulas(page):
        maths = Maths.of(latex)
        if maths.is_claim:
            for mutant, near in mutants(latex):
                tried += 1
                if "cannot prove" not in reader.objection(filled(mutant, values)):
                    survivors.add(near)
        if maths.is_claim or maths.declares:
            assert reader.objection(filled(latex, values)) == ""
    assert tried and survivors == TRUE.get(page.stem, set())
