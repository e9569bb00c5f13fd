"""Cut an answer into its parts: formulas, and what it says in words."""

from collections.abc import Iterator
from typing import NamedTuple

from fibdoc.reading.attempts import answer_words
from fibdoc.reading.attempts.answer_words import Remark, word_at
from fibdoc.reading.attempts.conventions import UNITS
from fibdoc.reading.source import Doubt, Source
from fibdoc.reading.tokens import numerals
from fibdoc.reading.tokens.token import (
    NOTHING,
    Gap,
    Token,
    Tokens,
    at,
    every,
    meet,
    relates,
    split,
    written,
)

EQUALITIES = {"=", "≈", "≡", "→"}
_BOTH_SIGNS = {"±": "+-", "∓": "-+"}


class Stretch(NamedTuple):
    """Tokens with no words among them. `counted` is the kind of multiplicity, if it is one."""

    tokens: Tokens
    counted: str = ""
    is_signed: bool = False  # it is one of the two readings of a ±


class Stretches:
    """An answer's formulas, remarks and moduli. If it `is_list`, 1,250 is two numbers.

    What is `unchecked`, such as all that follows "because", is for a note to quote.
    """

    def __init__(self, source: Source, tokens: Tokens, is_list: bool) -> None:
        self.source = source
        self.formulas: list[Stretch] = []
        self.remarks: list[Remark] = []
        self.unchecked: list[tuple[int, int]] = []
        self.moduli: list[Token] = []
        self._run: list[Token] = []
        self._counted = self._about = ""  # said of the next number, and of the next remark
        self._denial = -1  # where a "not" waits for what it denies
        line = [*self._without_asides(tokens)]
        line = line if is_list else numerals.joined(line)
        for i in range(len(line)):
            self._take(line, i)
        self._end_run()
        self._check_denial()

    def _without_asides(self, line: Tokens) -> Iterator[Token]:
        """Yield the tokens without each "mod 7" and each reason. "n = 0, 1, …" becomes n ≥ 0."""
        i = 0
        while i < len(line):
            if line[i].text in ("mod", "modulo") and line[i + 1 : i + 2]:
                self.moduli.append(line[i + 1])
                i += 2
            elif line[i].text.lower() in answer_words.REASONS:
                ends = (j for j in range(i + 1, len(line)) if _ends_reason(line, j))
                end = next(ends, len(line))
                self.unchecked.append((line[i].start, line[end - 1].end))
                i = end
            elif size := _counting_length(line, i):
                yield from (line[i]._replace(text="≥"), line[i + 1])
                i += size
            else:
                yield line[i]
                i += 1

    def _take(self, line: Tokens, i: int) -> None:
        """Add one token to the formula so far, or end that formula."""
        token, word = line[i], word_at(line, i)
        if word in answer_words.VERBS and _is_subject(self._run):
            if word == "is" and not word_at(line, i + 1):  # a(5) is 31
                self._run.append(token._replace(kind="relation", text="="))
                return
            self._about, self._run = self._run[0].text, []
        if word or token.kind == "label" or (token.kind == "stop" and not _may_multiply(line, i)):
            self._end_run()
            if word:
                self._take_word(token, word, word_at(line, i + 1))
            return
        if self._run and _begins_another(self._run, token, at(line, i + 1)):
            self._end_run()
        self._check_denial()
        self._run.append(token)

    def _take_word(self, token: Token, word: str, after: str) -> None:
        """Record what a word says."""
        if word in answer_words.NEGATIONS or (word, after) == ("no", "real"):
            self._check_denial()
            self._denial = token.start
        elif word == "no" and after in answer_words.NOUNS:
            self._remark(token, answer_words.EXISTS, False)
        elif word in answer_words.REMARKS:
            topic, holds = answer_words.REMARKS[word]
            self._remark(token, topic, holds != (self._denial >= 0))
            self._denial = -1
        elif word in answer_words.COUNTS:
            self._counted = self._counted or answer_words.COUNTS[word]
        elif word in answer_words.TIMES and self.formulas and after not in answer_words.NOUNS:
            count, counted = answer_words.TIMES[word]
            self.formulas.append(Stretch([token._replace(kind="number", text=count)], counted))

    def _remark(self, word: Token, topic: str, holds: bool) -> None:
        self.remarks.append(Remark(word.start, topic, holds, self._about))
        self._about = ""

    def _check_denial(self) -> None:
        """Refuse a "not" that no word such as "stable" has followed."""
        if self._denial >= 0:
            raise self.source.error(self._denial, "say what the answer is, and not what it is not")

    def _end_run(self) -> None:
        """Make formulas of the tokens so far."""
        run, self._run = self._run, []
        while run and run[0].text in EQUALITIES:  # as after "eigenvalues"
            del run[0]
        for tokens in self._equations(run):
            self._add(tokens)

    def _equations(self, run: Tokens) -> Iterator[Tokens]:
        """Yield the equations that only a space is between, as in  λ1 = 2 λ2 = 5."""
        start, relation = 0, None
        for i, token in enumerate(run):
            if token.kind != "relation":
                continue
            near = range(i - 1, max(i - 5, relation or i), -1)
            gaps = (j for j in near if meet(run[j - 1], run[j]))
            if token.text == "=" and (j := next(gaps, 0)) and _is_name(run[j:i], run[j - 1]):
                if run[j - 1].kind != "table":
                    cause, place = "it is ambiguous where this equation ends", run[j - 1].end
                    readings = {"two equations": ",", "a product": " *"}
                    self.source.lookalikes.append(Doubt.over(place, place, cause, readings))
                yield run[start:j]
                start = j
            relation = i + 1
        if run:
            yield run[start:]

    def _without_signed_working(self, tokens: Tokens) -> Tokens:
        """Return λ = (7 ± 3)/2 = 5 as λ = 5, whose list goes on. The middle is not checked."""
        sides = split(tokens, "=")
        if not (sides[1:] and all(sides) and _has_signs(tokens)) or _has_signs(sides[-1]):
            return tokens
        start = len(sides[0]) + 1 if _is_name(sides[0], NOTHING) and sides[2:] else 0
        self.unchecked.append((tokens[start].start, sides[-2][-1].end))
        return [*tokens[:start], *sides[-1]]

    def _add(self, tokens: Tokens) -> None:
        """Add one formula, or the remark that something is infinite."""
        counted, self._counted = self._counted, ""
        tokens = self._without_signed_working(tokens)
        *left, last = split(tokens, "=", "→") or [[*tokens]]
        if (ending := written(last).replace(" ", "").lstrip("+")) not in ("∞", "-∞"):
            readings = _with_each_sign(tokens)
            self.formulas += [Stretch(each, counted, len(readings) > 1) for each in readings]
        elif not (left and len(left[-1]) == 1 and tokens[-2].text == "→"):  # n → ∞ says nothing
            topic = answer_words.UPWARDS if ending == "∞" else answer_words.DOWNWARDS
            self.remarks.append(Remark(tokens[0].start, topic, True))


