"""The table that sets the formula beside plain stepping."""

from collections.abc import Iterator
from itertools import islice

import sympy as sp
from sympy import MatPow

from fibdoc.linear.scalars import to_sympy
from fibdoc.linear.statement import Scalar
from fibdoc.proof.equation import Equation
from fibdoc.solving.diagonalisation import Diagonalisation
from fibdoc.solving.proved_formulas import Powers
from fibdoc.solving.written_numbers import tidy, tidy_matrix
from fibdoc.steps.document import Block, Prose, Row, Table
from fibdoc.steps.working_objects import LISTED, Working


def first_terms(working: Working) -> Iterator[Block]:
    """Yield the first terms, by stepping with the rule and by the formula."""
    answer, sequences = working.answer, working.answer.sequences
    is_plain = (
        len(sequences) == 1
        and not working.first.free_symbols | working.decomposition.A.value.free_symbols
    )
    start = max(answer.starts.values())
    known = max(max(terms) for terms in working.problem.terms.values())
    last = max(known + (3 if is_plain else 2), start + (5 if is_plain else 3))
    if working.problem.scalars.letters:  # the terms soon fill a line
        last = known + 2
    stepped = _stepped(working, last)
    rows = []
    inside = (
        n for n in range(start, last + 1) if all(s.span.includes(n) for s in sequences.values())
    )
    for n in [*inside][-LISTED:]:
        pairs = [Equation(tidy(stepped[x][n]), tidy(s.term(n))).sides for x, s in sequences.items()]
        rows.append([sp.Integer(n), *map(Row, zip(*pairs, strict=True))])
    yield Prose(
        "Stepping with the rule and evaluating the formula give the same {}:", working.unknown
    )
    yield Table([Prose("{}", working.n), Prose("By the rule"), Prose("By the formula")], rows)


def _stepped(working: Working, last: int) -> dict[str, dict[int, Scalar]]:
    """Return each sequence's terms by index, from multiplying the state as far as `last`."""
    problem, spectrum = working.problem, working.decomposition.spectrum
    terms = {name: dict(each) for name, each in problem.terms.items()}
    shares = problem.scalars.split_all(problem.state(problem.origin))
    orbits = zip(*map(spectrum.orbit, shares.values()), strict=True)
    for n, states in enumerate(islice(orbits, last + 1 - problem.origin), problem.origin):
        for name, each in terms.items():
            row, offset = problem.readout(name)
            each[n + offset] = sum(
                m * to_sympy(s[row]) for m, s in zip(shares, states, strict=True)
            )
    return terms


def first_powers(decomposition: Diagonalisation, answer: Powers) -> Iterator[Block]:
    """Yield the first powers, by multiplying and by the formula."""
    if decomposition.size == 2 and not answer.matrix.free_symbols:
        rows = []
        for k in (1, 2, 3):
            both = (decomposition.spectrum.matrix**k).tolist(), answer.at(k)
            rows.append([sp.S(k), *Equation(*map(tidy_matrix, both)).sides])
        yield Prose("Multiplying and evaluating the formula agree:")
        yield Table(
            [Prose("{}", answer.index), Prose("By multiplying"), Prose("By the formula")], rows
        )
    else:
        yield Prose(
            "Multiplying {} by itself and evaluating the formula both give", decomposition.A
        )
        yield [Equation(MatPow(decomposition.A, 2), tidy_matrix(answer.at(2)))]
