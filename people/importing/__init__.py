"""Reads lists from spreadsheets as units save them: file, tables, records, then a plan."""
