"""The Markdown extension: run a page's code, typeset its maths, and report whatever is wrong."""

from collections.abc import Mapping
from typing import Any

from markdown import Extension, Markdown

from fibdoc.site import delimiters
from fibdoc.site.outputs import Expand, Report
from fibdoc.site.runner import Runner
from fibdoc.site.typesetting import Note, Typesetter


class FibdocExtension(Extension):
    def __init__(
        self, runner: Runner, report: Report, note: Note, options: Mapping[str, Any]
    ) -> None:
        super().__init__()
        self.runner, self.report, self.note, self.options = runner, report, note, options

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
        md.registerExtensions(["pymdownx.arithmatex"], {"pymdownx.arithmatex": {"generic": True}})

        # Code runs before fences are highlighted (25), and bars are mended after.
        page = Expand(md, self.runner, self.report, doctests=self.options["doctests"])
        md.preprocessors.register(page, "fibdoc-run", 27)
        md.preprocessors.register(delimiters.BarsInTables(md), "fibdoc-bars", 15)
        # All come after code spans (190). Displays and prices come before Arithmatex (189.9).
        md.inlinePatterns.register(delimiters.Spotted(delimiters.DISPLAY), "fibdoc-display", 189.93)
        md.inlinePatterns.register(delimiters.Price(), "fibdoc-price", 189.92)
        md.inlinePatterns.register(
            delimiters.Spotted(delimiters.ENVIRONMENT), "fibdoc-environment", 188.2
        )
        md.inlinePatterns.register(
            delimiters.Spotted(delimiters.REFERENCE), "fibdoc-reference", 188.1
        )
        # After the table of contents (5) has made its anchors, as it would without us.
        coloured, tidy = self.options["eigen_colours"], self.options["no_raw_markup"]
        md.treeprocessors.register(
            Typesetter(md, page, self.note, coloured=coloured, tidy=tidy), "fibdoc-maths", 4
        )
