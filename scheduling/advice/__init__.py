"""Answers that take a solve but make no roster."""
