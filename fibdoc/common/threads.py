"""Sharing between threads, in ways that a forked child survives.

A child inherits every lock as it stands, but none of the threads that would release one.
"""

import os
import threading
from collections.abc import Callable
from typing import Any, Generic, TypeVar

T = TypeVar("T")

# Held while the state of the whole process is half changed. A fork waits for it.
exclusively = threading.RLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=exclusively.acquire,
        after_in_parent=exclusively.release,
        after_in_child=exclusively.release,
    )


class lazy(Generic[T]):
    """`functools.cached_property`, without the lock that it holds on Python 3.11."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value: T = vars(instance).setdefault(self.compute.__name__, self.compute(instance))
        return value
