"""The unit itself: its settings, clock, region and ranks."""
