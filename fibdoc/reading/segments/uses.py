"""Spot a word that has an index, before anything is known about the word."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from fibdoc.linear.alphabet import GREEK, numbered
from fibdoc.reading.segments.vocabulary import role_of
from fibdoc.reading.tokens.token import Gap, Token, Tokens, at, digits_of, every, lines_in

Form: TypeAlias = Literal["a(n)", "a_{n}", "a_n", "an"]


class IndexedWord(NamedTuple):
    """A word with something after it that may be an index."""

    name: str
    form: Form
    script: Tokens
    letter: str  # in the index, if there is just one
    is_shifted: bool
    is_tight: bool  # its shift has no brackets and no spaces, as in a_n-1
    is_head: bool  # it is the whole left side of an equation
    right: Token  # the first token after the equals sign

    @property
    def is_fixed(self) -> bool:
        """Whether its index is a whole number."""
        return bool(digits_of([token for token in self.script if token.text != "-"]))

    @property
    def is_value(self) -> bool:
        """Whether it is being given a value, as in a(0) = 1."""
        return self.is_head and self.is_fixed


def uses_in(tokens: Tokens) -> Iterator[IndexedWord]:
    """Yield each word that may have an index, at every depth."""
    found = (use_at(line, i) for line in lines_in(tokens) for i in range(len(line)))
    return filter(None, found)


def use_at(line: Tokens, i: int) -> IndexedWord | None:
    """Return the word at this position with its index, if it may have one."""
    if at(line, i).kind != "word" or not (found := _index_at(line, i)):
        return None
    name, form, index, end = found
    own = index[: next((j for j, token in enumerate(index) if token.text == ","), len(index))]
    letters = {token.text for token in every(own) if token.kind in ("word", "relation")}
    letter = letters.pop() if len(letters) == 1 and all(t.text != "_" for t in index) else ""
    letter = letter if len(letter) == 1 and letter.isalpha() and letter != name else ""
    sign, number = at(line, end), at(line, end + 1)
    has_shift = form in ("a_n", "an") and bool(letter) and sign.kind == "sign" and number.is_whole
    is_shifted = has_shift or any(token.kind == "sign" for token in index)
    end += 2 * (has_shift and at(line, end + 2).text == "=")
    is_head = at(line, end).text == "=" and at(line, i - 1).kind not in ("sign", "operator")
    if form == "a(n)" and line[i + 1].gap and not (is_head or is_shifted):
        return None  # as in "the matrix A (a) Find…"
    is_tight = has_shift and not (sign.gap or number.gap)
    return IndexedWord(name, form, index, letter, is_shifted, is_tight, is_head, at(line, end + 1))


def _index_at(line: Tokens, i: int) -> tuple[str, Form, Tokens, int] | None:
    """Return the name, the form, the index and the position after it."""
    word, after = line[i], at(line, i + 1)
    if after.text == "_":
        end = i + 3 + (at(line, i + 2).kind == "sign")
        if (script := at(line, end - 1)).kind == "group":
            return word.text, "a_{n}", script.inside, end
        first = script._replace(text=script.text[0]) if script.kind == "word" else script
        return word.text, "a_n", [first], end
    if after.kind == "group" and after.gap <= Gap(word.is_letter):
        return word.text, "a(n)", after.inside, i + 2
    if after.is_whole and not after.gap:
        return word.text, "an", [after], i + 2
    if len(word.text) == 2 and (after.is_infix or at(line, i - 1).is_infix or not word.gap):
        return word.text[0], "an", [word._replace(text=word.text[1])], i + 1
    return None


def with_plain_names(tokens: Tokens) -> Tokens:
    """Return the tokens with x_1(n) as x₁(n), and x^{(n)} as x_{(n)}, where those have rules."""
    ruled = {
        line[i].text
        for line in lines_in(tokens)
        for i in range(len(line))
        if (end := _index_after_script(line, i)) and at(line, end + 1).text == "="
        if line[i + 1].text == "^" or any(token.is_letter for token in line[end].inside)
    }

    def renamed(line: Tokens) -> Tokens:
        result, resume = list[Token](), 0
        for i, token in enumerate(line):
            if token.text in ruled and (end := _index_after_script(line, i)):
                digits = digits_of([t for t in line[i + 1 : end] if t.text != "_"])
                if digits:
                    name = numbered(token.text, int(digits))
                    result.append(token.through(line[end - 1])._replace(text=name))
                else:
                    result += [token, line[i + 1]._replace(text="_")]
                resume = end
            elif i >= resume:
                result.append(token.with_cells(renamed))
        return result

    return renamed(tokens) if ruled else tokens


def without_variables(tokens: Tokens) -> Tokens:
    """Return the tokens with a word that cannot name a matrix, before = […], turned into prose.

    Such a word has an underscore, as my_matrix does, or is an ordinary one, as "matrix" is.
    """
    result: list[Token] = []
    for i, token in enumerate(tokens):
        start = len(result) - 1
        if token.text == "=" and at(tokens, i + 1).kind == "table":
            while at(result, start - 1).text == "_" and len(at(result, start - 2).text) > 1:
                start -= 2
            word = at(result, start)
            is_prose = start < len(result) - 1 or (word.text[2:] and role_of(word.text))
            is_name = word.kind != "word" or word.text.isupper() or word.text.lower() in GREEK
            if is_prose and not (is_name or at(result, start - 1).is_infix):
                whole = word.through(result[-1])
                result[start:] = [whole._replace(text="".join(t.text for t in result[start:]))]
                token = token._replace(kind="stop", text=":")
        result.append(token)
    return result


def _index_after_script(line: Tokens, i: int) -> int:
    """Return the position of the index if x_1(n) or x^{(n)} begins here, or else 0."""
    if not line[i].is_letter:
        return 0
    if at(line, i + 1).text == "^":
        is_index = line[i].text.islower() and [t.text for t in at(line, i + 2).inside] == ["("]
        return (i + 2) * is_index
    end = i + 2 + (at(line, i + 1).text == "_")
    is_applied = at(line, end).text in ("(", "[") and not at(line, end).gap
    return end * (is_applied and len(digits_of([line[end - 1]])) in (1, 2))
