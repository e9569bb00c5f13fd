"""What a proved page claims, and whether it is so."""
