"""The `fibdoc` command."""

import argparse
import errno
import os
import re
import shlex
import sys
from collections.abc import Sequence
from importlib import import_module
from random import randrange

from flint import fmpz

import fibdoc
from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.console import read, write
from fibdoc.numbers.exact import to_text
from fibdoc.practice.kinds import KINDS
from fibdoc.steps.caught_warnings import caught_notes

_INTEGER = re.compile(
    r"""(?P<minus>-?)(?P<digits>[0-9]+)
    (?: (?:\^|\*\*)(?P<exponent>[0-9]{1,9})
      | (?:\.(?P<decimals>[0-9]+))?[eE]\+?(?P<tens>[0-9]{1,9}) )?
    (?: \s*(?P<sign>[-+])\s*(?P<added>[0-9]+) )?""",
    re.VERBOSE,
)
_OPTION = re.compile(r"-h|--|--[a-z][a-z-]+(=.*)?", re.DOTALL)
_FILE_NAME = re.compile(r"[^=\n]*\.(txt|md|tex|csv|tsv)", re.IGNORECASE)
_TEXTS = "text", "claim", "where", "answer"
_FORMATS = "text", "markdown", "latex"


class _Wrong(Exception):
    """An answer was marked wrong."""


class _Version(argparse.Action):
    """Prints the installed version, which is slow to look up."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        print(f"fibdoc {import_module('importlib.metadata').version('fibdoc')}")
        parser.exit()


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. The status is 1 for a false claim or a wrong answer, and 2 for a refusal."""
    given = _parsed(sys.argv[1:] if arguments is None else arguments)
    try:
        texts = [name for name in _TEXTS if getattr(given, name, "") == "-"]
        if len(texts) > 1:
            raise FibdocError("only one of the texts can come from standard input")
        for name in texts:
            setattr(given, name, read(sys.stdin))
        write(_output(given), sys.stdout, markdown=getattr(given, "format", "") == "markdown")
    except _Wrong as error:
        write(f"fibdoc: {error}", sys.stderr)
        return 1
    except FibdocError as error:
        is_false = hasattr(error, "counterexample")  # naming FalseClaim would load SymPy
        cause = str(error).replace("fibdoc.derive", "fibdoc solve")
        write(f"fibdoc: {cause if is_false else _on_files(given) or cause}", sys.stderr)
        return 1 if is_false else 2
    except OSError as error:
        # Python flushes once more as it exits, and would report the failure again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # a closed pipe is EINVAL on Windows
            write(f"fibdoc: {error.strerror}", sys.stderr)
            return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _parsed(arguments: Sequence[str]) -> argparse.Namespace:
    """Parse the arguments. A text such as -3^n is not an option, so a space hides its sign."""
    texts = {x: f" {x}" for x in arguments if x[:1] == "-" and x[1:] and not _OPTION.fullmatch(x)}
    given = _parser().parse_args([texts.get(each, each) for each in arguments])
    typed = {hidden: text for text, hidden in texts.items()}
    return argparse.Namespace(**{name: typed.get(x, x) for name, x in vars(given).items()})


def _on_files(given: argparse.Namespace) -> str:
    """Return how to read a file, if one of the texts is a file's name."""
    for name in _TEXTS:
        text = getattr(given, name, None) or ""
        if _FILE_NAME.fullmatch(text) or os.path.isfile(text):
            return (
                f"{text} looks like a file's name. To read that file, write - in its place, "
                f"and end the command with < {shlex.quote(text)}"
            )
    return ""


def _output(given: argparse.Namespace) -> str:
    """Return what the command prints. Its notes go to standard error, even if it then fails."""
    with caught_notes() as notes:
        try:
            return str(given.run(given))
        finally:
            for note in notes:
                write(f"fibdoc: note: {note}", sys.stderr)


def _solve(given: argparse.Namespace) -> str:
    steps = fibdoc.derive(given.text, method=given.method)
    return {"text": steps.__repr__, "markdown": steps.markdown, "latex": steps.latex}[
        given.format
    ]()


