"""The top layer: results become pages. It needs the `docs` extra."""

from pathlib import Path

PACKAGE = Path(__file__).parents[1]
