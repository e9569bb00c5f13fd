"""Progress messages from the command that fetches the runtime."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

TICK = 2.0  # seconds


@contextmanager
def step(doing: str) -> Iterator[None]:
    """Name a step on standard error, add a dot at each tick, and end with how it went."""
    over, began = threading.Event(), time.monotonic()

    def say(text: str) -> None:
        print(text, end="", file=sys.stderr, flush=True)

    def tick() -> None:
        while not over.wait(TICK):
            say(".")

    say(f"{doing} ...")
    (ticker := threading.Thread(target=tick)).start()
    outcome = "failed"
    try:
        yield
        outcome = f"{time.monotonic() - began:.0f} s"
    finally:
        over.set()
        ticker.join()
        say(f" {outcome}\n")
