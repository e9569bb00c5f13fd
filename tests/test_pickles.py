"""Every public result survives pickling and copying, and a pickle names only public things."""

import copy
import io
import pickle

import pytest
import sympy as sp

import fibdoc
from fibdoc import Equation, FalseClaim, Lesson, Recurrence, closed_form, derive, parse, prove

pytestmark = pytest.mark.filterwarnings("ignore:.*unit step")
HANOI = "h(n) = 2h(n-1) + n, h(1) = 1"
SYSTEM = "x(n+1) = y(n), y(n+1) = x(n) + 1, x(0) = 0, y(0) = 1"
CUBIC = Recurrence([1, 1, 1], [0, 0, 1])
CLAIMS = [
    ("h(n) = 3*2^(n-1) + 2^(n-1) - n - 2", HANOI),
    ("x(n+1) = y(n)", SYSTEM),
    ("a(n+1) = 2a(n)", "a(n) = 2a(n-1)"),
    ("B(1) = (1 + r)L - m", "B(n) = (1 + r)B(n-1) - m, B(0) = L"),
    ("w(N) = 1", "w(i) = p w(i+1) + (1-p) w(i-1), 0 < i < N, w(0) = 0, w(N) = 1"),
    ("y(n) = 2 - 0.5^n", "y[n] = 0.5y[n-1] + u[n], initially at rest"),
    ("u(k+1) = A u(k)", "A = [[1, 1], [1, 0]], u(k+1) = A u(k), u(0) = (1, 0)"),
    ("sum_{k=0}^n A^k = A^(n+2) - A", "A = [[1, 1], [1, 0]]"),
    ("det(A^2) + tr(A^T) = c^2 - 62", "A = [[1, 1], [1, 0]]; c = 2^3"),
    ("2^3 + sqrt(4) = binomial(5, 2)", ""),
    ("cos(2 pi x) = 1 for integer x != 0", ""),
    ("(-1)^(2n) n/n = 1 for even n >= 2", ""),
]


class Watchful(pickle.Unpickler):
    def find_class(self, module, name):
        assert not module.startswith("fibdoc") or (module == "fibdoc" and name in fibdoc.__all__)
        return super().find_class(module, name)


def twins(result):
    return (
        copy.copy(result),
        copy.deepcopy(result),
        Watchful(io.BytesIO(pickle.dumps(result))).load(),
    )


def survives(equation):
    for twin in twins(equation):
        assert (twin, hash(twin)) == (equation, hash(equation))
        assert (str(twin), twin.latex()) == (str(equation), equation.latex())
        assert [copy.deepcopy(side).shape for side in twin.sides if side.is_Matrix] == [
            side.shape for side in equation.sides if side.is_Matrix
        ]


@pytest.mark.parametrize(("claim", "where"), CLAIMS)
def test_a_proved_claim(claim, where):
    survives(prove(claim, where=where))


def test_an_equation_of_sympys_own_objects():
    lesson, k = Lesson(), sp.Symbol("k", integer=True)
    survives(Equation(sp.MatPow(lesson.A, lesson.k), lesson.power))
    survives(Equation(lesson.F(lesson.k), lesson.binet))
    survives(Equation(sp.Add(k, k, 1, 1, evaluate=False), sp.Mul(2, k + 1, evaluate=False)))
    survives(Equation(sp.Sum(sp.fibonacci(k), (k, 0, 3)), sp.fibonacci(3, evaluate=False) + 2))
    survives(Equation(closed_form(CUBIC).expr, closed_form(CUBIC).expr))


def test_a_stored_sequence_can_be_proved_about_again():
    stored = twins(prove("x(n+1) = y(n)", where=SYSTEM))[-1]
    assert Equation(*stored.sides) == stored
    with pytest.raises(FalseClaim):
        Equation(stored.sides[0], 2 * stored.sides[1])


def test_sequences_with_one_name_and_other_rules_stay_apart():
    first, second = (prove("a(n) = a(n)", where=f"a(n) = {c}a(n-1), a(0) = 1") for c in (2, 3))
    assert first != second
    with pytest.raises(FalseClaim):
        Equation(first.sides[0] + Lesson().F(0), second.sides[0])


def test_the_other_results():
    results = [parse(HANOI), CUBIC, closed_form(HANOI), closed_form(CUBIC).expr]
    results += [fibdoc.matrix_power([[0.5, 1], [0, 2]]), fibdoc.period(CUBIC, 10)]
    for problem in (parse(HANOI), SYSTEM, [[2, 1], [0, 2]], "M = [0.5 0; 0.5 1]. Good luck!"):
        steps = derive(problem)
        results += [steps, steps.formulas, steps.closed_form, *steps.formulas.values(), steps.notes]
    for result in results:
        assert [str(twin) for twin in twins(result)] == [str(result)] * 3


def test_the_lesson_and_a_refutation():
    lesson = Lesson()
    assert [vars(twin) for twin in twins(lesson)] == [vars(lesson)] * 3
    with pytest.raises(FalseClaim) as caught:
        prove("F(n) = n^2")
    for twin in twins(caught.value):
        assert (str(twin), twin.counterexample) == (str(caught.value), {"n": 2})


def test_the_formulas_cannot_be_changed():
    formulas = derive(SYSTEM).formulas
    for change in (lambda: formulas.__setitem__("x", 1), formulas.clear, formulas.popitem):
        with pytest.raises(TypeError, match="read-only"):
            change()
