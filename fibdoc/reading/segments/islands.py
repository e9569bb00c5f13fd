"""Tell mathematics from prose, token by token, and gather each into runs."""

from collections.abc import Iterator
from typing import TypeAlias

from fibdoc.reading.segments.labels import is_tag
from fibdoc.reading.segments.names import CALLS, Names
from fibdoc.reading.segments.segment import Segment, Sort
from fibdoc.reading.segments.uses import use_at
from fibdoc.reading.segments.vocabulary import LONGEST_PHRASE, Role, role_of
from fibdoc.reading.segments.words import is_name, is_wordy
from fibdoc.reading.tokens import numerals
from fibdoc.reading.tokens.token import PREFIXES, Gap, Token, Tokens, at, relates

SortedToken: TypeAlias = tuple[Sort, Token]


def runs_of(tokens: Tokens, names: Names) -> list[Segment]:
    """Return the segments. A formula is cut at each line break or $ that no operator carries on."""
    flat = [*_flattened(tokens, names)]
    line = [token for _, token in flat]
    runs: list[Segment] = []
    run: list[Token] = []
    in_list, phrase_end = not relates(line), 0
    for i, (sort, token) in enumerate(flat):
        if numerals.is_inner_comma(line, i):  # it parts numbers only in a list, or in n = 1,2,…
            in_list |= run[0].text in names.indices and at(run, 1).text == "="
            sort = "stop" if in_list else "maths"
        elif in_list and _ends_list(flat, i, runs):
            runs.append(Segment("maths", [token._replace(kind="number", end=token.end - 1)]))
            sort, token = _stop(".", token.end - 1, token.end)
        are_maths = sort == "maths" and bool(runs) and runs[-1].kind == "maths"
        if i < phrase_end or (are_maths and _continues_formula(run[-1], token)):
            run.append(token)
        else:
            role, phrase_end = _phrase(flat, i) if sort == "prose" else (Role.UNKNOWN, 0)
            runs.append(Segment(sort, run := [token], role))
        in_list = (in_list or Role.LIST in runs[-1].role) and token.kind != "relation"
    return [each._replace(tokens=numerals.joined(each.tokens)) for each in runs]


def _ends_list(flat: list[SortedToken], i: int, runs: list[Segment]) -> bool:
    """Whether what looks like a label is a list's last value, as in "initial terms 4 and 7."."""
    label, role = flat[i][1], runs[-1].role if runs else Role.UNKNOWN
    if label.kind != "label" or not label.text.isdigit() or not role & (Role.LINK | Role.LIST):
        return False
    has_formula = any(sort == "maths" for sort, _ in flat[i + 1 : i + 2])
    return not has_formula or (Role.LIST in role and label.text != "1")


def _continues_formula(last: Token, token: Token) -> bool:
    """Whether a token surely belongs to the same formula as the one before it."""
    if "dots" in (last.kind, token.kind) and not (last.is_infix or token.is_infix):
        return token.kind == "dots" and "." in last.text and not token.gap  # 0.33… is not 0.33
    if token.gap < Gap.EDGE or last.is_infix or last.text in PREFIXES:
        return True
    is_bullet = token.text == "*" and token.gap is Gap.LINE and not token.is_typeset
    return token.is_infix and token.kind != "sign" and not is_bullet


def _phrase(flat: list[SortedToken], i: int) -> tuple[Role, int]:
    """Return the role of the longest phrase that begins here, and where it ends."""
    words = [t.text if sort == "prose" else "?" for sort, t in flat[i : i + LONGEST_PHRASE]]
    while not (role := role_of(*words)) and words[1:]:
        words.pop()
    return role, i + len(words)


def _flattened(line: Tokens, names: Names) -> Iterator[SortedToken]:
    """Yield each token with its sort. Brackets round statements or prose are only punctuation."""
    for i, token in enumerate(line):
        before = at(line, i - 1)
        if token.text == "in" and before.is_letter and at(line, i + 1).text in ("N", "Z", "R", "{"):
            yield "maths", token._replace(kind="relation", text="∈")
        elif token.kind != "group" or is_tag(token) or _is_argument(line, i):
            yield _sort_of(line, i, names), token
        elif _is_expression(inner := [*_flattened(token.inside, names)]):
            yield "maths", token
        else:
            is_cases = before.text == "=" and token.text in ("{", "cases", "matrix")
            if not is_cases:
                yield _stop("(", token.outer[0], token.start + 1)
            for j, (sort, each) in enumerate(inner):
                is_tied = inner[j - 1][1].is_infix or each.kind in ("relation", "operator")
                if is_cases and j and each.gap is Gap.LINE and not is_tied:
                    yield _stop(";", each.start, each.start)
                yield sort, each
            yield _stop(")", token.end - 1, token.outer[1])


def _stop(text: str, start: int, end: int) -> SortedToken:
    return "stop", Token("stop", text, start, end, outer=(start, end))


def _is_argument(line: Tokens, i: int) -> bool:
    """Whether a group belongs to what is before it, whatever it holds, as in P(X = 1)."""
    before, group = at(line, i - 1), line[i]
    is_applied = before.is_letter and not group.gap and at(line, i - 2).text not in ("_", "^")
    is_range = any(token.text in ("<", ">", "≤", "≥", "∈", "→") for token in group.inside)
    return before.text in ("_", "^", "∑", "Σ", "∈", *CALLS) or (is_applied and not is_range)


def _is_expression(inner: list[SortedToken]) -> bool:
    """Whether the contents of brackets are mathematics with no relation, or a list of such."""
    fit = (t.kind != "relation" if sort == "maths" else t.text in (",", ";") for sort, t in inner)
    return bool(inner) and all(fit)


def _sort_of(line: Tokens, i: int, names: Names) -> Sort:
    """Return whether the token here is mathematics, prose, a stop or a label."""
    before, token, after = at(line, i - 1), line[i], at(line, i + 1)
    if token.kind in ("word", "foreign"):
        return "maths" if is_name(line, i, names) else "prose"
    if token.kind == "label" or ((token.kind, token.text) == ("open", "{") and not before.is_infix):
        return "label"
    if token.text == "." and not (token.gap or after.gap or is_wordy(before)):
        return "maths" if _may_multiply(line, i, names) else "stop"
    if token.text in ("!", "'", "…") and is_wordy(before):
        return "stop"
    return "stop" if token.kind == "stop" else "maths"


def _may_multiply(line: Tokens, i: int, names: Names) -> bool:
    """Whether a full stop with no spaces is followed by a factor, and not by a new statement."""
    before, after, use = at(line, i - 1), line[i + 1], use_at(line, i + 1)
    is_factor = after.kind in ("group", "table") or (
        after.kind == "word" and is_name(line, i + 1, names)
    )
    begins = bool(use and use.is_head) or at(line, i + 2).kind == "relation"
    return is_factor and (not begins or (before.kind == "number" and before.gap is Gap.LINE))
