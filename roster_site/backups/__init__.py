"""Backups: the whole unit in one file, whichever database it lives in."""
