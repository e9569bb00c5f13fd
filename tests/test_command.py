"""The command, as a shell runs it."""

import io
import os
import re
import subprocess
import sys
import tomllib
import warnings

import pytest
from oracle import iterate
from sites import ROOT

import fibdoc
from fibdoc import FibdocError, derive
from fibdoc.command import main
from fibdoc.practice import worksheet
from fibdoc.reading.questions.exercise import Exercise

COMMAND = [sys.executable, "-m", "fibdoc"]
PELL = "P(n) = 2P(n-1) + P(n-2), P(0) = 0, P(1) = 1"
FIBONACCI = iterate([1, 1], [0, 1], 1001)


@pytest.fixture
def run(capsys, monkeypatch):
    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        return main(arguments), *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["100"], FIBONACCI[100]),
        (["-6"], -8),
        (["10^3", "--mod", "10**9+7"], FIBONACCI[1000] % 1_000_000_007),
        (["2^5-1", PELL], iterate([2, 1], [0, 1], 32)[31]),
        (["3", "a(n) = a(n-1)/2, a(0) = 3"], "3/8"),
        (["5000", "a(n) = 10a(n-1), a(0) = 1"], "1" + "0" * 5000),
    ],
    ids=range(6),
)
def test_term(run, arguments, expected):
    assert run("term", *arguments) == (0, f"{expected}\n", "")


def test_solve_writes_each_format(run):
    steps = derive(PELL)
    assert run("solve", PELL)[1].strip() == str(steps).strip()
    assert run("solve", PELL, "--format", "markdown")[1].strip() == steps.markdown().strip()
    assert run("solve", PELL, "--format", "latex")[1].strip() == steps.latex().strip()


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["prove", "P(3) = 5", "--where", PELL], 0, "Proved: P(3) = 5"),
        (["prove", "L(2n) = L(n)^2 - 2"], 1, "false at n = 1"),
        (["prove", "P(3) = 5"], 2, "P is never defined"),
        (["prove", "-", "--where", "-"], 2, "only one"),
        (["solve", "a(n) = a(n-1)^2"], 2, "not linear"),
        (["term", "1.5"], 2, "N must be an integer"),
        (["term", "9^999999999"], 2, "N is too large"),
        (["term", "10^18"], 2, "too large"),
        (["term", "5", "--mod", "0"], 2, "must be positive"),
        (["term", "5", ""], 2, "fibdoc: "),
    ],
)
def test_the_status_says_what_happened(run, arguments, status, message):
    code, out, err = run(*arguments)
    assert code == status
    assert message in (err if status else out) and not (out if status else err)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_standard_input_is_read_as_windows_saves_it(run, encoding):
    text = "a(n) = 3·a(n−1)\r\na(0) = 2\r\n"
    assert run("term", "4", "-", stdin=text.encode(encoding)) == (0, "162\n", "")


@pytest.mark.parametrize(
    ("data", "cause"), [(b"a\xb7b", "not UTF-8"), (b" " * 10**6, "input is too long")], ids=range(2)
)
def test_unreadable_input_is_refused(run, data, cause):
    status, _, message = run("solve", "-", stdin=data)
    assert status == 2 and cause in message


def test_signs_that_a_console_lacks_are_spelled_out():
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    out = subprocess.check_output([*COMMAND, "solve", PELL], env=environment).decode("cp1252")
    assert "lambda1 = 1 + sqrt(2)" in out and "n >= 0" in out and "\\" not in out


@pytest.mark.parametrize(
    ("encoding", "form", "shown"),
    [
        ("utf-8", "text", "- Not used: “a·b·c isn’t 鹿 — <U+001B>[2J<U+D800>”"),
        ("cp1252", "text", "- Not used: “a·b·c isn’t \\u9e7f — <U+001B>[2J<U+D800>”"),
        ("ascii", "text", '- Not used: "a*b*c isn\'t \\u9e7f -- <U+001B>[2J<U+D800>"'),
        ("ascii", "markdown", "- Not used: &#8220;a&#183;b&#183;c isn&#8217;t &#40575; &#8212;"),
        ("ascii", "latex", r"\item Not used: {``}a$\cdot$b$\cdot$c isn{'}t"),
    ],
    ids=range(5),
)
def test_solve_prints_notes_on_any_console(monkeypatch, encoding, form, shown):
    notes = ["Not used: “a·b·c isn’t 鹿 — \x1b[2J\ud800”"]
    monkeypatch.setattr(Exercise, "notes", lambda *_: notes)
    monkeypatch.setattr(sys, "stdout", console := io.TextIOWrapper(io.BytesIO(), encoding))
    assert main(["solve", PELL, "--format", form]) == 0
    assert shown in console.buffer.getvalue().decode(encoding)


