"""The unit and its people. It knows nothing of rosters."""
