"""The lesson's figures, drawn from the package's own values."""

from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from fibdoc import Lesson, Recurrence, approximate_fibonacci, fibonacci
from fibdoc.linear.alphabet import numbered
from fibdoc.site.drawing import FIRST, INK, SECOND, WRONG, arrow, figure, label

_lesson = Lesson()
A, X = (np.array(matrix.evalf(), dtype=float) for matrix in (_lesson.A, _lesson.X))
EIGENVALUES = [float(eigenvalue) for eigenvalue in _lesson.eigenvalues]
WIDE, SQUARE = (5.0, 3.3), (3.1, 3.1)


def _eigenline(axes: Axes, direction: Any, colour: str) -> None:
    axes.axline((0, 0), tuple(direction), color=colour, lw=1.4)


def states(*, both_lines: bool) -> str:
    """Draw the first states. `both_lines` adds the second eigenline, and their parts along it."""
    points = np.array([[fibonacci(k + 1), fibonacci(k)] for k in range(6)])

    def paint(axes: Axes) -> None:
        _eigenline(axes, X[:, 0], FIRST)
        if both_lines:
            _eigenline(axes, X[:, 1], SECOND)
            label(axes, "λ₁ eigenline", 4 * X[:, 0], -32, 14, FIRST)
            label(axes, "λ₂ eigenline", 1.7 * X[:, 1], 34, 14, SECOND)
            for point in points:
                foot = np.linalg.solve(X, point)[0] * X[:, 0]
                axes.plot(*np.transpose([point, foot]), color=SECOND, lw=2)
        axes.plot(*points.T, "o", color=INK)
        for k, point in enumerate(points):
            text = numbered("u", k) if both_lines else f"({point[0]}, {point[1]})"
            label(axes, text, point, *((-8, 13) if k % 2 else (17 if both_lines else 24, -5)))
        axes.set(xlim=(-1.4, 9), ylim=(-0.7, 5.8), aspect="equal")
        axes.set(xlabel="a Fibonacci number", ylabel="the one before it")

    alternative = (
        "Pairs of neighbouring Fibonacci numbers, plotted as points. They fall on alternate "
        "sides of one straight line through the origin, and get closer to it at every step."
    )
    return figure((alternative, paint), size=WIDE)


def grid(*, eigenbasis: bool) -> str:
    """Draw a grid before and after A, along the axes or along the eigenvectors."""
    basis = X if eigenbasis else np.eye(2)
    colours, letter = ([FIRST, SECOND], "x") if eigenbasis else ([INK, INK], "e")

    def paint(after: bool, axes: Axes) -> None:
        vectors = (A @ basis if after else basis).T
        for number, (along, across) in enumerate([vectors, vectors[::-1]]):
            for step in range(-7, 8):
                ends = [step * across - 12 * along, step * across + 12 * along]
                axes.plot(*np.transpose(ends), color=colours[number], lw=0.6, alpha=0.4)
            arrow(axes, along, colours[number])
            dx, dy = (round(c) for c in 15 * along / np.linalg.norm(along))
            label(axes, "A" * after + numbered(letter, number + 1), along, dx, dy, colours[number])
        corners = np.array([[0, 0], vectors[0], vectors[0] + vectors[1], vectors[1]])
        axes.fill(*corners.T, color=INK, alpha=0.12, lw=0)
        axes.set(
            xlim=(-1.4, 3.5),
            ylim=(-1.7, 3.2),
            aspect="equal",
            title="After A" if after else "Before",
        )
        axes.set(xticks=range(-1, 4), yticks=range(-1, 4))

    before = f"A grid whose lines run along the two {'eigenvectors' if eigenbasis else 'axes'}."
    after = "The same grid after multiplying by A. " + (
        "Its lines keep their directions. One side of each cell is longer, and the other is "
        "shorter and reversed."
        if eigenbasis
        else "Each square has become a slanted parallelogram, and both arrows have turned."
    )
    return figure((before, partial(paint, False)), (after, partial(paint, True)), size=SQUARE)


