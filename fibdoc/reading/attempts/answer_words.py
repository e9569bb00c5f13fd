"""The words that an answer may have. Any other is left to the grammar, which refuses it."""

from typing import NamedTuple

from fibdoc.reading.segments.vocabulary import plain
from fibdoc.reading.tokens.token import Gap, Tokens, at

EXISTS, CONVERGES, STABLE, DIAGONALISABLE = "exists", "converges", "stable", "diagonalisable"
UPWARDS, DOWNWARDS = "∞", "-∞"


class Remark(NamedTuple):
    """Something that is said in words. A bare yes or no has no topic."""

    place: int
    topic: str
    holds: bool
    about: str = ""  # the name that its sentence begins with


_REMARKS = {
    ("", True): "yes true oui vrai si ja",
    ("", False): "no false non faux nein",
    (EXISTS, True): "exist exists possible",
    (EXISTS, False): "none dne impossible undefined",
    (CONVERGES, True): "converge converges convergent",
    (CONVERGES, False): "diverge diverges divergent",
    (STABLE, True): "stable",
    (STABLE, False): "unstable",
    (DIAGONALISABLE, True): "diagonalisable diagonalizable diagonalised diagonalized",
    (DIAGONALISABLE, False): "defective",
}
REMARKS = {word: meaning for meaning, words in _REMARKS.items() for word in words.split()}
NEGATIONS = {"not", "cannot", "doesn't", "isn't", "can't"}

# Each says what the number after it is.
ALGEBRAIC, GEOMETRIC = "algebraic", "geometric"
COUNTS = {"multiplicity": ALGEBRAIC, ALGEBRAIC: ALGEBRAIC, GEOMETRIC: GEOMETRIC}
# Each of these says so of the number before it.
AT_LEAST = "least"
TIMES = dict.fromkeys(["twice", "double"], ("2", ALGEBRAIC)) | {"repeated": ("2", AT_LEAST)}
TIMES |= dict.fromkeys(["thrice", "triple"], ("3", ALGEBRAIC))
VERBS = {"is", "has", "does", "converges", "diverges", "tends", "approaches", *NEGATIONS} - {"not"}
REASONS = {"because", "since"}

# After "no", these say what does not exist.
NOUNS = set(
    """answer solution formula limit equilibrium steady state stationary distribution eigenvalue
    eigenvalues eigenvector eigenvectors root roots polynomial equation matrix sum value values
    term terms vector sequence remainder such""".split()  # noqa: SIM905
)
_FILLERS = set(
    """the is are it its be has have does there this that we my here so thus hence then therefore
    implies and or with where for every all any some forall each of to as at by respectively general
    characteristic closed form arbitrary constant constants parameters scalar scalars nonzero real
    multiple multiples combinations corresponding asymptotically spanned basis eigenspace tends
    approaches exactly about approximately approx get got gives given final et ou und oder
    """.split()  # noqa: SIM905
)
_KNOWN = {*REMARKS, *NEGATIONS, *COUNTS, *TIMES, *NOUNS, *_FILLERS}


def word_at(line: Tokens, i: int) -> str:
    """Return the token here in small letters if it is one of the words, or else nothing."""
    before, token, after = at(line, i - 1), at(line, i), at(line, i + 1)
    word = plain(token.text) if token.kind == "word" else ""
    if word in ("a", "an"):  # "a multiple of", but not the constant a or the term aₙ
        return word * (len(word_at(line[i + 1 : i + 3], 0)) > 5 and not before.is_infix)
    if token.text == "I":  # "I got", but not the identity
        return word * (after.text in ("get", "got", "have"))
    if word in ("integer", "integers"):  # of an index, since it would narrow a constant
        return word * any(at(line, i + step).text in ("n", "k") for step in (1, -1, -2, -3))
    if word == "sum" and not after.gap and after.text in ("_", "(", "["):
        return ""
    # The "at" of 2at is a product, and so is the "as" of as + b.
    is_factor = not (token.gap or before.kind in ("stop", "nothing")) or before.is_infix
    is_factor |= after.kind == "operator" or (after.kind == "sign" and after.gap is Gap.NONE)
    return word if word in _KNOWN and not (is_factor and len(word) < 3) else ""
