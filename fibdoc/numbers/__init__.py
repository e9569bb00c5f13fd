"""The bottom layer: exact terms, modular terms, periods, guessing and the float formula."""
