"""The words that are understood. A word that is not here is quoted back, so none is dropped."""

import unicodedata
from enum import Flag, auto


class Role(Flag):
    UNKNOWN = 0
    # These need no note.
    LINK = auto()  # joins one formula to the next
    PLAIN = auto()  # an ordinary instruction, or a name for what is given
    LIST = auto()  # first values may follow
    # These turn a sentence, whether or not they need a note.
    GIVE = auto()
    ASK = auto()
    CLAIM = auto()
    CONDITION = auto()
    # These mean something, and need a note unless it was used.
    EVERY = auto()
    QUALITY = auto()
    AT_REST = auto()
    RESPONSE = auto()
    CHANGE = auto()

    HARMLESS = LINK | PLAIN | LIST


# What a word beside a letter says of it, as in "for even n".
QUALITIES = {
    word: quality
    for quality, words in {
        "even": "even pair pairs gerade gerades",
        "odd": "odd impair impairs ungerade ungerades impar",
        "positive": "positive positif positifs positivo",
        "non-negative": "nonnegative non-negative",
        "natural": "natural naturals naturel naturels naturale naturliche naturlichen",
        "integer": "integer integers entero enteros ganze ganzen",
        "whole": "whole entier entiers",  # many mean only those from 0
        "real": "real",
    }.items()
    for word in words.split()
}

# Entries are in lower case and without accents. A _ joins the words of a phrase.
_ENTRIES = {
    Role.LINK: """
        and or with for else otherwise together thereafter is_given_by are_given_by
        et ou avec pour sinon und oder mit fur sowie sonst y e o con para com per met voor
    """,
    Role.LINK | Role.EVERY: """
        all any each every forall tout tous alle jedes todo toda todos cada ogni
    """,
    Role.LINK | Role.GIVE: """
        if where given let suppose assume assuming define defined consider subject in_terms_of
        given_that solution_of solution_to as_a_function_of en_fonction_de en_funcion_de
        si soit soient definie definies defini sachant verifiant sei seien wobei wenn falls gegeben
        definiert sea sean dada dado donde siendo definida seja onde sia dove definita
    """,
    Role.GIVE: """
        on_pose posons on_definit on_note on_considere considerons пусть если где 已知 设 若 其中
    """,
    Role.LINK | Role.GIVE | Role.CONDITION: """
        when whenever such_that so_that for_which tel_que tels_que telle_que telles_que lorsque
        tal_que tales_que sodass so_dass
    """,
    Role.LIST: """
        initial initially terms term values value start starting starts beginning begins seeds seed
    """,
    Role.PLAIN | Role.ASK: """
        find solve determine compute calculate evaluate obtain derive express give write get what
        how work_out write_down diagonalise diagonalize solving finding
        determiner determinez calculer calculez resoudre trouver exprimer donner diagonaliser
        resolver resuelve resuelva calcular calcula calcule hallar halla halle encuentre encontrar
        determinar determina resolva bestimme bestimmen berechne berechnen losen lose finde finden
    """,
    Role.ASK: """
        state_the state_whether list sketch explain say why decide investigate discuss describe
        classify generate etudier ecrire preciser quel quelle quels quelles donnez trouvez
        estudia estudiar estudie obtener obtenga escribe escribir escriba cual cuales diagonaliza
        diagonalizar diagonalice untersuche untersuchen ermittle ermitteln gib geben entscheide
        entscheiden prufen wie welche diagonalisiere diagonalisieren
        study examine analyse analyze identify conjecture guess etudiez conjecturer calculese
        expresa expresar exprese
        найдите найти вычислите решите 求
    """,
    Role.CLAIM: """
        prove show_that verify deduce demonstrate confirm check_that conclude true disprove implies
        explain_why montrer montrez demontrer demontrez verifier prouver deduire
        justifier vrai demostrar demuestre demuestra probar pruebe comprobar verificar cierto mostre
        comprueba compruebe prueba verifiez prouvez
        zeige zeigen beweise beweisen dimostrare докажите доказать покажите 证明 求证
    """,
    Role.PLAIN | Role.CLAIM: "whether",
    Role.PLAIN | Role.ASK | Role.CLAIM: "show",
    Role.PLAIN: """
        a about advance also am an answer anyone applying appreciated approach arbitrary are as
        associated at base be below boundary by can case cases causal chain characteristic closed
        closed-form coefficients complete condition conditions constant constants could coupled
        described diagonalisable diagonalizable diagonalisation diagonalization difference discrete
        discrete-time distribution do does eigenvalue eigenvalues eigenvector eigenvectors equation
        equations explicit expression first-order following follows form forms formula formulae
        formulas from function general gives go got has have hello help hence here hi hint hints
        holds homogeneous homogenous i i'm i've if_possible in inhomogeneous input into is it its
        iteration jordan know like linear markov matrix me method my need non-homogeneous
        nonhomogeneous nth n-th k-th kth obeys of on order output parameters particular please power
        powers problem question recurrence recurrences recursion recursive recursively relation
        relations satisfied satisfies satisfy satisfying second-order sequence sequences should
        simultaneous so solution solutions solved some someone square_matrix state steps stochastic
        stuck substitution system th thank thanks that the then these third-order this to transition
        tried try trying two_sequences unique us use using vector want way we which
        work working would you your corresponding respectively
        la le les une un de des du par est suite suites recurrence matrice que considere
        die der das eine einer ist durch sie folge rekursion rekursiv formel explizite
        el los las una por es relacion recurrencia sucesion matriz ecuacion
    """,
    Role.PLAIN | Role.QUALITY: "integer integers number numbers real numero zahlen",
    Role.AT_REST: """
        at_rest initially_at_rest initially_relaxed initial_rest at_initial_rest
        zero_initial_conditions initial_conditions_are_zero initial_conditions_are_all_zero
    """,
    Role.RESPONSE: """
        impulse_response step_response unit_impulse_response unit_step_response
        unit-impulse_response unit-step_response
    """,
    # Only a courtesy: without this list, each of these would be quoted in a note.
    Role.CHANGE: """
        even odd prime composite unless except mod modulo round rounded rounding nearest floor
        truncated plus minus times divided multiplied squared pair impair arrondi gerade ungerade
        gerundet abgerundet aufgerundet impar redondeado
    """,
}
_ROLES: dict[str, Role] = dict.fromkeys(QUALITIES, Role.QUALITY)
for _role, _words in _ENTRIES.items():
    for _word in _words.split():
        _ROLES[_word] = _ROLES.get(_word, Role.UNKNOWN) | _role
