"""Settle what each line break and each edge of a $…$ joins, and part statements that run on."""

from collections.abc import Iterator
from enum import Enum, auto

from fibdoc.reading.segments.names import SUMS, Names
from fibdoc.reading.segments.segment import EDGE, Segment, neighbours
from fibdoc.reading.segments.vocabulary import Role
from fibdoc.reading.source import Doubt
from fibdoc.reading.tokens.token import (
    DOTTED,
    NOTHING,
    Gap,
    Token,
    Tokens,
    at,
    meet,
    relates,
    split,
    written,
)


class _Break(Enum):
    JOINS = auto()
    PARTS = auto()
    MAY_JOIN = auto()


def is_statement(tokens: Tokens, names: Names) -> bool:
    """Whether the tokens have a relation of their own. In  + 3 a(0) = 1  it is a later one's."""
    return relates(tokens) and not _hides_a_statement(tokens, names)


def _hides_a_statement(tokens: Tokens, names: Names) -> bool:
    """Whether the tokens end one formula, and then begin another before their first relation."""
    end = next((i for i, token in enumerate(tokens) if token.kind == "relation"), 0)
    start = next((i for i in range(end - 1, 1, -1) if meet(tokens[i - 1], tokens[i])), 0)
    if not (start and tokens[0].is_infix) or tokens[start - 1].text == "(" == at(tokens, 1).text:
        return False
    return (start + 1 == end and tokens[end].text != "=") or names.gives_value(tokens[start:])


def formulas_of(runs: list[Segment], names: Names) -> list[Segment]:
    """Return the segments with each formula whole, and alone."""
    joiner = _FormulaJoiner(names)
    for i, run in enumerate(runs):
        joiner.add(run, neighbours(runs, i)[2])
    if names.is_claim:  # a = b c = d is a chain
        return joiner.done
    return [each for run in joiner.done for each in _parted(run, names)]


class _FormulaJoiner:
    """Takes the runs in order, and joins each to the formula before it if it carries that on."""

    def __init__(self, names: Names) -> None:
        self.names, self.done = names, list[Segment]()
        self.left: list[Token] = []  # the last formula, which grows in place
        self.is_equation = self.in_list = self.has_bullets = False

    def add(self, run: Segment, after: Segment) -> None:
        last = self.done[-1] if self.done else EDGE
        are_formulas = run.kind == last.kind == "maths"
        verdict = self._judge(run.tokens, after) if are_formulas else _Break.PARTS
        if verdict is _Break.PARTS:
            self.left, self.is_equation = [*run.tokens], run.is_equation
            self.done.append(run._replace(tokens=self.left))
        else:
            doubts = [_stray_doubt(self.left[-1], run.tokens)] if verdict is _Break.MAY_JOIN else []
            self.done[-1] = last.doubting(*doubts, *run.doubts) if not last.doubts else last
            self.left += run.tokens
            self.is_equation |= run.is_equation
        self.in_list = (self.in_list or Role.LIST in run.role) and not run.is_equation
        self.has_bullets |= run.kind == "label" and run.end - run.start == 1

    def _judge(self, right: Tokens, after: Segment) -> _Break:
        """Decide whether a run carries on the last formula. `after` is the segment beyond it."""
        first, last = right[0], self.left[-1]
        is_whole = is_statement(right, self.names)
        has_term = any(use.is_shifted for use in self.names.terms_in(right))
        if "dots" in (last.kind, first.kind):  # only a sum goes on after its dots
            is_sum = first.is_infix and at(self.left, len(self.left) - 2).is_infix
            return _Break.JOINS if is_sum else _Break.PARTS
        if _lacks_summand(self.left):
            return _Break.JOINS
        if self.is_equation and is_whole:
            may_carry_on = self.names.is_claim and first.kind == "sign" and first.gap is Gap.LINE
            return _Break.MAY_JOIN if may_carry_on else _Break.PARTS
        if first.is_infix:
            return self._judge_sign(right, is_whole, has_term)
        if is_whole and (first.is_typeset or first.gap is Gap.LINE):
            return _Break.PARTS
        if first.gap is Gap.LINE:
            return self._judge_line(right, after)
        if first.kind == "table":
            return _Break.JOINS
        if not self.is_equation:
            return _Break.JOINS if is_whole else _Break.PARTS
        if has_term or self.names.is_claim:
            return _Break.JOINS
        return _Break.PARTS if after.is_predicate else _Break.MAY_JOIN

    def _judge_line(self, right: Tokens, after: Segment) -> _Break:
        """Judge a break that may be between two factors, as where a long line was wrapped."""
        first, last, terms = right[0], self.left[-1], self.names.terms_in(right)
        scales = first.kind == "table" and (self.is_equation or self.left[0].text == "\\frac")
        acts = last.kind == "table" and self.is_equation and bool(terms)
        if (scales or acts) and (first.kind != last.kind or first.is_typeset):
            return _Break.JOINS
        is_term = any(use.letter and first.text.startswith(use.name) for use in terms[:1])
        is_rule = self.is_equation and not self.names.gives_value(self.left)
        lacks_term = not self.names.terms_in(split([*self.left[-20:], NOTHING], "=", "+", "-")[-1])
        may_join = is_term and is_rule and lacks_term and not after.is_predicate
        return _Break.MAY_JOIN if may_join else _Break.PARTS

    def _judge_sign(self, right: Tokens, is_whole: bool, has_term: bool) -> _Break:
        """Judge a break before a sign, which may carry on a sum or be a dash or a bullet."""
        sign, is_number = right[0], len(self.left) < 3 and self.left[-1].kind == "number"
        if not is_whole and (self.in_list or is_number):
            return _Break.PARTS
        is_dash = sign.text == "-" and not (sign.is_typeset or has_term) and at(right, 1).gap
        is_listed = (
            self.has_bullets if sign.gap is Gap.LINE else len(right) == 2 and right[1].is_whole
        )
        is_odd = (is_dash and is_listed) or self.names.gives_value(self.left)
        is_doubtful = self.is_equation and is_odd and not self.names.is_claim
        return _Break.MAY_JOIN if is_doubtful else _Break.JOINS


