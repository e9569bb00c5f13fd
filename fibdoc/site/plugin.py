"""The MkDocs glue: `plugins: [fibdoc]`. It adds the extension, and stops a broken build."""

import re
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemBytecodeCache
from mkdocs.config import Config, config_options
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.livereload import LiveReloadServer
from mkdocs.plugins import BasePlugin, event_priority, get_plugin_logger
from mkdocs.structure.files import File, Files
from mkdocs.structure.nav import Link, Navigation, Section
from mkdocs.structure.pages import Page
from mkdocs.utils import get_relative_url
from mkdocs.utils.templates import TemplateContext

from fibdoc.site.code_cells import Code, PageError
from fibdoc.site.extension import FibdocExtension
from fibdoc.site.font import maths_font
from fibdoc.site.isolation import CodeError
from fibdoc.site.links import Markup, broken_links
from fibdoc.site.outputs import codes_in
from fibdoc.site.proofs.marks import Maths
from fibdoc.site.runner import Runner, StillRunning
from fibdoc.site.server import Server, notice
from fibdoc.site.solver import embedding
from fibdoc.site.solver.archives import digest
from fibdoc.site.solver.bundle import ADDRESS, Bundle, bundle
from fibdoc.site.solver.examples import answered, code_for, requests_in
from fibdoc.site.solver.fetching import SolverError

STYLESHEET = "assets/fibdoc/maths.css"
PATIENCE = 2.5  # seconds that a server waits for a page before it says that it is waiting
log = get_plugin_logger("fibdoc")


class Options(Config):
    """All are off by default. The manual's page on publishing says what each does."""

    prove = config_options.Type(bool, default=False)
    solver = config_options.Type(bool, default=False)
    doctests = config_options.Type(bool, default=False)
    eigen_colours = config_options.Type(bool, default=False)
    no_raw_markup = config_options.Type(bool, default=False)
    self_contained = config_options.Type(bool, default=False)


