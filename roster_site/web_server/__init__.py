"""Runs the site under Granian: `supervisor` starts its processes, and `gateway` runs in each."""
