"""Leave a reading unfinished once the page has something better for the engine to do."""

import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from types import FrameType

_CALLS_PER_LOOK = 500  # between one look at the page and the next


class Abandoned(BaseException):
    """The result is no longer wanted. Like an interrupt, it passes every ordinary handler."""


@contextmanager
def while_wanted(is_wanted: Callable[[], bool]) -> Iterator[None]:
    """Raise `Abandoned` in the block soon after `is_wanted` turns false.

    It is raised only as one of this package's functions begins, and never in a generator or a
    library, either of which may be in the middle of restoring some setting.
    """
    calls, due = count(), _CALLS_PER_LOOK

    def on_call(frame: FrameType, *_: object) -> None:
        nonlocal due
        if (call := next(calls)) < due or frame.f_code.co_flags & inspect.CO_GENERATOR:
            return
        if frame.f_globals.get("__name__", "").startswith("fibdoc."):
            due = call + _CALLS_PER_LOOK
            if not is_wanted():
                raise Abandoned

    before = sys.gettrace()
    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(before)
