"""Find out which words name sequences, and which letters are their indices."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import pairwise

from fibdoc.linear.alphabet import GREEK
from fibdoc.reading.segments.uses import IndexedWord, use_at, uses_in
from fibdoc.reading.segments.vocabulary import ROMANCE
from fibdoc.reading.tokens.token import NOTHING, Gap, Token, Tokens, at, every, lines_in, split

FUNCTIONS = (
    "sin", "cos", "tan", "log", "ln", "lg", "sqrt", "exp", "floor", "ceil", "ceiling", "abs",
    "max", "min", "factorial", "det", "tr", "trace", "arccos", "acos", "arcsin", "asin",
    "arctan", "atan",
)  # fmt: skip
SUMS = ("∑", "Sum", "sum")  # a Greek Σ is one only if it has limits
SOLVERS = ("rsolve", "solve_rec", "RSolve", "RSolveValue", "RecurrenceTable")
STATING = (*SOLVERS, "LinearRecurrence", "Eq", "print")
CALLS = (*STATING, "Sum", "sum", "MatrixPower", "Rational", "Fraction", "binomial", "Binomial")
_SPELLED_GREEK = GREEK | {"Pi": "π"}


class Names:
    """What the words of a text stand for. `known` says of each declared name if it has an index.

    A claim declares nothing, and any letter of it may be an index.
    """

    is_attempt = False

    def __init__(
        self,
        tokens: Tokens,
        known: Mapping[str, bool],
        is_claim: bool = False,
        is_page: bool = False,
    ) -> None:
        lines, uses = [*lines_in(tokens)], [*uses_in(tokens)]
        self.known, self.is_claim, self.is_page = known, is_claim, is_page
        self.has_matrix = any(token.kind == "table" for token in every(tokens))
        self.is_code = any(token.text == ">>>" for token in tokens)
        self.is_romance = any(token.text.lower() in ROMANCE for token in tokens)
        solved = (use.script for use in uses if use.name in SOLVERS)
        names = (x[0] for x in solved if at(x, 0).kind == "word" and not at(x, 1).inside)
        self.variables = {name.text for name in names}  # of a program: the eq of rsolve(eq, …)
        counts = Counter(letter for line in lines for letter in _lone_letters(line, is_claim))
        self.letters = set(counts)
        self.sequences = {name for name, has_index in known.items() if has_index}
        self.indices = self.letters - known.keys() - {"I"}
        self.factors = {*self.letters, *known, "I", "π"}  # may stand before a bracket
        if is_claim:
            familiar = {letter for letter in counts if counts[letter] > 1}
        else:
            self._find_sequences(_without_calls(uses))
            self._find_long_names(tokens)
            familiar = self.letters | self.indices
        self._familiar = {*familiar, *self.sequences, *self.known, *FUNCTIONS, *"πΔ"}
        self._long = {name for name in (*self.sequences, *self.known, *FUNCTIONS) if name[1:]}
        self._learn_habits(lines, uses)

    def _learn_habits(self, lines: list[Tokens], uses: list[IndexedWord]) -> None:
        """Note how the text writes its indices, which settles those that have no brackets."""
        own = [use for use in uses if use.letter and use.name in self.sequences]
        self.is_flat = any(use.form == "an" and use.letter in self.indices for use in own)
        self.looks_back = any(token.text == "-" for use in own for token in use.script)
        self.looks_ahead = any(use.is_head and use.is_shifted for use in own)  # as un+1 = … does
        self.has_brackets = any(use.form in ("a(n)", "a_{n}") for use in own)
        if self.is_claim:  # whoever braces one script would have braced a longer index
            pairs = (pair for line in lines for pair in pairwise(line))
            self.has_brackets = any(a.text in ("_", "^") and b.text == "{" for a, b in pairs)
        # Whether a_n-1 is a(n-1).
        self.has_long_indices = any(use.is_tight for use in own) and not self.has_brackets
        # The o of Uo = 1 is typed for a zero, unless o is a number elsewhere.
        lone = (b.text for line in lines for a, b in pairwise([NOTHING, *line]) if a.text != "_")
        self.zeros = set() if self.is_claim else {"o"}.difference(self.indices, lone)

    def _find_long_names(self, tokens: Tokens) -> None:
        """Add to `known` each word of several letters that the text gives a value."""
        defined = [t for i, t in enumerate(tokens) if _is_defined(tokens, i, bool(self.known))]
        matrices = set() if self.known else {word.text for word in defined}
        new = (word.text for word in defined if self._is_long_name(word))
        # Beside a matrix A, the Ax of Ax = […] is a product.
        self.known = {word: False for word in new if word[:-1] not in matrices} | {**self.known}

    def _find_sequences(self, uses: list[IndexedWord]) -> None:
        """Work out the sequences, their indices and the factors from how the words are used."""
        valued = {use.name for use in uses if use.is_value}
        by_name: dict[str, list[IndexedWord]] = {}
        for use in _with_letter_index(uses, valued):
            by_name.setdefault(use.name, []).append(use)
        ruled = {name for name, own in by_name.items() if any(use.is_head for use in own)}
        repeated = {
            name for name, own in by_name.items() if own[1:] and any(u.is_shifted for u in own)
        }
        sure = by_name.keys() & (valued | ruled | repeated)
        self.indices = {_commonest_index(by_name[name]) for name in sure or [*by_name][:1]}
        found = {u.name for u in uses if u.is_value and (u.form == "a(n)" or self._is_vector(u))}
        for name in sorted(by_name, key=len):
            if not any(use.letter in self.indices for use in by_name[name]):
                continue
            # The na of na(n) and the pU of pU(n) are products.
            is_product = bool({name, name[1:], name[2:]} & (found | self.indices))
            is_own = name in valued or (name in ruled and bool(by_name[name][1:]))
            if is_own or (name in ruled if name in _SPELLED_GREEK else not is_product):
                found.add(name)
        self.sequences |= found
        applied = {use.name for use in uses if use.form == "a(n)" and not use.is_shifted}
        scaling = {use.name[-1] for use in uses} - applied - set("fgO")  # r(1 + r), but not f(2)
        self.factors = {*self.indices, *self.known, *scaling, "π"}

    def _is_long_name(self, word: Token) -> bool:
        """Whether a word that is given a value is one name of several letters, as "rate" is."""
        text = word.text
        is_term = text[:-1] in self.sequences and text[-1] in self.indices
        return word.kind == "word" and len(text) > 1 and not is_term and text not in _SPELLED_GREEK

    def _is_vector(self, use: IndexedWord) -> bool:
        """Whether a use is set equal to a row, a column or a tuple, in a text with a matrix."""
        rows, is_tuple = use.right.rows, any(token.text == "," for token in use.right.inside)
        is_line = use.right.kind == "table" and 1 in (len(rows), len(rows[0]))
        return self.has_matrix and (is_line or is_tuple)

    def parts(self, word: str) -> list[str]:
        """Return the names that stand side by side in a word, each as long as it can be."""
        is_logarithm = self.is_claim and word in FUNCTIONS  # ln, though l is known
        if word in self.sequences or word in self.known or word in CALLS:
            return [word]
        if word[:-1] in self.sequences and word[-1] in self.indices and not is_logarithm:
            return [word[:-1], word[-1]]
        if word.lower() in FUNCTIONS or word in _SPELLED_GREEK:
            return [_SPELLED_GREEK.get(word, word.lower())]
        found, rest = [], word[:40]
        while rest:
            starts = (rest[:size] for size in range(len(rest), 1, -1))
            found.append(next((start for start in starts if start in self._long), rest[0]))
            rest = rest[len(found[-1]) :]
        return found

    def strangers(self, parts: list[str]) -> list[str]:
        """Return the parts that the text uses nowhere else."""
        return [part for part in parts if part not in self._familiar]

    def gives_value(self, tokens: Tokens) -> bool:
        """Whether the tokens begin as a(0) = … does."""
        use = use_at(tokens, 0)
        return bool(use and use.is_value and use.name in self.sequences)

    def terms_in(self, tokens: Tokens) -> list[IndexedWord]:
        """Return each use of a sequence with an index."""
        return [use for use in uses_in(tokens) if self.parts(use.name)[-1] in self.sequences]


class AttemptNames(Names):
    """The names in someone's answer. Any letter may be a constant, as the c1 and A of c1 + A(2)."""

    is_attempt = True

    def __init__(self, tokens: Tokens, known: Mapping[str, bool]) -> None:
        super().__init__(tokens, known, is_claim=True)
        words = (token.text for token in every(tokens) if token.kind == "word")
        self.factors |= {part for word in words for part in self.parts(word)}


