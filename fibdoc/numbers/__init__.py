"""Exact terms, modular terms, periods, guessing and the float formula."""

from fibdoc.common import limits

__all__ = ["limits"]  # released pages import it from here