def parts() -> str:
    """Draw the two eigenvalues' parts of Fₖ."""
    ks = np.arange(8)
    first, second = (X[1, i] * np.linalg.solve(X, [1, 0])[i] * EIGENVALUES[i] ** ks for i in (0, 1))

    def large(axes: Axes) -> None:
        axes.plot(ks, first, ".-", color=FIRST)
        axes.plot(ks, [fibonacci(k) for k in ks], "o", color=INK, mfc="none", ms=8)
        axes.set(xlabel="k", xticks=ks, title="The λ₁ part, and Fₖ")

    def small(axes: Axes) -> None:
        axes.axhspan(-0.5, 0.5, color=INK, alpha=0.08, lw=0)
        axes.vlines(ks, 0, second, color=SECOND)
        axes.plot(ks, second, "o", color=SECOND)
        axes.axhline(0, color=INK, lw=0.6)
        label(axes, "lost in rounding", (4.4, 0.5), 0, -11)
        axes.set(
            xlabel="k", xticks=ks, ylim=(-0.7, 0.7), yticks=[-0.5, 0, 0.5], title="The λ₂ part"
        )

    return figure(
        (
            "The first part grows exponentially, and passes very near each Fibonacci number.",
            large,
        ),
        (
            "The second part alternates in sign, is always less than a half in size, and shrinks.",
            small,
        ),
        size=SQUARE,
    )


def ratios() -> str:
    """Draw the ratio of neighbouring terms as it settles on λ₁."""

    def paint(axes: Axes) -> None:
        ks = range(1, 11)
        axes.axhline(EIGENVALUES[0], color=FIRST)
        axes.plot(ks, [fibonacci(k + 1) / fibonacci(k) for k in ks], "o:", color=INK, lw=1)
        label(axes, f"λ₁ ≈ {EIGENVALUES[0]:.4f}", (9, EIGENVALUES[0]), 0, 15, FIRST)
        axes.set(xlabel="k", xticks=ks, ylabel="Fₖ₊₁ / Fₖ")

    alternative = "The ratio of neighbours swings about the golden ratio, and settles on it."
    return figure((alternative, paint), size=(5.0, 2.8))


def float_error() -> str:
    """Draw the error of the float formula, and mark where it is first wrong."""
    ks = range(40, 101)
    errors = {k: abs(approximate_fibonacci(k) - fibonacci(k)) for k in ks}
    first = next(k for k in ks if errors[k])

    def paint(axes: Axes) -> None:
        axes.plot(ks, list(errors.values()), "o", color=INK, ms=3, clip_on=False)
        axes.plot(first, errors[first], "o", color=WRONG, ms=8)
        axes.axvline(first, color=WRONG, lw=0.8, ls=":")
        label(axes, f"first wrong: k = {first}", (first, 1000), -62, 0, WRONG)
        axes.set_yscale("symlog", linthresh=1)
        axes.set_yticks(ticks := [0, 1, 10**2, 10**4, 10**6], [f"{tick:,}" for tick in ticks])
        axes.minorticks_off()
        axes.set(xlabel="k", ylabel="size of the error", ylim=(-0.4, 10**7))

    alternative = (
        f"The float formula's error is zero until k = {first}, and then grows exponentially."
    )
    return figure((alternative, paint), size=WIDE)


def behaviours() -> str:
    """Draw the four kinds of trajectory of a(n+2) = p·a(n+1) + q·a(n)."""

    def paint(title: str, rule: list[Fraction], start: list[int], axes: Axes) -> None:
        terms = [float(term) for term in Recurrence(rule, start)[0:30]]
        roots = np.roots([1, -float(rule[0]), -float(rule[1])])
        if rule[0] ** 2 + 4 * rule[1] >= 0:
            for root, colour in zip(roots.real[::-1], [SECOND, FIRST], strict=True):
                _eigenline(axes, (root, 1), colour)
        axes.plot(terms[1:], terms[:-1], "o-", color=INK, ms=3.5, lw=0.6)
        label(axes, "u₀", (terms[1], terms[0]), 10, -10)
        axes.set(xlim=(-6, 6), ylim=(-6, 6), aspect="equal", title=title, xticks=range(-6, 7, 2))

    cases = [
        ("Growth", "1 1", [0, 1], "run outwards along one eigenline"),
        ("Decay", "0.3 0.4", [-2, 5], "fall in to the origin along one eigenline"),
        ("Rotation", "1.5 -0.9", [0, 3], "spiral round the origin, and there is no eigenline"),
        ("Repeated root", "2 -1", [-4, -3], "drift parallel to the only eigenline"),
    ]
    panels = [
        (
            f"{title}: the states {what}.",
            partial(paint, title, [*map(Fraction, rule.split())], start),
        )
        for title, rule, start, what in cases
    ]
    return figure(*panels, size=SQUARE)
