# ruff: noqa: E501
"""A page that is valid for MkDocs builds, and means what its author meant."""

import re

import pytest
from sites import borrow_font, build

CONFIG = """site_name: Notes
theme: {name: material, font: false}
markdown_extensions: [attr_list, admonition]
nav: [index.md, {Mail: "mailto:teacher@example.org"}, {Up: /courses/}]
plugins:
  - fibdoc
"""


def block(code, options="", language="python"):
    return f'```{language} exec="on" {options}\n{code}\n```'


# Each page, what it must show, and a pattern that it must not.
PAGES = {
    "braces": ("```{.cpp file=x}\nint a;\n```\n\n``` {.python .no-copy}\nb = 1\n```", "no-copy", "```"),
    "heading": ("## About $\\lambda_1$", 'id="about-lambda_1"', r"\\\("),
    "outside": ('![a](https://example.invalid/a.svg) <iframe src="https://example.invalid/v"></iframe>', "a.svg", "<math"),
    "prose": (r"Take a[i][j] from C:\Users\me. It costs $5.", r"a[i][j] from C:\Users\me. It costs $5.", "<math"),
    "prices": ("From $5-$10, or $2^n$.", "From $5-$10, or <", "<mn>5"),
    "tight": ("We have\n$$\nx_1 * y_1 * z\n$$\nand $$w$$ too.", 'class="maths"', r"\$|<em>"),
    "bars": ("| a | b |\n|---|---|\n| $|x|$ | last |\n| $5 | $6 |", "<td>last</td>", r"\$<|vert"),
    "rooted": ("[Up](/courses/) and [mail](mailto:teacher@example.org)", 'href="/courses/"', "<math"),
    "tag": ("$$x = 1 \\tag{A}$$", "(A)", "tag"),
    "commands": (
        r"$\mbox{if}\ \sum_{\substack{a\\b}} \begin{aligned}a\\[4pt]b\end{aligned}$", "if</mtext>", "<mi>p</mi>"
    ),
    "underscore": (r"$\text{lower_bound} \textrm{a_b} x_1$", "lower_bound</mtext>", r"\\_"),
    "rows": (r"$\begin{vmatrix}a & b \cr c & d \cr\end{vmatrix}$", "</mtr><mtr>", r"(<mtr>.*){3}"),
    "operator": (r"$\operatorname{\mathsf{Comp}}(f) \approx* g$", "𝖢", "mathsf"),
    "columns": (r"$$\begin{alignedat}{3} a &= b &&= c \end{alignedat}$$", "<mtable", "<mn>3"),
    "angles": (r"$\left< a \right> \big< b$", "⟨", "&lt;"),
    "line-ends": ("$$\n\\begin{aligned}a &= 1 \\\\\\\nb &= 2,\\\nc\\end{aligned}\n$$", "</mtr><mtr>", r"(<mtr>.*){3}"),
    "last-line-end": ("$$\\begin{matrix}\na \\\\\\\nb \\\\\\\n\\end{matrix}$$", "</mtr><mtr>", r"(<mtr>.*){3}"),
    "displays": ("$$a$$\n$$b$$", "<mi>a</mi></math>", r"\$"),
    "macros": (r"$\newcommand{\R}{Q}\newcommand{\sq}[1]{#1^2}$ Then $\sq{\R}$.", "<mi>Q</mi><mn>2</mn>", "ℝ"),
    "numbers": (
        "By \\eqref{b} and $\\ref{b}$:\n\n\\begin{equation}a\\end{equation}\n\n\\begin{equation}b\\label{b}\\end{equation}",
        '<a href="#b">(2)</a></mtext></math></span> and <span',
        r"\?\?|\(1\).*\(1\)|\(2\)</a>.*\(2\)</a>",
    ),
    "html": ("<details><summary>Why $y$?</summary>$$z^2$$ <code>$k$</code></details>", "<code>$k$</code>", r"\$[yz]"),
    "colours": ("$x_1 + \\lambda_2$", "<msub>", "eigen-"),
    "comment": (f"<!--\n{block('1 / 0')}\n`= 1 / 0`\n-->\n\nAfter.", "After.", "ZeroDiv"),
    "tabs": (block("print('out')", 'source="tabbed-left" tabs="Code|Result"'), ">Code</label>", "==="),
    "shell": (block("echo $((6 * 7)); exit 2", 'returncode="2" result="text"', "bash"), "42", "echo"),
    "console": (block("$ echo hel''lo", 'source="console"', "console"), "hello", "<math"),
    "options": (
        block("import os\nprint('##', os.listdir()[0][-2:], os.environ['COLUMNS'])", 'id="x" workdir="docs" width="33" updatetoc="no"'),
        "<h2>md 33</h2>",
        "headerlink.*33",
    ),
    "off": ('```python exec="off" source="above"\n1 / 0\n```', "highlight", "exec="),
    "tree": ("```tree\nroot\n    leaf\n```", "└──", "```"),
    "future": (block("from __future__ import annotations\nimport helper\nprint(helper.WORD)"), "beside", "WORD"),
    "transcript": ("```pycon\n>>> not_defined_here\n3\n```", "not_defined_here", "NameError"),
    "spans": ("So `= 6 * 7`, but `= the rest` and `== 1` are code.", "So 42, but <code>= the rest", "<math"),
}  # fmt: skip
HOUSE_RULES = {"outside": "outside the site", "prose": "raw markup", "transcript": "NameError"}


@pytest.fixture(scope="module")
def project(tmp_path_factory, site):
    folder = tmp_path_factory.mktemp("teacher")
    borrow_font(folder)
    (folder / "docs").mkdir()
    (folder / "mkdocs.yml").write_text(CONFIG)
    (folder / "helper.py").write_text("WORD = 'beside'")
    for name, (text, _, _) in (PAGES | {"index": ("", "", "")}).items():
        (folder / "docs" / f"{name}.md").write_text(f"# Page\n\n{text}\n", "utf-8")
    result = build(folder)
    assert result.returncode == 0, result.stderr
    return folder


@pytest.mark.parametrize("name", PAGES)
def test_page(project, name):
    page = (project / "site" / name / "index.html").read_text("utf-8")
    article = re.search(r"<article.*</article>", page, re.DOTALL)[0]
    assert PAGES[name][1] in article
    assert not re.search(PAGES[name][2], article, re.DOTALL)


def test_the_table_of_contents_has_plain_text(project):
    assert "About λ₁" in (project / "site/heading/index.html").read_text("utf-8")


def test_our_own_rules_are_options_and_a_wrong_encoding_is_named(project):
    rules = "fibdoc: {self_contained: true, no_raw_markup: true, doctests: true}"
    (project / "strict.yml").write_text(CONFIG.replace("fibdoc", rules))
    (project / "docs/latin.md").write_text("# Page\n\nCafé\n", "cp1252")
    errors = build(project, "-q", "-f", "strict.yml", "-d", "other").stderr
    (project / "docs/latin.md").unlink()
    for name, cause in (HOUSE_RULES | {"latin": "line 3: this is not UTF-8"}).items():
        assert cause in re.search(rf"{name}\.md: (.*?)(\w\.md: |$)", errors, re.DOTALL)[1]
