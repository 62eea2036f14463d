"""A month solved under other settings, side by side."""
