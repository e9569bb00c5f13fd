"""Notes that arrive as warnings, from the functions that have no steps to show them in."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from fibdoc.common.visible import one_line


@contextmanager
def caught_notes() -> Iterator[list[str]]:
    """Collect each note that the block raises, once, as a line that is safe to show.

    Other warnings are shown as usual. The filters are the whole process's, so this is for the
    command and the page, and not for the library.
    """
    notes: list[str] = []
    show = warnings.showwarning

    def keep(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if category is not UserWarning:
            show(message, category, *place, **more)
        elif (note := one_line(str(message))) not in notes:
            notes.append(note)

    with warnings.catch_warnings(action="always", category=UserWarning):
        warnings.showwarning = keep
        yield notes