def _term(given: argparse.Namespace) -> str:
    n, mod = _integer(given.n, "N"), None if given.mod is None else _integer(given.mod, "M")
    try:
        term = fibdoc.fibonacci if given.text is None else fibdoc.parse(given.text).term
    except FibdocError:  # it is not one sequence of numbers, so its formula is needed
        return str(import_module("fibdoc.solving.single_term").written(given.text, n, mod))
    return to_text(term(n, mod=mod))


def _prove(given: argparse.Namespace) -> str:
    return f"Proved: {fibdoc.prove(given.claim, where=given.where)}"


def _check(given: argparse.Namespace) -> str:
    if not (verdict := fibdoc.check(given.text, given.answer)):
        raise _Wrong(f"not right. {verdict.reason}")
    return f"Right. {verdict.reason}"


def _practice(given: argparse.Namespace) -> str:
    seed = randrange(1, 10**6) if given.seed is None else _integer(given.seed, "the seed")
    worksheet = import_module("fibdoc.practice.worksheet").worksheet  # which loads SymPy
    return str(worksheet(given.kind, _integer(given.count, "the count"), seed, given.format))


def _integer(text: str, name: str) -> int:
    """Digits, or a power with something added, as in 10^9+7 or 1e6."""
    found = _INTEGER.fullmatch(text)
    decimals = ((found and found["decimals"]) or "").rstrip("0")
    if not found or len(decimals) > int(found["tens"] or 0):
        raise FibdocError(
            f"{name} must be an integer such as 100, 1e6 or 10^9+7, not {text[:40]!r}"
        )
    scale, base, exponent = fmpz(1), fmpz(found["digits"] + decimals), int(found["exponent"] or 1)
    if found["tens"]:
        scale, base, exponent = base, fmpz(10), int(found["tens"]) - len(decimals)
    limits.check_size(limits.NUMBER_DIGITS, (base.bit_length() - 1) * exponent, name)
    power, added = scale * base**exponent * (-1 if found["minus"] else 1), fmpz(found["added"] or 0)
    return int(power - added if found["sign"] == "-" else power + added)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fibdoc",
        description="Exact terms, worked solutions, proofs and practice for linear recurrences.",
        epilog="A text given as - is read from standard input.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version and exit")
    commands = parser.add_subparsers(required=True, metavar="{solve,term,prove,check,practice}")

    solve = commands.add_parser("solve", help="solve a problem, and answer its questions")
    solve.add_argument("text", metavar="TEXT", help='such as "T(n) = 2T(n-1) + 1, T(0) = 0"')
    solve.add_argument("--format", choices=_FORMATS, default="text")
    solve.add_argument(
        "--method", choices=["matrix", "characteristic"], help="how to work out one sequence"
    )
    solve.set_defaults(run=_solve)

    term = commands.add_parser("term", help="print one exact term, state or power")
    term.add_argument("n", metavar="N", help="the index, such as 100, 1e6 or 10^18")
    term.add_argument(
        "text",
        metavar="TEXT",
        nargs="?",
        help="a recurrence, a system or a matrix; Fibonacci's if none",
    )
    term.add_argument("--mod", metavar="M", help="print the remainder modulo M")
    term.set_defaults(run=_term)

    prove = commands.add_parser("prove", help="prove an identity, or find where it fails")
    prove.add_argument("claim", metavar="CLAIM", help='such as "F(2n) = F(n) L(n)"')
    prove.add_argument("--where", metavar="TEXT", default="", help="definitions that it uses")
    prove.set_defaults(run=_prove)

    check = commands.add_parser("check", help="mark an answer, and say what went wrong")
    check.add_argument("text", metavar="PROBLEM", help="as solve takes it")
    check.add_argument("answer", metavar="ANSWER", help='such as "2^n - 1"')
    check.set_defaults(run=_check)

    practice = commands.add_parser("practice", help="print a worksheet with its answer key")
    practice.add_argument("kind", metavar="KIND", choices=KINDS, help=", ".join(KINDS))
    practice.add_argument("--count", metavar="N", default="10", help="of problems; 10 if none")
    practice.add_argument("--seed", metavar="S", help="which problems; new ones if none")
    practice.add_argument("--format", choices=_FORMATS, default="text")
    practice.set_defaults(run=_practice)
    return parser
