"""The maths font: STIX Two Math (SIL Open Font License), in a small cut and whole.

A browser takes stretched signs from the first font alone, so a page has one cut or the other.
"""

import hashlib
import os
from collections.abc import Set
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

_SOURCE = "ziamath/fonts/STIXTwoMath-Regular.ttf"
_RANGES = [
    (0x20, 0x7E),  # ASCII
    (0x391, 0x3F5),  # Greek
    (0x1D434, 0x1D467),  # italic Latin
    (0x1D6E2, 0x1D71B),  # italic Greek
]
_SIGNS = "ℎ\u00a0±×·÷−∓⋅∘√∑∏∫∂∞≈≠≡≤≥∈∣‖′→←↦⇒⇔…⋯⋮⋱⌊⌋⌈⌉⟨⟩ℕℤℚℝℂ⏞⏟‾"
_SMALL_CODES = {c for low, high in _RANGES for c in range(low, high + 1)} | {*map(ord, _SIGNS)}
_INVISIBLE = {*range(0x2000, 0x2010), *range(0x2060, 0x2065), *range(0xFE00, 0xFE10)}


def needs_whole(mathml: str) -> bool:
    """Whether some mathematics has a character that only the whole font has."""
    others = {*map(ord, set(mathml))} - _SMALL_CODES - _INVISIBLE - {ord("\n")}
    return bool(others) and not others.isdisjoint(_whole_codes())


def maths_font(cache: Path, *, whole: bool = False) -> Path:
    """Return a woff2 file in the cache folder. Making it takes a couple of seconds."""
    package, codes = distribution("ziamath"), sorted(_whole_codes() if whole else _SMALL_CODES)
    version = hashlib.sha256(f"{package.version}{codes}".encode()).hexdigest()[:12]
    path = cache / f"maths-{version}.woff2"
    if not path.exists():
        options = subset.Options(flavor="woff2", hinting=False, name_IDs=["*"])  # keeps the licence
        options.layout_features = ["ssty"]
        font = subset.load_font(str(package.locate_file(_SOURCE)), options)
        subsetter = subset.Subsetter(options)
        subsetter.populate(unicodes=codes)
        subsetter.subset(font)
        unfinished = path.with_suffix(f".{os.getpid()}.part")  # two builds may share a cache
        subset.save_font(font, str(unfinished), options)
        unfinished.replace(path)
    return path


@cache
def _whole_codes() -> Set[int]:
    """Return the code points that the whole font has."""
    with TTFont(distribution("ziamath").locate_file(_SOURCE), lazy=True) as font:
        return set(font.getBestCmap())