def _without_calls(uses: list[IndexedWord]) -> list[IndexedWord]:
    """Return the uses but for calls such as sum(…). After sum(n) = …, that name is no call."""
    heads = (use for use in uses if use.is_head and not split(use.script, ",")[1:])
    calls = {*CALLS} - {use.name for use in heads if use.letter}
    return [use for use in uses if use.name not in calls]


def _with_letter_index(uses: list[IndexedWord], valued: set[str]) -> list[IndexedWord]:
    """Return the uses with a letter as their index. The n of "an" needs more to show for it."""
    uses = [u for u in uses if u.letter and (u.name in valued or u.name.lower() not in FUNCTIONS)]
    plain = [use for use in uses if use.form != "an"]
    attached = [use for use in uses if use.form == "an"]
    shifts = Counter(use.letter for use in attached if use.is_shifted)
    likely = "" if plain else max(shifts, key=shifts.__getitem__, default="")
    names = valued | {use.name for use in attached if use.is_head and use.letter in shifts}
    return plain + [use for use in attached if use.name in names or use.letter == likely]


def _is_defined(tokens: Tokens, i: int, may_be_number: bool) -> bool:
    """Whether a word is given a value here, as in  mat = […]  or  rate = 0.05."""
    before = at(tokens, i - 1)
    if at(tokens, i + 1).text != "=":
        return False
    if at(tokens, i + 2).kind == "table" and not before.is_infix:
        return True
    return may_be_number and (
        before.kind == "stop"
        or len(before.text) > 2
        or (tokens[i].gap >= Gap.EDGE and not before.is_infix)
    )


def _commonest_index(uses: list[IndexedWord]) -> str:
    """Return the letter most used as an index, in lower case if any is."""
    votes = Counter(use.letter for use in uses for _ in range(1 + use.is_head + use.is_shifted))
    return max(votes, key=lambda letter: (letter.islower(), votes[letter]))


def _lone_letters(line: Tokens, in_products: bool) -> Iterator[str]:
    """Yield the letters that stand for numbers, and are neither articles nor labels."""
    for i, token in enumerate(line):
        before, after = at(line, i - 1), at(line, i + 1)
        is_applied = after.kind == "group" and not after.gap and before.text not in ("_", "^")
        has_index = after.text == "_" or is_applied
        is_scaled = before.kind == "number" and not token.gap and len(line) > 2
        if token.kind == "word" and in_products and len(token.text) < 4:
            yield from token.text[: len(token.text) - has_index]
        elif token.is_letter and not has_index and (before.is_infix or after.is_infix or is_scaled):
            yield token.text
