"""What the program that is converting a page knows of it. Markdown itself passes on nothing."""

from pathlib import Path
from typing import Any, NamedTuple

from markdown import Markdown

from fibdoc.site.page import Origin


class Host(NamedTuple):
    origin: Origin
    folder: Path  # of its configuration
    site: Path | None = None  # where it writes the site
    stylesheets: tuple[str, ...] = ()
    to_root: str = ""  # what a link in the page's HTML begins with, to reach the top of the site
    is_zensical: bool = False


def host_of(md: Markdown) -> Host:
    """Return the page and the site that Zensical or MkDocs is building, if either is."""
    if "rendering_context" in md.preprocessors:
        context: Any = md.preprocessors["rendering_context"]
        page, config, folder = context.page, context.config, Path(context.config["root_dir"])
        path = folder / config["docs_dir"] / page.path
        text = path.read_text("utf-8", "replace") if path.is_file() else ""
        origin, sheets = Origin(page.path, page.url, text, page.meta), tuple(config["extra_css"])
        # It takes every link to begin at the Markdown file.
        return Host(origin, folder, folder / config["site_dir"], sheets, _up(page.path), True)
    if "relpath" in md.treeprocessors:
        links: Any = md.treeprocessors["relpath"]
        file, config = links.file, links.config
        origin = Origin(file.src_uri, file.url, file.content_string, file.page.meta)
        folder = Path(config.config_file_path).parent.resolve()
        return Host(origin, folder, Path(config.site_dir), tuple(config.extra_css), _up(file.url))
    return Host(Origin(), Path.cwd())


def forget_pages(folder: Path) -> None:
    """Delete the pages that Zensical has cached. It cannot know what their code has read."""
    for path in folder.glob(".cache/*"):
        if path.name.isdigit() and path.is_file():
            path.unlink(missing_ok=True)


def _up(path: str) -> str:
    return "../" * path.count("/")
