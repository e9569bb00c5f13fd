"""What MathJax and KaTeX take, and math-core does not."""

import re
from collections.abc import Callable

_NUMBERED = r"\\begin\{(?:equation|align|gather|multline|alignat)\*?\}"
_TAGS = r"\\(?:tag\*?|label) ?\{(?:[^{}]|\{[^{}]*\})*\}|\\tag ?\w"
_SIZES = r"\\(?:left|right|middle|[bB]igg?[lrm]?)"
_STARRED = r"(?:operatorname|tag|[hv]space|(?:re)?newcommand|DeclareMathOperator)\*"

_SPELLINGS: list[tuple[str, str | Callable[[re.Match[str]], str]]] = [
    (r"\\\\|\\(\n|\Z)", lambda m: m[0] if m[1] is None else "\\ "),
    (r"\\\\|\\(cr|newline)(?![A-Za-z])", r"\\\\"),
    (r"\\\\|\\(\*)", lambda m: m[1] or m[0]),
    (rf"(\\(?!{_STARRED})[A-Za-z]+)\*", r"\1 *"),
    (rf"({_SIZES})\s*([<>])", lambda m: m[1] + {"<": r"\langle ", ">": r"\rangle "}[m[2]]),
    (r"\\operatorname\*?\s*(?=\{[^{}]*\\(?:math[a-z]+|text[a-z]*|bf|rm|sf|it|tt)\b)", r"\\mathop"),
    (r"\\begin\{alignedat\}\s*(?:\{\d+\}|\d)", r"\\begin{aligned}"),
    (r"\\\\\[\s*-?[\d.]+\s*(?:pt|mm|cm|em|ex|in|px|mu)\s*\]", r"\\\\"),  # rows have room already
    (r"\\(begin|end)\{(?:split|alignedat)\}", r"\\\1{aligned}"),
    (  # LaTeX adds no row after a last \\
        r"\\\\((?:\s|\\ )*(?=\\end\{(?:\w*matrix|array|cases|aligned)\}))?",
        lambda m: m[0] if m[1] is None else "",
    ),
    (
        r"(?s)\\begin\{eqnarray.*?\\end\{eqnarray",
        lambda m: re.sub(r"&([^&]*)&", r"&\1", m[0]).replace("{eqnarray", "{align"),
    ),
    (
        r"\\DeclareMathOperator(\*?)\{?(\\[A-Za-z]+)\}?\{([^{}]*)\}",
        r"\\def\2{\\operatorname\1{\3}}",
    ),
    (
        r"\\(?:re)?newcommand\*?\s*\{?(\\[A-Za-z]+)\}?\s*(?:\[(\d)\])?\s*(?=\{)",  # \R may exist
        lambda m: rf"\def{m[1]}" + "".join(f"#{i + 1}" for i in range(int(m[2] or 0))),
    ),
    (
        r"\\(?:text|mbox)\{([^{}]*(?<!\\)\$[^{}]*)\}",
        lambda m: r"\text{" + re.sub(r"\$(.*?)\$", r"}\1\\text{", m[1]) + "}",
    ),
    (
        r"\\(?:text[a-z]*|[mh]box)\s*\{[^{}]*\}",
        lambda m: re.sub(r"(?<!\\)[_&#%]", r"\\\g<0>", m[0]),
    ),
]


def respelled(latex: str, display: bool) -> str:
    """Return a formula in the words that math-core takes."""
    for pattern, spelling in _SPELLINGS:
        latex = re.sub(pattern, spelling, latex)
    if display and r"\\" in latex and not re.search(r"\\begin|\\substack", latex):
        latex = rf"\begin{{gathered}}{latex}\end{{gathered}}"
    if not re.search(_NUMBERED, latex) and (tags := "".join(re.findall(_TAGS, latex))):
        latex = re.sub(_TAGS, "", latex)
        if r"\tag" in tags:
            tags = re.sub(r"\\tag ?(\w)", r"\\tag{\1}", tags)
            latex = rf"\begin{{equation*}}{latex}{tags}\end{{equation*}}"
    return latex
