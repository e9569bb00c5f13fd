"""The words of questions, in English, French, Spanish and German, and what each stands for.

A question with a word that is not here is not answered, so none is mistaken for its neighbour.
"""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import product


class Cue(Enum):
    """What a word, a phrase or a formula stands for in a question."""

    UNKNOWN = auto()
    # These hold a question together, and say nothing of what it asks.
    FILLER = auto()
    OF = auto()
    AND = auto()
    MATRIX = auto()
    WHAT = auto()
    BY_DIAGONALISING = auto()
    MANNER = auto()  # what follows is how to answer
    # These are what it asks about.
    FORMULA = auto()
    SOLUTION = auto()
    METHOD = auto()  # a part of the characteristic method
    TERM = auto()
    TERMS = auto()
    NEXT = auto()
    SUM = auto()
    AFTER = auto()
    STEPS = auto()
    TIME = auto()  # such as years, which may or may not be steps
    STATE = auto()
    DISTRIBUTION = auto()
    POWER = auto()
    MODULO = auto()
    REMAINDER = auto()
    PLACES = auto()
    FIGURES = auto()
    IN_TERMS_OF = auto()
    LIMIT = auto()
    AT_INFINITY = auto()
    INFINITY = auto()
    RATIO = auto()
    CONVERGES = auto()
    DIVERGES = auto()
    EQUILIBRIUM = auto()
    STEADY = auto()
    STATIONARY = auto()
    STABLE = auto()
    UNSTABLE = auto()
    CHARACTERISTIC = auto()
    ROOTS = auto()
    EIGENVALUE = auto()
    EIGENVECTOR = auto()
    MULTIPLICITY = auto()
    DIAGONALISABLE = auto()
    DIAGONALISE = auto()
    DIAGONAL = auto()
    INVERTIBLE = auto()
    OVER = auto()
    REALS = auto()
    COMPLEXES = auto()
    NOT = auto()
    OR_NOT = auto()
    INDUCTION = auto()
    # These come with a piece of mathematics.
    NUMBER = auto()
    ORDINAL = auto()
    SUFFIX = auto()  # the th of 10th
    SUBJECT = auto()  # the problem's matrix or sequence, by name or in full
    GENERAL = auto()  # a(n), or Aⁿ
    LETTER = auto()
    EXPRESSION = auto()
    DOTS = auto()
    EQUATION = auto()
    RANGE = auto()
    SIMILARITY = auto()  # A = PDP⁻¹


