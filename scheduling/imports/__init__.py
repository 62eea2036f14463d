"""Bringing the unit's spreadsheets in: upload, preview, confirm."""
