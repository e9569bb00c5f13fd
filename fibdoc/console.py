"""Text in and out of a terminal, whatever its encoding."""

import codecs
import re
import unicodedata
from typing import TextIO

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError
from fibdoc.common.visible import visible

_SIGNS = {"≥": ">=", "≤": "<=", "≠": "!=", "≈": "~", "·": "*", "×": "x", "−": "-", "⋮": ":"}
_SIGNS |= {"→": "->", "∞": "infinity", "≡": "=="}
_SIGNS |= dict.fromkeys("…⋯⋱", "...") | {"λ": "lambda", "Λ": "Lambda", "Σ": "Sum", "√": "sqrt"}
_SIGNS |= dict.fromkeys("“”„«»", '"') | dict.fromkeys("‘’‚", "'") | {"–": "-", "—": "--"}


def read(stream: TextIO | None) -> str:
    """All of the input, from UTF-8 or from UTF-16 as Windows saves it."""
    most = 4 * limits.TEXT_LENGTH + 4
    data = stream.buffer.read(most + 1) if stream else b""
    if len(data) > most:
        raise FibdocError(f"the input is too long; the limit is {limits.TEXT_LENGTH:,} characters")
    marked = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    encoding = "utf-16" if marked else "utf-16-le" if b"\0" in data[1::2] else "utf-8-sig"
    try:
        return data.decode(encoding).replace("\r\n", "\n")
    except UnicodeDecodeError as error:
        raise FibdocError(f"the input is not UTF-8 or UTF-16 (at byte {error.start})") from None


def write(text: str, stream: TextIO | None, *, markdown: bool = False) -> None:
    """Print the text, spelling out control characters and signs that the stream has no code for."""
    if stream is None:
        return
    text, encoding = visible(text), stream.encoding or "utf-8"
    if markdown:  # where a · spelled as * would be markup
        text = text.encode(encoding, "xmlcharrefreplace").decode(encoding)
    lacking = {c for c in set(text) if not c.encode(encoding, "ignore")}
    if "√" in lacking:
        text = re.sub(r"√(\w+)", r"√(\1)", text)
    if lacking:
        text = text.translate({ord(c): _spelled(c) for c in lacking})
    print(text.rstrip("\n"), file=stream, flush=True)


def _spelled(sign: str) -> str:
    name = unicodedata.name(sign, "")
    if sign in _SIGNS:
        return _SIGNS[sign]
    if name.startswith("SUBSCRIPT") and sign.isdigit():
        return str(unicodedata.digit(sign))
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", name):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    return sign.encode("ascii", "backslashreplace").decode()
