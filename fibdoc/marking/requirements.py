"""A problem's rules and given values, with someone's formulas put into them."""

import sympy as sp

from fibdoc.common.threads import lazy
from fibdoc.linear.problem import problem_of
from fibdoc.linear.spectrum import Spectrum
from fibdoc.linear.statement import Given, Rule
from fibdoc.marking.indexed_formula import N, at, begins_close, first_failure
from fibdoc.marking.judge import column, combination, differ, is_proved, letters_in, numbers_of
from fibdoc.notation.objects import Expression, Term, index_from, put, series
from fibdoc.solving.proved_formulas import Sequences
from fibdoc.steps.answers.reply import label


class Requirements:
    """What formulas must satisfy. They come as a column, with one for each of `names`."""

    def __init__(self, answer: Sequences) -> None:
        self.answer, self.names = answer, [*answer.sequences]
        self.is_general = bool(answer.solution.constants)
        self.rules = [rule for rule in answer.rules.rules if rule.total_from is None]
        self.has_added = any(rule.added for rule in self.rules)
        last = max(n for terms in answer.solution.problem.terms.values() for n in terms)
        self.window = range(min(answer.starts.values()), last + 1)  # the terms that fix the rest
        # From here on no term needs correcting, even one step back.
        self.late = index_from(answer.rules.index, last + answer.solution.spectrum.size + 2)

    @lazy
    def true(self) -> Expression:
        """The solution, as a column. Any with letters is written out, for a counterexample."""
        answer = self.answer
        written = {x: put(y, {answer.indices[x]: N}) for x, y in answer.written.items()}
        return column(y if letters_in(y) - {N} else answer.named[x](N) for x, y in written.items())

    @lazy
    def own_spectrum(self) -> Spectrum:
        """The eigenvalues of the rules with nothing added."""
        bare = problem_of(self.answer.rules.homogeneous())
        return Spectrum(bare.matrix, bare.scalars)

    def _sides(self, rule: Rule, formulas: Expression) -> tuple[Expression, Expression]:
        """Return the two sides of a rule in `N`, with the formulas in place of its terms."""
        by_name = dict(zip(self.names, formulas, strict=True))
        for total in (each for each in self.answer.rules.rules if each.total_from is not None):
            k = sp.Dummy("k", integer=True)
            uses = (use for use in total.uses if use.name != total.name)
            summand = combination((c, at(by_name[x], k + offset)) for c, x, offset in uses)
            by_name[total.name] = series(summand, k, total.total_from, N)
        left, right = self.answer.sides(rule, N)
        terms = sp.Tuple(left, right).atoms(Term)
        values = {x: at(by_name[x.args[0].name], x.args[1]) for x in terms}
        return put(left, values), put(right, values)

    def are_obeyed(self, formulas: Expression, *, with_added: bool = True) -> bool:
        """Whether the formulas are proved to obey the rules from the index `late` on."""
        rules = (rule if with_added else rule._replace(added=()) for rule in self.rules)
        pairs = (self._sides(rule, formulas) for rule in rules)
        return all(is_proved(at(a, self.late), at(b, self.late)) for a, b in pairs)

    def are_nearly_obeyed(self, formulas: Expression) -> bool:
        """Whether the rules fail, but only by the rounding of the formulas' decimals."""
        left, right = map(column, zip(*(self._sides(x, formulas) for x in self.rules), strict=True))
        return not self.are_obeyed(formulas) and begins_close(left, right, self.window.stop)

    def fault(self, formulas: Expression) -> str:
        """Return a sentence on where a rule or a given value first fails, or nothing."""
        breaks, misses = self._first_break(formulas), self._first_miss(formulas)
        if breaks and misses:
            return f"It {misses}. It also {breaks}."
        if misses:
            return f"It obeys the rule, but {misses}."
        has_values = "has the given values, but " * bool(self.answer.rules.given)
        return breaks and f"It {has_values}{breaks}."

    def _first_break(self, formulas: Expression) -> str:
        """Return words for the first term that is not what its rule makes of those before it."""
        answer, broken = self.answer, []
        for rule in self.rules:
            ends = answer.least(rule), answer.ends(rule)[1]
            if (n := first_failure(*self._sides(rule, formulas), *ends)) is not None:
                broken.append((n + rule.shift, rule.name))
        return "breaks the rule, first at {1}({0})".format(*min(broken)) if broken else ""

    def _first_miss(self, formulas: Expression) -> str:
        """Return words for the first given value that the formulas do not give."""
        solution, by_name = self.answer.solution, dict(zip(self.names, formulas, strict=True))
        for given in sorted(self.answer.rules.given, key=_index_order):
            if given.name not in by_name:
                continue
            if differ(x := at(by_name[given.name], given.at), given.value):
                kind = "given" if solution.is_finite or solution.scattered else "initial"
                stated = " = ".join(map(label, self.answer.met(given).sides))
                number = numbers_of(x)
                gives = "" if number is None else f": it gives {label(number[0])}"
                return f"misses the {kind} value {stated}{gives}"
        return ""


def _index_order(given: Given) -> tuple[bool, Expression]:
    """Return a key that puts values in the order of their indices, with a far boundary last."""
    return not given.at.is_Integer, given.at.as_coeff_Add()[0]
