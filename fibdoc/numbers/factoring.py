"""Factoring integers, with a refusal in place of an open-ended search."""

import time
from collections import Counter
from collections.abc import Iterable

from flint import fmpz

from fibdoc.numbers import limits
from fibdoc.numbers.errors import FibdocError, brief


def prime_factors(numbers: Iterable[int], what: str) -> Counter[int]:
    """The primes of the numbers' product, each with its exponent."""
    deadline = time.thread_time() + limits.FACTOR_SECONDS
    primes: Counter[int] = Counter()
    for number in sorted(numbers, reverse=True):  # a hopeless number is most likely a large one
        late = time.thread_time() > deadline
        if late or number >= 10**limits.PERIOD_DIGITS:
            raise _too_hard(number, what)
        for factor, times in fmpz(number).factor_smooth(32 if number < 2**1024 else 24, 0):
            if factor.is_probable_prime():
                primes[int(factor)] += times
            elif factor < 10**limits.FACTOR_DIGITS:
                primes.update({int(p): e * times for p, e in factor.factor()})
            else:
                raise _too_hard(number, what)
    return primes


def _too_hard(number: int, what: str) -> FibdocError:
    return FibdocError(f"{what} cannot be factored in reasonable time: {brief(number)}")
