"""What people write in an answer and nowhere else, as tokens that the grammar knows."""

from collections.abc import Iterator, Sequence
from itertools import chain

from fibdoc.reading.attempts.answer_words import word_at
from fibdoc.reading.attempts.conventions import AnswerContext
from fibdoc.reading.segments.labels import is_tag
from fibdoc.reading.segments.names import SUMS
from fibdoc.reading.source import Source
from fibdoc.reading.tokens.cells import is_square, spaced
from fibdoc.reading.tokens.token import Gap, Token, TokenKind, Tokens, at, digits_of, written

_DEGREE: Sequence[tuple[TokenKind, str]] = [
    ("operator", "/"), ("number", "180"), ("operator", "*"), ("word", "π"),
]  # fmt: skip
# A run of tokens with no space in it, and the kind and text of each token that stands for it.
_SPELLINGS: dict[tuple[str, ...], Sequence[tuple[TokenKind, str]]] = {
    **{(x,): [("relation", "→")] for x in ("→", "\\to", "\\rightarrow", "\\longrightarrow")},
    **{(x,): [("symbol", "∞")] for x in ("infinity", "Infinity", "inf", "oo")},
    ("-", ">"): [("relation", "→")],
    ("+", "/", "-"): [("symbol", "±")],
    ("\\pm",): [("symbol", "±")],
    ("\\mp",): [("symbol", "∓")],
    (".", "^"): [("operator", "^")],
    (".", "*"): [("operator", "*")],
    ("°",): _DEGREE,
    ("^", "\\circ"): _DEGREE,
}
_ANGLES = {"<": ">", "⟨": "⟩", "\\langle": "\\rangle"}
_PARTS = {*"abcd", "i", "ii", "iii", "iv"}


def unframed(source: Source, tokens: Tokens) -> Tokens:
    """Return the tokens without what only frames them: "span", bold marks, or Python's (P, D)."""
    tokens = [token for token in tokens if token.text.lower() != "span"]
    if [source.text[x.start : x.end] for x in (*tokens[:1], *tokens[1:][-1:])] == ["**", "**"]:
        tokens = tokens[1:-1]
    pair = tokens[0].inside if len(tokens) == 1 else ()
    is_pair = [token.text for token in pair] == ["[", ",", "["]
    return pair if is_pair and all(at(x.inside, 0).text == "[" for x in pair[::2]) else tokens


def respelled(tokens: Tokens, context: AnswerContext) -> list[Token]:
    """Return the tokens in the grammar's spelling."""
    result: list[Token] = []
    for i, token in enumerate(tokens):
        last, after = at(result, len(result) - 1), at(tokens, i + 1)
        is_cut = token.kind == "dots" and "." in last.text  # 0.428…
        is_bare = token.text == "." and after.text in (",", "")  # NumPy's 5.
        if last.kind == "number" and not token.gap and (is_cut or is_bare):
            continue
        if token.kind == "word" and token.text[1:] in ("cos", "sin") and token.text[0] != "a":
            result.append(token._replace(text=token.text[0], end=token.start + 1))  # Acos
            token = token._replace(text=token.text[1:], start=token.start + 1, gap=Gap.SPACE)
        is_numbered = digits_of(token.inside) and not token.gap and after.text != "^"
        if context.unknown and last.text in ("c", "C") and is_numbered:  # Mathematica's C[1]
            result.append(token._replace(kind="operator", text="_", rows=()))
            token = token.inside[0]
        rows = [[respelled(cell, context) for cell in row] for row in token.rows]
        result.append(_recut(token._replace(rows=rows), context.size))
        _respell_end(result)
        _close_angle(result)
    return result


def _respell_end(tokens: list[Token]) -> None:
    """Replace the last tokens, if they are one of the spellings."""
    for count in range(min(3, len(tokens)), 0, -1):
        first, *rest = run = tokens[-count:]
        spelling = _SPELLINGS.get(tuple(token.text for token in run))
        if spelling and not any(token.gap for token in rest):
            whole = first.through(run[-1])
            tokens[-count:] = [whole._replace(kind=kind, text=text) for kind, text in spelling]
            return


def _close_angle(tokens: list[Token]) -> None:
    """Replace <1, 2> by (1, 2), if the last token ends such a vector."""
    if tokens[-1].text not in _ANGLES.values():
        return
    marks = [
        i for i in range(max(len(tokens) - 99, 0), len(tokens) - 1) if tokens[i].text in _ANGLES
    ]
    if marks and _ANGLES[tokens[i := marks[-1]].text] == tokens[-1].text:
        inside, before = tokens[i + 1 : -1], at(tokens, i - 1)
        is_bound = tokens[i].text == "<" and (before.kind == "number" or before.is_letter)
        if "," in (x.text for x in inside) and not is_bound:
            tokens[i:] = [
                tokens[i].through(tokens[-1])._replace(kind="group", text="(").holding(inside)
            ]


def _recut(token: Token, size: int) -> Token:
    """Return [2^(n-1) 0; 0 (-1)^n] cut at its spaces, if that gives the size that is wanted."""
    if token.kind != "table" or len(token.rows) != size or is_square(token.rows):
        return token
    rows = [[*chain.from_iterable(map(spaced, row))] for row in token.rows]
    return token._replace(rows=rows) if is_square(rows) else token


def unwrapped(source: Source, tokens: Tokens) -> Iterator[Token]:
    """Yield the tokens without brackets round words or a pair, and with a part's (a) as a label."""
    has_parts = False
    for i, token in enumerate(tokens):
        before, after, inside = at(tokens, i - 1), at(tokens, i + 1), token.inside
        is_remark = any(word_at(inside, j) or x.kind == "relation" for j, x in enumerate(inside))
        is_pair = [x.kind for x in inside] == ["table", "stop", "table"]  # of calls of Matrix
        begins = token.gap >= Gap.LINE or before.kind == "stop" or (has_parts and token.gap)
        if inside and inside[0].text in ("mod", "modulo"):
            yield from inside
        elif (is_remark or is_pair) and before.text not in ("_", "^", "Σ", *SUMS):
            edge = token._replace(kind="stop", text=";", rows=())
            yield from (edge, *unwrapped(source, inside), edge)
        elif begins and is_tag(token) and written(inside) in _PARTS and _is_apart(after):
            has_parts = True
            yield token._replace(kind="label", rows=())
        elif token.kind == "label" and _is_value(source, token, after):
            yield token._replace(kind="word" if token.text == "i" else "number", end=token.end - 1)
            yield token._replace(kind="stop", text=";")
        else:
            yield token


def _is_apart(token: Token) -> bool:
    """Whether a token stands after a space, and may begin an answer."""
    return token.kind != "nothing" and bool(token.gap) and token.kind != "operator"


def _is_value(source: Source, label: Token, after: Token) -> bool:
    """Whether what looks like the number of a part is an answer, as in "6: (2, 1)" or "241."."""
    is_last = after.gap is Gap.LINE or (after.kind == "word" and len(after.text) > 2)
    mark = source.text[label.end - 1]
    if label.text == "i":
        return mark == ":"
    return label.text.isdigit() and (mark == ":" or (mark == "." and is_last))
