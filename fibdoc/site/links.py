"""Check a page's links. MkDocs only warns of a broken one, and `-q` silences even that."""

import html
import re
from collections.abc import Iterator, Mapping
from urllib.parse import unquote, urljoin, urlsplit


def _attributes(content: str, names: str) -> Iterator[tuple[str, str]]:
    for tag in re.finditer(rf"""<[a-zA-Z][^<>]*?\s({names})=(["'])(.*?)\2""", content):
        yield tag[1], html.unescape(tag[3])


def anchors_in(content: str) -> set[str]:
    return {value for _, value in _attributes(content, "id|name")}


def broken_links(url: str, content: str, site: Mapping[str, set[str] | None]) -> Iterator[str]:
    """`site` has every built file's path, with its anchors if known. `url` is this page's."""
    root = "https://site/root/"  # a sub-path, so that a link which climbs out of it is seen
    for attribute, link in _attributes(content, "href|src"):
        if urlsplit(link).scheme or urlsplit(link).netloc:
            if attribute == "src" and not link.startswith("data:"):
                yield f"{link} would be requested from outside the site"
            continue
        target = urlsplit(urljoin(root + url, link))
        path = unquote(target.path).removeprefix("/root/")
        found = [p for p in (path, f"{path}index.html", f"{path}/index.html") if p in site]
        if not found:
            yield f"the link {link} leads to no file in the site"
        elif (known := site[found[0]]) is not None and unquote(target.fragment) not in {"", *known}:
            yield f"the link {link} leads to no anchor on that page"
