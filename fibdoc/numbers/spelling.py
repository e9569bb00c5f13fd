"""A recurrence written as plain text, in a form that `parse` reads back."""

from collections.abc import Iterable, Sequence

from fibdoc.numbers.exact import Exact, to_text


def spell_rule(
    name: str,
    index: str,
    coefficients: Sequence[Exact],
    added: Iterable[tuple[Exact, str]] = (),
    shift: int = 0,
) -> str:
    """The rule for the term at index + shift. `added` holds further (coefficient, text) terms."""

    def term(offset: int) -> str:
        return f"{name}({index}{'+' * (offset > 0)}{to_text(offset) if offset else ''})"

    order = len(coefficients)
    # The last coefficient fixes the order, so it is written even when it is zero.
    earlier = [(c, term(shift - j)) for j, c in enumerate(coefficients, 1) if c or j == order]
    text = "".join(_signed(c, factor) for c, factor in [*earlier, *added])
    return f"{term(shift)} = {'-' * text.startswith(' - ')}{text[3:]}"


def _signed(coefficient: Exact, factor: str) -> str:
    size = "" if abs(coefficient) == 1 and factor else to_text(abs(coefficient))
    return (" - " if coefficient < 0 else " + ") + "*".join(filter(None, [size, factor]))


def spell_values(name: str, values: Sequence[Exact], start: int) -> str:
    return ", ".join(f"{name}({to_text(n)}) = {to_text(v)}" for n, v in enumerate(values, start))
