"""Each sentence on the long run is held against plain iteration, in 600 digits."""

import re
from fractions import Fraction
from itertools import pairwise

import mpmath as mp
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from fibdoc import derive

x, HALF, COUNT = sp.Symbol("x"), sp.S.Half, 720
# Any two moduli here are equal or differ by over 9%, so a few hundred terms show the trend.
RATIONAL = [x - root for root in (0, 1, 1, -1, 2, -2, HALF, -HALF)] + [
    *(x**2 + 1, x**2 + x + 1, x**2 - 2 * x + 2, x**2 + 4, x**2 - 6 * x / 5 + 1, x**2 + HALF / 2),
    *(x**3 - x**2 - x - 1, x**3 - HALF, x**4 + 16, x**2 - x - 1, x**2 - 2),
]
# A factor with surds in it, and the rational one that it divides.
SURDS = {
    x - (1 - sp.sqrt(5)) / 2: x**2 - x - 1,
    x + (1 + sp.sqrt(5)) / 2: x**2 + x - 1,
    x + sp.sqrt(2): x**2 - 2,
    x**2 - sp.sqrt(2) * x + 1: x**4 + 1,
    x**2 + sp.sqrt(2): x**4 - 2,
}


def number(text):
    """A printed number, vector or matrix, flattened. The letter c is 3."""
    text = re.sub(r"√(\d+)", r"sqrt(\1)", text).replace("·", "*").replace("π", "pi")
    value = sp.sympify(re.sub(r"(?<=\d)(?=[a-z(])", "*", text), {"c": 3}, rational=True)
    entries = sp.flatten(value) if isinstance(value, list | tuple) else [value]
    return [mp.mpf(sp.N(entry, 600)) for entry in entries]


class Run:
    """Consecutive states, and what they show. Each `check` takes a sentence's own figures."""

    def __init__(self, states, step):
        self.states, self.step = states, step
        self.late = states[660:]  # a whole number of turns after the early ones
        self.before, self.after = (size(*each) for each in (states[300:360], self.late))
        self.modulus = self.leader = None

    def leads(self, value, is_signed):
        (value,) = number(value)
        self.modulus, self.leader = abs(value), value if is_signed else None
        excess = self.after / self.before / self.modulus**360  # 2 for each factor of n
        return 0.6 < excess < 100 and (not is_signed or self.has_ratio(value))

    def has_ratio(self, ratio):
        gaps = ([q - ratio * p for p, q in zip(a, b, strict=True)] for a, b in pairwise(self.late))
        return all(size(gap) < size(a) / 50 for gap, a in zip(gaps, self.late, strict=False))

    def has_no_ratio(self):
        i = max(range(len(self.late[0])), key=lambda i: max(abs(s[i]) for s in self.late))
        a, b = max(pairwise(self.late), key=lambda pair: abs(pair[0][i]))
        return not self.has_ratio(b[i] / a[i])

    def goes(self, verb, pace):
        power = re.match(r"[nk](?:\^(\d))?", pace)
        expected = self.modulus**360 * 2 ** (int(power[1] or 1) if power else 0)
        return 0.6 < self.after / self.before / expected < 1.6 and self.trend() == verb[:4]

    def trend(self):
        change = self.after / self.before
        return "shri" if change < 1e-3 else "grow" if change > 1.5 else "stea"

    def tends_to(self, limit, since=660):
        limit = number(limit)
        return all(size(difference(state, limit)) < 1e-15 for state in self.states[since:])

    def changes_sign(self):
        columns = zip(*self.late, strict=True)
        return any(min(c) < 0 < max(c) for c in columns if size(c) > self.after / 1e40)

    def lines_up(self, direction):
        u, v = self.late[-1], number(direction)
        crosses = [
            a * d - b * c for a, b in zip(u, v, strict=True) for c, d in zip(u, v, strict=True)
        ]
        return size(v) > 0 and size(crosses) < size(u) * size(v) / 50

    def is_steady(self, state):
        return size(difference(self.step(state), state)) < 1e-15


def size(*vectors):
    return max(abs(entry) for vector in vectors for entry in vector)


def difference(u, v):
    return [a - b for a, b in zip(u, v, strict=True)]


