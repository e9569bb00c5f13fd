"""A broken page cannot be published. Every case is a real MkDocs build or server."""

import os
import re
import shutil

import pytest
from sites import ROOT, borrow_font, build, copy_project, mkdocs_serve, replace_in

from fibdoc.site import isolation
from fibdoc.site.code_cells import Code

CONFIG = (
    "site_name: Notes\ntheme: {name: material, font: false}\nplugins: [fibdoc]\nwatch: [fibdoc]\n"
)

PROVING = (
    "site_name: Notes\ntheme: {name: material, font: false}\nplugins: [fibdoc: {prove: true}]\n"
    "markdown_extensions: [admonition]\n"
)


def block(code, options='exec="on"'):
    return f"```python {options}\n{code}\n```\n"


BROKEN = {
    "raises": (block("1 / 0"), "ZeroDivisionError"),
    "raises-across-lines": (block("print(int(\n    'x',\n    10,\n))"), "ValueError"),
    "exits": (block("import sys; sys.exit(0)"), "SystemExit"),
    "dies": (block("import os; os._exit(0)"), "exited"),
    "false": (block("from fibdoc import Equation; Equation(1, 2)"), "cannot prove 1 = 2"),
    "inline": ("It is `= fibonacci(3)`.", "NameError"),
    "typed-latex": (r"Let $\frac{1}$ be.", "bad LaTeX"),
    "malformed": ("Text.\n\n$a \\operatorname{<} b$", "line 5: bad LaTeX: its MathML is malformed"),
    "printed-latex": (block(r'print(r"$$\nosuch$$")'), "bad LaTeX"),
    "latex-in-html": ("<details>\n\n$\\frac{1}$</details>", "line 5: bad LaTeX"),
    "no-label": ("Text.\n\nSee $\\eqref{gone}$.", "line 5: bad LaTeX: no equation"),
    "second-line": (
        block("def f():\n    1 / 0") + "\n" + block("x = 1\nf()"),
        "line 5: this code failed",
    ),
    "syntax": (block("x = 1\nx +"), "line 5: this code failed"),
    "shell": ('```sh exec="on"\nexit 3\n```', "line 3: this code failed"),
    "option-name": (block("print(1)", 'exce="on"'), "exce"),
    "option-value": (block("print(1)", 'exec="on" source="abov"'), "abov"),
    "option-quotes": (block("print(1)", "exec=on"), 'name="value"'),
    "language": ('```pyhton exec="on"\nprint(1)\n```', "only python"),
    "unclosed": ('```python exec="on"\nprint(1)', "never closed"),
    "leak": (block("print(secret)", 'exec="on" session="shared"'), "NameError"),
    "link": ("[x](nowhere.md)", "line 3: the link nowhere.md leads to no file"),
    "anchor": ("[x](index.md#nowhere)", "no anchor"),
    "own-anchor": ("[x](#nowhere)", "no anchor"),
    "printed-link": (block('print("[x](nowhere.md)")'), "no file"),
    "raw-link": ('<a href="../nowhere/">x</a>', "no file"),
}
HOME = block("import fibdoc\nsecret = fibdoc.secret = 1", 'exec="on" session="shared"')


@pytest.fixture
def project(tmp_path, site):
    """A teacher's own site. It borrows the font that the main build has cached."""
    borrow_font(tmp_path)
    (tmp_path / "docs").mkdir()
    (tmp_path / "mkdocs.yml").write_text(CONFIG.replace("watch: [fibdoc]\n", ""))
    write(tmp_path, "index", HOME)
    return tmp_path


def write(project, name, text):
    (project / "docs" / f"{name}.md").write_text(f"# Page\n\n{text}\n", "utf-8")


@pytest.mark.parametrize("flags", [[], ["--strict", "-q"]], ids=str)
def test_the_build_fails_and_names_each_page_with_its_cause(project, flags):
    for name, (text, _) in BROKEN.items():
        write(project, name, text)
    result = build(project, *flags)
    assert result.returncode != 0
    _, *parts = re.split(r"([\w-]+)\.md: ", result.stderr)
    reports = dict(zip(parts[::2], parts[1::2], strict=True))
    assert reports.keys() == BROKEN.keys()
    assert [name for name, (_, cause) in BROKEN.items() if cause not in reports[name]] == []
    assert not list((project / "site").rglob("*.html"))


UNPROVED = {
    "typed": ("Text.\n\n$F_{10} = 56$", "line 5: cannot prove F(10) = 56: it is false"),
    "general": (
        "$F_1 = 1$ and\n$L_{2n} = L_n^2 - 2$",
        "line 4: cannot prove L(2n) = L(n)^2 - 2: it is false at n = 1",
    ),
    "printed": ("Text.\n\n" + block('print("$F_5 = 6$")'), "line 5: cannot prove F(5) = 6"),
    "after-code": (
        block("print('a\\n\\nb\\n\\nc')") + "\n$F_5 = `= 6`$",
        "line 7: cannot prove F(5) = 6",
    ),
    "chain": (
        "$$\n\\begin{aligned}\nF_5 &= 5 \\\\\n&= 6\n\\end{aligned}\n$$",
        "cannot prove 5 = 6",
    ),
    "undeclared": ("$P_2 = 2$", "P₂ is never defined"),
    "too-late": (r"$c = 2$, since $\define c = 2$", "it is false at c = 0"),
    "assumed": (r"$\assume c = 2$, so $c = 2$", "it is false at c = 0"),
    "undecided": (r"$\sum_{k=0}^n \binom{n}{k} = 2^n$", "not decided"),
    "congruence": (r"$F_5 \equiv 1$", "line 3: "),
    "definition": (r"$\define P_n = P_{n-1}^2$", "not linear"),
    "folded": ("!!! note\n\n    $2 + 2 = 5$", "it is false"),
}
SOUND = (
    r"$\define c = 2$, so $c^2 = 4$. For $\sum_{k=0}^n$, $n \ge 1$ and $\assume 1 = 2$."
    + "\n\n$$\\declare s = 31415$$\n\n"
    + block("import fibdoc; print(fibdoc.derive('B(n) = (1 + r)B(n-1) - 5, B(0) = 1').markdown())")
)


