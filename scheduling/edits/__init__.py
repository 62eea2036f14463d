"""The sergeant's own changes: hand edits, pins, call-ups, undo and going back to a version."""