THEY, VERB = r"(?:terms|states|powers)", r"(grow|shrink)s?(?: in size| to zero)?"
SENTENCES = {
    r"The (?:only|leading) eigenvalue in the formula is \S+ [=≈] (\S+)": lambda run, value: (
        run.leads(value, is_signed=True)
    ),
    r".* lead together, with (?:modulus|a modulus of about) (\S+)": lambda run, value: (
        run.leads(value, is_signed=False) and run.has_no_ratio()
    ),
    rf"The {THEY} stay bounded, and oscillate without settling": lambda run: (
        run.trend() == "stea" and not run.has_ratio(1)
    ),
    r"No single one takes over(?:, so the ratio .* has no limit)?": Run.has_no_ratio,
    rf"The largest {THEY} {VERB} like (.*)": Run.goes,
    rf"No single .*, so the {THEY} oscillate, in swings that {VERB} (?:like|by) (.*)": (
        lambda run, verb, pace: run.changes_sign() and run.trend() == verb[:4]
    ),
    r"Its powers never change, so (?:for . ≥ (\d+) )?.* stays? at (.*)": (
        lambda run, since, value: run.tends_to(value, int(since or 0))
    ),
    r"(?:The other parts die away, so|So whatever .*,) .* settles? at (.*)": Run.tends_to,
    r"Its powers never change, and A\^k settles at (.*)": Run.tends_to,
    r"In the long run the terms alternate in sign, at a steady size": lambda run: (
        run.has_ratio(-1) and run.trend() == "stea"
    ),
    rf"In the long run the terms( alternate in sign and)? {VERB} like a multiple of (.*), and .*": (
        lambda run, alternates, *pace: run.goes(*pace) and bool(alternates) == run.changes_sign()
    ),
    r"That multiple is negative, so in the end the terms are too": lambda run: max(run.late)[0] < 0,
    r"In the long run .* lines up with (.*), and (grows|shrinks|flips).* multiple of (.*)": (
        lambda run, line, verb, pace: (
            run.lines_up(line) and run.goes(verb.replace("flips", "steady"), pace)
        )
    ),
    r"In the long run the largest entries of A\^k (grow|shrink|alternate).* multiples of (.*)": (
        lambda run, verb, pace: run.goes(verb.replace("alternate", "steady"), pace)
    ),
    r"For . ≥ (\d+), every term is zero": lambda run, n: not size(*run.states[int(n) :]),
    r"The matrix is nilpotent: A\^(\d) = 0, .*": lambda run, k: not size(*run.states[int(k) :]),
    r"That is a steady state: .*": lambda run: run.is_steady(run.late[-1]),
    r"There is a steady state, (.*), which .*": lambda run, state: run.is_steady(number(state)),
    r"The eigenvalue \S+ is larger in modulus, but its coefficient is zero, .*": lambda run: (
        run.largest > run.modulus * 1.01
    ),
    rf"So whatever the coefficients are, the {THEY} tend to zero": lambda run: (
        run.trend() == "shri"
    ),
    rf"So whatever the coefficients are, the {THEY} stay bounded": lambda run: (
        run.trend() != "grow"
    ),
    rf"The {THEY} are not bounded whenever .*": lambda run: run.trend() == "grow",
    r"(?:Unless the coefficient of|The part in) (\S+) .*takes over.*": lambda run, pace: run.goes(
        "grow", pace
    ),
}


def held(problem, run):
    """Check every sentence of the long run, and return the patterns that they matched."""
    steps = str(derive(problem))
    assert not re.search(r"\(\d+ [+-] \d+\)", steps)  # as in (1 - 1)·λⁿ
    words = " ".join(steps.split("The long run")[1].strip("\n-").split())
    patterns = []
    for sentence in re.split(r"\.(?: |$)", words.removesuffix(".")):
        (pattern,) = (each for each in SENTENCES if re.fullmatch(each, sentence))
        assert SENTENCES[pattern](run, *re.fullmatch(pattern, sentence).groups()), sentence
        patterns.append(pattern)
    return patterns