_IDEOGRAPHS = {word: role for word, role in _ROLES.items() if word[0] > "\u4e00"}

LONGEST_PHRASE = 5
# The ordinary words that may come straight after an equation. Any other may be part of it.
FOLLOWERS = (
    "is", "are", "has", "holds", "satisfies", "gives", "using", "by", "in", "as", "then", "hence",
    "so", "which", "please", "est",
)  # fmt: skip
# Signs of a language in which y, e and o are conjunctions.
ROMANCE = {
    "el", "con", "com", "para", "por", "una", "uma", "sea", "seja", "sia", "donde", "onde",
    "halla", "hallar", "calcula", "calcular", "matriz",
}  # fmt: skip


def plain(word: str) -> str:
    """Return a word in lower case and without accents."""
    if word >= "Ѐ":  # in Cyrillic and beyond, a mark makes another letter
        return word.lower()
    letters = unicodedata.normalize("NFD", word.lower().replace("’", "'"))
    return "".join(c for c in letters if not unicodedata.combining(c))


def role_of(*words: str) -> Role:
    """Return what a word or a phrase does. Chinese has no spaces, so its last cue counts."""
    key = "_".join(map(plain, words))
    if cues := [cue for cue in _IDEOGRAPHS if not words[1:] and cue in key]:
        return _IDEOGRAPHS[max(cues, key=lambda cue: (key.rindex(cue) + len(cue), len(cue)))]
    return _ROLES.get(key, Role.UNKNOWN)
