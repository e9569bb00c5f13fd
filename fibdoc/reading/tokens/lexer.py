"""Cut text into tokens, in one pass from left to right. Each method handles one pattern."""

import re
import unicodedata
from typing import TypeAlias

from fibdoc.common import limits
from fibdoc.reading.source import Source
from fibdoc.reading.tokens import patterns, spellings
from fibdoc.reading.tokens.token import Gap, Token, TokenKind, at, last_of

Match: TypeAlias = re.Match[str]

_LINE_BREAKS = frozenset("\n\r\v\f\x85\u2028\u2029")
_CLOSING_DELIMITERS = {"$": "$", "$$": "$$", "##": "##", r"\(": r"\)", r"\[": r"\]", "tag": "/tag"}
_TEXT_FONTS, _MATHS_FONTS = spellings.TEXT_FONTS.split(), spellings.MATHS_FONTS.split()
_BRACKETING = {*spellings.MATRICES.split(), *spellings.CASES.split()}
_ACCENTS = {"`": "\u0300", "'": "\u0301", "^": "\u0302", '"': "\u0308"}
_PROSE, _INVISIBLE = set(spellings.PROSE.split()), set(spellings.INVISIBLE.split())


def tokens_of(source: Source, flowing: bool = False) -> list[Token]:
    r"""Return the tokens. In `flowing` text a line break is only a space, as it is to LaTeX.

    >>> spelled = [r"\mathbf{x}_{n} \geq 2 \cdot 3", "xₙ ⩾ 2×3", "x_{n} >= 2*3"]
    >>> {" ".join(token.text for token in tokens_of(Source(text))) for text in spelled}
    {'x _ { n } ≥ 2 * 3'}
    """
    return _Lexer(source, flowing).run()


def _plain_form(c: str) -> str:
    """Return the plain form of a wide, bold or italic character, and - for any dash."""
    if c in "−–—‐‑‒－":
        return "-"
    plain, form = unicodedata.normalize("NFKC", c), unicodedata.decomposition(c)
    return plain if len(plain) == 1 and not form.startswith(("<su", "<circle")) else c


