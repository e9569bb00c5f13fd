"""Every limit of the package. The Limits page prints them from here.

GMP and FLINT abort the process when memory runs out, so sizes are checked before the work starts.
"""

from math import ceil, log2

from fibdoc.common.errors import FibdocError, brief

# Exact and modular terms
INDEX_DIGITS = 10_000
ORDER = 10_000
INPUT_DIGITS = 5_000_000
FIBONACCI_DIGITS = 300_000_000
STATE_DIGITS = 100_000_000
FRACTION_DIGITS = 20_000_000
SLICE_TERMS = 5_000_000
SLICE_STEPS = 1_000_000_000
SLICE_DIGITS = 1_200_000_000
WORK = 4_000_000_000

# Periods and guessing
PERIOD_ORDER = 200
PERIOD_DIGITS = 600
PERIOD_STATE_DIGITS = 2_000
FACTOR_DIGITS = 48
FACTOR_SECONDS = 0.4
GUESS_TERMS = 2_000

# Typed text
TEXT_LENGTH = 25_000
NESTING = 50
NUMBER_DIGITS = 10_000
ADDED_ORDER = 100
TEXT_OPERATIONS = 50_000
TEXT_LETTERS = 32

# Closed forms and proofs
SOLVE_ORDER = 100
SOLVE_COEFFICIENT_DIGITS = 300
SOLVE_DIGITS = 5_000
SOLVE_INITIAL_DIGITS = 50_000
DERIVE_ORDER = 60
MATRIX_SIZE = 16
DERIVE_MATRIX_SIZE = 10
LETTER_ORDER = 6
LETTERS = 8
LETTER_DEGREE = 40
LETTER_TERMS = 60
PROOF_DIGITS = 1_000_000
PROOF_EXPONENT_DIGITS = 100
PROOF_RADICALS = 256
PROOF_DEPTH = 60
PROOF_NODES = 200_000
PROOF_PRODUCTS = 20_000
PROOF_TERMS = 200
PROOF_WORK = 2_000_000

# Answers to questions
QUESTIONS = 40
LISTED_TERMS = 100
SHOWN_DIGITS = 10_000
ROUNDED_DIGITS = 100
ANSWER_PARTS = 200
WORKSHEET = 200

BITS_PER_DIGIT = log2(10)


def at_most(limit: int, amount: int, what: str) -> None:
    """Refuse an amount past its limit."""
    if amount > limit:
        raise FibdocError(f"{what} is {brief(amount)}; the limit is {limit:,}")


def check_size(limit: int, bits: int, what: str) -> None:
    """Refuse something of so many bits if that is more than `limit` decimal digits."""
    if bits > ceil(limit * BITS_PER_DIGIT):
        digits = bits * 30103 // 100000  # in integers, since `bits` may overflow a float
        size = f"{digits:,}" if digits < 10**21 else brief(digits)
        raise FibdocError(f"{what} is too large: about {size} digits, and the limit is {limit:,}")
