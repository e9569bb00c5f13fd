"""The one grammar, from the tokens of a formula to a tree. No text is ever evaluated as code.

    clause   = side {RELATION side}          side   = sum ["mod" signed]
    sum      = item {SIGN item}              item   = "…" | product
    product  = signed {("*" | "/") signed | power}
    signed   = {SIGN} power
    power    = atom {"'" | "!" | "^" signed}
    atom     = NUMBER ["%"] | LETTER | SEQUENCE index | FUNCTION argument | "Δ" term | TABLE
             | "(" sum {"," sum} ")" | "\\frac" atom atom | "∑" limits product
             | "|" side "|" | "lim" product | NUMBER "…" | "∞"

The forms that have a file of their own are in `numbers.py`, `terms.py` and `functions.py`. The last
line, ± and mod are for proved pages alone.
"""

from fibdoc.reading.syntax import factors, functions, lookalikes, numbers, terms, tree
from fibdoc.reading.syntax.cursor import Cursor
from fibdoc.reading.syntax.tree import Clause, Node, NodeKind
from fibdoc.reading.tokens import numerals
from fibdoc.reading.tokens.cells import CellRow
from fibdoc.reading.tokens.token import PREFIXES, Token, Tokens, split, written

_MOST_MARKS = 3  # after one atom, such as the two in A'^2
_INFIXES: dict[str, NodeKind] = {"\\over": "fraction", "\\choose": "binomial"}
_SETS = {"": "", "0": "0", "≥0": "0", "+": "+", "*": "+", ">0": "+", "≥1": "+"}