def warning_first(function, *messages):
    def warns(*arguments, **options):
        for message in messages:
            warnings.warn(message, stacklevel=2)
        return function(*arguments, **options)

    return warns


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("arguments", "status"),
    [(["term", "3", PELL], 0), (["prove", "1 = 1"], 0), (["prove", "1 = 2"], 1)],
)
def test_term_and_prove_print_notes_as_plain_lines(run, monkeypatch, arguments, status):
    _, out, err = run(*arguments)
    for name in ("parse", "prove"):
        noting = warning_first(getattr(fibdoc, name), "One\nline\a.", "Two.", "Two.")
        monkeypatch.setattr(fibdoc, name, noting)
    notes = "fibdoc: note: One line<U+0007>.\nfibdoc: note: Two.\n"
    assert run(*arguments) == (status, out, notes + err)


def test_another_kind_of_warning_is_not_a_note(run, monkeypatch):
    monkeypatch.setattr(fibdoc, "parse", warning_first(fibdoc.parse, RuntimeWarning("other")))
    with pytest.warns(RuntimeWarning, match="other"):
        assert run("term", "3", PELL) == (0, "5\n", "")


def test_a_refusal_cannot_carry_a_control_character(run, monkeypatch):
    def refuse(text, method):
        raise FibdocError(f"For this, write\n  {text}")

    monkeypatch.setattr(fibdoc, "derive", refuse)
    assert run("solve", "\x1b\u202e")[2] == "fibdoc: For this, write\n  <U+001B><U+202E>\n"


def test_a_closed_pipe_is_quiet():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "term", "10^7"], **pipes) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_reported():
    with open("/dev/full", "w") as full:
        done = subprocess.run([*COMMAND, "term", "5"], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (2, b"fibdoc: No space left on device\n")


def test_a_fibonacci_number_does_not_load_sympy():
    traced = [sys.executable, "-X", "importtime", "-m", "fibdoc", "term", "100"]
    done = subprocess.run(traced, capture_output=True, text=True, check=True)
    assert "gmpy2" in done.stderr and "sympy" not in done.stderr


@pytest.mark.parametrize(
    ("typed", "n"), [("1e3", 1000), ("2.5E2", 250), ("1e2+1", 101), ("1.0e0", 1)]
)
def test_an_index_may_have_a_power_of_ten(run, typed, n):
    assert run("term", typed) == (0, f"{FIBONACCI[n]}\n", "")


@pytest.mark.parametrize("typed", ["1.25e1", "1e-1", "1.5", "1e999999999"])
def test_an_index_is_a_whole_number_within_the_limit(run, typed):
    status, out, err = run("term", typed)
    assert (status, out) == (2, "") and err.startswith("fibdoc: N ")


@pytest.mark.parametrize("m", [None, 97])
def test_term_takes_systems_and_matrices(run, m):
    before, term, after = (x % m if m else x for x in FIBONACCI[299:302])
    for text, shown in {
        "[[1, 1], [1, 0]]": f"[[{after}, {term}], [{term}, {before}]]",
        "A = [1 1; 1 0], u_0 = (1, 0)": f"[{after}, {term}]",
        "x(n+1) = x(n) + y(n), y(n+1) = x(n), x(0) = 1, y(0) = 0": (
            f"x(300) = {after}\ny(300) = {term}"
        ),
    }.items():
        assert run("term", "3e2", text, *["--mod", str(m)] * bool(m)) == (0, f"{shown}\n", "")


def test_term_says_why_it_has_no_number(run):
    assert run("term", "2", "a(n) = r a(n-1), a(0) = 3") == (0, "3r^2\n", "")
    assert "no letters" in run("term", "2", "a(n) = r a(n-1), a(0) = 3", "--mod", "5")[2]
    assert "singular" in run("term", "--mod", "5", "--", "-1", "[1 1; 1 1]")[2]
    assert "too few values" in run("term", "2", "x(n+1) = y(n), y(n+1) = x(n)")[2]


def test_solve_takes_a_method(run):
    expected = repr(derive(PELL, method="characteristic"))
    assert run("solve", PELL, "--method", "characteristic") == (0, expected, "")
    assert "The characteristic equation" in expected


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["m(n) = -3m(n-1), m(0) = -1", "-(-3)^n"], 0, "Right. It is proved"),
        (["m(n) = -3m(n-1), m(0) = 1", "-3^n"], 1, "not right. It misses"),
        ([PELL, "2^"], 2, "ends too soon"),
        (["-", "-"], 2, "only one"),
        ([f"{PELL}. Find P(3).", "-"], 0, "Right."),
    ],
)
def test_check_has_the_statuses_of_prove(run, arguments, status, message):
    code, out, err = run("check", *arguments, stdin=b"5\n")
    assert code == status
    assert message in (err if status else out) and not (out if status else err)


