"""The queue: who is next, why anyone was skipped, and the dates that it starts from."""
