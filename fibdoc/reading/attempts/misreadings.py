"""Where an answer may mean something other than it is read as. Then it is never called wrong."""

from collections.abc import Iterator

from fibdoc.linear.alphabet import GREEK
from fibdoc.reading.attempts.answer_words import word_at
from fibdoc.reading.attempts.conventions import COUNTERS, AnswerContext
from fibdoc.reading.segments.names import FUNCTIONS
from fibdoc.reading.segments.uses import uses_in
from fibdoc.reading.source import Doubt
from fibdoc.reading.tokens import numerals
from fibdoc.reading.tokens.cells import is_square, spaced
from fibdoc.reading.tokens.token import Gap, Token, Tokens, at, every, lines_in

_OPERANDS = ("number", "word", "group", "table")


def doubts_in(tokens: Tokens, context: AnswerContext) -> Iterator[Doubt]:
    """Yield a doubt for each place where the tokens have a second likely reading."""
    for line in lines_in(tokens):
        for i, token in enumerate(line):
            yield from _of_token(at(line, i - 1), token, at(line, i + 1), context)
    if context.is_list:
        yield from _of_lists(tokens)
    for use in uses_in(tokens) if context.unknown else ():
        if use.name in context.scope.names and use.is_fixed and use.form != "a(n)":
            cause = f"this may be a term of {use.name}, or a constant that needs another letter"
            yield Doubt(use.script[0].start, cause, {})


def doubts_on_cells(tokens: Tokens) -> Iterator[Doubt]:
    """Yield a doubt for each column that may be a matrix with spaces inside its entries."""
    for table in (token for token in every(tokens) if token.kind == "table"):
        if not is_square(table.rows) and any(spaced(x)[1:] for row in table.rows for x in row):
            yield Doubt(table.start, "it is ambiguous where these entries end: use commas", {})


def _of_token(before: Token, token: Token, after: Token, context: AnswerContext) -> Iterator[Doubt]:
    """Yield the doubts on one token, such as 3 x 2ⁿ, 3.2ⁿ, c12ⁿ, 1 +- 2i and 0.333…"""

    def doubt(cause: str, readings: dict[str, str]) -> Doubt:
        return Doubt.over(token.start, token.end, cause, readings)

    text, is_base = token.text, token.kind == "number" and after.text == "^"
    whole, _, fraction = text.partition(".")
    is_between = before.kind in _OPERANDS and after.kind in ("number", "group")
    if text in ("x", "X") and is_between and (after.kind == "number" or after.gap):
        yield doubt("this x may be a times sign", {"a product": "*"})
    if is_base and len(fraction) == 1 and min(whole, fraction) >= "2" and before.text != "*":
        readings = {"a product": f"{whole}*{fraction}", "a decimal": f"({text})"}
        yield doubt("this point may be a times sign", readings)
    if is_base and before.is_letter and not token.gap and text[1:].isdigit() and context.unknown:
        readings = {"a numbered constant": f"{text[0]}*{text[1:]}", "one number": f"*{text}"}
        yield doubt("it is ambiguous where this constant ends", readings)
    if (text, after.text, after.gap) == ("+", "-", Gap.NONE) and context.is_list:
        readings = {"both signs": "±", "a minus": "-"}
        yield Doubt.over(token.start, after.end, "this +- is ambiguous", readings)
    if text == "-" and token.gap and after.gap and word_at([before], 0):
        readings = {"a minus": "-", "a pause": ": "}
        yield Doubt.over(token.start, after.start, "this dash may not be a minus", readings)
    is_timed = after.text in ("n", "k") and not after.gap and token.text == "("
    if before.text in ("cos", "sin") and is_timed:
        yield doubt(f"the {after.text} after these brackets may belong inside them", {})
    is_aside = [x.kind for x in token.inside] == ["number"] and after.text != "^"
    is_vector = context.is_list and token.is_tuple
    if before.kind == "number" and token.gap and (is_aside or is_vector):
        readings = {"a product": "*", "two things": ", "}
        yield Doubt.over(before.end, token.start, "these may not be multiplied", readings)
    is_call = token.kind == "word" and after.text == "(" and not after.gap and 1 < len(text) < 4
    if is_call and text not in GREEK and text.lower() not in FUNCTIONS and text[-1] not in COUNTERS:
        yield doubt(f"{text} may be a function, which is not understood", {})
    is_repeating = any(
        fraction.endswith(fraction[-n:] * 2) for n in range(1, len(fraction) // 2 + 1)
    )
    if token.kind == "number" and after.kind == "dots" and is_repeating:
        yield doubt("these digits may go on repeating: write that as a fraction", {})


def _of_lists(line: Tokens) -> Iterator[Doubt]:
    """Yield the doubts on where a list's numbers end: 3 -1, a bullet, or the comma of 1; 0,5."""
    for i, token in enumerate(line):
        is_signed = bool(token.gap) and not at(line, i + 1).gap
        is_loose = token.text == "-" and (is_signed or token.gap is Gap.LINE)
        if is_loose and at(line, i - 1).kind in _OPERANDS:
            readings = {"another number": ", -" if is_signed else ",", "a subtraction": " - "}
            yield Doubt.over(line[i - 1].end, token.end, "this sign is ambiguous", readings)
    marks = [i for i, token in enumerate(line) if token.text in (",", ";", "and")]
    tight = [i for i in marks if numerals.is_inner_comma(line, i)]
    for i in tight[:1] if len(tight) < len(marks) else ():
        yield numerals.comma_doubt(numerals.joined(line[i - 1 : i + 2])[0], may_separate=True)