def _lacks_summand(tokens: Tokens) -> bool:
    """Whether the tokens end with the sign of a sum and its limits."""
    end = len(tokens)
    for _ in range(2):
        end -= 2 * (at(tokens, end - 2).text in ("_", "^"))
    return end < len(tokens) and at(tokens, end - 1).text in (*SUMS, "Σ")


def _stray_doubt(last: Token, stray: Tokens) -> Doubt:
    """Return the doubt over something that follows a whole equation."""
    start = stray[0].start
    if relates(stray):
        cause = "this sign is ambiguous: it may carry the line on, or begin another equation"
        return Doubt.over(last.end, start, cause, {"one equation": " ", "two equations": "; "})
    cause = "this is ambiguous: it may belong to the equation before it, or stand apart"
    gone = (stray[0].outer[0], stray[-1].outer[1], "")
    moved = (last.end, last.end, f" {'* ' * (not stray[0].is_infix)}{written(stray)}")
    return Doubt(
        start, cause, {"part of that equation": [moved, gone], "a label or a remark": [gone]}
    )


def _continues_chain(tokens: Tokens, i: int) -> bool:
    """Whether this relation can only continue a chain, as in x = 2 √2 ≈ 2.83."""
    return tokens[i].text in "≈≡≢→" or DOTTED in (token.text for token in tokens[i + 1 : i + 3])


def _parted(run: Segment, names: Names) -> Iterator[Segment]:
    """Part statements that only a space is between, as in  u(n+1) = 3u(n) + 1 u(1) = 1."""
    tokens, start, first = run.tokens, 0, None  # the statement's first relation
    gaps: list[int] = []  # since the last relation
    for i, token in enumerate(tokens):
        before = at(tokens, i - 1)
        is_argument = token.kind == "group" and (
            token.text == "{" or before.text in names.sequences
        )
        # To LaTeX, the space in C = A B = … is nothing.
        is_factor = names.is_page and before.kind == "word" and token.start == before.end + 1
        gaps += [i] * (meet(before, token) and not (is_argument or is_factor))
        if token.kind != "relation":
            continue
        if token.text == "∈" and before.kind == "table":  # the matrix is whole without its set
            yield run._replace(tokens=tokens[start:i])
            run, start, first = run._replace(doubts=()), i, None
        elif first is not None and gaps and not (names.is_page and _continues_chain(tokens, i)):
            # A rule has spaces inside it, and the statements beside a rule do not.
            in_rule = any(
                use.letter in names.indices for use in names.terms_in(tokens[start:first])
            )
            end = gaps[-1] if in_rule or names.gives_value(tokens[gaps[-1] : i + 1]) else gaps[0]
            is_bare = in_rule and end == first + 2 and tokens[end - 1].kind == "number"
            if is_bare and any(use.letter for use in names.terms_in(tokens[end:i])):
                place, cause = tokens[end].start, "it is ambiguous where this equation ends"
                run = run.doubting(
                    Doubt.over(place, place, cause, {"a product": "* ", "two equations": "; "})
                )
            yield run._replace(tokens=tokens[start:end])
            run, start, first = run._replace(doubts=()), end, None
        first, gaps = i if first is None else first, []
    yield run._replace(tokens=tokens[start:])
