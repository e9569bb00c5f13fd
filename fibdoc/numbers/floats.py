"""The diagonalisation in floating point, as it is usually coded."""

from typing import SupportsIndex

import numpy as np

from fibdoc.common.errors import FibdocError, brief
from fibdoc.numbers.exact import integer


def approximate_fibonacci(k: SupportsIndex) -> int:
    """Evaluate the eigenvalue formula for F(k) in NumPy's float64, and round it.

    This is here to be studied. It is right to about 15 digits, so it is wrong from about k = 71,
    and it overflows near k = 1475. Use `fibonacci` for the exact value.

    Examples:
        >>> from fibdoc import approximate_fibonacci, fibonacci
        >>> approximate_fibonacci(10)
        55
        >>> approximate_fibonacci(100) == fibonacci(100)
        False
        >>> approximate_fibonacci(2000)
        Traceback (most recent call last):
        fibdoc.FibdocError: the formula overflows float64 at k = 2000; fibonacci(k) is exact
    """
    k = integer(k, "the index")
    lambda1, lambda2 = (1 + np.sqrt(5)) / 2, (1 - np.sqrt(5)) / 2
    X = np.array([[lambda1, lambda2], [1, 1]])
    try:
        with np.errstate(over="raise", under="ignore"):
            u = X @ np.array([lambda1**k, -(lambda2**k)]) / (lambda1 - lambda2)
        return round(u[1].item())  # type: ignore[no-any-return]
    except (FloatingPointError, OverflowError):
        raise FibdocError(
            f"the formula overflows float64 at k = {brief(k)}; fibonacci(k) is exact"
        ) from None
