"""Browsers do not wrap MathML, so it is cut into pieces that CSS can wrap."""

import html
import re
from collections.abc import Callable, Sequence
from xml.etree.ElementTree import Element, fromstring, tostring

SHORT = 70  # characters of LaTeX, up to which a formula in running text reads better unbroken
PUNCTUATION = ".,:;?)"  # the marks that stay on the line of the formula before them


def as_xml(mathml: str) -> str:
    """Return MathML without HTML's entities, such as &ApplyFunction;, which XML does not define."""
    return re.sub(r"&\w+;", lambda entity: html.escape(html.unescape(entity[0])), mathml)


def parsed(mathml: str, *, coloured: bool = True) -> Element:
    """Return the MathML as a tree.

    If `coloured`, each of the first two eigen-directions has its colour from the figures.
    """
    marked = r'<\1 class="eigen-\3">\2' if coloured else r"\g<0>"
    return fromstring(
        re.sub(r"<(msub|msubsup)>(<mi>[λx]</mi><mn>([12])</mn>)", marked, as_xml(mathml))
    )


def inline(latex: str, math: Element) -> str:
    """Return HTML for a formula in running text, cut into pieces only if it is long."""
    cuts = _CUTS[:3] if len(latex) > SHORT else []
    return _wrapped(list(math), cuts, 'data-search-exclude=""')


def with_punctuation(text: str) -> str:
    """Return HTML with each mark tied to the formula before it, so that it cannot wrap alone."""
    formula = r"<math (?:(?!</math>).)*</math>"
    return re.sub(rf"{formula}[{PUNCTUATION}]", r'<span class="unbroken">\g<0></span>', text)


def display(latex: str, math: Element) -> str:
    """Return HTML for a display, in pieces that wrap. An aligned chain keeps its lines."""
    nodes, attributes = list(math), 'displaystyle="true"'
    if latex.strip().startswith(r"\begin{aligned}") and _is_chain(nodes):
        rows = [list(row) for row in nodes[0]]
        lines = "".join(_wrapped(list(right), _CUTS, attributes) for _, right in rows)
        left = _wrapped(list(rows[0][0]), _CUTS, attributes)
        body = f'<span class="pieces">{left}<span class="lines">{lines}</span></span>'
    else:
        body = _wrapped(nodes, _CUTS, attributes)
    # It scrolls if one piece is too wide, and whatever scrolls must be reachable by keyboard.
    return f'<span class="maths" tabindex="0" data-search-exclude="">{body}</span>'


def _is_chain(nodes: Sequence[Element]) -> bool:
    """Whether the nodes are one table, with one left side and a column of right sides."""
    rows = list(nodes[0])
    two_columns = len(nodes) == 1 and all(len(row) == 2 for row in rows)
    return two_columns and not any(len(row[0]) for row in rows[1:])


def _is_operator(node: Element, signs: str) -> bool:
    """Whether a node is one of these signs, with something before it to operate on."""
    # math-core takes the spacing off a sign that has nothing before it.
    return node.tag == "mo" and (node.text or " ") in signs and node.get("rspace") != "0"


# Where a line may break, best place first: between two nodes that meet the condition.
_CUTS: list[Callable[[Element, Element], bool]] = [
    lambda before, node: before.tag == "mspace" and before.get("width") == "2em",
    lambda before, node: _is_operator(node, "=≈→"),
    lambda before, node: _is_operator(node, "+−"),
    lambda before, node: before.tag != "mo" and node.find(".//mtable") is not None,
]


def _wrapped(
    nodes: list[Element], cuts: Sequence[Callable[[Element, Element], bool]], attributes: str
) -> str:
    """Return the nodes as nested pieces: cut at the first kind of place, and each at the next.

    Nothing is cut inside round brackets.
    """
    if not cuts:
        if nodes and _is_operator(nodes[0], "+−=≈→"):
            nodes[0].set("form", "infix")
        mathml = "".join(tostring(n, encoding="unicode", short_empty_elements=False) for n in nodes)
        return f"<math {attributes}>{mathml}</math>"
    pieces: list[list[Element]] = [[]]
    depth = 0
    for node in nodes:
        if pieces[-1] and not depth and cuts[0](pieces[-1][-1], node):
            pieces.append([])
        pieces[-1].append(node)
        signs = [mo.text for mo in node.iter("mo")]
        depth += signs.count("(") - signs.count(")")
    joined = "".join(_wrapped(piece, cuts[1:], attributes) for piece in pieces)
    return joined if len(pieces) == 1 else f'<span class="pieces">{joined}</span>'