def held_of_sequence(used, unused, seed, prefix=(), scale="1"):
    """The start obeys the rule of the factors `used`. The stated rule has rational coefficients."""
    short = sp.Poly(sp.prod(used), x).all_coeffs()[1:]
    whole = sp.Poly(sp.prod(SURDS.get(f, f) for f in used) * unused, x)
    rule, start = [-c for c in whole.all_coeffs()[1:]], [*map(sp.S, seed[: len(short)])]
    while len(start) < len(rule):
        start.append(sp.expand(-sum(c * a for c, a in zip(short, start[::-1], strict=False))))
    start = [*prefix, *start]
    text = "a(n) = " + " + ".join(f"({c})*a(n-{j})" for j, c in enumerate(rule, 1))
    text += "".join(f", a({n}) = ({scale})*({value})" for n, value in enumerate(start))
    with mp.workdps(600):
        weights = [mp.mpf(c.p) / c.q for c in rule]
        terms = [number(f"({scale})*({value})")[0] for value in start]
        while len(terms) < COUNT:
            terms.append(mp.fdot(weights, terms[: -len(rule) - 1 : -1]))
        run = Run([[term] for term in terms], lambda state: [sum(weights) * state[0]])
        run.largest = max(abs(z) for f, _ in whole.factor_list()[1] for z in f.nroots())
        return held(text, run)


def held_of_matrix(rows, start=None):
    with mp.workdps(600):
        matrix = mp.matrix([[mp.mpf(c.numerator) / c.denominator for c in row] for row in rows])
        states = [mp.matrix(number(f"[{', '.join(start)}]")) if start else mp.eye(len(rows))]
        while len(states) < COUNT:
            states.append(matrix * states[-1])
        run = Run([[*state] for state in states], lambda state: [*(matrix * mp.matrix(state))])
        run.largest = max(map(abs, sp.Matrix(rows).eigenvals()))
        text = "A = " + str([[str(c) for c in row] for row in rows]).replace("'", "")
        return held(f"u(k+1) = A u(k), {text}, u(0) = ({', '.join(start)})" if start else text, run)