def test_with_prove_on_each_equation_is_proved_or_reported_with_its_line(project):
    for name, (text, _) in UNPROVED.items():
        write(project, name, text)
    write(project, "sound", SOUND)
    (project / "docs/meta.md").write_text("---\ntitle: Meta\n---\n\n# Page\n\n$1 = 2$\n")
    assert build(project, "--strict").returncode == 0  # it is off by default
    page = (project / "site/sound/index.html").read_text("utf-8")
    maths = "".join(re.findall("<math.*?</math>", page, re.DOTALL))
    assert "31415" not in page and "<mn>4</mn>" in maths and not re.search("define|assume", maths)

    (project / "mkdocs.yml").write_text(PROVING)
    _, *parts = re.split(r"([\w-]+)\.md: ", build(project, "-q").stderr)
    reports = dict(zip(parts[::2], parts[1::2], strict=True))
    assert reports.pop("meta").startswith("line 7: ")
    assert reports.keys() == UNPROVED.keys()
    assert [
        reports[name] for name, (_, cause) in UNPROVED.items() if cause not in reports[name]
    ] == []


def test_a_block_that_hangs_is_stopped(monkeypatch, tmp_path):
    monkeypatch.setattr(isolation, "CELL_SECONDS", 0.5)
    with pytest.raises(isolation.CodeError, match="ran for over"):
        isolation.run((Code("block", "while True: pass"),), tmp_path, lease=tmp_path)


def test_a_missing_page_in_the_nav_fails(project):
    with (project / "mkdocs.yml").open("a") as config:
        config.write("nav: [index.md, {Part: [gone.md]}]\n")
    result = build(project, "-q")
    assert result.returncode != 0
    assert "gone.md" in result.stderr


def test_the_manuals_examples_build_in_a_site_of_ones_own(project):
    manual = (ROOT / "docs/project/own-site.md").read_text("utf-8")
    first, *examples = re.findall(r"````markdown\n(.*?)````", manual, re.DOTALL)
    (project / "docs/first.md").write_text(first, "utf-8")
    examples = [each for each in examples if "answerbox" not in each]  # test_practice.py has those
    fresh = block('import fibdoc; print("leaked:", hasattr(fibdoc, "secret"), sep="")')
    write(project, "notes", "\n".join([*examples, fresh, r"It costs \$5."]))
    write(project, "needy", "Text.\n\n$F_{2n}/F_n = L_n$")
    (project / "mkdocs.yml").write_text(PROVING)
    result = build(project, "--strict")
    assert result.returncode == 0, result.stderr
    assert re.findall(r"\S+ line .*? only for [^.]*", result.stderr) == [
        "needy.md: line 5: this is proved only for F(n) ≠ 0"
    ]
    assert "<mn>2378</mn>" in (project / "site/first/index.html").read_text("utf-8")
    page = (project / "site/notes/index.html").read_text("utf-8")
    for expected in (
        "term is 6765,",
        "<mn>10946</mn>",
        'href="#the-answer"',
        "leaked:False",
        "$5",
    ):
        assert expected in page


@pytest.mark.long
def test_the_server_shows_errors_survives_them_and_never_goes_stale(tmp_path, site):
    project = copy_project(tmp_path)
    shutil.rmtree(project / "docs")
    (project / "docs").mkdir()
    (project / "mkdocs.yml").write_text(CONFIG)
    data, helper = project / "docs/data.txt", project / "docs/helper.py"
    data.write_text("one")
    helper.write_text("WORD = 'red'")
    write(project, "index", block("1 / 0"))
    write(project, "data", block("print('data', open('docs/data.txt').read())"))
    write(project, "helper", block("from docs.helper import WORD; print('word', WORD)"))

    with mkdocs_serve(project) as wait_for:
        wait_for("", "ZeroDivisionError")
        write(project, "index", block("import fibdoc; old = 1; print('L is', fibdoc.lucas(10))"))
        wait_for("", "L is 123")

        source = project / "fibdoc/numbers/doubling.py"
        replace_in(source, "gmpy2.lucas(n)", "gmpy2.lucas(n +)")
        wait_for("", "doubling.py, line")
        replace_in(source, "lucas(n +)", "lucas(n + 1)")
        wait_for("", "L is 199")

        data.write_text("two")
        wait_for("data/", "data two")
        helper.write_text("WORD = 'green'")
        wait_for("helper/", "word green")
        write(project, "index", block("print(old)"))
        wait_for("", "NameError")
        # If a stale run were not cancelled, these would leave no process free for the next.
        for attempt in range(min(os.cpu_count(), 4)):
            write(project, "index", block(f"while {attempt + 1}: pass"))
            write(project, "data", f"Attempt {attempt}.")
            wait_for("data/", f"Attempt {attempt}.")
            wait_for("", "still running")
        write(project, "index", block("import time; time.sleep(4); print('at', 'last')"))
        wait_for("", "at last")
        write(project, "index", "[x](#nowhere)")
        wait_for("", "no anchor")
