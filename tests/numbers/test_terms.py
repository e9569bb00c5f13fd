import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from itertools import islice

import gmpy2
import numpy as np
import pytest
import sympy as sp
from oracle import iterate, iterate_back

from fibdoc import FibdocError, Recurrence, approximate_fibonacci, fibonacci, lucas, to_decimal
from fibdoc.numbers import doubling, squaring, tail

PELL = Recurrence([2, 1], [0, 1])


@pytest.mark.parametrize(("function", "initial"), [(fibonacci, [0, 1]), (lucas, [2, 1])])
def test_fibonacci_and_lucas_match_iteration_in_both_directions(function, initial):
    expected = iterate_back([1, 1], initial, 50) + iterate([1, 1], initial, 300)
    assert [function(k) for k in range(-50, 300)] == expected
    assert [function(k, mod=1000) for k in range(-50, 300)] == [a % 1000 for a in expected]
    assert type(function(np.int64(200))) is int


def test_shared_doubling_matches_iteration(monkeypatch):
    monkeypatch.setattr(doubling, "THREADS_PAY", 4)
    monkeypatch.setattr(doubling, "cores", lambda: 2)
    expected = iterate_back([1, 1], [0, 1], 70) + iterate([1, 1], [0, 1], 200)
    assert [fibonacci(k) for k in range(-70, 200)] == expected


@pytest.mark.parametrize(
    ("rule", "initial"),
    [
        ([-3], [5]),
        ([1, 1], [0, 1]),
        ([2, 1], [0, 1]),
        ([0, 3], [0, 2]),
        ([-3, -7], [4, -1]),
        ([4, -4], [1, 5]),
        ([3, -1], [2, 3]),
        ([0, 2, 0, 1], [0, 1, 0, 3]),  # every other form has a zero diagonal
        ([1, 1, -1, 1], [0, 0, 0, 1]),
        ([0, 0, 5], [0, 0, 1]),
    ],
)
def test_distant_terms_by_squares_match_iteration(monkeypatch, rule, initial):
    monkeypatch.setattr(tail, "LEAP_PAYS", 0)
    monkeypatch.setattr(squaring, "SHARING_PAYS", 1000)
    leaps, leap = [], tail.leap
    monkeypatch.setattr(tail, "leap", lambda *given: leaps.append(given) or leap(*given))
    r, far = Recurrence(rule, initial), 9000
    assert [r[n] for n in range(far, far + 9)] == iterate(rule, initial, far + 9)[far:]
    assert len(leaps) == 9
    if abs(rule[-1]) == 1:
        assert [r[n] for n in range(-far, 4 - far)] == iterate_back(rule, initial, far)[:4]


def test_any_rule_of_order_two_reaches_as_far_as_fibonacci(monkeypatch):
    monkeypatch.setattr(tail, "leap", lambda orbit, n: n)  # the real one takes a gigabyte
    assert Recurrence([1, 1], [0, 1])[10**9] == 10**9
    with pytest.raises(FibdocError, match="limit is 300,000,000"):
        Recurrence([1, 1], [0, 1])[2 * 10**9]
    with pytest.raises(FibdocError, match="too large"):
        Recurrence([1, 1, 1], [0, 0, 1])[10**9]


def test_the_numbers_need_neither_gmpy2_nor_a_threads_clock():
    script = """if True:
        import sys, time
        sys.modules["gmpy2"] = None
        del time.thread_time
        from fibdoc import Recurrence, fibonacci, lucas, pisano_period
        print(*map(fibonacci, range(-5, 5)), *map(lucas, range(-5, 5)), pisano_period(10))
        print(*(f(10**6) % 10**9 for f in (Recurrence([1, 1], [0, 1]).term, fibonacci, lucas)))
    """
    near = [*iterate([1, 1], [5, -3], 10), *iterate([1, 1], [-11, 7], 10), 60]
    far = [f(10**6) % 10**9 for f in (gmpy2.fib, gmpy2.fib, gmpy2.lucas)]
    assert [
        *map(int, subprocess.check_output([sys.executable, "-c", script]).split())
    ] == near + far


def test_concurrent_callers_get_their_own_answers():
    indices = range(2 * doubling.THREADS_PAY, 2 * doubling.THREADS_PAY + 8)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(fibonacci, indices)) == [gmpy2.fib(k) for k in indices]
    assert not gmpy2.get_context().allow_release_gil


def test_doubling_works_when_no_thread_can_start(monkeypatch):
    def refuse(self):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert fibonacci(doubling.THREADS_PAY + 1) == gmpy2.fib(doubling.THREADS_PAY + 1)


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs fork and CPU affinity")
def test_doubling_works_after_a_fork_and_on_one_core():
    script = """
import os, gmpy2, fibdoc
right = lambda: fibdoc.fibonacci(5_000_001) == gmpy2.fib(5_000_001)
assert right()
if os.fork() == 0:
    os._exit(0 if right() else 1)
assert os.wait()[1] == 0
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
assert right()
"""
    assert subprocess.run([sys.executable, "-c", script], timeout=60).returncode == 0


