"""The one table of spellings: LaTeX, Unicode, ASCII and code, and the token that each gives."""

from fibdoc.linear.alphabet import GREEK
from fibdoc.reading.tokens.token import TokenKind

_TABLE: dict[TokenKind, dict[str, str]] = {
    "sign": {"+": "{+}", "-": "{-}"},
    "operator": {
        "*": r"· ⋅ × ∙ • ∗ @ %*% \cdot \times \ast \star &times;",
        "/": r"÷ ⁄ ∕ \div",
        "^": "** ˆ",
        "_": "",
    },
    "relation": {
        "=": r"== := ≔ \coloneqq",
        "<": r"\lt &lt;",
        ">": r"\gt &gt;",
        "≤": r"<= ⩽ ≦ \le \leq \leqq \leqslant &le; &lt;=",
        "≥": r">= ⩾ ≧ \ge \geq \geqq \geqslant &ge; &gt;=",
        "≠": r"<> \ne \neq \not=",
        "∈": r"∊ \in",
        "≈": r"≃ \approx \sim \simeq",
        "≡": r"\equiv",
    },
    "symbol": {
        "\\frac": r"\dfrac \tfrac \cfrac",
        "\\binom": r"\dbinom \tbinom",
        "√": r"\sqrt",
        "∑": r"\sum",
        "'": r"′ ’ ‘ .' \prime",
        "⊤": r"\top \intercal",
        "%": r"\%",
        "|": r"│ ⎢ ⎥ ⎜ ⎟ \vert \lvert \rvert \mid",
        "∞": r"\infty",
        "!": "",
    },
    "dots": {"…": r"⋯ \dots \ldots \cdots \dotsb \dotsc"},
    "stop": {",": "、", ";": "/;", ":": r"\colon", ".": "。", "?": "¿ ¡"},
    "layout": {
        "&": r"&amp; \amp",
        "\\\\": r"\cr \newline",
        "\\quad": r"\qquad \hfill",
        '"': "“ ” « »",
    },
    "open": {
        "(": "⎛ ⎝",
        "[": r"⎡ ⎣ 【 \lbrack",
        "{": r"\{ \lbrace",
        "⌊": r"\lfloor",
        "⌈": r"\lceil",
    },
    "close": {
        ")": "⎞ ⎠",
        "]": r"⎤ ⎦ 】 \rbrack",
        "}": r"\} \rbrace",
        "⌋": r"\rfloor",
        "⌉": r"\rceil",
    },
    "word": {
        "forall": r"∀ \forall",
        "implies": r"⇒ ⟹ ∴ => \Rightarrow \implies \therefore",
        "mod": r"\mod \bmod \pmod",
        "l": r"\ell",
        "Δ": "∆",
        "N": r"\N",
        "Z": r"\Z",
        "R": r"\R",
    },
}
_FUNCTIONS = "sin cos tan log ln lg exp max min det arccos arcsin arctan"

SPELLINGS: dict[str, tuple[TokenKind, str]] = {
    spelling: (kind, text)
    for kind, rows in _TABLE.items()
    for text, others in rows.items()
    for spelling in (text, *others.split())
}
SPELLINGS |= {f"\\{name}": ("word", name) for name in _FUNCTIONS.split()}
for _name, _letter in GREEK.items():  # LaTeX's two forms, and Mathematica's
    for _spelling in (f"\\{_name}", f"\\var{_name}", f"\\[{_name.title()}]"):
        SPELLINGS.setdefault(_spelling, ("word", _letter))

# These change only how something looks. The first set their argument as prose.
TEXT_FONTS = "text textrm textit textbf textsf texttt textnormal mbox hbox emph"
MATHS_FONTS = """
    mathrm mathit mathbf mathsf mathtt mathbb Bbb mathcal mathscr boldsymbol bm operatorname
    vec overrightarrow underline boxed ensuremath rm bf it sf cal
"""
INVISIBLE = """
    left right big bigl bigr Big Bigl Bigr bigg biggl biggr Bigg Biggl Biggr displaystyle textstyle
    limits nolimits nonumber notag hline noindent small large Large medskip smallskip bigskip par
"""

# The environments that are brackets. Any other only sets its contents apart.
MATRICES = "matrix pmatrix bmatrix Bmatrix vmatrix smallmatrix psmallmatrix bsmallmatrix array"
CASES = "cases dcases"
PROSE = "itemize enumerate description document center problem exercise question parts"
