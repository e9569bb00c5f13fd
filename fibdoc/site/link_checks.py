"""Check a page's links. MkDocs only warns of a broken one, and `-q` silences even that."""

from collections.abc import Iterator, Mapping, Set
from functools import lru_cache
from html.parser import HTMLParser
from pathlib import PurePosixPath
from typing import NamedTuple
from urllib.parse import unquote, urljoin, urlsplit


class Markup(HTMLParser):
    """The anchors of some HTML, and its links, each with whether the browser loads it."""

    def __init__(self, content: str) -> None:
        super().__init__()
        self.anchors, self.links = {"", "top"}, list[tuple[str, bool]]()
        self.feed(content)

    def handle_starttag(self, tag: str, attributes: list[tuple[str, str | None]]) -> None:
        for name, value in attributes:
            if name in ("id", "name"):
                self.anchors.add(value or "")
            elif name in ("href", "src"):
                self.links.append((value or "", name == "src" or tag == "link"))


markup_of = lru_cache(256)(Markup)


class BadLink(NamedTuple):
    link: str
    cause: str
    settings: Set[str] = frozenset()  # those of MkDocs's `validation` that speak of it


def outside_requests(page: Markup) -> Iterator[BadLink]:
    """Yield each image, script or frame that comes from another site."""
    for link, is_loaded in page.links:
        if is_loaded and _is_outside(link) and not link.startswith("data:"):
            yield BadLink(link, f"{link} would be requested from outside the site")


def broken_links(url: str, page: Markup, site: Mapping[str, Set[str] | None]) -> Iterator[BadLink]:
    """Yield each link to nothing. `site` has every built file's path, and its anchors if known."""
    root = "https://site/root/"  # a sub-path, so that a link which climbs out of it is seen
    for link, _ in page.links:
        if _is_outside(link) or link.startswith("/"):  # only the host knows what is there
            continue
        target = urlsplit(urljoin(root + url, link))
        path, anchor = unquote(target.path).removeprefix("/root/"), target.fragment.split(":~:")[0]
        found = [p for p in (path, f"{path}index.html", f"{path}/index.html") if p in site]
        if not found:
            is_file = PurePosixPath(path).suffix and not path.endswith("/")
            settings = {"not_found"} if is_file else {"not_found", "unrecognized_links"}
            yield BadLink(link, f"the link {link} leads to no file in the site", settings)
        elif (known := site[found[0]]) is not None and not {anchor, unquote(anchor)} & known:
            yield BadLink(link, f"the link {link} leads to no anchor on that page", {"anchors"})


def _is_outside(link: str) -> bool:
    return bool(urlsplit(link).scheme or urlsplit(link).netloc)
