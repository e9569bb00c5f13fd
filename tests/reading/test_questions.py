# ruff: noqa: E501
"""What a question is read as, and what is never taken for one."""

import pytest

from fibdoc import derive
from fibdoc.common import limits
from fibdoc.reading.questions.exercise import Exercise

U, A = "u_{n+1} = u_n/2 + 3, u_0 = 2.", "A = [[1, 2], [3, 2]]."
P = "P = [[0.9, 0.2], [0.1, 0.8]]."

WORDINGS = {
    (U, "VALUE"): [
        "Find u_5.", "Can you find u_5?", "Then u_5 is:", "Without finding the formula, find u_5.", "What is the value of u(5)?", "u_5 = ?", "Calculer u_5.", "Que vaut u_5 ?",
        "Halla u_5.", "Berechnen Sie u_5.", "Найдите u_5.", "求 u_5 的值", "Find u_5 correct to 2 decimal places.",
        "Find the remainder when u_5 is divided by 7.", "Calculer S = u_0 + u_1 + ... + u_20.", "What's u_5?", "Let's find u_5.",
    ],
    (U, "FIRST_TERMS"): [
        "Write out the 1st 10 terms.", "Give the first five values.", "Calculer les trois premiers termes.",
        "Halla los cuatro primeros términos.", "Gib die ersten fünf Folgenglieder an.",
    ],
    (U, "TERM"): ["Find the third term.", "Find the 20th term.", "Calculer le troisième terme."],
    (U, "FIRST_SUM"): ["Find the sum of the first n terms.", "Halla la suma de los 10 primeros términos."],
    (U, "LIMIT"): [
        "Find lim u_n.", r"Find $\lim_{n\to\infty} u_n$.", "What happens in the long run?",
        "What value does the sequence converge to?", "Quelle est la limite de u_n quand n tend vers +∞ ?",
        "Calcula el límite.", "Bestimme den Grenzwert.", "The limit of u_n as n tends to infinity is L. Find L.",
    ],
    (U, "CONVERGENCE"): [
        "Does it converge? Justify your answer.", "La suite est-elle convergente ?", "¿Es convergente?",
        "Untersuchen Sie die Folge auf Konvergenz.", "Show that u_n → 6.", "Is the limit 6?", "Show that it's convergent.",
    ],
    (U, "EQUILIBRIUM"): ["Find the fixed point.", "Halla el punto de equilibrio.", "Bestimme das Gleichgewicht."],
    (U, "STABILITY"): ["Is the equilibrium stable?", r"\'Etudier la stabilit\'e.", "Study the stability of the fixed point 6.", "Ist der Fixpunkt stabil?"],
    (U, "CLAIM"): [
        "Show by induction that for all n >= 1, u_n = 6 - 4/2^n.", "Is u_1 = 4?", "Show that 6 - 4/2^n is a solution.",
        "Montrer par récurrence que u_n = 6 - 4/2^n.", "Demuestra que u_2 = 5.", "Zeigen Sie, dass u_2 = 5 gilt.",
    ],
    (P, "EQUILIBRIUM"): [
        "Find the steady-state vector.", "Déterminer l'état stable.", "Calcula la distribución estacionaria.",
        "Bestimmen Sie die stationäre Verteilung.",
    ],
    (U, "INDUCTION"): ["Prove the formula by induction."],
    (P, "POWER"): ["Find the two-step transition matrix.", "Find the third power of P."],
    (A, "EIGENVALUES"): ["Find the two eigenvalues.", "Déterminer les valeurs propres de A.", "Calcula los autovalores."],
    (A, "EIGENVECTORS"): ["Find a basis for each eigenspace.", "Bestimme die Eigenvektoren von A."],
    (A, "DIAGONALISABLE"): ["Can A be diagonalized?", "A est-elle diagonalisable ?", "Ist A diagonalisierbar?", "Is A diagonalisable over R?"],
    (A, "DIAGONALISATION"): [
        "Diagonalise A.", "Find P and D.", "Find a 2 × 2 invertible matrix S such that S^{-1}AS is diagonal.",
        "Halla P y D tales que A = PDP^{-1}.",
    ],
}  # fmt: skip