class Parser(Cursor):
    def clause(self) -> Clause:
        place, sides, relations = self.peek().start, [self._side()], ""
        while self.peek().kind == "relation":
            relations += self.take().text
            self.found.side += 1
            is_set = relations[-1] == "∈" and self.peek().text in ("N", "Z", "R")
            sides.append(self._set() if is_set else self._side())
        self._finish()
        return Clause(place, tuple(sides), relations)

    def whole(self, tokens: Tokens, place: int) -> Node:
        """Return the tree of other tokens, which make one expression."""
        inner = Parser(tokens, self.found, tokens[-1].end if tokens else place)
        node = inner._side()
        inner._finish()
        return node

    def _finish(self) -> None:
        if self.peek().kind != "nothing":
            raise self.unexpected()

    def _set(self) -> Node:
        name, mark = self.take(), self.tokens[self.i :]
        which = "".join(c for c in written(mark) if c not in "_^{} ")
        if which not in _SETS:
            raise self.source.error(
                name.start, "this range is not understood: write it as in n >= 0"
            )
        self.i += len(mark)
        return Node("set", name.start, text=name.text + _SETS[which])

    def _side(self) -> Node:
        node = self.sum()
        if not self._at_operator("mod", "(mod)"):
            return node
        sign, modulus = self.take(), self.signed()
        if self.peek().kind not in ("nothing", "relation"):  # 10 mod 7 + 1 is 4, or else 2
            cause = "it is ambiguous where this modulus ends: put in brackets"
            raise self.source.error(modulus.place, cause)
        return Node("call", node.place, (node, modulus), sign.text)

    def _at_operator(self, *texts: str) -> bool:
        return self.peek().kind == "operator" and self.peek().text in texts

    def sum(self) -> Node:
        items, signs = [self._item()], "+"
        while (sign := self.accept("+", "-")) or self._at_operator("±", "∓"):
            signs += sign.text if sign else "+"
            items.append(self._item())
        return Node("sum", items[0].place, tuple(items), signs) if items[1:] else items[0]

    def _item(self) -> Node:
        return Node("dots", dots.start) if (dots := self.accept("…")) else self.product()

    def product(self) -> Node:
        found = [self._factor(None)]
        while (operator := self.accept("*", "/", ".")) or self._begins_factor():
            found.append(self._factor(operator))
        if not found[1:]:
            return found[0].node
        factors.check_product(self, found)
        operators = "".join("*/"[bool(x.operator and x.operator.text == "/")] for x in found)
        return Node("product", found[0].node.place, tuple(x.node for x in found), operators)

    def _factor(self, operator: Token | None) -> factors.Factor:
        start, node = self.i, self.signed()
        return factors.Factor(operator, self.tokens[start : self.i], node)

    def _begins_factor(self) -> bool:
        token = self.peek()
        is_determinant = token.text == "|" and self.peek(1).kind == "table"
        return (
            token.kind in ("number", "word", "group", "table")
            or token.text in PREFIXES
            or is_determinant
        )

    def signed(self) -> Node:
        place, is_negative = self.peek().start, False
        while sign := self.accept("+", "-"):
            is_negative ^= sign.text == "-"
        with self.deeper():
            if self._at_operator("±", "∓"):
                is_negative ^= self.take().text == "∓"
                node = Node("call", place, (self.signed(),), "±")
            else:
                node = self._power()
        return Node("negative", place, (node,)) if is_negative else node

    def _power(self) -> Node:
        node = self.atom()
        for _ in range(_MOST_MARKS):
            if self._accept_transpose():
                node = Node("transpose", node.place, (node,))
            elif self.accept("!"):
                node = Node("call", node.place, (node,), "factorial")
            elif self.accept("^"):
                factors.check_exponent(self)
                node = Node("power", node.place, (node, self.signed()))
            else:
                break
        return node

    def _transposes(self) -> int:
        """Return how many of the next tokens say to transpose."""
        mark, script = self.peek(), self.peek(1)
        is_script = mark.text in ("^", ".") and written([script]).strip("{ }") in ("T", "⊤")
        return 1 if mark.text == "'" else 2 * (is_script and self.peek(2).text != "_")

    def _accept_transpose(self) -> bool:
        self.i += (size := self._transposes())
        return bool(size)

    def atom(self) -> Node:
        token = self.peek()
        if token.kind == "number":
            return numbers.number(self)
        if token.kind == "group":
            return self._group(self.take())
        if token.kind == "table":
            return self._table(self.take())
        if token.text == "|" and self.peek(1).kind == "table" and self.peek(2).text == "|":
            self.i += 3
            return Node("call", token.start, (self._table(self.peek(-2)),), "det")
        if token.text == "∞" and self.names.is_page:
            return Node("infinity", self.take().start)
        if node := functions.applied(self):
            return node
        if token.kind == "word":
            return terms.named(self)
        raise self.unexpected()

    def _table(self, table: Token) -> Node:
        self.found.doubts += table.doubts
        return tree.matrix([self._entries(row, table.start) for row in table.rows], table.start)

    def _entries(self, row: CellRow, start: int) -> list[Node]:
        """Read each cell of a table's row or of a tuple. An empty cell is refused."""
        for i, cell in enumerate(row):
            if not cell:
                place = next((each[-1].end for each in row[i::-1] if each), start)
                raise self.source.error(place, "an entry is empty: write 0 if that is meant")
            if written(cell).lower() == "n/a":
                self.note(cell[0], cell[-1], "was read as a quotient, not as a missing entry.")
        return [self.whole(cell, start) for cell in row]

    def _group(self, group: Token) -> Node:
        """Read what is in brackets. A tuple is a column, and so is its transpose."""
        inside, place = group.inside, group.start
        for infix, kind in _INFIXES.items():
            if len(halves := split(inside, infix)) == 2:
                return Node(kind, place, tuple(self.whole(half, place) for half in halves))
        is_alone = all(t.kind in ("nothing", "relation") for t in (self.peek(-2), self.peek()))
        if not (is_alone or self.names.has_matrix or self.names.known or self._transposes()):
            inside = numerals.joined(inside)  # 2(1 + 0,5)
        if len(cells := split(inside, ",")) > 1:
            row = self._entries(cells, place)
            return tree.matrix([row], place) if self._transposes() else tree.column(row, place)
        node = self.whole(inside, group.end - 1)
        if function := {"⌊": "floor", "⌈": "ceil"}.get(group.text):
            return Node("call", place, (node,), function)
        lookalikes.check_brackets(self, group, node)
        return Node("sum", place, (node,), "+")