class _Lexer:
    """One pass over a text. `patterns.TOKEN` names the method that takes each match."""

    def __init__(self, source: Source, flowing: bool) -> None:
        self.source, self.flowing = source, flowing
        self.text = source.text.translate({ord(c): _plain_form(c) for c in set(source.text)})
        self.tokens: list[Token] = []
        self.place, self.gap = 0, Gap.LINE
        self.hug: int | None = None  # where the fonts and delimiters before the next token begin
        self.awaited = ""  # the delimiter that ends this mathematics
        self.opened: list[str] = []  # "text" or "font" for a font's brace, or else the bracket
        self.font = ""  # that the next brace belongs to
        self.in_margin, self.has_prompt, self.bold_end = True, False, -1
        self.count = self.bullet = ""  # the number of a list's next item, and the sign before it
        self.has_bullets = bool(patterns.BULLETED.search(self.text))
        self.closed_tags = {tag.lower() for tag in patterns.CLOSED_TAG.findall(self.text)}
        self.is_spaced_out = bool(patterns.SPACED_OUT.search(self.text))
        self.indexed_units = set(patterns.INDEXED_UNIT.findall(self.text))
        self.i_is_index = bool(patterns.SUBSCRIPT_I.search(self.text))

    def run(self) -> list[Token]:
        while self.place < len(self.text):
            if not (self._margin() or self._list_number()):
                self._token(self.place, len(self.text))
                limits.at_most(
                    limits.TEXT_LENGTH, len(self.tokens), "the length of the text, spelled out"
                )
        return self.tokens

    def _token(self, start: int, end: int) -> None:
        """Take the first token of this stretch."""
        match = patterns.TOKEN.match(self.text, start, end)
        assert match and match.lastgroup
        self.place = match.end()
        getattr(self, match.lastgroup)(match)

    @property
    def last(self) -> Token:
        return last_of(self.tokens)

    @property
    def is_typeset(self) -> bool:
        r"""Whether the next token is in LaTeX mathematics, and not in its \text."""
        near = self.opened[-9:]
        return bool(self.awaited or "cases" in near or "matrix" in near) and "text" not in near

    def _emit(self, kind: TokenKind, text: str, start: int, end: int) -> None:
        """Add a token, with the gap and the markup that have gathered before it."""
        outer = start if self.hug is None else self.hug, end
        self.tokens.append(Token(kind, text, start, end, self.gap, self.is_typeset, outer))
        self.in_margin &= kind in ("label", "sign", "layout") or text == "*"
        self.gap, self.hug, self.font = Gap.SPACE if kind == "label" else Gap.NONE, None, ""

    def _spell(self, text: str, match: Match) -> None:
        """Emit the tokens of a plain equivalent, all at the place of the match."""
        for each in patterns.TOKEN.finditer(text):
            default: TokenKind = "number" if each[0].isdigit() else "word"
            if each[0] != " ":
                self._emit(*spellings.SPELLINGS.get(each[0], (default, each[0])), *match.span())

    def _widen(self, gap: Gap) -> None:
        """Make the next token's gap at least this wide."""
        self.gap = max(self.gap, gap)

    def _hug_next(self, match: Match) -> None:
        """Count this markup in the next token's outer span, so that a quotation has it."""
        self.hug = match.start() if self.hug is None else self.hug

    def _hug_last(self, end: int) -> None:
        """Stretch the last token's outer span over the markup that ends here."""
        if self.tokens:
            self.tokens[-1] = self.last._replace(outer=(self.last.outer[0], end))

    def _margin(self) -> bool:
        """Take a prompt or the like where a line begins, and return whether there was one."""
        if not self.in_margin or self.awaited:
            return False
        if self.has_prompt and (more := patterns.CONTINUATION.match(self.text, self.place)):
            self.place = more.end()
            return True
        if not (match := patterns.MARGIN.match(self.text, self.place)):
            return False
        is_bound = self.last.is_letter and not at(self.tokens, len(self.tokens) - 2).is_infix
        if match["quoted"] and is_bound and self.text[match.end() :][:4].lstrip(" -")[:1].isdigit():
            return False  # a line broke inside n > 0
        self.place, self.has_prompt = match.end(), self.has_prompt or bool(match["prompt"])
        if not self.opened:
            self._emit("label", ">>>" if match["prompt"] else "", *match.span())
        return True

    def _list_number(self) -> bool:
        """Take the number of an item, and return whether there was one.

        It is a 4. that begins a line or counts on from 3., or a b) that closes nothing.
        """
        in_brackets = self.opened and self.opened[-1] not in ("text", "font")
        last, is_apart = self.last, self.gap or self.last.text == "\t"
        match = is_apart and not in_brackets and patterns.LISTED.match(self.text, self.place)
        if not match or (last.is_infix and not self._is_bullet(is_sure=bool(match[2]))):
            return False
        counts = match[1] == self.count and (last.kind != "word" or last.is_letter)
        begins = self.in_margin or counts or (match[1] == "1" and last.text in (".", "?"))
        if not (match[2] or (begins and self.gap and last.text != ",")):
            return False
        self.place, self.count = match.end(), str(int(match[1]) + 1) if match[1].isdigit() else ""
        self.bullet = last.text * last.is_infix
        self._emit("label", match[1], *match.span())
        return True

    def _is_bullet(self, is_sure: bool) -> bool:
        """Whether the last sign begins an item of a list, and does not carry on an equation.

        The label after it `is_sure` if it could be nothing else, as b) could not.
        """
        earlier = (token.text for token in reversed(self.tokens[-200:]))
        may_carry_on = next((x for x in earlier if x in ("=", ".", "?")), "") == "="
        is_first = self.in_margin and self.last.gap is Gap.LINE
        return is_first and (is_sure or self.last.text == self.bullet or not may_carry_on)

    def _invisible(self, match: Match) -> None:
        self._hug_next(match)

    def _space(self, match: Match) -> None:
        if match[0][0] == "\\" and match[0][1].isspace() and self.gap and self.opened:
            self._emit("layout", "\\", *match.span())  # Markdown ate half of a \\
        breaks = not (_LINE_BREAKS.isdisjoint(match[0]) or self.flowing)
        self._widen(Gap.LINE if breaks else Gap.WIDE if "   " in match[0] else Gap.SPACE)
        self.in_margin |= breaks

    def _label(self, match: Match) -> None:
        self._emit("label", "", *match.span())

    def _marks(self, match: Match) -> None:
        """Take "5 points" as a label, unless it is a term, as the 2Pt of Pt+1 = 2Pt is."""
        words = "".join(filter(str.isalpha, match[0]))
        if words in self.indexed_units or (self.last.is_infix and not self.in_margin):
            return self._token(match.start(), self.text.index(words[0], match.start()))
        is_dashed = match[0][0] == "-" and self.gap is Gap.SPACE and self.last.kind != "stop"
        if is_dashed and "mark" not in words.lower():  # a score may lose points
            self.source.aside.append(match.span())
        self._label(match)

    def _address(self, match: Match) -> None:
        self._emit("foreign", match[0], *match.span())

    def _item(self, match: Match) -> None:
        self._emit("label", match[0].partition("[")[2].strip("]().") or "•", *match.span())

    def _comment(self, match: Match) -> None:
        self.source.aside.append(match.span())

    def _row(self, match: Match) -> None:
        self._emit("layout", "\\\\", *match.span())

    def _script_tag(self, match: Match) -> None:
        """Read <sub> or <sup> as _{ or ^{, and its closing tag as }."""
        self._spell("}" if match["ending"] else "_{" if match["level"] in "bB" else "^{", match)

    def _delimiter(self, match: Match) -> None:
        r"""Begin or end mathematics at a $, \( or the like. One that does neither is a space."""
        mark = match[0] if len(match[0]) < 3 else "/tag" if "/" in match[0] else "tag"
        if mark == self.awaited or (self.awaited, mark) == ("$", "$$"):
            self.awaited = "" if mark == self.awaited else "$"
            self._hug_last(match.end())
        elif not self.awaited and mark in _CLOSING_DELIMITERS and self._opens_maths(mark, match):
            self.awaited = _CLOSING_DELIMITERS[mark]
            self._hug_next(match)
        else:
            return self._widen(Gap.SPACE)
        self._widen(Gap.EDGE)

    def _opens_maths(self, mark: str, match: Match) -> bool:
        """Whether this begins mathematics, as a price's dollar sign does not."""
        if mark not in ("$", "$$", "##"):
            return True
        is_price = patterns.PRICE.match(self.text, match.start())
        return not is_price and self.text.find(mark, match.end()) > 0

    def _markup(self, match: Match) -> None:
        """Skip a tag of HTML or BBCode, unless it is really a bracket, as in a[n]."""
        is_index = not self.gap and self.last.kind == "word" and "/" not in match[0]
        if match["tag"] and (is_index or match["tag"].lower() not in self.closed_tags):
            self.place = match.start() + 1
            self._bracket("open", "[", match.start(), self.place)

    def _environment(self, match: Match) -> None:
        r"""Read \begin or \end: as a bracket for a matrix or cases, and else as a line break."""
        name, begins = match["name"], match["edge"] == "begin"
        if name in _BRACKETING or (name.endswith("matrix") and name != "Vmatrix"):  # a norm
            bracket = "cases" if "cases" in name else "matrix"
            self._spell("|" * (name == "vmatrix" and begins), match)
            self._bracket("open" if begins else "close", bracket, *match.span())
            self._spell("|" * (name == "vmatrix" and not begins), match)
            return
        if begins and not self.awaited and name not in _PROSE:
            self.awaited = name
        elif self.awaited == name:
            self.awaited = ""
        self._widen(Gap.LINE)

    def _plain_matrix(self, match: Match) -> None:
        self._bracket("open", "matrix", *match.span())

    def _unseen(self, match: Match) -> None:
        r"""Skip \left. or \right., though the second closes an open brace."""
        if self.opened[-1:] == ["{"] and "right" in match[0]:
            self._bracket("close", "}", *match.span())

    def _imaginary(self, match: Match) -> None:
        """Read an upright i as √-1, unless the text has i as an index."""
        self._spell("i" if self.i_is_index else "{√{-1}}", match)

    def _short_root(self, match: Match) -> None:
        self._spell(f"√{{{match[0][-1]}}}", match)

    def _command(self, match: Match) -> None:
        """Read a LaTeX command. A font or a size gives no token."""
        name = match[0][1:]
        if name in _TEXT_FONTS or name in _MATHS_FONTS:
            self._hug_next(match)
            self.font = "text" if name in _TEXT_FONTS else "font"
            if len(name) < 4 and name != "vec" and self.last.text == "{" and self.opened:
                self.font, self.gap, self.hug = "font", self.last.gap, self.tokens.pop().outer[0]
                self.opened.pop()  # {\bf n} is \mathbf{n}
                self._bracket("open", "{", *match.span())
                self.opened[-1] = (
                    "text" if (name, self.opened[-1]) == ("rm", "font") else self.opened[-1]
                )
        elif name in _INVISIBLE:
            self._hug_next(match)
        else:
            self._bracket(*spellings.SPELLINGS.get(match[0], ("symbol", match[0])), *match.span())

    def _bracket(self, kind: TokenKind, text: str, start: int, end: int) -> None:
        """Emit a token, unless it is a brace that only holds a font's argument."""
        if kind == "open":
            is_argument = self.last.text in ("_", "^", "\\frac", "√")
            self.opened.append(self.font if text == "{" and self.font and not is_argument else text)
            if self.opened[-1] != text:
                self.gap, self.font = max(self.gap, Gap(self.font == "text")), ""
                return
        elif kind == "close" and self.opened:
            if (opened := self.opened.pop()) in ("text", "font") and text == "}":
                return self._hug_last(end)
            text = opened if opened == "matrix" and text == "}" else text
        self._emit(kind, text, start, end)

    def _worded_sum(self, match: Match) -> None:
        self._spell(f"∑_{{{match['low']}}}^{{{match['high']}}}", match)

    def _worded_index(self, match: Match) -> None:
        self._spell("_", match)

    def _declared(self, match: Match) -> None:
        """Read SymPy's Symbol('n') as its letter."""
        self._spell(match["letter"], match)

    def _spaced_relation(self, match: Match) -> None:
        self._spell({"<": "≤", ">": "≥", "!": "≠"}[match[0][0]], match)

    def _assignment(self, match: Match) -> None:
        self._spell("=", match)

    def _blank(self, match: Match) -> None:
        """Read a blank to be filled in, ___, as a question mark."""
        self._spell("?", match)

    def _dots(self, match: Match) -> None:
        self._spell("…", match)

    def _stars(self, match: Match) -> None:
        """Read ** as a power, or as Markdown's bold type if a pair stands round words."""
        is_base = self.last.kind in ("number", "close") or self.last.is_letter
        if match["bold"] and self.gap and (self.in_margin or not is_base):
            self.bold_end = match.end("bold")
        elif match.start() == self.bold_end:
            self._widen(Gap.SPACE)
        else:
            self._emit("operator", "^", *match.span())

    def _number(self, match: Match) -> None:
        if self.is_spaced_out and len(match[0]) == 1:
            match = patterns.SPACED_DIGITS.match(self.text, match.start()) or match
            self.place = match.end()
        self._emit("number", match[0].lower().replace(" ", ""), *match.span())

    def _script(self, match: Match) -> None:
        """Read a run of Unicode subscripts or superscripts as _{…} or ^{…}."""
        plain = unicodedata.normalize("NFKC", match[0]).replace("−", "-")
        if unicodedata.decomposition(match[0][0]).startswith("<super>"):
            return self._spell(f"^{{{plain}}}", match)
        # In bₙ-1 the -1 may have been meant as a subscript too, as it may in b_n-1.
        is_bare = plain.isalpha() and patterns.SHIFT.match(self.text, match.end())
        self._spell(f"_{plain}" if is_bare else f"_{{{plain}}}", match)

    def _fraction(self, match: Match) -> None:
        top, bottom = unicodedata.normalize("NFKC", match[0]).split("⁄")
        self._spell(f"\\frac{{{top}}}{{{bottom}}}", match)

    def _word(self, match: Match) -> None:
        accented = patterns.ACCENTED.sub(
            lambda m: m[0][2:].strip("{}") + _ACCENTS[m[0][1]], match[0]
        )
        word = unicodedata.normalize("NFKC", accented)
        if self.is_typeset and "-" in word:
            word = word.partition("-")[0]
            self.place = self.text.index("-", match.start())
        self._emit("word", word, match.start(), self.place)

    def _spelled(self, match: Match) -> None:
        """Read a tab, or a sign from the table of spellings."""
        if match[0] == "•" and self.has_bullets and not self.awaited:
            return self._label(match)
        self._bracket(*spellings.SPELLINGS.get(match[0], ("layout", "\t")), *match.span())

    def _other(self, match: Match) -> None:
        is_mathematics = unicodedata.category(match[0][0]) in ("Sm", "Nd") or match[0] == "\\"
        self._emit("symbol" if is_mathematics else "foreign", match[0], *match.span())
