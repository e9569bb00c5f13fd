"""The top layer: results become pages. It needs the `docs` extra."""