def test_float_formula_is_right_for_small_indices_and_only_close_for_large():
    terms = iterate([1, 1], [0, 1], 101)
    assert [approximate_fibonacci(k) for k in range(60)] == terms[:60]
    assert 0 < abs(approximate_fibonacci(100) - terms[100]) < terms[100] / 10**13
    assert approximate_fibonacci(-6) == -8


def test_long_numbers_print_without_changing_the_interpreter():
    before, huge = sys.get_int_max_str_digits(), 10**5000
    assert to_decimal(huge) == "1" + "0" * 5000
    r = Recurrence([Fraction(1, huge)], [huge], start=huge)
    assert repr(r).count("0" * 5000) == str(r).count("0" * 5000) == 3
    with pytest.raises(FibdocError, match=r"1\.000e5000"):
        fibonacci(huge)
    assert sys.get_int_max_str_digits() == before


@pytest.mark.parametrize(
    "coefficient",
    [
        0.9,
        Decimal("0.9"),
        Fraction(9, 10),
        np.float64(0.9),
        np.float32(0.9),
        sp.Rational(9, 10),
        sp.Float("0.9"),
    ],
)
def test_every_kind_of_number_is_read_exactly(coefficient):
    r = Recurrence([coefficient], np.array([100]))
    assert r[0:4] == [100, 90, 81, Fraction(729, 10)]
    assert [type(term) for term in r[0:4]] == [int, int, int, Fraction]
    assert type(r[3].numerator) is int


@pytest.mark.parametrize(
    "call",
    [
        lambda: fibonacci(10.0),
        lambda: fibonacci("10"),
        lambda: PELL[1.0],
        lambda: PELL[0:2.5],
        lambda: PELL.term(3, mod=7.0),
        lambda: Recurrence("11", [0, 1]),
        lambda: Recurrence({1, 2}, [0, 1]),
        lambda: Recurrence(["1"], [1]),
        lambda: Recurrence([[1]], [1]),
        lambda: 5 in PELL,
        lambda: reversed(PELL),
    ],
)
def test_wrong_types_are_type_errors(call):
    with pytest.raises(TypeError):
        call()


def test_small_sequences_are_reached_at_any_index():
    n = 10**18
    assert Recurrence([3, -3, 1], [0, 1, 4])[n : n + 2] == [n**2, (n + 1) ** 2]
    assert Recurrence([3, -3, 1], [0, 1, 4])[-n] == n**2
    assert Recurrence([3, -2], [7, 7])[n] == 7  # the root 2 is not used
    assert Recurrence([0, -1], [1, 2])[n + 3] == -2
    assert Recurrence([5, 6], [0, 0])[n] == 0
    assert Recurrence([2, -1], [0, Fraction(1, 3)])[0 : n : n // 2] == [0, Fraction(n, 6)]


@pytest.mark.parametrize(
    "m", [1, 2, 12, 2**64 - 1, 2**64, 10**40 + 1, 3**9000], ids=lambda m: m.bit_length()
)
def test_any_modulus(m):
    assert PELL.term(500, mod=m) == iterate([2, 1], [0, 1], 501)[500] % m
    assert Recurrence([3], [1]).term(10**100, mod=m) == pow(3, 10**100, m)


def test_a_prefix_stops_the_rule_running_backwards_only_if_it_breaks_the_rule():
    assert Recurrence([1, 1], [0, 1, 1, 2])[-2] == -1
    with pytest.raises(FibdocError, match="do not obey"):
        Recurrence([1, 1], [7, 0, 5])[-1]
    with pytest.raises(FibdocError, match="last coefficient is 0"):
        Recurrence([2, 0], [1, 2])[-1:3]


def test_slices_default_to_the_start_and_need_an_end():
    r = Recurrence([2], [3], start=5)
    assert (r[:8], r[7::-1], r[8:6]) == ([3, 6, 12], [12, 6, 3], [])
    assert list(islice(r, 3)) == [3, 6, 12]
    for endless in (slice(5, None), slice(None, 5, -1)):
        with pytest.raises(FibdocError, match="upper bound"):
            r[endless]


def test_a_recurrence_is_a_value():
    doubling_rule, longer_rule = Recurrence([2], [1]), Recurrence([3, -2], [1, 2])
    assert doubling_rule == longer_rule
    assert len({doubling_rule, longer_rule, Recurrence([2], [1], start=1), PELL}) == 3
    assert Recurrence([2], [1, 2, 4, 8, 16, 31]) != doubling_rule
    assert PELL[20] == pickle.loads(pickle.dumps(PELL))[20]
    with pytest.raises(AttributeError):
        PELL.start = 1
