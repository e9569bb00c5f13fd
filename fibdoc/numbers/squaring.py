"""Squaring long integers on two cores."""

import os
import threading
from collections.abc import Sequence

import gmpy2
from gmpy2 import mpz

# Below this many bits, starting a thread costs more than sharing the squarings saves.
SHARING_PAYS = 300_000


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def squares(*values: mpz) -> list[mpz]:
    """The square of each. The thread lives for this call alone, so a fork inherits nothing."""
    if len(values) < 2 or max(map(gmpy2.bit_length, values)) < SHARING_PAYS or cores() < 2:
        return _in_turn(values)
    half = len(values) // 2
    first: list[list[mpz]] = []
    helper = threading.Thread(target=lambda: first.append(_in_turn(values[:half])))
    try:
        helper.start()
    except RuntimeError:  # no thread to be had, as at interpreter shutdown
        return _in_turn(values)
    second = _in_turn(values[half:])
    helper.join()
    return first[0] + second


def _in_turn(values: Sequence[mpz]) -> list[mpz]:
    """Square each value on this thread, with the GIL released."""
    with gmpy2.context(allow_release_gil=True):
        return [value * value for value in values]
