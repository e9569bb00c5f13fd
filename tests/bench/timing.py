"""Timing two jobs against each other, and writing a row of a table."""

import time
from statistics import median


def seconds(job, calls=1):
    began = time.perf_counter()
    for _ in range(calls):
        result = job()
    return (time.perf_counter() - began) / calls, result


def race(ours, peer, rounds, calls=1):
    """The median time of each. They take turns, so that both meet the same machine."""
    times = []
    for _ in range(rounds):
        (a, mine), (b, theirs) = seconds(ours, calls), seconds(peer, calls)
        assert mine == theirs
        times.append((a, b))
    return tuple(map(median, zip(*times, strict=True)))


def duration(value):
    scale, unit = (1, "s") if value >= 1 else (1e3, "ms") if value >= 1e-3 else (1e6, "µs")
    return f"{float(f'{value * scale:.3g}'):g}\N{NO-BREAK SPACE}{unit}"


def row(job, peer, ours, theirs, measured, target, met):
    return (
        f"| {job} | {peer} | {ours} | {theirs} | {measured} | {target}{'' if met else ', missed'} |"
    )


def ratio_row(job, peer, ours, theirs, target, write=duration):
    ratio = ours / theirs
    return row(
        job,
        peer,
        write(ours),
        write(theirs),
        f"{float(f'{ratio:.2g}'):g}",
        f"{target:g}",
        ratio <= target,
    )