FEWER = settings(max_examples=settings().max_examples // 3)


@FEWER
@given(
    st.lists(st.sampled_from([*SURDS, *RATIONAL]), min_size=1, max_size=2),
    st.sampled_from([1, 1, 1, *RATIONAL[:8]]),
    st.lists(st.integers(-3, 3), min_size=8, max_size=8),
    st.lists(st.integers(-3, 3), max_size=1),
    st.sampled_from(["1", "1", "c", "sqrt(3)", "3 - pi", "1/(1 - sqrt(2))"]),
)
def test_each_sentence_on_a_sequence_holds(used, unused, seed, prefix, scale):
    assert held_of_sequence(used, unused, seed, prefix, scale)


ROOTS = st.sampled_from([0, 1, 1, -1, 2, -2, Fraction(1, 2), Fraction(-1, 2)])


@FEWER
@given(
    ROOTS,
    ROOTS,
    st.integers(-1, 1),
    st.sampled_from([None, ("1", "0"), ("sqrt(2)", "1"), ("c", "-c")]),
)
def test_each_sentence_on_a_system_or_on_powers_holds(a, d, b, start):
    assert held_of_matrix([[a, b], [0, d]], start)


def test_every_kind_of_sentence_is_held():
    golden, half = x - (1 - sp.sqrt(5)) / 2, Fraction(1, 2)
    found = [
        *held_of_sequence([x**2 - 4], 1, [2, 3]),
        *held_of_sequence([golden], 1, [2]),
        *held_of_sequence([golden], 1, [2], scale="c"),
        *held_of_sequence([x**2 + 4], 1, [1, 1]),
        *held_of_sequence([x**2 - 1], 1, [1, 2]),
        *held_of_sequence([x**2 + 1], 1, [1, 2], scale="c"),
        *held_of_sequence([x**2 - 4], 1, [1, 1], scale="c"),
        *held_of_sequence([x + 1], 1, [1]),
        *held_of_sequence([x - 2], 1, [-1], scale="sqrt(2)"),
        *held_of_sequence([x - 2], 1, [1], scale="c"),
        *held_of_sequence([x - 1, x - HALF], 1, [0, 1]),
        *held_of_sequence([x - 1], 1, [2], prefix=[5]),
        *held_of_sequence([x], 1, [2]),
        *held_of_matrix([[half, half], [half, half]], ("1", "0")),
        *held_of_matrix([[0, 1], [1, 1]], ("2", "1 - sqrt(5)")),
        *held_of_matrix([[half, half], [half, half]]),
        *held_of_matrix([[2, 0], [0, -2]]),
        *held_of_matrix([[-1, 1], [0, -1]]),
        *held_of_matrix([[0, 1], [0, 0]]),
    ]
    assert {*found} == {*SENTENCES}


@FEWER
@given(
    *(
        st.sampled_from(texts)
        for texts in [
            ("p", "p + 1/p", "3", "0", "p^2 + 2", "p - 9"),
            ("-1", "2", "p", "0", "1/4", "-p^2 - 1"),
        ]
    )
)
def test_a_case_in_letters_is_offered_just_when_it_can_occur(b, c):
    rule = sp.lambdify(sp.Symbol("p"), sp.sympify([b, c]), "math")

    def decays(p):
        first, second = rule(p)
        old, new = 0.0, 1.0
        for _ in range(150):
            old, new = new, first * new + second * old
        return abs(old) + abs(new) < 1e-3

    if "p" in b + c:
        words = str(derive(f"a(n) = ({b})a(n-1) + ({c})a(n-2), a(0) = 0, a(1) = 1"))
        trials = (i / 2 + 0.25 for i in range(-20, 20))
        assert ("less than one" in " ".join(words.split())) == any(map(decays, trials))


@pytest.mark.parametrize(
    ("problem", "words", "is_said"),
    [
        ("[[a, 0], [0, 1/a]]", "less than one", False),
        ("a(n) = r a(n-1) + 2^n, a(0) = 1", "less than one", False),
        ("a(n) = r a(n-1) + n, a(0) = 1", "less than one", False),
        ("a(n) = r a(n-1) + (1/2)^n, a(0) = 1", "If r has modulus less than one", True),
        ("[[a, b], [c, d]]", "both have modulus less than one", True),
        ("a(n) = (p q - 50) a(n-1), a(0) = 1", "less than one", True),
        ("[[1, a], [0, 1]]", "depends on the letters", False),
        ("a(n) = a(n-1) + 3", "Unless", False),
        ("a(n) = 2a(n-1), a(0) = c^2 + 1", "Unless", False),
        ("a(n) = 2a(n-1), a(0) = 1/c", "Unless", False),
        ("a(n) = 2a(n-1), a(N) = 1", "Unless", False),
        ("a(n) = 2a(n-1), a(0) = c + 1", "Unless", True),
        ("a(n) = a(n-1) + cos(pi n/4), a(0) = 0", "3 eigenvalues lead together", True),
        ("a(n) = a(n-1) + a(n-2), a(0) = 1, a(1) = -2/(1 + sqrt(5))", "shrink to zero", True),
    ],
)
def test_no_sentence_offers_what_cannot_occur(problem, words, is_said):
    assert (words in " ".join(str(derive(problem)).split("The long run")[1].split())) == is_said


@FEWER
@given(st.integers(1, 5), st.integers(2, 12), st.sampled_from(["{}", "N"]), st.booleans())
def test_a_walk_between_two_ends_has_no_long_run_and_stays_a_probability(sixths, end, far, states):
    last, p = far.format(end), Fraction(sixths, 6)
    stated = f" for 0 < i < {last}" * (states and end > 2)
    steps = derive(f"w(i) = ({p})w(i+1) + ({1 - p})w(i-1){stated}, w(0) = 0, w({last}) = 1")
    assert f"For 0 ≤ i ≤ {last}," in str(steps) and "long run" not in str(steps)
    unscaled = [0, 1]
    while len(unscaled) <= end:
        unscaled.append((unscaled[-1] - (1 - p) * unscaled[-2]) / p)
    terms = [sp.S(steps.closed_form(i)).subs("N", end) for i in range(end + 1)]
    assert terms == [Fraction(w) / unscaled[end] for w in unscaled]
