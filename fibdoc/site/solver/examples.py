"""The examples in a page's boxes, answered when the site is built, so that they need no engine."""

import json
from collections.abc import Callable, Iterable, Sequence
from html.parser import HTMLParser

from fibdoc.site.code_cells import Code
from fibdoc.site.isolation import CodeError
from fibdoc.site.page import PageError
from fibdoc.site.runner import Runner

Example = dict[str, str]
# What each kind of box asks of an example, and the fields that its code spans fill.
_FORMS = {"problem": ("solve", ["problem"]), "identity": ("prove", ["claim", "where"])}


class _BoxParser(HTMLParser):
    """Each box's kind, with the code spans of each item that it lists."""

    def __init__(self, content: str) -> None:
        super().__init__()
        self.found: list[tuple[str, list[list[str]]]] = []
        self._tag, self._depth, self._is_code = "", 0, False
        self.feed(content)

    def handle_starttag(self, tag: str, attributes: list[tuple[str, str | None]]) -> None:
        if self._depth:
            self._depth += tag == self._tag
            items = self.found[-1][1]
            if tag == "li":
                items.append([])
            elif tag == "code" and items:
                items[-1].append("")
                self._is_code = True
        elif "data-solver" in (named := dict(attributes)):
            self.found.append((named["data-solver"] or "", []))
            self._tag, self._depth = tag, 1

    def handle_endtag(self, tag: str) -> None:
        self._depth -= bool(self._depth) and tag == self._tag
        self._is_code &= tag != "code"

    def handle_data(self, data: str) -> None:
        if self._is_code:
            self.found[-1][1][-1][-1] += data


def requests_in(content: str) -> list[Example]:
    """Return what a page's boxes would ask of the engine before the reader has typed anything.

    >>> requests_in('<div data-solver="problem"><li>One: <code>[1 &lt; 2]</code></li></div>')
    [{'action': 'solve', 'problem': '[1 < 2]'}]
    """
    requests = []
    for kind, items in _BoxParser(content).found if "data-solver" in content else ():
        if kind == "practice":
            requests.append({"action": "stock"})
            continue
        action, names = _FORMS.get(kind, _FORMS["problem"])
        for values in filter(None, items):
            requests.append({"action": action, **dict(zip(names, [*values, ""], strict=False))})
    return requests


def code_for(requests: Iterable[Example]) -> tuple[Code, ...]:
    """Return cells that print the replies. Each request is a string there, and is never run."""
    imports = "from fibdoc.site import mathml\nfrom fibdoc.site.solver import service\n"
    calls = (f"print(service.handle({json.dumps(each)!r}, mathml.plain))" for each in requests)
    return tuple(Code("block", imports + call) for call in calls)


def answered(
    requests: Sequence[Example], runner: Runner, remark: Callable[[str], None]
) -> list[tuple[Example, str]]:
    """Return a page's requests with their replies. If there are none, the engine will answer."""
    try:
        replies = runner.result(code_for(requests)).outputs
    except CodeError as error:
        remark(f"no examples were built, as {requests[error.cell]} failed: {error.detail}")
        return []
    except PageError:  # a server will build again when they have run
        return []
    for refusal in filter(None, (json.loads(reply).get("refused") for reply in replies)):
        remark(f"an example is refused: {refusal}")
    return [*zip(requests, replies, strict=True)]
