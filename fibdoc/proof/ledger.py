"""A record of the mathematics that results write, so that a page need not prove it again."""

from collections.abc import Iterator
from contextlib import contextmanager

_recordings: list[list[str]] = []


@contextmanager
def recording() -> Iterator[list[str]]:
    """Yield a list that gathers the Markdown of each proved result that is written meanwhile."""
    _recordings.append([])
    try:
        yield _recordings[-1]
    finally:
        _recordings.pop()


def record(markdown: str) -> None:
    """Add a proved result's Markdown to every recording that is open."""
    for ledger in _recordings:
        ledger.append(markdown)
