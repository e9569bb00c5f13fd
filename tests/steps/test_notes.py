"""Notes stand above the answer, and what they quote stays text in every format."""

import pickle
import re
import string
import warnings
from dataclasses import replace
from html.parser import HTMLParser

import markdown
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from sites import borrow_font, build

from fibdoc import ClosedForm, MatrixPower, Recurrence, closed_form, derive, matrix_power
from fibdoc.common.visible import one_line
from fibdoc.notation.styles import Latex, Text
from fibdoc.reading.questions.exercise import Exercise
from fibdoc.site.solver.layout import Html
from fibdoc.solving import arguments
from fibdoc.steps.document import LatexDocument, Markdown, Terminal
from fibdoc.steps.escapes import in_latex, in_markdown

HANOI = "h(n) = 2h(n-1) + 1, h(0) = 0"
NOTES = ("This was not used: “Some {deer} are culled.”", "This is not answered: “Find $h_8$.”")
MARKUP = r"""
    [a](b) ![a](b) [a][b] [a]: [^1] <https://a.example> https://a.example www.example.org a.example
    www.1.example a@b.example @someone #1 :smile: <b>a</b> <script> <!-- --> &amp; &#60; *a* **a**
    _a_ __a__ a_b_c ~~a~~ ==a== ++a++ ^a^ `a` `=1/0` ``` ~~~ |a|b| {.a} {:#a} {} {0} {a.b} --8<--
    # > - + 1. 1) !!! ??? /// --- ... "a" 'a' it's '' `` !` ?` ?‘ !“ ,, $1=2$ $$1=2$$ $5 \$ \(1=2\)
    \[1=2\] \begin{equation}1=2\end{equation} \eqref{a} \input{a} \end{itemize} \\ \ % ^^5cinput ~
    中文 олени λάθος 😀 ℕ≥∮ é x₁² ﬁ
""".split()  # noqa: SIM905
CONTROLS = "\0\a\b\x02\x03\r\x1b\x7f\x85\x9b\u061c\u200f\u2028\u202e\u2066\ud800\udfff\ue000\ufeff"
CONTROLS += "\u2029\uffff"
SPACES = [" ", "  ", "\n", "\r\n", "\n\n    ", "\t", "\xa0"]
PIECES = st.sampled_from([*MARKUP, *CONTROLS, *SPACES * 10, *string.punctuation])
HOSTILE = st.lists(PIECES | st.characters(), min_size=1).map("".join).filter(str.strip)
EVERYTHING = " ".join([*MARKUP, CONTROLS, string.punctuation])
EXTENSIONS = ["admonition", "attr_list", "md_in_html", "smarty", "tables", "footnotes", "toc"]
PYMDOWNX = "arithmatex blocks.caption details superfences snippets magiclink emoji mark keys tilde"
EXTENSIONS += [f"pymdownx.{name}" for name in PYMDOWNX.split()]


