"""A solution's picture: its terms, and its eigenvalues against the unit circle.

This is plain SVG with no plotting library, so that it can be drawn in the reader's browser too.
"""

from collections.abc import Callable, Iterator
from html import escape
from math import ceil, floor, log10

from fibdoc import Derivation
from fibdoc.steps.sketch import Sketch

WIDTH, HEIGHT, SQUARE = 340, 240, 240
LABELLED = 6  # with more eigenvalues or sequences than this, names would only collide
COLOURS = ["var(--eigen-1)", "var(--eigen-2)"]
DASHES = ["none", "5 3", "1 3"]

Scale = Callable[[float], float]


def picture(steps: Derivation) -> str:
    """Return HTML for the panels that can be drawn. It is empty if none can."""
    sketch = steps.sketch
    panels = [_terms_panel(sketch)] if sketch.terms else []
    panels += [_eigenvalues_panel(sketch)] if sketch.eigenvalues else []
    return f'<div class="panels" data-search-exclude="">{"".join(panels)}</div>' if panels else ""


def _svg(width: int, alternative: str, shapes: list[str]) -> str:
    return (
        f'<svg role="img" aria-label="{escape(alternative)}" viewBox="0 0 {width} {HEIGHT}" '
        f'width="{width * 1.1:.0f}" font-size="13" fill="currentColor">{"".join(shapes)}</svg>'
    )


def _text(x: float, y: float, text: str, anchor: str = "middle", fill: str = "currentColor") -> str:
    place = f'x="{x:.1f}" y="{y + 4.5:.1f}" text-anchor="{anchor}"'
    return f'<text {place} fill="{fill}">{escape(text)}</text>'


def _line(*points: tuple[float, float], opacity: float, dashes: str = "none") -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    stroke = f'stroke="currentColor" stroke-opacity="{opacity}" stroke-dasharray="{dashes}"'
    return f'<polyline points="{path}" fill="none" {stroke}/>'


def _scale(low: float, high: float, first: float, last: float) -> Scale:
    """Return the linear map that takes low to `first` and high to `last`."""
    return lambda value: first + (value - low) / (high - low) * (last - first)


def _ticks(low: float, high: float, least_step: float = 0) -> list[float]:
    """Return up to six round numbers from low to high."""
    unit = 10.0 ** floor(log10((high - low) / 5))
    step = max(least_step, next(m * unit for m in (1, 2, 5, 10, 20) if 5 * m * unit >= high - low))
    return [i * step for i in range(ceil(low / step), floor(high / step) + 1)]


def _number(value: float) -> str:
    text = f"{value:,.6g}" if not value or 1e-3 <= abs(value) < 1e6 else f"{value:.2g}"
    return text.replace("-", "−")


def _terms_panel(sketch: Sketch) -> str:
    indices = [n for terms in sketch.terms.values() for n in terms]
    values = [0.0, *(value for terms in sketch.terms.values() for value in terms.values())]
    low, high = (min(values), max(values)) if max(map(abs, values)) > 1e-300 else (-1.0, 1.0)
    margin = 1 if min(indices) == max(indices) else 0  # an axis needs some length
    left, right = min(indices) - margin, max(indices) + margin
    x, y = _scale(left, right, 58, WIDTH - 30), _scale(low, high, HEIGHT - 44, 28)
    shapes = [_text(WIDTH / 2, 8, "The terms"), _text(WIDTH / 2, HEIGHT - 8, sketch.letter)]
    for tick in _ticks(low, high):
        shapes.append(_line((52, y(tick)), (WIDTH - 26, y(tick)), opacity=0.15 if tick else 0.6))
        shapes.append(_text(48, y(tick), _number(tick), "end"))
    for tick in _ticks(left, right, 1):
        shapes.append(_text(x(tick), HEIGHT - 28, f"{tick:.0f}".replace("-", "−")))
    for number, (name, terms) in enumerate(sketch.terms.items()):
        points = [(x(n), y(value)) for n, value in terms.items()]
        shapes.append(_line(*points, opacity=0.6, dashes=DASHES[number % len(DASHES)]))
        shapes += _dots(points, hollow=number % 2 == 1)
        if len(sketch.terms) <= LABELLED:
            shapes.append(_text(points[-1][0] + 8, points[-1][1], name[:3], "start"))
    summaries = (
        f"{name} goes from {_number(terms[min(terms)])} to {_number(terms[max(terms)])}"
        for name, terms in list(sketch.terms.items())[:LABELLED]
    )
    span = f"As {sketch.letter} goes from {min(indices)} to {max(indices)}"
    return _svg(WIDTH, f"The first terms. {span}, {', and '.join(summaries)}.", shapes)


def _dots(points: list[tuple[float, float]], *, hollow: bool) -> Iterator[str]:
    paint = ' fill="none" stroke="currentColor"' * hollow
    radius = 3 if len(points) < 30 else 1.8
    return (f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}"{paint}/>' for x, y in points)


def _eigenvalues_panel(sketch: Sketch) -> str:
    reach = 1.3 * max(1, *map(abs, sketch.eigenvalues.values()))
    x, y = _scale(-reach, reach, 12, SQUARE - 12), _scale(-reach, reach, HEIGHT - 2, 22)
    shapes = [
        _text(SQUARE / 2, 8, "The eigenvalues"),
        _line((x(-reach), y(0)), (x(reach), y(0)), opacity=0.35),
        _line((x(0), y(-reach)), (x(0), y(reach)), opacity=0.35),
        f'<circle cx="{x(0):.1f}" cy="{y(0):.1f}" r="{x(1) - x(0):.1f}" fill-opacity="0.08" '
        'stroke="currentColor"/>',
    ]
    for number, (name, z) in enumerate(sketch.eigenvalues.items()):
        colour = COLOURS[number] if number < len(COLOURS) else "currentColor"
        shapes.append(
            f'<circle cx="{x(z.real):.1f}" cy="{y(z.imag):.1f}" r="4.5" fill="{colour}"/>'
        )
        if len(sketch.eigenvalues) <= LABELLED:
            below = z.imag < 0 or (not z.imag and number % 2)
            shapes.append(
                _text(
                    x(z.real) + (-9 if abs(z) < 1 else 9),
                    y(z.imag) + (14 if below else -14),
                    name,
                    fill=colour,
                )
            )
    places = (
        f"{name} is {'on' if abs(abs(z) - 1) < 1e-9 else 'outside' if abs(z) > 1 else 'inside'} it"
        for name, z in list(sketch.eigenvalues.items())[:LABELLED]
    )
    return _svg(SQUARE, f"The eigenvalues and the unit circle: {', '.join(places)}.", shapes)
