"""A record of the mathematics that results write, so that a page need not prove it again."""

from collections.abc import Iterator
from contextlib import contextmanager

_open: list[list[str]] = []


@contextmanager
def recording() -> Iterator[list[str]]:
    """Yield a list that gathers the Markdown of each proved result that is written meanwhile."""
    _open.append([])
    try:
        yield _open[-1]
    finally:
        _open.pop()


def record(markdown: str) -> None:
    """Add a proved result's Markdown to every recording that is open."""
    for ledger in _open:
        ledger.append(markdown)