def test_a_worksheet_has_different_problems_and_a_key_that_is_right(run, monkeypatch):
    monkeypatch.setattr(worksheet, "exercise", lambda kind, seed: fibdoc.exercise(kind, seed // 2))
    status, out, _ = run("practice", "distinct-roots", "--count", "3", "--seed", "2")
    problems, key = (re.split(r"(?:Problem|Answer) \d\n-+", x)[1:] for x in out.split("Answer key"))
    assert status == 0 and len(set(problems)) == len(key) == 3
    for seed, (problem, answer) in enumerate(zip(problems, key, strict=True), 1):
        assert fibdoc.check(problem, answer)
        assert fibdoc.check(fibdoc.exercise("distinct-roots", seed), answer)


def test_a_worksheet_is_a_whole_document_and_names_the_seed_that_makes_it_again(run):
    _, latex, _ = run("practice", "diagonalise", "--count", "1", "--format", "latex")
    assert latex.startswith(r"\documentclass") and latex.endswith("\\end{document}\n")
    again = "practice", "diagonalise", "--count", "1", "--seed", re.search(r"seed (\d+)", latex)[1]
    assert run(*again, "--format", "latex")[1] == latex
    assert "## Answer 1\n\n$A = P D P^{-1}$" in run(*again, "--format", "markdown")[1]


@pytest.mark.parametrize(("count", "message"), [("0", "at least one"), ("10^9", "the limit is")])
def test_a_worksheet_has_a_sensible_size(run, count, message):
    status, _, err = run("practice", "system", "--count", count)
    assert status == 2 and message in err


def test_the_version_is_the_projects(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert capsys.readouterr().out == f"fibdoc {project['version']}\n"


@pytest.mark.parametrize(
    ("arguments", "status", "shown"),
    [
        (["prove", "-F(2)=-1"], 0, "Proved"),
        (["prove", "-F(3)=-1"], 1, "it is false"),
        (["prove", "-h(2) = -4", "--where", "-h(n)=-2h(n-1),h(0)=1"], 0, "Proved"),
        (["prove", "--where=c=2", "--", "-c=-2"], 0, "Proved"),
        (["prove", "-1+?=0"], 2, "character 4"),
        (["solve", "-a(n)+2a(n-1)=0,a(0)=3", "--format", "text"], 0, "a(n) = 3·2^n"),
        (["term", "-10^1"], 0, "-55"),
    ],
)
def test_a_text_may_begin_with_a_minus_sign(run, arguments, status, shown):
    found, out, err = run(*arguments)
    assert found == status and shown in out + err


@pytest.mark.parametrize(
    "arguments",
    [["solve", "sheet 1"], ["term", "5", "sheet 1"], ["prove", "P(1) = 1", "--where", "sheet 1"]],
)
def test_a_files_name_is_answered_with_how_to_read_it(run, arguments, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "file" not in run(*arguments)[2]
    assert "end the command with < gone.txt" in run(*arguments[:-1], "gone.txt")[2]
    (tmp_path / "sheet 1").write_text(PELL)
    status, _, err = run(*arguments)
    assert status == 2 and "end the command with < 'sheet 1'" in err


def test_a_text_that_can_be_read_is_not_taken_for_a_file(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "12").touch()
    assert run("check", f"{PELL}. Find P(4).", "12")[0] == 0
