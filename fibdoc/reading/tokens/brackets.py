"""Pair the brackets, so that each pair and its contents is one token."""

from fibdoc.common import limits
from fibdoc.reading.source import Source
from fibdoc.reading.tokens.token import CLOSERS, PREFIXES, Gap, Token, Tokens, at, last_of

_OPENERS = {closer: opener for opener, closer in CLOSERS.items()}


def grouped(source: Source, tokens: Tokens) -> list[Token]:
    """Return the outermost tokens. A bracket without a partner stays, since prose may have one."""
    result: list[Token] = []
    opened: list[int] = []
    for i, token in enumerate(tokens):
        opener = _OPENERS.get(token.text, token.text) if token.kind == "close" else None
        if opener and opened and result[opened[-1]].text == opener:
            first, *inside = result[opened[-1] :]
            del result[opened.pop() :]
            group = first.through(token)._replace(kind="group").holding(inside)
            if _only_wraps_a_name(result[-2:], group, at(tokens, i + 1)):
                inside[0] = inside[0]._replace(gap=first.gap, outer=first.through(inside[0]).outer)
                result += [*inside[:-1], inside[-1]._replace(outer=inside[-1].through(token).outer)]
            else:
                result.append(group)
            continue
        if token.kind == "open":
            opened.append(len(result))
            if len(opened) > limits.NESTING:
                cause = f"brackets nest too deeply; the limit is {limits.NESTING}"
                raise source.error(token.start, cause)
        result.append(token)
    return result


def _only_wraps_a_name(before: Tokens, group: Token, after: Token) -> bool:
    """Whether braces only wrap a name or a term, as both pairs round a do in {{a}_{n}}."""
    if {token.text for token in before} & {*PREFIXES} or last_of(before).text in ("_", "^"):
        return False
    match group.text, group.inside:
        case "{", [name]:
            return name.is_letter and after.text == "_"
        case "{", [name, Token(text="_"), _]:
            return name.is_letter and after.text not in ("_", "^")
    return False


def without_layout(tokens: Tokens) -> list[Token]:
    """Return the tokens with tabs, quotes, ampersands and row ends turned into gaps."""
    result: list[Token] = []
    gap = Gap.NONE
    for i, token in enumerate(tokens):
        if token.kind != "layout":
            result.append(token._replace(gap=gap) if gap > token.gap else token)
            gap = Gap.NONE
            continue
        aligns = token.text == "&" and at(tokens, i + 1).is_infix
        breaks = token.text in ("&", "\\\\", "\\quad") and not aligns
        gap = max(gap, token.gap, Gap.LINE if breaks else Gap(1 + (token.text == "\t")))
    return result
