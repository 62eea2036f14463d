"""The sergeant's own changes: hand edits, pins, call-ups and going back to a version."""
