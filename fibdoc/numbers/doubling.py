"""Fibonacci and Lucas numbers by fast doubling."""

from typing import SupportsIndex

from flint import fmpz

from fibdoc.common import limits
from fibdoc.common.errors import brief
from fibdoc.numbers.exact import index, modulus
from fibdoc.numbers.modular import modular_term

try:
    import gmpy2

    from fibdoc.numbers.squaring import cores, squares
except ImportError:  # as in the browser, where FLINT does the doubling
    gmpy2 = None

# Below this index, starting a thread costs more than sharing the squarings saves.
THREADS_PAY = 1_000_000


def fibonacci(k: SupportsIndex, *, mod: SupportsIndex | None = None) -> int:
    """Return the Fibonacci number F(k) exactly, where F(0) = 0 and F(1) = 1.

    Args:
        k: Any integer. Negative indices run the recurrence backwards.
        mod: A positive integer. If given, the result is F(k) modulo it, and k may be huge.

    Examples:
        >>> from fibdoc import fibonacci
        >>> fibonacci(100)
        354224848179261915075
        >>> [fibonacci(k) for k in range(-4, 5)]
        [-3, 2, -1, 1, 0, 1, 1, 2, 3]
        >>> fibonacci(10**18, mod=10**9 + 7)
        209783453
        >>> fibonacci(10**10)
        Traceback (most recent call last):
        fibdoc.FibdocError: F(10000000000) is too large: about 2,089,876,432 digits, and the limit is 300,000,000
    """  # noqa: E501
    k = index(k)
    if mod is not None:
        return modular_term((1, 1), (0, 1), k, modulus(mod))
    n = abs(k)
    if n >= THREADS_PAY:
        _check_term("F", k)
    if not gmpy2:
        value = fmpz.fib_ui(fmpz(n))
    elif n >= THREADS_PAY and cores() > 1:
        value = _single(n)
    else:
        value = gmpy2.fib(n)
    return int(-value if k < 0 and n % 2 == 0 else value)


def lucas(k: SupportsIndex, *, mod: SupportsIndex | None = None) -> int:
    """Return the Lucas number L(k) exactly: Fibonacci's rule, from L(0) = 2 and L(1) = 1.

    The arguments are those of `fibonacci`.

    Examples:
        >>> from fibdoc import lucas
        >>> [lucas(k) for k in range(-2, 7)]
        [3, -1, 2, 1, 3, 4, 7, 11, 18]
        >>> lucas(101, mod=101)
        1
    """
    k = index(k)
    if mod is not None:
        return modular_term((1, 1), (2, 1), k, modulus(mod))
    _check_term("L", k)
    n = abs(k)
    value = gmpy2.lucas(n) if gmpy2 else 2 * fmpz.fib_ui(fmpz(n + 1)) - fmpz.fib_ui(fmpz(n))
    return int(-value if k < 0 and k % 2 else value)


def _check_term(name: str, k: int) -> None:
    bits = abs(k) * 6942419136 // 10**10  # log2 of the golden ratio
    limits.check_size(limits.FIBONACCI_DIGITS, bits, f"{name}({brief(k)})")


def _single(n: int) -> "gmpy2.mpz":
    """F(n) alone, which takes fewer passes over the longest numbers than a pair does."""
    previous, current = _pair(n // 2)
    low, high = squares(current if n % 2 else previous, current + previous)
    return high + low if n % 2 else high - low


def _pair(n: int) -> "tuple[gmpy2.mpz, gmpy2.mpz]":
    """F(n-1) and F(n), from the two squares at half the index."""
    if n < THREADS_PAY:
        current, previous = gmpy2.fib2(n)
        return previous, current
    half = n // 2
    low, high = squares(*_pair(half))
    before = high + low  # F(2h-1)
    after = 4 * high - low + (-2 if half % 2 else 2)  # F(2h+1)
    del low, high
    return (after - before, after) if n % 2 else (before, after - before)