def _ends_reason(line: Tokens, i: int) -> bool:
    """Whether a reason ends before this token: with its sentence, or with a "so"."""
    return line[i].text in (".", ";", "so") or line[i].gap is Gap.LINE


def _counting_length(line: Tokens, i: int) -> int:
    """Return how many tokens from here are "= 0, 1, 2, …", or else 0."""
    if line[i].text != "=" or not at(line, i + 1).is_whole or line[i + 1].text[3:]:
        return 0
    j, n = i + 1, int(line[i + 1].text)
    while at(line, j).text == str(n) and at(line, j + 1).text == ",":
        j, n = j + 2, n + 1
    return j + 1 - i if at(line, j).kind == "dots" and j > i + 3 else 0


def _is_name(tokens: Tokens, before: Token) -> bool:
    """Whether the tokens are a letter with at most a script, and not the P of A P."""
    rest = [token for token in tokens[1:] if token.text != "_"]
    if before.is_letter and not rest:
        return False
    return tokens[0].kind == "word" and not rest[1:] and not any(x.is_infix for x in rest)


def _is_subject(run: Tokens) -> bool:
    """Whether the tokens only name what a sentence is about, as in "A is not diagonalisable"."""
    return bool(run) and _is_name(run, NOTHING) and run[0].text not in (*UNITS, "φ", "phi")


def _may_multiply(line: Tokens, i: int) -> bool:
    """Whether the token is a full stop with no space round it, which may be a times sign."""
    return line[i].text == "." and not (line[i].gap or at(line, i + 1).gap)


def _begins_another(run: Tokens, token: Token, after: Token) -> bool:
    """Whether the token begins a formula: on a new line, or as a vector after a space."""
    last = run[-1]
    is_eigenvalue = run[0].text in ("λ", "lambda") and relates(run[:5]) and not last.is_infix
    if token.gap and _is_vector(token) and (_is_vector(last) or is_eigenvalue):
        return True
    carries_on = token.is_infix and (token.kind != "sign" or bool(after.gap))
    is_scaled = token.kind == "table" and last.kind != "table"
    return token.gap >= Gap.EDGE and not (last.is_infix or carries_on or is_scaled)


def _is_vector(token: Token) -> bool:
    is_column = token.kind == "table" and len(token.rows[0]) == 1
    return is_column or token.is_tuple


def _with_each_sign(tokens: Tokens) -> list[Tokens]:
    """Return the formula, or the two that it stands for if it has a ±."""

    def signed(line: Tokens, which: int) -> Tokens:
        return [
            token._replace(kind="sign", text=_BOTH_SIGNS[token.text][which])
            if token.text in _BOTH_SIGNS
            else token._replace(rows=[[signed(x, which) for x in row] for row in token.rows])
            for token in line
        ]

    return [signed(tokens, 0), signed(tokens, 1)] if _has_signs(tokens) else [tokens]


def _has_signs(tokens: Tokens) -> bool:
    """Whether the tokens have a ± or a ∓, at any depth."""
    return any(token.text in _BOTH_SIGNS for token in every(tokens))
