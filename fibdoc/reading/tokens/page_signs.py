r"""The signs that only a proved page may use: |x|, ±, \lim, →, mod and the dots of 1.618….

Each becomes a token that the grammar knows, and that no other text can give.
"""

from fibdoc.reading.source import Source
from fibdoc.reading.tokens.token import (
    ABSOLUTE,
    DOTTED,
    EITHER,
    LIMIT,
    SIGNED,
    Gap,
    Token,
    Tokens,
    at,
    every,
    written,
)

NOT_OF_A_SEQUENCE = r"a limit must be that of a sequence, as n \to \infty"
_SIGNS = {"\\pm": "±", "±": "±", "\\mp": "∓", "∓": "∓"}
ARROWS = ("\\to", "\\rightarrow", "\\longrightarrow", "→", "⟶")
_PAIRS = [f"{n},{n + 1}" for n in range(1, 9)]  # the subscripts of two roots at once


def with_page_signs(source: Source, tokens: Tokens) -> list[Token]:
    """Return the tokens with those signs marked, at every depth."""
    has_signs = any(token.text in _SIGNS for token in every(tokens))

    def marked(line: Tokens) -> list[Token]:
        result, i = list[Token](), 0
        while i < len(line):
            new, used = _sign_at(source, line, i, has_signs)
            for token in new:
                result.append(token._replace(rows=[[*map(marked, row)] for row in token.rows]))
            i += used
        return _with_bars_paired(result)

    return marked(tokens)


def _sign_at(source: Source, line: Tokens, i: int, has_signs: bool) -> tuple[list[Token], int]:
    """Return the tokens for what begins here, and how many tokens they replace."""
    token, after, script = line[i], at(line, i + 1), at(line, i + 2)
    typed, tight = source.text[token.start : token.end], min(token.gap, Gap.SPACE)
    if token.text in _SIGNS:
        return [token._replace(kind="operator", text=_SIGNS[token.text])], 1
    if token.text in ARROWS:
        return [token._replace(kind="relation", text="→")], 1
    if token.text == "≈" and typed not in ("≈", "\\approx"):  # ∼ has many meanings
        return [token._replace(text="∼")], 1
    if token.text == "≢" or (token.text, after.text) == ("\\not", "≡"):
        return [token._replace(kind="relation", text="≢")], 1 + (token.text != "≢")
    if token.text == "mod":
        text = "mod" if typed in ("\\bmod", "mod") else "(mod)"
        return [token._replace(kind="operator", text=text, gap=tight)], 1
    if token.text == "(" and at(token.inside, 0).text == "mod" and token.inside[1:]:
        sign = token.inside[0]._replace(kind="operator", text="(mod)", gap=tight)
        return [sign, token._replace(text="{", gap=Gap.NONE).holding(token.inside[1:])], 1
    if token.kind == "number" and "." in token.text and after.kind == "dots":
        return _applied(DOTTED, token.through(after), [token]), 2
    if token.text == "\\xrightarrow" and _growing(after):
        return [token.through(after)._replace(kind="relation", text="→")], 2
    if token.text == "\\underset" and _growing(after) and written(script.inside) in ARROWS:
        return [token.through(script)._replace(kind="relation", text="→")], 3
    if token.text in ("\\lim", "lim"):
        if after.text != "_":
            return _applied(LIMIT, token, [token._replace(kind="symbol", text="∞")]), 1
        if letter := _growing(script):
            return _applied(LIMIT, token.through(script), [letter]), 3
        raise source.error(token.start, NOT_OF_A_SEQUENCE)
    if token.is_letter and after.text == "_" and (names := _roots(token, after, script, has_signs)):
        return names, 3
    return [token], 1


def _growing(script: Token) -> Token | None:
    """Return the n of {n → ∞}."""
    match [token for token in script.inside if token.text != "+"]:
        case [letter, arrow, Token(text="∞")] if letter.is_letter and arrow.text in ARROWS:
            return letter
    return None


def _roots(letter: Token, mark: Token, script: Token, has_signs: bool) -> list[Token]:
    """Return the tokens for λ_+, or for λ_± or λ_{1,2}, which are each two names."""
    inside, whole = script.inside or [script], letter.through(script)
    text = written(inside).replace(" ", "")

    def signed(sign: str) -> list[Token]:
        return _applied(SIGNED, whole, [letter, script._replace(kind="sign", text=sign, rows=())])

    if text in ("+", "-"):
        return signed(text)
    if _SIGNS.get(text) == "±":
        return _applied(EITHER, whole, signed("+"), signed("-"))
    if has_signs and len(inside) == 3 and text in _PAIRS:
        return _applied(EITHER, whole, *([letter, mark, digit] for digit in inside[::2]))
    return []


def _applied(prefix: str, whole: Token, *arguments: Tokens) -> list[Token]:
    """Return a prefix and its arguments in braces, all at the place of `whole`."""
    braces = whole._replace(kind="group", text="{", gap=Gap.NONE)
    return [whole._replace(kind="symbol", text=prefix, rows=()), *map(braces.holding, arguments)]


def _with_bars_paired(line: Tokens) -> list[Token]:
    """Return the line with each |x| as a prefix and its argument. A lone bar stays."""
    result, opened = list[Token](), list[int]()
    for token in line:
        last = at(result, len(result) - 1)
        if token.text != "|":
            result.append(token)
        elif opened and not (last.is_infix or last.text == "|"):
            first, *inside = result[opened[-1] :]
            result[opened.pop() :] = _applied(ABSOLUTE, first.through(token), inside)
        else:
            opened.append(len(result))
            result.append(token)
    return result
