"""Exact and modular terms, against the fastest thing that people use today."""

import multiprocessing
import os
import random
import subprocess
import sys
from unittest import mock

import gmpy2
import sympy
from flint import nmod_poly
from sympy.discrete.recurrences import linrec
from timing import race, ratio_row

from fibdoc import Recurrence, fibonacci


def against_gmp(name, k, rounds, target):
    times = race(lambda: fibonacci(k), lambda: gmpy2.fib(k), rounds)
    return ratio_row(f"`fibonacci({name})`", "`gmpy2.fib`", *times, target)


def against_linrec(order):
    rule, initial = [1] * order, list(range(order))
    times = race(
        lambda: Recurrence(rule, initial)[10**6], lambda: int(linrec(rule, initial, 10**6)), 3
    )
    return ratio_row(f"Term 10⁶, order {order}", "SymPy `linrec`", *times, 0.05)


def against_pow_mod():
    p, rng = 998244353, random.Random(0)
    rule, initial = ([rng.randrange(p) for _ in range(1000)] for _ in range(2))
    f = nmod_poly([*(-c for c in reversed(rule)), 1], p)

    def peer():
        weights = nmod_poly([0, 1], p).pow_mod(10**18, f).coeffs()
        return sum(int(w) * a for w, a in zip(weights, initial, strict=False)) % p

    times = race(lambda: Recurrence(rule, initial).term(10**18, mod=p), peer, 30)
    return ratio_row(f"Term 10¹⁸ mod {p}, order 1,000", "flint `pow_mod`", *times, 1.2)


def against_sympy(k):
    times = race(lambda: fibonacci(k), lambda: sympy.fibonacci(k), 20, calls=200)
    return ratio_row(f"`fibonacci({k})`", "`sympy.fibonacci`, uncached", *times, 0.5)


def without_sympys_cache(function, arguments):
    """SymPy reads the setting when it is imported, so this needs a new process."""
    with (
        mock.patch.dict(os.environ, SYMPY_USE_CACHE="no"),
        multiprocessing.get_context("spawn").Pool(1) as pool,
    ):
        return pool.map(function, arguments)


def peak_memory(module, function):
    """The bytes by which the call raises the peak resident size of a fresh process."""
    script = f"""
import re, {module}
peak = lambda: int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
before = peak()
{module}.{function}(10**8)
print(1024 * (peak() - before))
"""
    return int(subprocess.check_output([sys.executable, "-c", script]))


def rows():
    yield against_gmp("10**7", 10**7, 60, 0.8)
    yield against_gmp("10**7 + 1", 10**7 + 1, 60, 0.8)
    yield against_gmp("10**8", 10**8, 7, 1)
    yield from map(against_linrec, (3, 10))
    yield against_pow_mod()
    yield from without_sympys_cache(against_sympy, (100, 10**4))
    if sys.platform == "linux":
        peaks = peak_memory("fibdoc", "fibonacci"), peak_memory("gmpy2", "fib")
        job = "Peak memory, `fibonacci(10**8)`"
        yield ratio_row(job, "`gmpy2.fib`", *peaks, 2, write=lambda size: f"{size / 1e6:.0f} MB")
