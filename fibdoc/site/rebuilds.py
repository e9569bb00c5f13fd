"""What a server need not do again when one page is saved. A published build takes no shortcut."""

import time
from copy import deepcopy
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemBytecodeCache
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.pages import Page

from fibdoc.site.runner import changed_at
from fibdoc.site.tree_cache import TreeCache

_COLLECTIONS = ("_modules_collection", "_lines_collection")  # of mkdocstrings's Python handler


class Shortcuts:
    def __init__(self) -> None:
        self._settings, self._trees = "", TreeCache()
        self._handler: Any = None
        self._loaded = 0  # when that handler's modules began to be read
        self._entries: dict[object, list[Any]] = {}

    def prepare(self, config: MkDocsConfig, cache: Path) -> None:
        """Begin a build, with whatever still holds from the last one."""
        search = config.plugins.get("material/search") or config.plugins.get("search")
        reference = config.plugins.get("mkdocstrings")
        names = [each for each in config.markdown_extensions if isinstance(each, str)]
        settings = repr([names, config.mdx_configs, *(x and x.config for x in (search, reference))])
        if settings != self._settings:
            self._settings, self._trees = settings, TreeCache()
            self._handler, self._entries = None, {}
        self._trees.begin()
        extensions: list[Any] = config.markdown_extensions
        extensions.append(self._trees)
        self._templates = FileSystemBytecodeCache(str(cache))
        if hasattr(index := getattr(search, "search_index", None), "entries"):
            self._keep_entries(index)
        if reference:
            self._keep_modules(handler := reference.get_handler("python"))
            self.keep_templates(handler.env)

    def keep_templates(self, env: Environment) -> None:
        """Have Jinja keep the templates that it compiles. It checks their sources itself."""
        env.bytecode_cache = self._templates

    def _keep_modules(self, handler: Any) -> None:
        """Give the API reference the modules that it last read, if none has changed since."""
        old, self._handler = self._handler, handler
        if all(hasattr(old, name) for name in _COLLECTIONS):
            paths = {*old._lines_collection.keys()}
            paths |= {path.parent for path in paths}  # which change when a module is added
            if paths and all(changed_at(path) < self._loaded for path in paths):
                vars(handler).update({name: getattr(old, name) for name in _COLLECTIONS})
                return
        self._loaded = time.time_ns()

    def _keep_entries(self, index: Any) -> None:
        """Have a search index reuse the entries of each page that is as it last was."""
        old, self._entries, add = self._entries, {}, index.add_entry_from_context

        def add_or_reuse(page: Page) -> None:
            key = page.url, repr((page.title, page.meta)), page.content
            if key in old:
                index.entries += deepcopy(old[key])
                self._entries[key] = old[key]
            else:
                count = len(index.entries)
                add(page)
                self._entries[key] = deepcopy(index.entries[count:])

        index.add_entry_from_context = add_or_reuse
