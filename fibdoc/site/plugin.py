"""The MkDocs glue: `plugins: [fibdoc]`. It gives the extension the whole site, and a server."""

import re
from dataclasses import asdict
from pathlib import Path
from typing import Any

from jinja2 import Environment
from mkdocs.config import config_options
from mkdocs.config.base import LegacyConfig
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.livereload import LiveReloadServer
from mkdocs.plugins import BasePlugin, event_priority
from mkdocs.structure.files import File, Files
from mkdocs.structure.nav import Link, Navigation, Section
from mkdocs.structure.pages import Page
from mkdocs.utils.yaml import get_yaml_loader, yaml_load

from fibdoc.site.build import STYLESHEET, Build, log
from fibdoc.site.code_cells import codes_in
from fibdoc.site.extension import FibdocExtension
from fibdoc.site.link_checks import broken_links, markup_of
from fibdoc.site.page import Options, Origin, PageError
from fibdoc.site.rebuilds import Shortcuts
from fibdoc.site.runner import Runner, StillRunning
from fibdoc.site.server import Server, notice, watch_closely

PATIENCE = 2.5  # seconds that a server waits for a page before it says that it is waiting


class FibdocPlugin(BasePlugin[LegacyConfig]):
    config_scheme = tuple((x, config_options.Type(bool, default=False)) for x in asdict(Options()))

    def __init__(self) -> None:
        self.runner = Runner()
        self.server = Server(self.runner)
        self.shortcuts: Shortcuts | None = None  # only a server has them

    def on_startup(self, *, command: str, dirty: bool) -> None:
        # Having this event also keeps the plugin, and so its results, alive between rebuilds.
        if command == "serve":
            self.runner.patience, self.shortcuts = PATIENCE, Shortcuts()

    def on_shutdown(self) -> None:
        self.runner.close()

    def on_serve(self, server: LiveReloadServer, /, *, config: MkDocsConfig, **_: Any) -> None:
        watch_closely(server, Path(config.docs_dir))
        self.server.attach(server, self.build.folder, self.build.cache / "overdue")

    def on_build_error(self, *, error: Exception) -> None:
        self.server.error = error

    def on_config(self, config: MkDocsConfig) -> None:
        """Add the extension. An option is on if either the plugin or the extension has it."""
        extension = FibdocExtension(**config.mdx_configs.get("fibdoc", {}))
        options = Options(**{x: on or self.config[x] for x, on in extension.getConfigs().items()})
        folder = Path(config.config_file_path).parent.resolve()
        self.build = extension.build = Build(folder, options, self.runner)
        self.other_errors: dict[str, str] = {}
        self.validation = _stated_validation(config)
        extensions: list[Any] = config.markdown_extensions  # mkdocstrings holds this very list
        extensions[:] = [*(each for each in extensions if each != "fibdoc"), extension]
        if STYLESHEET not in config.extra_css:
            config.extra_css.insert(0, STYLESHEET)

    @event_priority(-100)  # after the search plugin has made its index
    def on_pre_build(self, *, config: MkDocsConfig) -> None:
        if self.shortcuts:
            self.shortcuts.prepare(config, self.build.cache)

    def on_files(self, files: Files, /, *, config: MkDocsConfig) -> None:
        pages, doctests = files.documentation_pages(), self.build.options.doctests
        self.server.pages = [Path(file.abs_dest_path) for file in pages]
        self.runner.begin([codes_in(self._text_of(file), doctests=doctests) for file in pages])
        for uri, path in self.build.assets().items():
            files.append(File.generated(config, uri, abs_src_path=str(path)))

    def _text_of(self, file: File) -> str:
        try:
            return file.content_string
        except UnicodeDecodeError as error:
            line = error.object[: error.start].count(b"\n") + 1
            cause = f"line {line}: this is not UTF-8: save the page as that"
            self.other_errors[file.src_uri], file.content_string = f"{file.src_uri}: {cause}", ""
            return ""

    def on_nav(self, nav: Navigation, /, **_: Any) -> None:
        items, missing = list(nav.items), []
        for item in items:
            if isinstance(item, Section):
                items += item.children
            elif isinstance(item, Link) and not re.match(r"[a-zA-Z][\w+.-]*:|/", item.url):
                missing.append(f"nav names {item.url}, which is not a page")
        if missing and "not_found" not in self.validation["nav"]:
            self.other_errors["mkdocs.yml"] = "mkdocs.yml: " + "\n".join(missing)

    @event_priority(100)  # before another plugin rewrites it
    def on_page_markdown(self, markdown: str, /, *, page: Page, **_: Any) -> None:
        file = page.file
        self.build.open(Origin(file.src_uri, page.url, file.content_string, page.meta), markdown)

    def on_page_content(self, content: str, /, *, page: Page, **_: Any) -> None:
        self.build.start(self.build.pages[page.file.src_uri], content)

    @event_priority(-100)  # after cross-references have become links
    def on_env(self, env: Environment, /, *, config: MkDocsConfig, files: Files) -> None:
        if self.shortcuts:
            self.shortcuts.keep_templates(env)
        found = {file.src_uri: file.page for file in files.documentation_pages()}
        pages = {name: page for name, page in found.items() if page and name in self.build.pages}
        for name, page in pages.items():
            self.build.check(own := self.build.pages[name], page.content or "")
            for uri in own.files.keys() - files.src_uris.keys():
                content = own.files[uri]
                data = content.read_bytes() if isinstance(content, Path) else content
                files.append(File.generated(config, uri, content=data))
        self._check_links(
            pages, [*(file.dest_uri for file in files), *config.theme.static_templates]
        )

        reports = self.build.reports() | self.other_errors
        if reports and not self.shortcuts:
            raise PluginError("\n\n".join(reports.values()))
        for name, report in reports.items():
            errors = self.build.pages[name].errors if name in pages else []
            is_waiting = errors and all(isinstance(error, StillRunning) for error in errors)
            (log.info if is_waiting else log.error)(report)
            if name in pages:
                title = "This page is not ready" if is_waiting else "This page cannot be published"
                pages[name].content = notice(title, report)

    def _check_links(self, pages: dict[str, Page], paths: list[str]) -> None:
        """Record each broken link, unless the site's `validation` says how to treat its kind."""
        markups = {name: markup_of(page.content) for name, page in pages.items() if page.content}
        anchors = {pages[name].file.dest_uri: markup.anchors for name, markup in markups.items()}
        site = {path: anchors.get(path) for path in paths}
        for name, markup in markups.items():
            own = self.build.pages[name]
            for link, cause, settings in broken_links(own.origin.url, markup, site):
                if self.validation["links"].isdisjoint(settings):
                    own.errors.append(PageError(cause, own.line_with(link)))

    @event_priority(-100)  # after the search plugin has taken the page's text
    def on_page_context(self, _: object, /, *, page: Page, **__: Any) -> None:
        if page.content and (own := self.build.pages.get(page.file.src_uri)):
            page.content = self.build.finished(own, page.content)

    def on_post_page(self, output: str, /, **_: Any) -> str:
        # Material's search dialog has no name for a screen reader to announce.
        dialog = '"search" role="dialog"'
        return output.replace(dialog, f'{dialog} aria-label="Search"')

    @event_priority(-100)
    def on_post_build(self, **_: Any) -> None:
        if totals := self.build.totals():
            log.info(totals)


def _stated_validation(config: MkDocsConfig) -> dict[str, set[str]]:
    """Return the `validation` settings that the site gives, for its nav and for its links."""
    path, stated = Path(config.config_file_path), dict[str, Any]()
    if path.is_file():  # the loaded settings cannot be told from MkDocs's defaults
        with path.open("rb") as file:
            stated = yaml_load(file, get_yaml_loader(config=config)).get("validation") or {}
    return {part: {*stated, *(stated.get(part) or ())} for part in ("nav", "links")}
