"""Choices that depend on a seed alone, in every version of Python."""

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeVar

T = TypeVar("T")


def until_found(attempt: Callable[[], T | None]) -> T:
    """Repeat a random attempt until it gives a result, and return that."""
    while (result := attempt()) is None:
        pass
    return result


class Dice:
    """Seeded choices. They use only `Random.random`, whose numbers Python promises to keep."""

    def __init__(self, seed: str) -> None:
        self._random = Random(seed).random

    def pick(self, options: Sequence[T]) -> T:
        """Return one of the options, each as likely as another."""
        return options[int(self._random() * len(options))]

    def nonzero(self, most: int) -> int:
        """Return a whole number from -most to most, other than 0."""
        return self.pick((-1, 1)) * self.pick(range(1, most + 1))

    def distinct(self, options: Sequence[T], count: int) -> list[T]:
        """Return so many of the options, none of them twice."""
        chosen: list[T] = []
        for _ in range(count):
            chosen.append(self.pick([each for each in options if each not in chosen]))
        return chosen