# Entries are in lower case and without accents. A _ joins words, and each / gives another ending.
_WORDS = {
    Cue.FILLER: """
        find/ing determine/s compute calculate evaluate obtain derive give write get work_out
        write_down put_down correct_to rounded_to accurate_to out list generate show prove verify
        deduce demonstrate confirm check conclude decide investigate discuss describe classify study
        analyse analyze examine identify explain say state_the state_whether state_why state_a
        state_its why whether or_disprove true true_or_false is are be does do will would can has
        have exist/s the a an it its their this that these those there they all any each both other
        remaining exact exactly explicit explicitly value/s sequence/s vector/s system chain markov
        transition stochastic recurrence relation/s equation/s recursive recursively
        difference_equation/s given defined generated satisfies satisfying following above
        corresponding associated respectively hence then thus also now finally therefore
        or_otherwise please if so if_any possible when whenever where with to in at as such_that
        so_that for_which equal/s constant/s we you i me need want how hold/s by
        linearly_independent independent basis bases unique set below definition linear form
        homogeneous nonhomogeneous non_homogeneous inhomogeneous first_order second_order
        third_order initial_condition/s initial_value/s subject_to entries number/s real_sequence
        real_matrix square_matrix simplest simplified simplify fully answer/s your reasoning working
        work directly algebraically analytically model process discrete dynamical recursion
        satisfied satisfy using_this using_these together_with along_with corresponds belonging
        equality asked required numerical relationship under establish from mathematically correctly
        simultaneous trajectory assuming found obtained part previous result/s specified stated
        shown indicated respective formed whose should could must it_s let_s

        calculer calculez determiner determinez trouver trouvez donner donnez ecrire preciser
        montrer montrez demontrer demontrez verifier prouver deduire etudier dire que qu est sont
        elle/s il vrai existe admet la le les l un une ce cet cette ces sa son ses leur/s en
        valeur/s suite/s vecteur/s chaine si alors puis ainsi on tel_que tels_que telle/s_que
        telle/s associe/s associee/s definie/s exacte/s tout tous toutes avec t y_a lorsque quand
        dans au base vaut valent explicite explicitement eventuelle le_cas_echeant egalite
        relation_de_recurrence recurrente lineaire suite_reelle a_t forme calcul donne etudiez
        verifiez prouvez factoriser verifiant suivante reponse votre

        calcula/r calcule/se compruebe halla/r halle encuentra encuentre encontrar determina/r
        obtener obten/ga escribe escribir escriba demostrar demuestra demuestre probar prueba pruebe
        comprobar comprueba verificar estudia/r estudie decide decidir es son cierto el los las una
        su/s esta este lo valor/es sucesion vector/es cadena tal/es_que asociado/s con tiene
        correspondiente/s dada dado definida todo/s se cuando existen siguiente razonadamente vale
        verifica cumple igualdad relacion recurrencia recurrente ecuacion en_diferencias homogenea
        no_homogenea condicion_inicial lineal condiciones_iniciales explicita/mente respuesta deduce
        al

        berechne/n bestimme/n ermittle ermitteln finde/n gib geben zeige/n beweise/n untersuche/n
        prufe/n entscheide/n sie man ist sind ob dass gilt wie lautet lauten die das den dem
        ein/e/en/er/es ihre/n diese/r alle wert/e folge vektor/en zugehorige/n/r definierte/n
        rekursiv allgemein sodass so_dass mit hat besitzt existiert falls wenn zu zum gegen auf an
        im gegebene/n angegebene/n vorhanden folgende/n/r jeweils gegebenenfalls ggf deren dessen
        ihrer rekursion rekursive/n rekursionsgleichung differenzengleichung explizit antwort
        ubergangsmatrix

        найдите найти вычислите докажите доказать покажите что 求 证明 求证 的值
    """,
    # These ask for an equation, and not for its solution.
    Cue.UNKNOWN: "an_equation a_recurrence a_recursive une_equation une_relation una_ecuacion",
    Cue.MATRIX: "matrix matrices matrice matriz matrizen",
    Cue.WHAT: "what what_s which quel/s quelle/s cual/es was welche/n/r/s wogegen",
    Cue.BY_DIAGONALISING: """
        by_diagonalisation by_diagonalization by_diagonalising by_diagonalizing en_diagonalisant
        using_diagonalisation using_diagonalization por_diagonalizacion durch_diagonalisierung
    """,
    Cue.OF: "of for de du des d pour del para von der fur",
    Cue.AND: "and or as_well_as et ou y e o und oder sowie и 和",
    Cue.MANNER: """
        using use by_using by_hand by_finding by_solving by_direct without giving leaving showing
        stating justify/ing explain_your show_your give_your give_a_reason give_reasons via
        en_utilisant a_l_aide sans en_justifiant usando utilizando mediante sin justifica/r
        simplifying by_iteration by_substitution by_calculating by_computing by_first by_considering
        utiliser utilisez utiliza/r utilice usa verwende/n benutze/n nutze/n
        mittels mithilfe mit_hilfe ohne begrunde/n unter_verwendung
        why_not why_or_why_not justifier justifiez pourquoi por_que warum
    """,
    Cue.FORMULA: """
        solve solving formula/e/s expression/s express closed closed_form general general_term
        conjecture conjecturer guess prove_your_result nth n_th kth k_th n_ieme n_esima n_esimo
        enesima n_te/n darstellung vorschrift
        resoudre resolvez exprimer exprimez formule terme_general generale
        resolver resuelve resuelva resolva termino_general expresion expresa/r
        lose/n formel explizite/n allgemeine/n geschlossene/n решите
    """,
    Cue.SOLUTION: "solution/s solucion losung",
    Cue.METHOD: """
        particular_solution/s particular_integral undetermined_coefficients complementary_function
        homogeneous_solution characteristic_root_technique characteristic_root_method
        solution_particuliere coefficients_indetermines solucion_particular
        coeficientes_indeterminados partikulare/n_losung spezielle/n_losung
    """,
    Cue.TERM: "term terme termino glied folgenglied",
    Cue.TERMS: "terms members termes terminos glieder/n folgenglieder/n",
    Cue.NEXT: "next suivants siguientes nachsten",
    Cue.SUM: "sum somme suma summe",
    Cue.AFTER: "after apres au_bout_de despues tras nach",
    Cue.STEPS: """
        step/s time_step/s transitions iteration/s period/s generation/s
        etape/s paso/s etapa/s iteraciones schritt/e/en
    """,
    Cue.TIME: """
        hour/s day/s week/s month/s year/s jour/s semaine/s mois ans annee/s dia/s semana/s mes/es
        ano/s tag/en woche/n monat/en jahr/en
    """,
    Cue.STATE: "state population etat estado poblacion zustand zustandsvektor",
    Cue.DISTRIBUTION: """
        distribution/s proportions probability probabilities loi probabilite distribucion
        verteilung/en
    """,
    Cue.POWER: "power/s puissance/s potencia/s potenz/en",
    Cue.MODULO: "mod modulo divided_by on_division_by",
    Cue.REMAINDER: "remainder residue reste resto rest",
    Cue.PLACES: "decimal_place/s decimals dp decimales nachkommastellen dezimalstellen",
    Cue.FIGURES: "significant_figure/s significant_digit/s sf chiffres_significatifs",
    Cue.IN_TERMS_OF: """
        in_terms_of as_a_function_of en_fonction_de en_funcion_de en_terminos_de in_abhangigkeit_von
    """,
    Cue.LIMIT: """
        lim limit/s limiting long_run long_term longterm behaviour behavior happens
        limite/s comportement a_long_terme comportamiento a_largo_plazo
        grenzwert/e grenzmatrix grenzverhalten langzeitverhalten langfristige/n
        to_what_value vers_quelle_valeur
    """,
    Cue.AT_INFINITY: """
        goes_to_infinity gets_large/r becomes_large gets_very_large becomes_very_large grows_large/r
        grows_larger_and_larger gets_larger_and_larger increases_without_bound gegen_unendlich
    """,
    Cue.INFINITY: "infinity l_infini infinito",
    Cue.RATIO: """
        ratio_of_consecutive_terms ratio_of_successive_terms rapport_de_deux_termes_consecutifs
        cociente_de_terminos_consecutivos quotient/en_aufeinanderfolgender_glieder
    """,
    Cue.CONVERGES: """
        converge/s convergent/e convergence convergencia konvergiert konvergent konvergenz
        has_a_limit have_a_limit approach/es_a_limit tend/s_to_a_limit a_limit_exists
        tend/s_to approaches tend_vers converge_vers tiende_a admet_une_limite tiene_limite
    """,
    Cue.DIVERGES: "diverge/s divergent/e divergence divergiert",
    Cue.EQUILIBRIUM: """
        equilibrium equilibria equilibrium_point/s equilibrium_state equilibrium_solution
        equilibrium_level equilibrium_population/s fixed_point/s constant_solution
        equilibre point/s_d_equilibre point/s_fixe/s equilibrio punto/s_de_equilibrio punto/s_fijo/s
        gleichgewicht/e gleichgewichtspunkt/e gleichgewichtszustand fixpunkt/e
    """,
    Cue.STEADY: """
        steady_state/s stationary_state/s equilibrium_vector fixed_vector fixed_probability_vector
        etat/s_stable/s etat/s_stationnaire/s estado/s_estacionario/s estado_estable fixvektor/en
        stationare/n/r_zustand
    """,
    Cue.STATIONARY: """
        stationary invariant/e/es stationnaire/s estacionaria/s estacionario invariante/n
        stationare/n gleichgewichtsverteilung
    """,
    Cue.STABLE: """
        stable stability attracting attractive asymptotically_stable stabilite estable estabilidad
        stabil stabilitat
    """,
    Cue.UNSTABLE: "unstable repelling instable inestable instabil",
    Cue.CHARACTERISTIC: """
        characteristic_equation characteristic_polynomial auxiliary_equation
        equation_caracteristique polynome_caracteristique ecuacion_caracteristica
        polinomio_caracteristico charakteristische/n_gleichung charakteristische/n/s_polynom
    """,
    Cue.ROOTS: """
        characteristic_root/s roots_of_the_characteristic_equation raices_caracteristicas
        racines_caracteristiques its_roots
    """,
    Cue.EIGENVALUE: """
        eigenvalue/s eigen_value/s spectrum valeur/s_propre/s spectre autovalor/es
        valor/es_propio/s eigenwert/e/en
    """,
    Cue.EIGENVECTOR: """
        eigenvector/s eigen_vector/s right_eigenvector/s eigenspace/s eigenbasis
        vecteur/s_propre/s sous_espace/s_propre/s espace/s_propre/s autovector/es
        vector/es_propio/s subespacio/s_propio/s eigenvektor/en eigenraum/e
    """,
    Cue.MULTIPLICITY: """
        multiplicity multiplicities algebraic_multiplicit/y/ies geometric_multiplicit/y/ies
        algebraic_and_geometric_multiplicit/y/ies multiplicite/s multiplicidad/es vielfachheit/en
        algebraische/n_und_geometrische/n_vielfachheit/en
    """,
    Cue.DIAGONALISABLE: """
        diagonalisable diagonalizable diagonalisability diagonalizability be_diagonalised
        be_diagonalized diagonalisierbar diagonalisierbarkeit
    """,
    Cue.DIAGONALISE: """
        diagonalise diagonalize diagonalisation diagonalization diagonaliser diagonalisez
        diagonaliza/r diagonalice diagonalizacion diagonalisiere/n diagonalises diagonalizes
    """,
    Cue.DIAGONAL: "diagonal/e diagonalmatrix",
    Cue.INVERTIBLE: """
        invertible nonsingular non_singular in_the_form inversible matrice_de_passage regular
        matriz_de_paso invertierbare regulare transformationsmatrix
    """,
    Cue.OVER: "over sur sobre uber",
    Cue.REALS: "over_the_reals over_the_real_numbers sur_les_reels sobre_los_reales",
    Cue.COMPLEXES: "over_the_complex_numbers sur_les_complexes sobre_los_complejos",
    Cue.NOT: "not cannot no pas n_est_pas ne nicht",
    Cue.OR_NOT: "or_not ou_non o_no oder_nicht",
    Cue.INDUCTION: """
        induction mathematical_induction strong_induction inductively the_principle_of_induction
        principle_of_mathematical_induction the_method_of_mathematical_induction par_recurrence
        raisonnement_par_recurrence por_induccion induccion induccion_matematica induktion
        durch_induktion per_induktion vollstandige/r_induktion durch_vollstandige_induktion
    """,
    Cue.SUFFIX: "th st nd rd eme ieme",
}

