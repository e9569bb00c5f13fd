"""The middle layer: proved equations, closed forms, derivations and the reading of typed text."""
