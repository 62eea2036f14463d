"""Whether the unit can cover a month, and the remedies if it cannot."""