class Page(HTMLParser):
    """The tags of some HTML, and the texts between them."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = set(), []
        self.feed(html)
        self.close()
        self.text = "".join(self.texts).strip()

    def handle_starttag(self, tag, attributes):
        self.tags.add(self.get_starttag_text())

    def handle_data(self, data):
        self.texts.append(data)


@pytest.fixture
def noting(monkeypatch):
    def give(*notes, read=arguments.read):
        monkeypatch.setattr(arguments, "read", lambda text: replace(read(text), notes=notes))
        monkeypatch.setattr(Exercise, "notes", lambda *_: notes)

    return give


def formats(steps):
    return str(steps), steps.markdown(), steps.latex()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", [HANOI, "[1 1; 0 1]"])
def test_notes_are_one_more_section_above_the_answer(noting, text):
    plain = formats(derive(text))
    noting(*NOTES)
    steps = derive(text)
    assert steps.notes == pickle.loads(pickle.dumps(steps)).notes == NOTES
    sections = {
        "The answer\n-": f"Notes\n-----\n\n- {NOTES[0]}\n- {NOTES[1]}\n",
        "## The answer": "## Notes\n\n- This was not used: “Some &#123;deer&#125; are culled.”\n"
        "- This is not answered: “Find <span>&#36;</span>h_8<span>&#36;</span>.”\n",
        r"\subsection*{The answer}": "\\subsection*{Notes}\n\n\\begin{itemize}\\raggedright\n"
        "\\item This was not used: {``}Some \\{deer\\} are culled.{''}\n"
        "\\item This is not answered: {``}Find \\$h\\_8\\$.{''}\n\\end{itemize}\n",
    }
    for before, after, (answer, notes) in zip(plain, formats(steps), sections.items(), strict=True):
        assert "Notes" not in before
        assert after == before.replace(answer, f"{notes}\n{answer}")


@pytest.mark.parametrize("problem", [HANOI, Recurrence([2], [1]), [[1, 1], [0, 1]]], ids=range(3))
def test_a_clean_problem_has_no_notes(problem):
    assert derive(problem).notes == ()


@pytest.mark.parametrize("solve", [closed_form, ClosedForm, matrix_power, MatrixPower])
def test_a_formula_alone_warns_its_caller_and_its_pickle_does_not(noting, solve):
    noting(*NOTES)
    with pytest.warns(UserWarning) as raised:
        formula = solve(HANOI if solve in (closed_form, ClosedForm) else "[1 1; 0 1]")
    assert [(str(w.message), w.filename) for w in raised] == [(note, __file__) for note in NOTES]
    with warnings.catch_warnings(action="error"):
        assert str(pickle.loads(pickle.dumps(formula))) == str(formula)


@pytest.mark.parametrize("control", CONTROLS, ids=ascii)
def test_a_control_character_is_shown_as_its_code(control):
    assert one_line(f"a{control}b") == f"a<U+{ord(control):04X}>b"


def test_writing_in_any_script_is_kept_and_put_on_one_line():
    words = ["中文", "می\u200cخواهم", "👩\u200d🔬", "e\u0301", "≥"]
    assert one_line("\r\n\t\xa0".join(words) + "\n") == " ".join(words)


@given(HOSTILE)
@example(EVERYTHING)
def test_a_terminal_gets_only_what_it_can_show(note):
    lines = Terminal(Text()).notes([note]).split("\n")
    assert "".join(lines).replace("\u200c", "").replace("\u200d", "").isprintable()
    assert " ".join(line[2:] for line in lines) == one_line(note)


@given(HOSTILE)
@example(EVERYTHING)
def test_html_shows_the_note(note):
    page = Page(Html(Latex(), None).notes([note]))
    assert (page.tags, page.text) == ({'<ul class="notes">', "<li>"}, one_line(note))


def check_markdown(note):
    page = Page(markdown.markdown(Markdown(Latex()).notes([note]), extensions=EXTENSIONS))
    assert (page.tags - {"<span>"}, page.text) == ({"<ul>", "<li>"}, one_line(note))
    # MathJax and GitHub look through each rendered text for these.
    sought = r"[$\\@#].|.[$\\@#]|://|:\w+:|www\.|\w\.[a-z]{2}"
    assert [text for text in page.texts if re.search(sought, text)] == []


@given(HOSTILE)
@example(EVERYTHING)
def test_markdown_shows_the_note(note):
    check_markdown(note)


def test_markdown_shows_each_piece_of_markup_at_the_start_of_a_note():
    for markup in MARKUP:
        check_markdown(f"{markup} a")


def test_ordinary_prose_is_its_own_markdown():
    note = "This was not used: “Each year (e.g. 2024), 5% of u_n = 1/2 + x is re-sown; why? Café!”"
    assert in_markdown(note) == note


# All that the LaTeX for a note may be made of.
LATEX = re.compile(
    r"[A-Za-z0-9 !'()*+,./:;=?@\]-]|\\[#$%&_{}]|\{(?:\[|``?|''?|---?|)\}|\\allowbreak\b"
    r"|\\text(?:backslash|ascii(?:circum|tilde)|less|greater|bar|(?:exclam|question)down|degree)\{\}"
    r"|\\(?:`|dots|pounds|S|ss|ae|AE|oe|OE|[oOlLi])\{\}|\\[`'^~=u.\"rHvdc]\{[A-Za-z]\}"
    r"|\$(?:-|\\[A-Za-z]+)\$|\\texttt\{\\char34\}|\\textsu(?:b|per)script"
)


@given(HOSTILE)
@example(EVERYTHING)
@example("[a] " + "\\" * 25_000)
def test_latex_is_only_known_commands_on_short_lines(note):
    _, first, *others, _ = LatexDocument(Latex()).notes([note]).split("\n")
    assert all(0 < len(line.strip()) < 1000 for line in [first, *others])
    body = " ".join([first.removeprefix(r"\item "), *others])
    assert LATEX.sub("", body) == "{}" * len(re.findall(r"\\textsu(?:b|per)script", body))
    assert not re.search("--|''|,,", re.sub(r"\{(''|---?)\}", "{}", body))


@pytest.mark.parametrize(
    ("note", "latex"),
    [
        (r"\input{a} %", r"\textbackslash{}input\{a\} \%"),
        ("^^5c", r"\textasciicircum{}\textasciicircum{}5c"),
        ("[a] <b|c>", r"{[}a] \textless{}b\textbar{}c\textgreater{}"),
        ("a---b '' !` ?‘", r"a-{}-{}-b '{}' !\`{} ?{`}"),
        ("e\u0301ç ß", r"\'{e}\c{c} \ss{}"),
        ("λ₁² ≤ −1", r"$\lambda$\textsubscript{1}\textsuperscript{2} $\leq$ $-$1"),
    ],
)
def test_latex_spells_each_character(note, latex):
    assert in_latex(note) == latex


@pytest.mark.parametrize("character", "鹿жο😀∮ệ", ids=ascii)
def test_what_latex_lacks_is_shown_as_its_code(character):
    code = rf"\textless{{}}U+{ord(character):04X}\textgreater{{}}"
    assert in_latex(character) == rf"\allowbreak {code}"


def test_a_strict_page_builds_and_shows_the_notes_exactly(tmp_path):
    notes = (EVERYTHING, *MARKUP, "`= 1 / 0` and $1 = 2$")
    (tmp_path / "mkdocs.yml").write_text(
        "site_name: Notes\ntheme: {name: material, font: false}\n"
        "plugins: [fibdoc: {prove: true, no_raw_markup: true, self_contained: true}]\n"
        "markdown_extensions: [admonition, attr_list, md_in_html, pymdownx.blocks.caption,"
        " pymdownx.details, pymdownx.superfences, smarty]\n"
    )
    (tmp_path / "notes.py").write_text(
        "from fibdoc.reading.questions.exercise import Exercise\n"
        f"Exercise.notes = lambda *_: {notes!a}\n"
    )
    (tmp_path / "docs").mkdir()
    code = f"import fibdoc, notes\nprint(fibdoc.derive({HANOI!r}).markdown())"
    (tmp_path / "docs/index.md").write_text(f'# Page\n\n```python exec="on"\n{code}\n```\n')
    borrow_font(tmp_path)
    result = build(tmp_path, "--strict")
    assert result.returncode == 0, result.stderr
    html = (tmp_path / "site/index.html").read_text("utf-8")
    page = Page(re.search(r'(?s)<h2 id="notes">Notes</h2>(.*?)<h2 id="the-answer"', html)[1])
    assert page.tags == {"<ul>", "<li>", "<span>"}
    assert page.text.split("\n") == [*map(one_line, notes)]
