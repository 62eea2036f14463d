"""The first page after logging in, and Help."""