# Each is close to a question that has an answer, and must not get that answer.
NEIGHBOURS = [
    (A, "Find the left eigenvectors."),
    (A, "Find the left eigenvalues and eigenvectors of A."),
    (A, "Find the generalised eigenvectors."),
    (A, "Find the normalised eigenvectors."),
    (A, "Find the largest eigenvalue and its eigenvector."),
    (A, "Find the eigenvalues of A^2 and A^-1."),
    (A, "Find the eigenvectors of the transpose of A."),
    (A, "Find the eigenvalues and trace of the inverse."),
    (A, "Find the inverse of A and its eigenvalues."),
    (A, "Find an orthogonal matrix Q, which diagonalizes A."),
    (A, "Find the sum of the entries of A^5."),
    (A, "Express A^5 in terms of I, A and A^2."),
    (A, "Let B be the inverse of A. Find its eigenvalues."),
    (A, "Let B = A + I. Find the eigenvalues."),
    (A, "Find det(A)."),
    (A, "Find the eigenvalues of A^n."),
    (A, "Are the eigenvalues equal?"),
    (A, "Is A stochastic?"),
    (P, "Is the steady state unique?"),
    (U, "Can u_n = 5?"),
    (U, "Show that u_n = 6 - [4/2^n] + [n/2]."),
    (U, "For a given u_0, does it grow?"),
    (U, "Find u_3 if u_0 = 5."),
    (A, "Find the number of eigenvalues."),
    (P, r"Show that $\frac13 [2; 1]$ is the steady-state vector."),
    (U, "What would the initial conditions need to be for the limit?"),
    (P, "Find the state after 4 steps."),
    ("Q = [[-1, 1], [2, -2]].", "Find the stationary distribution."),
    ("M = [[1, 2], [0, 3]].", "Find the steady state."),
    (U, "Is u_5 prime?"),
    (U, "Onko u_5 pariton?"),
    (U, "Find u_5, rounded down."),
    (U, "Find the last digit of u_5."),
    (U, "Find the first five odd terms."),
    (U, "Find the sum to infinity."),
    (U, "Find the limit of the sum."),
    (U, "Find lim u_n/2^n."),
    (U, "Find n such that u_n = 5."),
    (U, "Express u_{n+1} in terms of u_n."),
    (U, "Find u_3 in terms of q."),
    (U, "Let w_n = 1/u_n. Find the limit."),
    (U, "Show that u_n < 6."),
    (U, "It seems that u_n < 6. Prove this by induction."),
    (U, "Show that u_n = c + d/2^n."),
    (U, "If n is a multiple of 3, show that u_n = 7."),
    (U, "The limit is L. Write down an equation for L."),
    (U, "(a) Solve it. (b) Now u_{n+1} = 3u_n. Find u_2."),
    ("u_{n+1} = k u_n, u_0 = 1.", "Show that k = 2."),
    ("u_{n+1} = k u_n, u_0 = 1.", "Does it converge?"),
    ("u_{n+1} = a u_n + 1.", "(a) Find the equilibrium. (b) Suppose a = 2."),
    ("A = [[1, c], [0, 1]].", "Is A diagonalisable?"),
]


@pytest.mark.parametrize(
    ("problem", "ask", "question"),
    [(problem, ask, question) for (problem, ask), each in WORDINGS.items() for question in each],
    ids=ascii,
)
def test_the_usual_wording_is_known(problem, ask, question):
    exercise = Exercise(f"{problem} {question}")
    assert [each.ask.name for each in exercise.questions] == [ask]
    assert exercise.notes(exercise.questions, [], is_plain=False) == []


@pytest.mark.parametrize(("problem", "question"), NEIGHBOURS, ids=ascii)
def test_a_neighbouring_question_is_quoted_and_not_answered(problem, question):
    steps = derive(f"{problem} {question}")
    assert steps.answers == {}
    assert any("not answered" in note for note in steps.notes)


def test_the_other_questions_are_still_answered():
    steps = derive(f"{A} Find the trace and the eigenvalues of A. Find the Jordan form. Find A^2.")
    assert [*steps.answers] == ["eigenvalues", "A^2"]
    assert steps.notes == (
        "This question is not answered: “Find the trace”",
        "This question is not answered: “Find the Jordan form.”",
    )


def test_only_the_part_of_a_list_that_fails_is_quoted():
    steps = derive(f"{U} Find u_1 and u_{{1/2}}.")
    assert steps.answers == {"u(1)": 4}
    assert steps.notes == (
        "This question is not answered: “u_{1/2}” An index must be a whole number.",
    )


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (f"{U} Laske u_1.", "Only the symbols in “Laske u_1.” were read, and not its words."),
        (f"Find the second term of the strange sequence {U}", "This was not used: “strange”"),
        (f"{U} Use a cobweb to find u_1.", "This was not used: “Use a cobweb to”"),
    ],
)
def test_words_that_a_question_does_without_are_quoted(text, note):
    steps = derive(text)
    assert [*steps.answers.values()] == [4]
    assert note in steps.notes


def test_words_before_a_condition_do_not_describe_the_data():
    assert derive(f"Find the eigenvalues of the inverse matrix if {A}").answers == {}


def test_questions_past_the_limit_are_quoted():
    steps = derive(U + "".join(f" Find u_{n}." for n in range(limits.QUESTIONS + 1)))
    assert len(steps.answers) == limits.QUESTIONS
    assert steps.notes == (f"This question is not answered: “Find u_{limits.QUESTIONS}.”",)


@pytest.mark.parametrize(
    "matrix",
    [r"\begin{mymatrix}{rr} 1 & 2 \\ 3 & 4 \end{mymatrix}", r"\left[\begin{array}{r@{~}r} 1 & 2 \\ 3 & 4 \end{array}\right]"],
)  # fmt: skip
def test_the_alignment_of_columns_is_no_factor(matrix):
    steps = derive(f'<ol marker="a."><li>$A = {matrix}$. Find A^1.</li></ol>')
    assert (steps.answers, steps.notes) == ({"A^1": [[1, 2], [3, 4]]}, ())


def test_two_questions_in_one_sentence_leave_no_note():
    steps = derive(f"{A} Show that 4 is an eigenvalue of A, and find the eigenvalues.")
    assert ([*steps.answers.values()], steps.notes) == ([True, [4, -1]], ())


def test_a_formula_may_be_asked_of_one_sequence_and_roots_by_their_equation():
    system = "x(n+1) = y(n), y(n+1) = x(n) + y(n). "
    for asked, subject in [("Find y(n).", "y"), ("Find x(n) and y(n).", ""), ("Solve it.", "")]:
        assert Exercise(system + asked).questions[0].subject == subject
    (question,) = Exercise(
        "a(n) = 2a(n-1). Find the roots of the characteristic equation."
    ).questions
    assert question.ask.name == "EIGENVALUES"