class FibdocPlugin(BasePlugin[Options]):
    def __init__(self) -> None:
        self.runner, self.serving, self.page = Runner(), False, ""
        self.server = Server(self.runner)
        self.errors: defaultdict[str, list[PageError]] = defaultdict(list)
        self.solver: Bundle | None = None
        self.examples: defaultdict[str, list[dict[str, Any]]] = defaultdict(list)
        self.maths: defaultdict[str, list[Maths]] = defaultdict(list)

    def on_startup(self, *, command: str, dirty: bool) -> None:
        # Having this event also keeps the plugin, and so its results, alive between rebuilds.
        self.serving = command == "serve"
        self.runner.patience = PATIENCE if self.serving else None

    def on_shutdown(self) -> None:
        self.runner.close()

    def on_serve(self, server: LiveReloadServer, /, *, config: MkDocsConfig, **_: Any) -> None:
        self.server.attach(server, self.runner.folder, _cache(config) / "overdue")

    def on_build_error(self, *, error: Exception) -> None:
        self.server.error = error

    def on_config(self, config: MkDocsConfig) -> None:
        self.errors.clear()
        self.maths.clear()
        self.examples.clear()
        self.solver = None
        self.runner.folder = Path(config.config_file_path).parent.resolve()
        extension: Any = FibdocExtension(
            self.runner,
            lambda error: self.errors[self.page].append(error),
            lambda maths: self.maths[self.page].append(maths),
            self.config,
        )
        config.markdown_extensions.append(extension)
        config.extra_css.insert(0, STYLESHEET)

    def on_pre_build(self, *, config: MkDocsConfig) -> None:
        if reference := config.plugins.get("mkdocstrings"):
            self._keep_templates(reference.get_handler("python").env, config)

    def _keep_templates(self, env: Environment, config: MkDocsConfig) -> None:
        """Compiling them again would be a quarter of each rebuild."""
        if self.serving:
            env.bytecode_cache = FileSystemBytecodeCache(str(_cache(config)))

    def on_files(self, files: Files, /, *, config: MkDocsConfig) -> None:
        pages = []
        for file in files.documentation_pages():
            with suppress(PageError):  # reported when the page is rendered
                pages.append(codes_in(self._text_of(file), doctests=self.config.doctests))
        self.server.pages = [Path(file.abs_dest_path) for file in files.documentation_pages()]
        self.runner.begin(pages)
        for uri, path in [
            (STYLESHEET, Path(__file__).parent / "assets" / "maths.css"),
            ("assets/fibdoc/maths.woff2", maths_font(_cache(config))),
        ]:
            files.append(File.generated(config, uri, abs_src_path=str(path)))
        if self.config.solver:
            self._add_solver(files, config)

    def _text_of(self, file: File) -> str:
        try:
            return file.content_string
        except UnicodeDecodeError as error:
            line = error.object[: error.start].count(b"\n") + 1
            self.errors[file.src_uri].append(
                PageError("this is not UTF-8: save the page as that", line)
            )
            file.content_string = ""
            return ""

    def _add_solver(self, files: Files, config: MkDocsConfig) -> None:
        """Publish the runtime, if it has been fetched. Building never fetches."""
        try:
            self.solver = bundle(_cache(config))
        except SolverError as error:
            log.warning(f"the solver could not be built: {error}")
        if not self.solver:
            log.info(f"the solver is not built: {embedding.FETCH}")
        for uri, path in self.solver.files.items() if self.solver else ():
            files.append(File.generated(config, uri, abs_src_path=str(path)))

    def _add_examples(self, page: Page, files: Files, config: MkDocsConfig) -> None:
        """Publish the reply to each of a page's examples, in a file named by its contents."""
        name, content = page.file.src_uri, page.content or ""
        for request, reply in answered(content, self.runner, lambda x: log.info(f"{name}: {x}")):
            uri = f"{ADDRESS}/examples/{digest([reply.encode()])}.json"
            if uri not in files.src_uris:
                files.append(File.generated(config, uri, content=reply))
            self.examples[name].append({"request": request, "path": uri})

    @event_priority(-100)  # after the search plugin has taken the page's text
    def on_page_context(self, _: TemplateContext, /, *, page: Page, **__: Any) -> None:
        if not embedding.has_boxes(content := page.content or ""):
            return
        if self.solver:
            own = {
                "site": get_relative_url("./", page.url),
                "examples": self.examples[page.file.src_uri],
            }
            page.content = embedding.started(content, self.solver.manifest | own)
        elif self.config.solver:
            page.content = embedding.not_built(content, embedding.FETCH)
        else:
            log.info(f"{page.file.src_uri}: for its box to work, {embedding.ENABLE}")
            page.content = embedding.not_built(content, f"{embedding.ENABLE}, {embedding.FETCH}")

    def on_nav(self, nav: Navigation, /, **_: Any) -> None:
        items = list(nav.items)
        for item in items:
            if isinstance(item, Section):
                items += item.children
            elif isinstance(item, Link) and not re.match(r"[a-zA-Z][\w+.-]*:|/", item.url):
                self.errors["mkdocs.yml"].append(
                    PageError(f"nav names {item.url}, which is not a page")
                )

    def on_pre_page(self, page: Page, /, **_: Any) -> None:
        self.page = page.file.src_uri

    def on_page_content(self, content: str, /, *, page: Page, **_: Any) -> None:
        if codes := self._proofs(page):
            self.runner.start(codes)  # they run while the other pages are rendered
        if self.solver and (requests := requests_in(content)):
            self.runner.start(code_for(requests))
        for maths in self._spans(page):
            if maths.is_box and not self.config.solver:
                error = PageError("an answer box needs the plugin's solver: true", maths.line)
                self.errors[page.file.src_uri].append(error)

    def _spans(self, page: Page) -> list[Maths]:
        """Return the mathematics to be checked. A box is, even where equations are not."""
        spans = self.maths[page.file.src_uri]
        if self.config.prove:
            return spans
        return [each for each in spans if each.mark] if any(x.is_box for x in spans) else []

    def _proofs(self, page: Page) -> tuple[Code, ...]:
        spans = self._spans(page)
        return tuple(Code("maths", f"\\{x.mark} " * bool(x.mark) + x.latex) for x in spans)

    def _objections(self, page: Page) -> list[PageError]:
        """Return what is wrong with a page's equations, and log what its author should know."""
        spans = self._spans(page)
        try:
            run = self.runner.result(self._proofs(page))
        except CodeError as error:
            return [PageError(f"proving this failed: {error.detail}", spans[error.cell].line)]
        except PageError as error:
            return [error]
        pairs = [*zip(spans, run.outcomes, strict=True)]
        for maths, outcome in pairs:
            if outcome.remark:  # a warning would fail a strict build
                log.info(_report(page.file.src_uri, [PageError(outcome.remark, maths.line)], page))
        return [PageError(x.objection, maths.line) for maths, x in pairs if x.objection]

    @event_priority(-100)  # after cross-references have become links
    def on_env(self, env: Environment, /, *, config: MkDocsConfig, files: Files) -> None:
        self._keep_templates(env, config)
        built = (
            f.page for f in files.documentation_pages() if f.page and f.page.content is not None
        )
        pages = {page.file.src_uri: page for page in built}
        sound = {
            name: Markup(page.content or "")
            for name, page in pages.items()
            if name not in self.errors
        }
        site: dict[str, set[str] | None] = dict.fromkeys(
            [*(file.dest_uri for file in files), *config.theme.static_templates]
        )
        site |= {pages[name].file.dest_uri: markup.anchors for name, markup in sound.items()}
        for name, markup in sound.items():
            page = pages[name]
            links = broken_links(page.url, markup, site, self_contained=self.config.self_contained)
            broken = [PageError(cause, _line_with(link, page)) for link, cause in links]
            if found := [*self._objections(page), *broken]:
                self.errors[name] = found
            elif self.solver:
                self._add_examples(page, files, config)

        reports = {
            name: _report(name, errors, pages.get(name)) for name, errors in self.errors.items()
        }
        if reports and not self.serving:
            raise PluginError("\n\n".join(reports.values()))
        for name, report in reports.items():
            is_waiting = all(isinstance(error, StillRunning) for error in self.errors[name])
            (log.info if is_waiting else log.error)(report)
            if name in pages:
                title = "This page is not ready" if is_waiting else "This page cannot be published"
                pages[name].content = notice(title, report)

    def on_post_page(self, output: str, /, **_: Any) -> str:
        # Material's search dialog has no name for a screen reader to announce.
        return output.replace(
            '"search" role="dialog"', '"search" role="dialog" aria-label="Search"'
        )


def _report(name: str, errors: list[PageError], page: Page | None) -> str:
    """Lines are counted in the file, which may have metadata above its Markdown."""
    above = page.file.content_string.count("\n") - (page.markdown or "").count("\n") if page else 0

    def in_file(number: re.Match[str]) -> str:
        return str(int(number[0]) + above)

    texts = (f"line {error.line + above}: " * bool(error.line) + error.message for error in errors)
    return f"{name}: " + re.sub(r"(?<=This page, line )\d+", in_file, "\n".join(texts))


def _line_with(link: str, page: Page) -> int:
    """MkDocs has rewritten the link by now, but its last part is as it was typed."""
    ending = re.split(r"/(?=.)|(?=#)", link.rstrip("/"))[-1]
    return (
        (page.markdown or "").count("\n", 0, at) + 1
        if (at := (page.markdown or "").find(ending)) >= 0
        else 0
    )


def _cache(config: MkDocsConfig) -> Path:
    folder = Path(config.config_file_path).parent / ".cache" / "fibdoc"
    folder.mkdir(parents=True, exist_ok=True)
    return folder
