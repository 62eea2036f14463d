"""Setting up mail, talking to its server, and saying why that failed."""
