"""Make a person's own words safe to print: nothing in them may act on a terminal."""

import unicodedata

_HIDDEN = {"Cc", "Cf", "Cn", "Co", "Cs", "Zl", "Zp"}
_HARMLESS = "\t\n\u200c\u200d"  # Persian, the Indic scripts and emoji need the two joiners


def visible(text: str) -> str:
    r"""Write each control, format or unassigned character as its code. Lines and tabs stay.

    >>> visible("\x1b[2J")
    '<U+001B>[2J'
    """
    hidden = (c for c in set(text) if unicodedata.category(c) in _HIDDEN and c not in _HARMLESS)
    codes = {ord(c): code_of(c) for c in hidden}
    return text.translate(codes) if codes else text


def one_line(text: str) -> str:
    """Make the text visible, and write each run of spaces and line ends as one space."""
    return " ".join(visible(text.replace("\r\n", "\n")).split())


def code_of(character: str) -> str:
    return f"<U+{ord(character):04X}>"
