"""The MkDocs glue: `plugins: [fibdoc]`. It adds the extension, and stops a broken build."""

import html
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemBytecodeCache
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.plugins import BasePlugin, event_priority, get_plugin_logger
from mkdocs.structure.files import File, Files
from mkdocs.structure.nav import Link, Navigation, Section
from mkdocs.structure.pages import Page

from fibdoc.site.cells import PageError
from fibdoc.site.extension import FibdocExtension, codes_in
from fibdoc.site.font import maths_font
from fibdoc.site.links import anchors_in, broken_links
from fibdoc.site.runner import Runner

STYLESHEET = "assets/fibdoc/maths.css"
log = get_plugin_logger("fibdoc")


class FibdocPlugin(BasePlugin):  # type: ignore[type-arg]
    def __init__(self) -> None:
        self.runner, self.serving, self.page = Runner(), False, ""
        self.errors: defaultdict[str, list[str]] = defaultdict(list)

    def on_startup(self, *, command: str, dirty: bool) -> None:
        # Having this event also keeps the plugin, and so its results, alive between rebuilds.
        self.serving = command == "serve"

    def on_shutdown(self) -> None:
        self.runner.close()

    def on_config(self, config: MkDocsConfig) -> None:
        self.errors.clear()
        extension: Any = FibdocExtension(
            self.runner, lambda e: self.errors[self.page].append(str(e))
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
                pages.append(codes_in(file.content_string))
        self.runner.begin(pages)
        for uri, path in [
            (STYLESHEET, Path(__file__).parent / "assets" / "maths.css"),
            ("assets/fibdoc/maths.woff2", maths_font(_cache(config))),
        ]:
            files.append(File.generated(config, uri, abs_src_path=str(path)))

    def on_nav(self, nav: Navigation, /, **_: Any) -> None:
        items = list(nav.items)
        for item in items:
            if isinstance(item, Section):
                items += item.children
            elif isinstance(item, Link) and "://" not in item.url:
                self.errors["mkdocs.yml"].append(f"nav names {item.url}, which is not a page")

    def on_pre_page(self, page: Page, /, **_: Any) -> None:
        self.page = page.file.src_uri

    @event_priority(-100)  # after cross-references have become links
    def on_env(self, env: Environment, /, *, config: MkDocsConfig, files: Files) -> None:
        self._keep_templates(env, config)
        pages = [
            f.page for f in files.documentation_pages() if f.page and f.page.content is not None
        ]
        sound = [page for page in pages if page.file.src_uri not in self.errors]
        site: dict[str, set[str] | None] = dict.fromkeys(file.dest_uri for file in files)
        site |= {page.file.dest_uri: anchors_in(page.content or "") for page in sound}
        for page in sound:
            if broken := list(broken_links(page.url, page.content or "", site)):
                self.errors[page.file.src_uri] = broken

        reports = {name: f"{name}: " + "\n".join(errors) for name, errors in self.errors.items()}
        if reports and not self.serving:
            raise PluginError("\n\n".join(reports.values()))
        for report in reports.values():
            log.error(report)
        for page in pages:
            if report := reports.get(page.file.src_uri, ""):
                shown = f'<pre style="white-space: pre-wrap">{html.escape(report)}</pre>'
                page.content = f"<h1>This page cannot be published</h1>{shown}"

    def on_post_page(self, output: str, /, **_: Any) -> str:
        # Material's search dialog has no name for a screen reader to announce.
        return output.replace(
            '"search" role="dialog"', '"search" role="dialog" aria-label="Search"'
        )


def _cache(config: MkDocsConfig) -> Path:
    folder = Path(config.config_file_path).parent / ".cache" / "fibdoc"
    folder.mkdir(parents=True, exist_ok=True)
    return folder
