"""An answer's formula in the common index `N`, and where it first differs from another."""

import sympy as sp

from fibdoc.marking.judge import (
    column,
    combination,
    counterexample,
    differ,
    is_close,
    is_proved,
    undecided,
)
from fibdoc.marking.target import Fit, OwnNames
from fibdoc.notation.objects import Expression, Index, Term, Times, index_from, plus, put
from fibdoc.reading.attempts.attempt import Offered
from fibdoc.reading.claims.letters import linear

N = sp.Dummy("n", integer=True)
_SAMPLED = 6  # first indices, at which rounding and division by zero are looked for


def at(formula: Expression, index: Index | int) -> Expression:
    """Return a formula at this index, with nothing worked out."""
    return put(formula, {N: sp.S(index)})


def formula_of(item: Offered, own: OwnNames) -> Expression:
    """Return an item's value as a formula in `N`. Any other letter of its own is a constant."""
    letter, offset = own.index_in(item.value), sp.S.Zero
    if item.subscript is not None:
        offset, letter = (linear(item.subscript) or item.subscript).as_coeff_Add()
        if not (offset.is_Integer and letter.is_Symbol):
            raise undecided("its left side must be the general term, as in a(n) or a(n+1)")
    values = {x: sp.Symbol(x.name) for x in own.others(item.value) if x.is_integer}
    values |= {} if letter is None else {letter: N - offset}
    values |= {
        x: x.args[0](n)
        for x in item.value.atoms(Term)
        if (n := _integer_index(x.args[1])) is not None
    }
    return _without_phase(put(item.value, values), own)


def _integer_index(index: Expression) -> Expression | None:
    """Return an index worked out, if it is a number."""
    return form if (form := linear(index)) is not None and form.is_Integer else None


def constants_of(formula: Expression, own: OwnNames) -> set[sp.Symbol]:
    """Return the letters in a formula that are neither its index nor the problem's."""
    return own.others(formula) - {N}


def _without_phase(formula: Expression, own: OwnNames) -> Expression:
    """Return R·cos(x + φ) as R·cos x + φ·sin x, which gives the same sequences as R and φ vary."""
    once = {x for x in constants_of(formula, own) if formula.count(x) == 1}
    for product in formula.atoms(Times) if once else ():
        sizes = [x for x in product.args if x in once]
        waves = [x for x in product.args if isinstance(x, sp.cos | sp.sin)]
        if len(sizes) == len(waves) == len(phases := once & sp.Tuple(*waves).free_symbols) == 1:
            (size,), (wave,), (phase,) = sizes, waves, phases
            angle = put(wave.args[0], {phase: sp.S.Zero})
            if any(is_proved(wave.args[0], plus(angle, sign * phase)) for sign in (1, -1)):
                cosine, sine = (f(angle, evaluate=False) for f in (sp.cos, sp.sin))
                both = combination([(size, cosine), (phase, sine)])
                formula = put(formula, {product: put(product, {size: sp.S.One, wave: both})})
    return formula


def unnamed_fit(item: Offered, own: OwnNames, *, is_shaped: bool, is_required: bool) -> Fit:
    """Return how well an item suits a formula that it is not named for."""
    if item.subscript is not None or own.others(item.value):
        return Fit.LIKELY if is_shaped else Fit.MISSHAPEN
    if not is_required:
        return Fit.NONE
    return Fit.POSSIBLE if is_shaped else Fit.MISSHAPEN


def first_failure(
    left: Expression, right: Expression, first: int, last: Index | None = None
) -> int | None:
    """Return the least index from `first` to `last` at which two formulas differ, if any."""
    n = index_from(N.name, first)
    inside = [] if last is None else [sp.Ge(last - n, 0, evaluate=False)]
    if (point := counterexample(at(left, n), at(right, n), inside)) is None:
        for j in range(first, first + _SAMPLED) if last is None else ():
            counterexample(
                at(left, j), at(right, j)
            )  # the proof says nothing where it divides by zero
        return None
    found = int(point.get(N.name, first))  # with other letters, it may not be the least
    return next((j for j in range(first, found) if differ(at(left, j), at(right, j))), found)


def begins_close(formula: Expression, true: Expression, first: int) -> bool:
    """Whether the formula's first values are the true ones, but for its rounded decimals."""
    indices = range(first, first + _SAMPLED)
    return is_close(*(column(at(each, n) for n in indices) for each in (formula, true)))
