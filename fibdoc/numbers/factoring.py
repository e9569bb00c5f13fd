"""Factoring integers, with a refusal in place of an open-ended search."""

import os
import tempfile
import time
from collections import Counter
from collections.abc import Iterable

from flint import fmpz

from fibdoc.common import limits
from fibdoc.common.errors import FibdocError, brief
from fibdoc.numbers.modular import WORD

SIEVE_FOLDER = None if os.name == "nt" else "/tmp"  # FLINT ignores TMPDIR
SIEVE_BYTES = 2**23  # three times what the sieve writes for a number within the limit
_clock = getattr(time, "thread_time", time.process_time)  # the browser has one thread


def prime_factors(numbers: Iterable[int], what: str) -> Counter[int]:
    """The primes of the numbers' product, each with its exponent."""
    deadline = _clock() + limits.FACTOR_SECONDS
    primes: Counter[int] = Counter()
    for number in sorted(numbers, reverse=True):  # a hopeless number is most likely a large one
        late = _clock() > deadline
        if late or number >= 10**limits.PERIOD_DIGITS:
            raise _too_hard(number, what)
        for factor, times in fmpz(number).factor_smooth(32 if number < 2**1024 else 24, 0):
            if factor.is_probable_prime():
                primes[int(factor)] += times
            elif factor < 10**limits.FACTOR_DIGITS:
                primes.update({int(p): e * times for p, e in _sieve(factor, what)})
            else:
                raise _too_hard(number, what)
    return primes


def _sieve(number: fmpz, what: str) -> list[tuple[fmpz, int]]:
    """Factor by FLINT's sieve, if it can write its scratch file: otherwise it would abort."""
    try:
        if number >= WORD:  # one word is factored without the sieve
            with tempfile.TemporaryFile(dir=SIEVE_FOLDER) as scratch:
                scratch.write(bytes(SIEVE_BYTES))
    except OSError as error:
        raise FibdocError(
            f"{what} cannot be factored without a temporary file in "
            f"{SIEVE_FOLDER or 'the temporary folder'}: {error.strerror}"
        ) from None
    return number.factor()


def _too_hard(number: int, what: str) -> FibdocError:
    return FibdocError(f"{what} cannot be factored in reasonable time: {brief(number)}")
