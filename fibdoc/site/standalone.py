"""Sees a page through where there is no plugin: checks it at once, and writes what it needs."""

import atexit
import logging
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path
from xml.etree.ElementTree import Element

from markdown import Markdown
from markdown.postprocessors import Postprocessor
from markdown.preprocessors import Preprocessor
from markdown.treeprocessors import Treeprocessor

from fibdoc.site.build import STYLESHEET, Build, log
from fibdoc.site.hosts import Host, forget_pages, host_of
from fibdoc.site.page import Options, PageError
from fibdoc.site.runner import Runner

builds: dict[tuple[Path, Options], Build] = {}  # each lasts as long as the program


class Standalone:
    """Adds a first and a last step to one converter. The last raises `PageError` for a bad page."""

    def __init__(self, md: Markdown, options: Options) -> None:
        self.md, self.options = md, options
        self.is_rendered = False  # before then, postprocessors are only given headings
        md.preprocessors.register(_Open(self), "fibdoc-open", 1000)
        md.treeprocessors.register(_Rendered(self), "fibdoc-rendered", -1000)
        md.postprocessors.register(_Close(self), "fibdoc-close", -1000)

    def open(self, markdown: str) -> None:
        self.host, self.is_rendered = host_of(self.md), False
        self.build = builds.get((self.host.folder, self.options)) or _new(self.host, self.options)
        self._outer = self.build.page  # a docstring is converted in the midst of its page
        self.page = self.build.open(self.host.origin, markdown)
        self.build.runner.begin([])
        if self.host.site and not (self.host.site / STYLESHEET).exists():
            _write(self.host.site, self.build.assets())

    def close(self, content: str) -> str:
        build, page, host = self.build, self.page, self.host
        build.page, build.pages[page.origin.name] = self._outer, page
        build.start(page, content)
        build.check(page, content)
        if page.errors:
            raise PageError(page.report(page.errors))
        content = build.finished(page, content)
        if not host.site:
            return content
        _write(host.site, page.files)
        link = f'\n<link rel="stylesheet" href="{host.to_root}{STYLESHEET}">'
        return content + link * (STYLESHEET not in host.stylesheets)


def _new(host: Host, options: Options) -> Build:
    build = builds[host.folder, options] = Build(host.folder, options, Runner())
    atexit.register(build.runner.close)
    if host.site:
        atexit.register(_print_totals, build)
    if host.is_zensical:
        atexit.register(forget_pages, host.folder)
        log.setLevel(logging.INFO)
        log.handlers = log.handlers or [logging.StreamHandler()]
    return build


def _print_totals(build: Build) -> None:
    """Print the last line. MkDocs has closed its log by then, but its -q still holds."""
    if log.isEnabledFor(logging.INFO) and (totals := build.totals()):
        print(totals, file=sys.stderr)


def _write(site: Path, files: Mapping[str, Path | str]) -> None:
    for address, content in files.items():
        (path := site / address).parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, Path):
            shutil.copyfile(content, path)
        else:
            path.write_text(content, "utf-8")


class _Step:
    def __init__(self, alone: Standalone) -> None:
        self.alone = alone


class _Open(_Step, Preprocessor):
    def run(self, lines: list[str]) -> list[str]:
        self.alone.open("\n".join(line.removesuffix("\r") for line in lines))
        return lines


class _Rendered(_Step, Treeprocessor):
    def run(self, root: Element) -> None:
        self.alone.is_rendered = True


class _Close(_Step, Postprocessor):
    def run(self, text: str) -> str:
        return self.alone.close(text) if self.alone.is_rendered else text
