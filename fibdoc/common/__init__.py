"""What every layer uses: errors, limits, the lock, and safe printing of typed text."""
