"""The clauses that one formula states, be it an equation or a call to an algebra system."""

from collections.abc import Container

from fibdoc.reading.segments.names import SOLVERS, STATING
from fibdoc.reading.syntax import tree
from fibdoc.reading.syntax.cursor import Findings
from fibdoc.reading.syntax.grammar import Parser
from fibdoc.reading.syntax.indices import check_indices
from fibdoc.reading.syntax.tree import Clause, Node
from fibdoc.reading.tokens.token import Token, Tokens, at, every, relates, split, written

# Only these names say that an expression is zero. In  next = a(n) + a(n-1)  it is not.
_OF_AN_EQUATION = ("eq", "eqn", "equation", "expr", "rec", "recurrence", "rel")


def clauses_of(tokens: Tokens, found: Findings, is_zero: bool = False) -> list[Clause]:
    """Return the clauses. If `is_zero`, an expression with no equals sign is zero."""
    first, second = tokens[0], at(tokens, 1)
    if first.text in STATING and len(tokens) == 2 and second.inside:
        return _clauses_of_call(first, split(second.inside, ","), found)
    if not found.names.is_claim and (value := _assigned_value(tokens, found)):
        return clauses_of(value, found, is_zero=True)
    is_term = first.kind == "group" and len(first.inside) < 4 and second.text == "_"
    if is_term and len(tokens) < 6 and not relates(tokens) and _has_only_names(tokens):
        tokens = tokens[:1]  # (u_n)_{n ∈ ℕ} only introduces the sequence
    found.side, found.bare_terms = 0, []
    clause = Parser(tokens, found, tokens[-1].end).clause()
    if set(clause.relations) == {"="}:
        check_indices(found, clause)
    if is_zero and not clause.relations:
        clause = clause._replace(
            sides=(*clause.sides, tree.integer(0, clause.place)), relations="="
        )
    return [clause]


def _assigned_value(tokens: Tokens, found: Findings) -> Tokens:
    """Return the value in  eq = a(n+1) - a(n),  where eq is only a variable of the program."""
    names, equals = found.names, next((i for i, t in enumerate(tokens[:4]) if t.text == "="), 0)
    name, value = tokens[0], tokens[equals + 1 :]
    is_variable = (
        equals
        and name.kind == "word"
        and all(t.is_whole or t.text == "_" for t in tokens[1:equals])
    )
    if not is_variable or at(value, 0).text in STATING:
        return value if is_variable else ()
    if not any(use.letter in names.indices for use in names.terms_in(value)):
        return ()
    if name.text in names.sequences and equals == 1 and not relates(value):
        raise found.source.error(name.start, f"say which term of {name.text[:20]} this gives")
    is_short = (name.text, equals) in (("e", 2), ("r", 2)) or (names.is_code and name.text in "fg")
    is_own = name.text in names.variables or name.text.lower() in _OF_AN_EQUATION or is_short
    is_label = relates(value) and len(name.text) > 2
    return value if (is_own or is_label) and name.text not in names.sequences else ()


def _has_only_names(tokens: Tokens, sequences: Container[str] = ()) -> bool:
    """Whether there are no words here, but for letters and these sequences."""
    words = (token for token in every(tokens) if token.kind in ("word", "foreign"))
    return all(word.is_letter or word.text in sequences for word in words)


def _clauses_of_call(
    function: Token, arguments: list[list[Token]], found: Findings
) -> list[Clause]:
    """Return the clauses that a call such as rsolve(…) or Eq(…) states."""
    (first, *rest), name = arguments, function.text
    place, parser = function.start, Parser((), found, function.end)
    if not all(arguments):
        raise found.source.error(place, "an argument of this call is empty")
    if name == "print" and not rest:
        return clauses_of(first, found)
    if name == "Eq" and len(rest) == 1:
        return [Clause(place, (parser.whole(first, place), parser.whole(rest.pop(), place)), "=")]
    if name == "LinearRecurrence" and rest and len(_items(first)) == len(_items(rest[0])):
        weights, values = (
            [parser.whole(x, place) for x in _items(y)] for y in (first, rest.pop(0))
        )
        clauses = _linear_recurrence(weights, values, place)
    elif name in SOLVERS and rest:
        stated = _items(first) if first[0].text == "{" else [first]
        stated = [] if first[0].text in found.names.variables and len(first) < 3 else stated
        while name == "solve_rec" and rest[1:]:
            stated.append(rest.pop(1))
        clauses = [clause for each in stated for clause in clauses_of(each, found, is_zero=True)]
        if name == "rsolve" and rest[1:]:
            given = rest.pop(1)
            given = given[2:] if written(given[:2]).replace(" ", "") == "init=" else given
            clauses += _initial_values(rest[0][0].text, given, parser)
    else:
        raise found.source.error(place, f"this call to {name} is not understood")
    # What remains should only name the unknown, its index or a number of terms.
    options = (each for each in rest if not _has_only_names(each, found.names.sequences))
    found.source.aside += [(each[0].start, each[-1].end) for each in options]
    return clauses


def _items(listed: Tokens) -> list[Tokens]:
    """Return the items in a pair of brackets, or else the tokens as one item."""
    is_list = len(listed) == 1 and listed[0].inside
    return [item for item in split(listed[0].inside, ",") if item] if is_list else [listed]


def _term_equation(name: str, index: Node, value: Node) -> Clause:
    """Return the clause name(index) = value. The index may be the whole term already."""
    term = index if index.kind == "term" else Node("term", index.place, (index,), name)
    return Clause(term.place, (term, value), "=")


def _initial_values(name: str, listed: Tokens, parser: Parser) -> list[Clause]:
    """Read SymPy's {w(0): 1}, {0: 1} or [1, 2]."""
    clauses = []
    for n, item in enumerate(_items(listed)):
        *keys, value = [parser.whole(part, parser.end) for part in split(item, ":") or [[]]]
        clauses += [
            _term_equation(name, key, value) for key in keys or [tree.integer(n, value.place)]
        ]
    return clauses


def _linear_recurrence(weights: list[Node], values: list[Node], place: int) -> list[Clause]:
    """Return the rule and the values of Mathematica's LinearRecurrence, which counts from 1."""
    n = Node("letter", place, text="n")
    terms = [
        Node("term", place, (tree.total(n, tree.integer(-j, place)),), "a")
        for j in range(1, len(weights) + 1)
    ]
    rule = _term_equation("a", n, tree.total(*map(tree.product, weights, terms)))
    return [
        rule,
        *(_term_equation("a", tree.integer(i, x.place), x) for i, x in enumerate(values, 1)),
    ]
