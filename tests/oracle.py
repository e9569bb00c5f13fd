"""Expected values by plain iteration, sharing no code with the package."""

from fractions import Fraction


def iterate(coefficients, initial, count, added=lambda position: 0):
    terms = list(initial)
    while len(terms) < count:
        earlier = sum(c * a for c, a in zip(coefficients, reversed(terms), strict=False))
        terms.append(earlier + added(len(terms)))
    return terms[:count]


def iterate_back(coefficients, initial, count):
    """The `count` terms before the initial ones, earliest first."""
    *others, last = coefficients
    terms = list(initial)
    for _ in range(count):
        *middle, newest = terms[: len(coefficients)]
        known = sum(c * a for c, a in zip(others, reversed(middle), strict=True))
        terms.insert(0, Fraction(newest - known) / last)
    return terms[:count]


def residue(value, m):
    return value.numerator * pow(value.denominator, -1, m) % m


def walk_cycle(coefficients, initial, m):
    """The pre-period and length modulo m, by stepping until a state comes round again."""
    rule = [residue(c, m) for c in coefficients]
    state, seen = tuple(residue(a, m) for a in initial), {}
    while state not in seen:
        seen[state] = len(seen)
        state = (*state[1:], sum(c * a for c, a in zip(rule, state[::-1], strict=False)) % m)
    return seen[state], len(seen) - seen[state]


def matrix_powers(rows, count):
    size = range(len(rows))
    powers = [[[int(i == j) for j in size] for i in size]]
    while len(powers) < count:
        last = powers[-1]
        powers.append([[sum(last[i][t] * rows[t][j] for t in size) for j in size] for i in size])
    return powers
