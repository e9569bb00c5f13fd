"""Join each cue such as "modulo" to the number or the letters that it goes with."""

from collections.abc import Sequence

from fibdoc.reading.questions.cues import Cue
from fibdoc.reading.questions.forms import IDLE
from fibdoc.reading.questions.items import Item
from fibdoc.reading.syntax.tree import Node

# For each cue: the cue that it absorbs from just before it, and the cue that the two then have.
_AFTER_ITS_VALUE = {
    Cue.PLACES: (Cue.NUMBER, Cue.PLACES),
    Cue.FIGURES: (Cue.NUMBER, Cue.FIGURES),
    Cue.SUFFIX: (Cue.NUMBER, Cue.ORDINAL),
    Cue.INFINITY: (Cue.CONVERGES, Cue.AT_INFINITY),
    Cue.AT_INFINITY: (Cue.LETTER, Cue.AT_INFINITY),
}
# For each cue: the cue of the value that follows it.
_BEFORE_ITS_VALUE = {Cue.MODULO: Cue.NUMBER, Cue.IN_TERMS_OF: Cue.LETTER, Cue.INDUCTION: Cue.LETTER}
_FIELDS = {"R": Cue.REALS, "C": Cue.COMPLEXES}


def paired(items: Sequence[Item]) -> list[Item]:
    """Return a sentence's items with each such pair made into one."""
    result: list[Item] = []
    for item in items:
        while result and result[-1].cue is _AFTER_ITS_VALUE.get(item.cue, [None])[0]:
            last = result.pop()
            item = Item(_AFTER_ITS_VALUE[item.cue][1], last.covers | item.covers, last.value)
        if result and result[-1].cue is Cue.OVER and isinstance(item.value, Node):
            cue = _FIELDS.get(item.value.text, Cue.UNKNOWN)
            item = Item(cue, result.pop().covers | item.covers)
        _add(item, result)
    return result


def _add(item: Item, result: list[Item]) -> None:
    """Append an item, which may complete the last cue or lengthen its list."""
    said = (i for i in reversed(range(len(result))) if result[i].cue not in IDLE)
    may_join = item.entry or item.cue in _BEFORE_ITS_VALUE.values()
    if may_join and (back := next(said, None)) is not None:
        last, between = result[back], result[back + 1 :]
        covers = item.covers.union(*(x.covers for x in result[back:]))
        is_listed = last.cue is Cue.IN_TERMS_OF and all(x.cue is Cue.AND for x in between)
        is_formula = item.entry and item.cue not in (Cue.RANGE, Cue.EQUATION)
        if last.value is None and _BEFORE_ITS_VALUE.get(last.cue) is item.cue:
            item = item._replace(cue=last.cue, covers=covers)
            del result[back:]
        elif is_listed and is_formula and (between or last.value is None):
            letter = item.value if item.cue is Cue.LETTER else None  # no other is understood
            item = item._replace(cue=last.cue, covers=covers, value=letter)
            del result[back + 1 :]
    result.append(item)
