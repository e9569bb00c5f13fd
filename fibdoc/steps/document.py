"""Titled steps of prose, equations and tables, and how they look in Markdown, LaTeX and text."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

import sympy as sp

from fibdoc.common.visible import one_line
from fibdoc.linear.decimals import Rounded
from fibdoc.notation.objects import Expression
from fibdoc.notation.printer import write
from fibdoc.notation.styles import Fragment, Latex, Text
from fibdoc.proof.equation import LINE, Equation, Typeset, display
from fibdoc.steps.escapes import in_latex, in_markdown

Shown: TypeAlias = Typeset | Expression | Rounded


class Relation(Typeset):
    """Two sides and a sign, shown without a proof: a condition, a limit or a certified decimal."""

    def __init__(
        self,
        left: Expression,
        sign: str,
        right: Shown,
        imaginary: Rounded | None = None,
    ) -> None:
        self.left, self.sign, self.right, self.imaginary = left, sign, right, imaginary

    def written(self, style: Text) -> str:
        right = maths(self.right, style)
        if self.imaginary and (digits := self.imaginary.digits):
            size = maths(self.imaginary._replace(digits=abs(digits)), style)
            right += f" {'-' if digits < 0 else '+'} {size}{style.imaginary_unit()}"
        return f"{write(self.left, style)} {style.signs[self.sign]} {right}"


class Interval(Typeset):
    """The range of an index: n ≥ 0, or with a last value, 0 ≤ n ≤ N."""

    def __init__(
        self, index: Expression, first: Expression | int, last: Expression | None = None
    ) -> None:
        self.index, self.first, self.last = index, sp.S(first), last

    def written(self, style: Text) -> str:
        if self.last is None:
            return Relation(self.index, "≥", self.first).written(style)
        ends = (write(each, style) for each in (self.first, self.index, self.last))
        return f" {style.signs['≤']} ".join(ends)


class Congruence(Typeset):
    """A value, and its remainder."""

    def __init__(self, left: Expression, remainder: Expression, modulus: int) -> None:
        self.relation, self.modulus = Relation(left, "≡", remainder), sp.Integer(modulus)

    def written(self, style: Text) -> str:
        return self.relation.written(style) + style.modulo(write(self.modulus, style))


class ToInfinity(Typeset):
    """What grows without bound, and in which direction: n → ∞."""

    def __init__(self, left: Expression, sign: int = 1) -> None:
        self.left, self.sign = left, "-" * (sign < 0)

    def written(self, style: Text) -> str:
        return f"{write(self.left, style)} {style.signs['→']} {self.sign}{style.signs['∞']}"


class Decimals(Typeset):
    """A matrix of rounded numbers, or one alone. If `in_full`, there are no powers of ten."""

    def __init__(self, rows: Sequence[Sequence[Rounded]], *, in_full: bool = False) -> None:
        self.rows, self.in_full = rows, in_full

    def written(self, style: Text) -> str:
        rows = [[str(x) if self.in_full else maths(x, style) for x in row] for row in self.rows]
        return style.matrix(rows) if rows[1:] or rows[0][1:] else rows[0][0]


class Row(Typeset):
    """Values side by side, as (1, 2). One value alone needs no brackets."""

    def __init__(self, values: Sequence[Expression]) -> None:
        self.values = values

    def written(self, style: Text) -> str:
        text = ", ".join(write(value, style) for value in self.values)
        return style.brackets(text) if len(self.values) > 1 else text


def maths(item: Shown, style: Text) -> str:
    """Return the item in this style. A very large or small decimal gets a power of ten."""
    if isinstance(item, Typeset):
        return item.written(style)
    if not isinstance(item, Rounded):
        return write(item, style)
    if -5 < (exponent := item.magnitude) < 6:
        return str(item)
    power = style.power("10", Fragment(str(exponent)))
    figures = Rounded(item.digits, item.exponent - exponent)
    return style.product([Fragment(str(figures)), Fragment(power)])


class Prose:
    """Sentences with a {} for each piece of mathematics. A user's letters go only in those."""

    def __init__(self, template: str, *items: Shown) -> None:
        self.template, self.items = template, items

    def __add__(self, other: "Prose") -> "Prose":
        return Prose(f"{self.template} {other.template}".strip(), *self.items, *other.items)

    def then(self, punctuation: str) -> "Prose":
        """Return the prose with this text straight after it, where `+` would leave a space."""
        return Prose(self.template + punctuation, *self.items)


def listed(items: Sequence[Shown]) -> Prose:
    """Return the items as a list in words: a, b and c."""
    return Prose(" and ".join(filter(None, [", ".join(["{}"] * (len(items) - 1)), "{}"])), *items)


class Table(NamedTuple):
    head: Sequence[Prose]
    rows: Sequence[Sequence[Shown]]


class Notes:
    """Sentences that quote what a person typed. No character of them is markup."""

    def __init__(self, sentences: Sequence[str]) -> None:
        self.sentences = sentences


Block = Prose | Table | Notes | Sequence[Typeset]


