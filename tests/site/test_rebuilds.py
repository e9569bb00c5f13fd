# ruff: noqa: E501
"""A server skips work, but what it serves is what a whole build would give."""

import json
import re

import pytest
from markdown import Extension, Markdown
from markdown.treeprocessors import Treeprocessor
from mkdocs.livereload import LiveReloadServer
from sites import build, mkdocs_serve, replace_in, small_site

from fibdoc.site.server import watch_closely
from fibdoc.site.tree_cache import TreeCache

CONFIG = """watch: [parts, shapes]
plugins: [search, {mkdocstrings: {handlers: {python: {paths: [.]}}}}, {fibdoc: {prove: true}}]
markdown_extensions: [footnotes, attr_list, pymdownx.snippets, {toc: {permalink: true}}]
"""
PAGES = {
    "index": "# Front\n\n## About $x_1$\n\nSee [there](other.md#here)[^1].\n\n[^1]: $F_5 = 5$",
    "other": '# Other\n\n[](){ #here }\n\n--8<-- "parts/part.txt"\n\nIt is `= open("parts/n").read()`.',
    "api": "# API\n\n::: shapes.square",
    "late": """# Late

```python exec="on"
try:
    print("Found", open("parts/late").read())
except OSError:
    print("Found nothing")
```
""",
}


def article(page):
    return re.search("<article.*</article>", page, re.DOTALL)[0]


@pytest.mark.long
def test_nothing_that_is_kept_goes_stale(tmp_path):
    small_site(tmp_path, CONFIG, **PAGES)
    for name, text in {
        "parts/part.txt": "Included one.",
        "parts/n": "eleven",
        "shapes/__init__.py": 'def square():\n    """Four sides."""\n',
    }.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)

    with mkdocs_serve(tmp_path) as wait_for:
        wait_for("late/", "Found nothing")
        for name, old, new, page, shown in [
            ("parts/part.txt", "one", "two", "other/", "Included two."),
            ("parts/n", "eleven", "twelve", "other/", "It is twelve."),
            ("shapes/__init__.py", "Four", "Equal", "api/", "Equal sides."),
            ("docs/other.md", "#here", "#gone", "", "no anchor"),
            ("docs/other.md", "#gone", "#here", "", "See <a"),
            ("docs/other.md", "# Other", "# Another", "", "Another"),
            (
                "mkdocs.yml",
                "[footnotes,",
                "[{footnotes: {BACKLINK_TEXT: Return}},",
                "",
                "Return</a>",
            ),
            ("docs/api.md", "# API", "# Reference", "api/", "Reference"),
        ]:
            replace_in(tmp_path / name, old, new)
            wait_for(page, shown)
        (tmp_path / "parts/late").write_text("something")
        wait_for("late/", "Found something")
        served = {page: article(wait_for(page, "<article")) for page in ("", "other/", "api/")}
        index = json.loads(wait_for("search/search_index.json", "twelve"))

    assert build(tmp_path, "--strict").returncode == 0
    site = tmp_path / "site"
    assert served == {x: article((site / x / "index.html").read_text("utf-8")) for x in served}
    assert index == json.loads((site / "search/search_index.json").read_text("utf-8"))


@pytest.mark.parametrize(("files", "interval"), [(3, 0.1), (900, 0.3), (1600, 0.5)])
def test_only_a_small_folder_of_pages_is_watched_more_often(tmp_path, files, interval):
    (pages := tmp_path / "docs").mkdir()
    for i in range(files):
        (pages / f"{i}.md").touch()
    with LiveReloadServer(print, "127.0.0.1", 0, str(tmp_path)) as server:
        server.watch(str(pages))
        server.watch(str(tmp_path))
        watch_closely(server, pages)
        intervals = {each.watch.path: each.timeout for each in server.observer.emitters}
    assert intervals == {str(pages): interval, str(tmp_path): 0.5}


class Counting(Treeprocessor):
    """Notes how many elements were parsed, before the cache has had its say."""

    def run(self, root):
        self.md.parsed = len(root)


@pytest.mark.parametrize(
    ("text", "module", "parsed_again"),
    [("*a* <b>c</b>", "markdown.x", 0), ("*a*", "unknown.x", 1), ("::: a", "markdown.x", 1)],
)
def test_a_page_is_parsed_again_unless_its_text_alone_decides_it(text, module, parsed_again):
    class Page(Extension):
        def extendMarkdown(self, md):
            counting = type("Counting", (Counting,), {"__module__": module})
            md.treeprocessors.register(counting(md), "relpath", 6)

    cache = TreeCache()
    first = Markdown(extensions=[Page(), cache]).convert(text)
    cache.begin()
    assert (md := Markdown(extensions=[Page(), cache])).convert(text) == first
    assert md.parsed == parsed_again