OPPOSITES = {Cue.CONVERGES, Cue.DIVERGES}, {Cue.STABLE, Cue.UNSTABLE}

# What a problem is called, and the words that bring in a problem without naming it.
NOUNS = {
    "sequence", "recurrence", "relation", "equation", "system", "matrix", "chain", "model",
    "suite", "matrice", "chaine", "sucesion", "relacion", "ecuacion", "matriz", "cadena", "folge",
}  # fmt: skip
# The words that begin a question to be answered yes or no, and that make one wherever they are.
INVERTED = {"is", "are", "does", "can", "could", "must", "will", "ist", "sind", "est", "sont"}
CLAIMING = {
    "whether", "prove", "verify", "montrer", "demontrer", "verifier", "demostrar", "demuestra",
    "probar", "zeige", "zeigen", "beweise", "beweisen", "ob",
}  # fmt: skip
EXISTING = {"have", "has", "exist", "exists", "there", "admet", "existe", "existiert"}
CONDITIONS = {"if", "when", "where", "si", "lorsque", "cuando", "wenn", "falls"}

# The nth word of each line stands for n.
_NUMBERS = """
    one two three four five six seven eight nine ten eleven twelve
    - deux trois quatre cinq six sept huit neuf dix onze douze
    uno dos tres cuatro cinco seis siete ocho nueve diez once doce
    eins zwei drei vier funf sechs sieben acht neun zehn elf zwolf
    - - - - few
"""
_ORDINALS = """
    first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth
    premier/s deuxieme troisieme quatrieme cinquieme sixieme septieme huitieme neuvieme dixieme
    primer/o/os segundo tercer/o cuarto quinto sexto septimo octavo noveno decimo
    erste/n zweite dritte vierte funfte sechste siebte achte neunte zehnte
"""


def phrases_of(entries: str) -> Iterator[tuple[str, ...]]:
    """Yield the words of each entry, once for each choice of their endings."""
    for entry in entries.split():
        choices = (word.split("/") for word in entry.split("_"))
        yield from product(*([stem, *(stem + each for each in ends)] for stem, *ends in choices))


# Each phrase's cue, and its number if it is one.
PHRASES: dict[tuple[str, ...], tuple[Cue, int]] = {
    phrase: (cue, 0) for cue, entries in _WORDS.items() for phrase in phrases_of(entries)
} | {
    phrase: (cue, n)
    for cue, lines in ((Cue.NUMBER, _NUMBERS), (Cue.ORDINAL, _ORDINALS))
    for line in lines.splitlines()
    for n, entry in enumerate(line.split(), 1)
    for phrase in phrases_of(entry)
}
LONGEST = max(map(len, PHRASES))
