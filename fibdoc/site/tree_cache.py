"""Skips the parsing of a page whose text, with all its outputs and includes, is as it last was.

Only the stages that depend on nothing else are skipped. Links, anchors, the table of contents,
the mathematics and its proofs come later, and are done every time.
"""

import re
from copy import deepcopy
from xml.etree.ElementTree import Element, tostring

from markdown import Extension, Markdown
from markdown.preprocessors import Preprocessor
from markdown.treeprocessors import Treeprocessor

_PRIORITY = 5.5  # after inline markup, and before the table of contents
# The packages whose parsers read nothing but the text. mkdocstrings does, for a ::: block.
_PURE = re.compile(r"(markdown|pymdownx|fibdoc|mkdocs|mkdocs_autorefs|mkdocstrings)\.")
_REFERENCE = re.compile(r"(?m)^[ >#]*::: ")

_Parsed = tuple[Element, list[str | Element]]  # the tree, and the raw HTML that it points to


class TreeCache(Extension):
    """Keeps the trees of one build for the next."""

    def __init__(self) -> None:
        super().__init__()
        self.old: dict[str, _Parsed] = {}
        self.new: dict[str, _Parsed] = {}

    def begin(self) -> None:
        self.old, self.new = self.new, {}

    def extendMarkdown(self, md: Markdown) -> None:
        look_up = _LookUp(md, self)
        md.preprocessors.register(look_up, "fibdoc-look-up", -1000)
        md.treeprocessors.register(_Exchange(md, look_up), "fibdoc-exchange", _PRIORITY)


class _LookUp(Preprocessor):
    """Leaves nothing to parse if the page's tree is known."""

    def __init__(self, md: Markdown, cache: TreeCache) -> None:
        super().__init__(md)
        self.cache, self.key = cache, ""

    def run(self, lines: list[str]) -> list[str]:
        md, text = self.md, "\n".join(lines)
        parsers = [*md.parser.blockprocessors, *md.inlinePatterns, *md.treeprocessors]
        stash = md.htmlStash.rawHtmlBlocks
        is_pure = all(_PURE.match(type(parser).__module__) for parser in parsers)
        is_page = "relpath" in md.treeprocessors and not _REFERENCE.search(text)
        written = (x if isinstance(x, str) else tostring(x, encoding="unicode") for x in stash)
        self.key = "\0".join([text, *written]) if is_pure and is_page else ""
        return [] if self.key in self.cache.old else lines


class _Exchange(Treeprocessor):
    """Puts the known tree in the page's place, or else remembers the page's."""

    def __init__(self, md: Markdown, look_up: _LookUp) -> None:
        super().__init__(md)
        self.look_up = look_up

    def run(self, root: Element) -> Element:
        cache, key, stash = self.look_up.cache, self.look_up.key, self.md.htmlStash
        if key in cache.old:
            cache.new[key] = cache.old[key]
            root, stash.rawHtmlBlocks = deepcopy(cache.old[key])
            stash.html_counter = len(stash.rawHtmlBlocks)
        elif key:
            cache.new[key] = deepcopy((root, stash.rawHtmlBlocks))
        return root
