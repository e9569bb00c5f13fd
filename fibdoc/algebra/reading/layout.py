"""Make explicit what a reader infers from layout: where an index ends, and where a statement does.

Afterwards every bracket is round, every term is `@(…)`, and statements have separators between.
"""

import re
from collections import Counter

from fibdoc.algebra.reading.source import Source
from fibdoc.numbers import limits

_PAIRS = {"(": ")", "[": "]", "{": "}"}
_RELATIONS = "=<>≥≤"

_AMBIGUOUS = [
    (r"\^ ?-?[\d.]++#", "this exponent is ambiguous: put brackets round all of it"),
    (r"/ ?[\d.]++(?:#|\([^@()]*+\))", "this division is ambiguous: add brackets or a *"),
    (r"\d ?÷\(\d++\)\(\d++\)", "this may be a mixed number or a product: add a + or a *"),
    (r"(?:[\d.] |[#)] ?)[\d.]++(?! ?\^)", "an operator is missing before this number"),
]


def lay_out(source: Source) -> None:
    _match_brackets(source)
    source.replace(r"[ \n]++", lambda match: "\n" if "\n" in match[0] else " ")
    # A mention of the sequence, as in "let a_n be given by", says nothing.
    source.replace(r"(?<![^;:]) ?\(?@(?: ?_? ?(?:#|\(#\)))?\)? ?(?=[;:,])", "")
    _bracket_indices(source)
    # A line break separates, unless an operator on either side of it carries the line on.
    source.replace(r"(?<=[-+*/^=<>≥≤(])\n|\n(?=[-+*/^=<>≥≤)])", " ")
    source.replace(r"\n", ";")
    _separate(source)
    source.replace(r"\d,\d++", lambda match: _check_comma(source, match))
    for pattern, cause in _AMBIGUOUS:
        source.refuse(pattern, cause)


def _match_brackets(source: Source) -> None:
    """Brackets round a whole statement or list, as in (n ≥ 2), are only punctuation."""
    opened: list[int] = []
    punctuation: set[int] = set()
    for place, c in enumerate(source.text):
        if c in _PAIRS:
            opened.append(place)
            if source.text[max(place - 3, 0) : place].rstrip("; ").endswith(":"):
                punctuation.add(place)
            if len(opened) > limits.NESTING:
                raise source.error(
                    place, f"brackets nest too deeply; the limit is {limits.NESTING}"
                )
        elif c in _RELATIONS or c == ":":
            punctuation.update(opened)
        elif c in _PAIRS.values():
            if not opened:
                raise source.error(place, f"the bracket {c} closes nothing")
            if c != _PAIRS[source.text[opened[-1]]]:
                break
            if opened.pop() in punctuation:
                punctuation.add(place)
    if opened:
        raise source.error(opened[-1], f"unclosed bracket {source.text[opened[-1]]}")
    source.replace(
        r"[()\[\]{}]", lambda m: ";" if m.start() in punctuation else "()"[m[0] not in _PAIRS]
    )


def _bracket_indices(source: Source) -> None:
    """Settle whether a_n-1 means a(n-1) or a(n) - 1, and refuse where it could be either."""
    bracketed = re.search(r"@ ?_? ?\([^()]*#", source.text)
    whole_number = r"\d++(?![.]\d| ?[*/^@#÷]|\()"
    bare = rf"@ ?_? ?#([-+]{whole_number})?(?=( ?[-+] ?{whole_number})?)"
    terms = list(re.finditer(bare, source.text))
    # Where some indices have brackets, those without are taken to end at the letter.
    shifts = ["" if bracketed else term[1] or "" for term in terms]
    counts = Counter(shifts)
    for term, shift in zip(terms, shifts, strict=True):
        repeated = counts[shift] > 1 and (term[1] or term[2])
        # In a_n+1 = 3a_n+2, the later term cannot be the one on the right.
        later = shift and shifts[0] and float(shift) > float(shifts[0])
        if repeated or (later and "=" in source.text[terms[0].end() : term.start()]):
            cause = "it is ambiguous where this index ends: put brackets round each index"
            raise source.error(term.start(), cause)
    source.replace(r"@ ?_? ?(#)" if bracketed else rf"@ ?_? ?(#(?:[-+]{whole_number})?)", r"@(\1)")
    source.replace(r"@ ?_? ?(-?\d+)", r"@(\1)")
    source.replace(r"@ ?_? ?\(", "@(")


def _separate(source: Source) -> None:
    """Split statements that run together, as in  u(n+1) = 3u(n) + 1 u(1) = 1."""
    text, cuts = source.text, set()
    gaps: list[int] = []  # spaces since the last relation that could end a statement
    depth, begun, in_rule, after_relation = 0, 0, False, False
    for place, c in enumerate(text):
        depth += (c == "(") - (c == ")")
        if c in ",;:":
            gaps, after_relation, begun = [], False, place
        elif c == " " and not depth and re.match(r"[\d)#] [\d@#÷]", text[place - 1 : place + 2]):
            gaps.append(place)
        elif c in _RELATIONS:
            if after_relation and gaps:
                # A rule has spaces inside it, and the statements beside a rule do not.
                begun = gaps[-1] if in_rule else gaps[0]
                cuts.add(begun)
            in_rule = c == "=" and "#" in text[begun:place] and "@" in text[begun:place]
            gaps, after_relation = [], True
    source.replace(" ", lambda match: ";" if match.start() in cuts else " ")


def _check_comma(source: Source, match: re.Match[str]) -> str:
    before = source.text[: match.start()].rstrip("0123456789-/.,; ")
    if before.endswith((":", "#=", "# =")):
        return match[0]
    whole = re.findall(r"\d+$", source.text[: match.start() + 1][-20:])[0]
    number = whole + match[0][1:20]
    cause = f"{number} may be a decimal comma: write {number.replace(',', '.')}, or add a space"
    raise source.error(match.start(), cause)
