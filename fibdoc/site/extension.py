"""The Markdown extension: run a page's code, typeset its maths, and report whatever is wrong."""

import html
import re
from collections.abc import Callable
from xml.etree.ElementTree import Element

from markdown import Extension, Markdown
from markdown.preprocessors import Preprocessor
from markdown.treeprocessors import Treeprocessor
from markdown_exec import add_source, code_block, default_tabs

from fibdoc.site import mathml
from fibdoc.site.cells import Cell, Code, PageError, is_on, split
from fibdoc.site.runner import Runner

Report = Callable[[PageError], None]

# What is left in the text when a delimiter, a fence or a reference link is mistyped.
_UNRENDERED = re.compile(r"\$|\\[A-Za-z]{2}|`|\[[^\[\]]+\]\[[^\[\]]*\]")


def codes_in(markdown: str) -> tuple[Code, ...]:
    return tuple(piece.code for piece in split(markdown) if isinstance(piece, Cell))


class FibdocExtension(Extension):
    def __init__(self, runner: Runner, report: Report) -> None:
        super().__init__()
        self.runner, self.report = runner, report

    def extendMarkdown(self, md: Markdown) -> None:
        if not any("SuperFences" in type(each).__name__ for each in md.registeredExtensions):
            md.registerExtensions(["pymdownx.superfences"], {})
        md.registerExtensions(["pymdownx.arithmatex"], {"pymdownx.arithmatex": {"generic": True}})
        # Before fences are highlighted, and after inline markup is found.
        md.preprocessors.register(_RunCode(md, self.runner, self.report), "fibdoc-run", 27)
        md.treeprocessors.register(_Typeset(md, self.report), "fibdoc-maths", 15)


class _RunCode(Preprocessor):
    """Puts each output into the page's Markdown, where its links and maths are checked too."""

    def __init__(self, md: Markdown, runner: Runner, report: Report) -> None:
        super().__init__(md)
        self.runner, self.report = runner, report

    def run(self, lines: list[str]) -> list[str]:
        page = "\n".join(lines)
        try:
            outputs = iter(self.runner.outputs(codes_in(page)))
        except PageError as error:
            self.report(error)
            return []
        pieces = (p if isinstance(p, str) else self._shown(p, next(outputs)) for p in split(page))
        return "".join(pieces).split("\n")

    def _shown(self, cell: Cell, output: str) -> str:
        if cell.code.kind != "block":
            return output if cell.code.kind == "inline" else cell.written
        options, output = dict(cell.options), output.rstrip()
        if is_on(options.get("html", "")):
            output = self.md.htmlStash.store(output)
        elif "result" in options and output:
            output = code_block(options["result"], output)
        if "source" in options:
            extra = {
                name: options[name] for name in ("title", "linenums", "hl_lines") if name in options
            }
            output = add_source(
                source=cell.code.text,
                location=options["source"],
                output=output,
                language="python",
                tabs=default_tabs,
                **extra,
            )
        return "".join(
            f"{(cell.margin + line).rstrip()}\n" for line in ["", *output.split("\n"), ""]
        )


class _Typeset(Treeprocessor):
    def __init__(self, md: Markdown, report: Report) -> None:
        super().__init__(md)
        self.report = report

    def run(self, root: Element) -> None:
        try:
            self._visit(root)
        except PageError as error:
            self.report(error)

    def _visit(self, element: Element, in_heading: bool = False) -> None:
        if element.get("class") == "arithmatex":
            latex = html.unescape(element.text or "")[2:-2]
            if in_heading:
                raise PageError(f"maths in a heading would garble the table of contents: {latex}")
            typeset = (mathml.display if element.tag == "div" else mathml.inline)(latex)
            element.text = self.md.htmlStash.store(typeset)
            element.attrib.clear()
            if typeset.startswith("<math") and element.tail and element.tail[0] in ".,:;?)":
                # Otherwise the punctuation can wrap on to a line of its own.
                element.set("class", "unbroken")
                element.text, element.tail = element.text + element.tail[0], element.tail[1:]
        elif element.tag not in ("code", "pre"):
            for text in (element.text, *(child.tail for child in element)):
                if found := _UNRENDERED.search(text or ""):
                    near = found.string[max(found.start() - 30, 0) : found.end() + 50]
                    raise PageError(
                        f"this would be published as raw markup: {near!r}. A display needs blank "
                        r"lines around its $$, and a literal dollar is written \$"
                    )
            for child in element:
                self._visit(child, in_heading or bool(re.fullmatch(r"h\d", element.tag)))
