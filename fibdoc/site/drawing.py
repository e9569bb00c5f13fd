"""matplotlib drawings as inline SVG that takes its colours and font from the page."""

import html
import io
import re
from collections.abc import Callable, Sequence

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

# Stand-ins, which become the page's own colours in either theme.
INK, FIRST, SECOND, WRONG = "#010101", "#020202", "#030303", "#040404"
_COLOURS = {
    INK: "currentColor",
    FIRST: "var(--eigen-1)",
    SECOND: "var(--eigen-2)",
    WRONG: "var(--wrong)",
}
_STYLE = {
    "font.size": 11.5,
    "svg.fonttype": "none",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": "medium",
    "axes.linewidth": 0.6,
    "lines.linewidth": 1.5,
    "lines.markersize": 5.5,
} | dict.fromkeys(
    ["text.color", "axes.edgecolor", "axes.labelcolor", "xtick.color", "ytick.color"], INK
)


def figure(*panels: tuple[str, Callable[[Axes], None]], size: tuple[float, float]) -> str:
    """Return HTML for panels side by side, or stacked on a phone.

    Each panel is a text alternative and the function that paints it.
    """
    drawings = "".join(_svg(*panel, size) for panel in panels)
    return f'<div class="panels" data-search-exclude="">{drawings}</div>'


def _svg(alternative: str, paint: Callable[[Axes], None], size: tuple[float, float]) -> str:
    """Paint one panel, and return it as compact SVG in the page's own colours."""
    # The salt keeps ids the same between builds, and different between drawings.
    with mpl.rc_context(_STYLE | {"svg.hashsalt": alternative}):  # type: ignore[arg-type]
        canvas = Figure(figsize=size, layout="constrained")
        paint(canvas.add_subplot())
        canvas.savefig(output := io.StringIO(), format="svg", transparent=True)
    svg = output.getvalue().partition("</metadata>")[2]
    svg = re.sub(r'<style.*?</style>|(?<=<g) id="\w+(?:\.\w+)?"|font-family: [^;"]*;?', "", svg)
    svg = re.sub(r"\s+", " ", svg).replace("> <", "><")
    svg = re.sub(r"(\d\.\d\d)\d+(?=[^<>]*>)", r"\1", svg)  # in tags, not in labels
    for stand_in, colour in _COLOURS.items():
        svg = svg.replace(stand_in, colour)
    width, height = (72 * inches for inches in size)
    label = html.escape(alternative)
    return (
        f'<svg role="img" aria-label="{label}" viewBox="0 0 {width:g} {height:g}" '
        f'width="{width * 1.45:.0f}" stroke-linejoin="round">{svg}'
    )


def label(axes: Axes, text: str, at: Sequence[float], dx: int, dy: int, colour: str = INK) -> Text:
    """Write text centred a few points away from a place in the data, and return it."""
    return axes.annotate(
        text,
        (at[0], at[1]),
        (dx, dy),
        textcoords="offset points",
        ha="center",
        va="center",
        color=colour,
    )


def arrow(axes: Axes, tip: Sequence[float], colour: str) -> None:
    """Draw an arrow from the origin."""
    style = {"arrowstyle": "-|>", "color": colour, "lw": 2, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (tip[0], tip[1]), (0, 0), arrowprops=style)
