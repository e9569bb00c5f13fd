"""The Markdown extension: run a page's code, typeset its maths, and report whatever is wrong."""

from dataclasses import asdict
from typing import Any

from markdown import Extension, Markdown
from markdown.preprocessors import Preprocessor

from fibdoc.site import delimiters
from fibdoc.site.build import Build
from fibdoc.site.outputs import Outputs
from fibdoc.site.page import Options
from fibdoc.site.standalone import Standalone
from fibdoc.site.typesetting import Typesetter


class FibdocExtension(Extension):
    """`markdown_extensions: [fibdoc]`. It works alone, unless the plugin sets `build`."""

    def __init__(self, **options: Any) -> None:
        self.config = {name: [False, ""] for name in asdict(Options())}
        if unknown := options.keys() - self.config.keys():
            raise TypeError(f"fibdoc has no option {min(unknown)}, only {', '.join(self.config)}")
        super().__init__(**options)
        self.build: Build | None = None

    def extendMarkdown(self, md: Markdown) -> None:
        # markdown-exec lays out a block's source with these.
        if not any("SuperFences" in type(each).__name__ for each in md.registeredExtensions):
            md.registerExtensions(["pymdownx.superfences"], {})
        if "tabbed" not in md.parser.blockprocessors:
            md.registerExtensions(
                ["pymdownx.tabbed"], {"pymdownx.tabbed": {"alternate_style": True}}
            )
        if "markdown_block" not in md.parser.blockprocessors:
            md.registerExtensions(["md_in_html"], {})

        if build := self.build:
            outputs = Outputs(md, lambda: build)
        else:
            alone = Standalone(md, Options(**self.getConfigs()))
            outputs = Outputs(md, lambda: alone.build)
        # Code runs before fences are highlighted (25), and bars are mended after.
        md.preprocessors.register(_Delimiters(md), "fibdoc-delimiters", 28)
        md.preprocessors.register(outputs, "fibdoc-run", 27)
        md.preprocessors.register(delimiters.BarsInTables(md), "fibdoc-bars", 15)
        # After the table of contents (5) has made its anchors, as it would without us.
        md.treeprocessors.register(Typesetter(md, outputs), "fibdoc-maths", 4)


class _Delimiters(Preprocessor):
    """Sets how mathematics is found. It waits for a page, so that no later extension undoes it."""

    def run(self, lines: list[str]) -> list[str]:
        md, patterns = self.md, self.md.inlinePatterns
        if "fibdoc-price" in patterns:
            return lines
        md.registerExtensions(["pymdownx.arithmatex"], {"pymdownx.arithmatex": {"generic": True}})
        # Displays and prices come before Arithmatex (79.9 and 189.9), and after code spans (190).
        md.parser.blockprocessors.register(delimiters.SeveralDisplays(md.parser), "fibdoc", 79.95)
        patterns.register(delimiters.Spotted(delimiters.DISPLAY), "fibdoc-display", 189.93)
        patterns.register(delimiters.Price(), "fibdoc-price", 189.92)
        patterns.register(delimiters.Spotted(delimiters.ENVIRONMENT), "fibdoc-environment", 188.2)
        patterns.register(delimiters.Spotted(delimiters.REFERENCE), "fibdoc-reference", 188.1)
        return lines