def items_of(block: Block) -> Sequence[Shown]:
    """Return the pieces of mathematics in a block, apart from a table's headings."""
    if isinstance(block, Notes):
        return ()
    if isinstance(block, Table):
        return [item for row in block.rows for item in row]
    return block.items if isinstance(block, Prose) else block


def divisors_in(blocks: Iterable[Block]) -> Iterator[Expression]:
    """Yield whatever the equations in these blocks need not to be zero."""
    equations = (item for block in blocks for item in items_of(block) if isinstance(item, Equation))
    for condition in (condition for each in equations for condition in each.conditions):
        if isinstance(condition, sp.Ne) and condition.rhs == 0:
            yield condition.lhs


class Step(NamedTuple):
    title: str
    blocks: Sequence[Block]


def merged(steps: Iterable[Step]) -> list[Step]:
    """Return the steps with those that begin with the very same block made into one."""
    found: dict[int, Step] = {}
    for step in steps:
        earlier = found.get(key := id(step.blocks[0]), step)
        blocks = {id(block): block for block in (*earlier.blocks, *step.blocks)}
        title = max(earlier, step, key=lambda each: len(each.blocks)).title
        found[key] = Step(title, [*blocks.values()])
    return [*found.values()]


class Terminal:
    """Writes steps as plain text. The subclasses override each piece of markup."""

    def __init__(self, style: Text) -> None:
        self.style = style

    def section(self, step: Step) -> str:
        pieces = [self.heading(step.title)]
        for block in step.blocks:
            if isinstance(block, Prose):
                pieces.append(self.paragraph(self._prose(block)))
            elif isinstance(block, Table):
                rows = [[self.inline(item) for item in row] for row in block.rows]
                pieces.append(self.table([[*map(self._prose, block.head)], *rows]))
            elif isinstance(block, Notes):
                pieces.append(self.notes(block.sentences))
            else:
                pieces += map(self.display, self._lines(block))
        return "\n\n".join(pieces) + "\n"

    def _prose(self, prose: Prose) -> str:
        return prose.template.format(*map(self.inline, prose.items))

    def _lines(self, items: Sequence[Typeset]) -> Iterator[list[str]]:
        """Yield the items, written, in groups that are short enough to share a line."""
        line: list[str] = []
        used = 0
        for item in items:
            width = len(item.written(Text(**vars(self.style)))) + 4
            if line and used + width > LINE + 4:
                yield line
                line, used = [], 0
            line.append(item.written(self.style))
            used += width
        if line:
            yield line

    def inline(self, item: Shown) -> str:
        return maths(item, self.style)

    def heading(self, title: str) -> str:
        return f"{title}\n{'-' * len(title)}"

    def paragraph(self, text: str) -> str:
        return textwrap.fill(text, 80, break_long_words=False)

    def notes(self, sentences: Sequence[str]) -> str:
        return "\n".join(_list_item("- ", one_line(sentence)) for sentence in sentences)

    def display(self, line: list[str]) -> str:
        return textwrap.indent(",   ".join(line), "    ")

    def table(self, rows: list[list[str]]) -> str:
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("    " + "   ".join(map(str.rjust, row, widths)) for row in rows)


class Markdown(Terminal):
    def __init__(self, style: Latex, level: int = 2) -> None:
        super().__init__(style)
        self.level = level

    def inline(self, item: Shown) -> str:
        return f"${' '.join(super().inline(item).splitlines())}$"

    def heading(self, title: str) -> str:
        return f"{'#' * self.level} {title}"

    def paragraph(self, text: str) -> str:
        return text

    def notes(self, sentences: Sequence[str]) -> str:
        return "\n".join(f"- {in_markdown(sentence)}" for sentence in sentences)

    def display(self, line: list[str]) -> str:
        return display(r", \qquad ".join(line)).strip()

    def table(self, rows: list[list[str]]) -> str:
        head, *body = rows
        return "\n".join(f"| {' | '.join(row)} |" for row in [head, ["--:"] * len(head), *body])


class LatexDocument(Markdown):
    def heading(self, title: str) -> str:
        return rf"\subsection*{{{title}}}"

    def notes(self, sentences: Sequence[str]) -> str:
        items = (_list_item(r"\item ", in_latex(sentence)) for sentence in sentences)
        return "\n".join([r"\begin{itemize}\raggedright", *items, r"\end{itemize}"])

    def display(self, line: list[str]) -> str:
        return "\\[\n" + r", \qquad ".join(line) + "\n\\]"

    def table(self, rows: list[list[str]]) -> str:
        head, *body = (" & ".join(row) + r" \\" for row in rows)
        opening = rf"\begin{{center}}\begin{{tabular}}{{{'r' * len(rows[0])}}}"
        return "\n".join([opening, head + r" \hline", *body, r"\end{tabular}\end{center}"])


def _list_item(bullet: str, text: str) -> str:
    """Wrap an item of a list, at spaces only."""
    return textwrap.fill(
        text,
        80,
        initial_indent=bullet,
        subsequent_indent="  ",
        break_long_words=False,
        break_on_hyphens=False,
    )
