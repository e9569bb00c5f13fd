"""A problem solved: each sequence as parts of the spectrum, and corrections to its first terms."""

from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple

import sympy as sp

from fibdoc.common import limits
from fibdoc.linear.problem import Problem
from fibdoc.linear.scalars import Element, to_sympy
from fibdoc.linear.span import Span
from fibdoc.linear.spectrum import Part, Spectrum, evaluate
from fibdoc.linear.statement import Scalar

NEAR = 100  # from a start this close to 0, λⁿ may read better than λ^(n - start)


class Share(NamedTuple):
    """What one multiplier, such as 1 or C₁, contributes. The eigenvalue 0 is in the corrections."""

    multiplier: Scalar
    parts: list[Part]
    corrections: Mapping[int, Element]


class Solved(NamedTuple):
    """Term n is the sum of each multiplier times its parts at t = n - origin, corrected."""

    shares: list[Share]
    origin: int
    start: int
    span: Span = Span(0)

    @property
    def shift(self) -> int:
        """The s for which an arbitrary constant multiplies λ^(n - s).

        It is 0 unless the start is far off, or λ is in letters and so might have no inverse.
        """
        has_letters = any(part.field.scalars.letters for part in self.shares[0].parts)
        return self.start if has_letters or abs(self.start) > NEAR else 0

    @property
    def corrected(self) -> list[int]:
        """The indices of the terms that the parts alone do not give."""
        return sorted({n for share in self.shares for n in share.corrections})

    def values(self, n: int, digits: int = limits.STATE_DIGITS) -> list[Element]:
        """Each share of term n. Before the start, this runs the rule backwards."""
        self.span.check(n)
        values = evaluate([share.parts for share in self.shares], n - self.origin, digits)
        return [v + s.corrections.get(n, 0) for v, s in zip(values, self.shares, strict=True)]

    def term(self, n: int, digits: int = limits.STATE_DIGITS) -> Scalar:
        pairs = zip(self.shares, self.values(n, digits), strict=True)
        return sp.Add(*(share.multiplier * to_sympy(value) for share, value in pairs))


def solved(problem: Problem, spectrum: Spectrum) -> dict[str, Solved]:
    """Return each sequence solved. All have the same multipliers and factors, in one order."""
    size = spectrum.size
    early = [(name, n) for name, terms in problem.terms.items() for n in terms]
    known = [*problem.state(problem.origin), *(problem.terms[name][n] for name, n in early)]
    shares = problem.scalars.split_all(known)
    for values in shares.values():
        problem.scalars.check_terms(values[size:])
    orbits = {m: list(islice(spectrum.orbit(values[:size]), size)) for m, values in shares.items()}
    readouts = {name: problem.readout(name) for name in problem.terms}
    beginnings = {
        (name, m): [state[row] for state in orbit]
        for name, (row, _) in readouts.items()
        for m, orbit in orbits.items()
    }
    decomposed = dict(zip(beginnings, spectrum.decompose([*beginnings.values()]), strict=True))

    def share(name: str, multiplier: Scalar, origin: int) -> Share:
        parts = decomposed[name, multiplier]
        lasting = [part for part in parts if part.field.root]
        misses = {
            n: value - evaluate([lasting], n - origin)[0]
            for (other, n), value in zip(early, shares[multiplier][size:], strict=True)
            if other == name and n < origin
        }
        for part in parts:
            if not part.field.root:
                misses |= {n: w[0] for n, w in enumerate(part.weights, origin)}
        return Share(multiplier, lasting, {n: miss for n, miss in misses.items() if miss})

    def sequence(name: str, offset: int) -> Solved:
        origin, start = problem.origin + offset, min(problem.terms[name])
        found = Solved([share(name, m, origin) for m in shares], origin, start)
        floor = None if problem.settled is None else min(start, problem.settled + offset)
        # With a step or an impulse, what came before index 0 is only there to start things.
        is_run_up = floor is not None and min(found.corrected, default=0) < 0
        span = Span(0 if is_run_up else start, start if found.corrected else floor)
        return found._replace(span=span)

    return {name: sequence(name, offset) for name, (_, offset) in readouts.items()}
