"""Escapes that keep a person's own words as text: in Markdown and in LaTeX."""

import re
import unicodedata

from fibdoc.common.visible import code_of, one_line
from fibdoc.linear.alphabet import GREEK
from fibdoc.notation.styles import LOOKALIKES

# Entities are the one escape that every dialect shares: to some, \[ and \( open mathematics.
_MARKDOWN = re.compile(
    # Mathematics, links and mentions are also sought in the rendered text, where an entity hides
    # nothing. None of them is sought across the edge of an element.
    r"(?P<apart>[$\\@#]|:(?=[\w/+-])|\.(?=[^\W\d_]{2})|(?<=[wW]{3})\.)"
    r"|^(?![A-Za-z])[!-~]"  # it could open a list, a quotation or an admonition
    r"|(?P<doubled>[-+=.])(?=(?P=doubled))"
    r"|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])"
    r"|(?![A-Za-z0-9_,.:;?!()=+/%-])[!-~]"
)
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}


def in_markdown(text: str) -> str:
    """Return one line of Markdown that shows the text and does nothing else.

    >>> in_markdown("Is w_8 (or 2*w_4) < 5?")
    'Is w_8 (or 2&#42;w_4) &lt; 5?'
    """

    def escaped(found: re.Match[str]) -> str:
        entity = _ENTITIES.get(found[0], f"&#{ord(found[0])};")
        return f"<span>{entity}</span>" if found["apart"] else entity

    return _MARKDOWN.sub(escaped, one_line(text))


def _commands(characters: str, names: str, form: str) -> dict[str, str]:
    """Pair each character with its name, put into the form."""
    return {c: form % name for c, name in zip(characters, names.split(), strict=True)}


# All are in LaTeX's default font encoding. Braces round a mark keep it out of ligatures.
_LATEX = {
    **_commands("#$%&_{}", "# $ % & _ { }", r"\%s"),
    **_commands("[‘’“”–—", "[ ` ' `` '' -- ---", "{%s}"),
    **_commands("\\^~<>|", "backslash asciicircum asciitilde less greater bar", r"\text%s{}"),
    **_commands("¡¿°", "exclamdown questiondown degree", r"\text%s{}"),
    **_commands("`…£§ßæÆœŒøØłŁı", "` dots pounds S ss ae AE oe OE o O l L i", r"\%s{}"),
    **_commands("≤≥≠≈≡±×÷·", "leq geq neq approx equiv pm times div cdot", r"$\%s$"),
    **_commands("⋯∞∈→⇒√∑∀", "cdots infty in to Rightarrow surd sum forall", r"$\%s$"),
    **{letter: f"$\\{name}$" for name, letter in GREEK.items() if letter not in LOOKALIKES},
    "−": "$-$",
    '"': r"\texttt{\char34}",
}
_ACCENTS = _commands(
    "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
    "` ' ^ ~ = u . \" r H v d c",
    r"\%s",
)
_SCRIPTS = {"<sub>": r"\textsubscript", "<super>": r"\textsuperscript"}
_BREAK = r"\allowbreak "


def in_latex(text: str) -> str:
    r"""Return ASCII LaTeX that shows the text. A character that pdfLaTeX lacks shows as its code.

    >>> print(in_latex("5% of é ≥ λ"))
    5\% of \'{e} $\geq$ $\lambda$
    """
    words = unicodedata.normalize("NFC", one_line(text)).split()
    # An endless word would run off the page, and overflow the buffer that TeX reads a line into.
    return " ".join(_BREAK.join(map(_run, re.findall(".{1,30}", word))) for word in words)


def _run(characters: str) -> str:
    """Return the LaTeX for characters side by side, with no ligature of a doubled mark."""
    pieces = re.split(r"(?<=([-',]))(?=\1)", characters)[::2]
    return "{}".join("".join(map(_character, piece)) for piece in pieces)


def _character(c: str) -> str:
    """Return the LaTeX for one character."""
    if c in _LATEX or c.isascii():
        return _LATEX.get(c, c)
    base, marks = (parts := unicodedata.normalize("NFD", c))[0], parts[1:]
    if base.isascii() and base.isalpha() and marks in _ACCENTS:
        return f"{_ACCENTS[marks]}{{{base}}}"
    if script := _SCRIPTS.get(unicodedata.decomposition(c).partition(" ")[0]):
        return f"{script}{{{''.join(map(_character, unicodedata.normalize('NFKC', c)))}}}"
    return _BREAK + "".join(map(_character, code_of(c)))
