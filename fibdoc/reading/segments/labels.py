"""Take equation numbers and bullets off formulas, and doubt any that could be arithmetic.

A claim is taken literally: there, whatever could be arithmetic is, unless a $ sets it apart.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fibdoc.reading.segments.breaks import is_statement
from fibdoc.reading.segments.names import Names
from fibdoc.reading.segments.segment import EDGE, Segment, neighbours
from fibdoc.reading.segments.vocabulary import Role
from fibdoc.reading.source import Doubt
from fibdoc.reading.tokens.patterns import BRACKETED
from fibdoc.reading.tokens.token import Gap, Token, Tokens, at, relates, written


class _Label(NamedTuple):
    """Tokens that look like an equation number or a bullet."""

    tokens: Tokens
    arithmetic: str = ""  # how to write it if it is no label; nothing if it must be one
    trails: bool = False  # it follows its formula

    @property
    def doubt(self) -> Doubt:
        start, end, text = self.tokens[0].start, self.tokens[-1].end, written(self.tokens)
        if text == "-":
            readings = {"a bullet": [(start, end, "")], "a minus sign": [(start, end + 1, "-")]}
            cause = "this dash is ambiguous: it may be a bullet, or a minus sign"
            return Doubt(start, cause, readings)
        cause = f"{text} is ambiguous: it may be a label, or arithmetic"
        return Doubt.over(
            start, end, cause, {"a label": ";" * self.trails, "arithmetic": self.arithmetic}
        )


def is_tag(token: Token) -> bool:
    """Whether a group has the shape of a label, such as (3), [2.1] or (ii)."""
    is_short = token.kind == "group" and len(token.inside) < 10
    return is_short and bool(BRACKETED.fullmatch(written([token])))


def without_labels(runs: list[Segment], names: Names) -> list[Segment]:
    """Return the segments with each label as one of its own."""
    found: list[Segment | _Label] = []
    has_data = names.has_matrix or any(run.is_equation for run in runs)
    in_list, formula = False, EDGE  # that the next run may carry on
    for i, run in enumerate(runs):
        before, _, after = neighbours(runs, i)
        in_list = (in_list or Role.LIST in run.role) and not run.is_equation and run.text != "."
        pieces: list[Segment | _Label] = [run]
        if run.kind == "maths":
            may_be_value = in_list or (
                not has_data and before.kind == "stop" and before is not EDGE
            )
            pieces = [*_LabelPeeler(names, formula, after, may_be_value).peeled(run)]
        found += pieces
        if isinstance(last := pieces[-1], _Label) or last.kind != "maths":
            formula = EDGE
        elif last.is_equation or not last.tokens[0].is_infix or formula is EDGE:
            formula = last
    return _as_segments(found)


def _as_segments(found: list[Segment | _Label]) -> list[Segment]:
    """Return the labels as segments too, with each doubt about one on its formula.

    There is no doubt about labels that count on, as (1) and (2) do, or a dash like a sure one.
    """
    labels = [(written(each.tokens), each) for each in found if isinstance(each, _Label)]
    sure = {text for text, label in labels if text == "-" and not label.arithmetic}
    last: dict[str, str] = {}
    for text, _ in labels:
        if (digits := text.strip("([)].- ")).isdigit():
            form = text.replace(digits, "")
            if last.get(form) == text.replace(digits, str(int(digits) - 1)):
                sure |= {last[form], text}
            last[form] = text
    result: list[Segment] = []
    pending: list[Doubt] = []
    formula = 0
    for each in found:
        if isinstance(each, Segment):
            formula = len(result)
            result.append(each.doubting(*pending))
            pending = []
            continue
        text = written(each.tokens)
        if each.arithmetic and text not in sure and each.trails:
            result[formula] = result[formula].doubting(each.doubt)
        elif each.arithmetic and text not in sure:
            pending.append(each.doubt)
        tag = "" if each.trails or text[0] == "[" else text.strip("().+*- ")
        token = each.tokens[0].through(each.tokens[-1])._replace(kind="label", text=tag, rows=())
        result.append(Segment("label", [token]))
    return result


class _LabelPeeler(NamedTuple):
    """Takes the labels off one run of mathematics, which may carry on the formula `before` it."""

    names: Names
    before: Segment
    after: Segment
    may_be_value: bool

    def peeled(self, run: Segment) -> Iterator[Segment | _Label]:
        """Yield the labels of a run and the formulas between them, in order."""
        tokens, peeler = run.tokens, self
        for _ in range(4):
            label = peeler._leading(tokens) if tokens else None
            ahead = [*tokens[:3], *self.after.tokens[:1]]
            if not label or not self._is_accepted(label, at(ahead, len(label.tokens))):
                break
            yield label
            tokens, peeler = tokens[len(label.tokens) :], self._replace(before=EDGE)
        start, is_whole = 0, self.may_be_value
        last_relation = max((i for i, t in enumerate(tokens) if t.kind == "relation"), default=0)
        for i, token in enumerate(tokens):
            is_whole |= token.kind in ("relation", "table")
            label = self._trailing(tokens, i, i < last_relation) if is_whole and i else None
            if label and self._is_accepted(label, label.tokens[0]):
                if formula := tokens[start : i + 1 - len(label.tokens)]:
                    yield run._replace(tokens=formula)
                yield label
                start, is_whole = i + 1, i > last_relation
        if tokens[start:]:
            yield run._replace(tokens=tokens[start:])

    def _is_accepted(self, label: _Label, beyond: Token) -> bool:
        """Whether to take it as a label. The gap before `beyond` parts it from its formula."""
        return not self.names.is_claim or (beyond.gap >= Gap.WIDE and not label.arithmetic)

    def _may_be_number(self, tag: Token) -> bool:
        """Whether a tag could be a number. A letter could, if it stands for one elsewhere."""
        letters = {token.text for token in tag.inside if token.kind not in ("number", "sign")}
        numbers = (self.names.letters | self.names.indices) - self.names.sequences
        return letters <= numbers and written([tag]).count(".") < 2

    def _leading(self, tokens: Tokens) -> _Label | None:
        """Return the label that begins the tokens, if one may."""
        first, second = tokens[0], at(tokens, 1)
        if first.text == "-" and is_tag(second) and not tokens[2:] and not self.may_be_value:
            leads = self.after.is_equation and self.after.tokens[0].gap < Gap.LINE
            is_sum = self.before.is_equation and self._may_be_number(second) and not leads
            return _Label(tokens, _subtraction(second) * is_sum, trails=is_sum)
        if first.text in ("-", "+", "*") and not first.is_typeset:
            return self._bullet(tokens) if second.gap or first.text == "*" else None
        is_open = self.may_be_value or (self.before is not EDGE and not self.before.is_equation)
        if first.kind == "number" and first.gap is Gap.LINE and not is_open:
            return self._leading_number(tokens) if BRACKETED.fullmatch(f"({first.text})") else None
        if not is_tag(first) or (second.is_infix and second.kind != "sign"):
            return None
        if not self._may_be_number(first):
            return _Label([first])
        if all(map(is_tag, tokens[1:4])):
            is_value = self.may_be_value or (is_open and self.after.kind != "prose")
            trails = self.before.is_equation and first.gap < Gap.LINE
            return None if is_value else _Label([first], trails=trails)
        if not _has_relation_or_table(tokens):
            return None
        if second.kind == "sign":
            return _Label([first], written(first.inside) * (second.gap < Gap.WIDE))
        is_sure = second.gap >= Gap.WIDE or self.names.gives_value(tokens[1:])
        return _Label(
            [first], "" if is_sure or written(first.inside) == "1" else f"{written([first])} *"
        )

    def _bullet(self, tokens: Tokens) -> _Label | None:
        """Return the first sign as a bullet, unless it carries on the formula before it."""
        sign, *rest = tokens
        is_whole = is_statement(tokens, self.names)
        is_apart = at(rest, 0).gap >= (Gap.EDGE if is_whole else Gap.LINE)
        is_new = is_whole and (self.before.is_equation or (is_apart and sign.gap is Gap.LINE))
        if self.before is not EDGE and rest and not (is_new or self.may_be_value):
            return None
        is_sure = is_apart or self.names.gives_value(rest[is_tag(at(rest, 0)) :])
        return _Label([sign], "" if is_sure or sign.text != "-" else "-")

    def _leading_number(self, tokens: Tokens) -> _Label | None:
        """Take a number that begins a line: 7 A sequence…, 3 $a_n = …$, 3.a_n = … or 3- a_n = …"""
        number, mark = tokens[0], at(tokens, 1)
        after = at([*tokens, *self.after.tokens[:1]], 1 + bool(tokens[1:]))
        if not tokens[1:] and self.after.kind == "prose":
            begins = after.text[0].isupper() or after.kind == "foreign"
            return _Label(tokens) if begins and after.gap < Gap.LINE else None
        if not tokens[1:]:
            is_factor = _has_relation_or_table(self.after.tokens) and after.gap is Gap.EDGE
            return _Label(tokens, f"{number.text}*") if is_factor else None
        if not _has_relation_or_table(tokens) or mark.text not in (".", "-"):
            return None
        if mark.text == "-" and after.gap >= Gap.EDGE:
            return _Label(tokens[:2])
        if mark.gap or bool(after.gap) != (mark.text == "-"):
            return None
        arithmetic = number.text + (" -" if mark.text == "-" else "*")
        return _Label(tokens[:2], "" if self.names.gives_value(tokens[2:]) else arithmetic)

    def _trailing(self, tokens: Tokens, i: int, is_before_another: bool) -> _Label | None:
        """Return the label at this position, if one may end a formula here."""
        earlier, before, tag, after = (at(tokens, i + step) for step in (-2, -1, 0, 1))
        parts_two = is_before_another and tag.gap and after.gap and not after.is_infix
        if not is_tag(tag) or not (parts_two or all(map(is_tag, tokens[i + 1 : i + 4]))):
            return None
        if before.text == "-" and not earlier.is_infix:
            return _Label([before, tag], _subtraction(tag) * self._may_be_number(tag), trails=True)
        is_name = before.kind == "word" and earlier.text != "_"
        is_index = is_name and (
            not tag.gap or before.text[2:] or before.text[-1] in self.names.sequences
        )
        is_operand = (
            before.is_infix or before.text in ("\\frac", "√") or (tag.text == "(" and not tag.gap)
        )
        if is_index or is_operand:
            return None
        is_sure = not self._may_be_number(tag) or tag.gap >= Gap.WIDE or written(tag.inside) == "1"
        return _Label(
            [tag], "" if is_sure else f"* {written([tag])}", trails=not (is_sure and parts_two)
        )


def _has_relation_or_table(tokens: Tokens) -> bool:
    return relates(tokens) or any(token.kind == "table" for token in tokens[:3])


def _subtraction(tag: Token) -> str:
    """Return a subtraction that cannot be taken for a dash and a label."""
    return f"+ (-({written(tag.inside)}))"
