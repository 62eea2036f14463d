"""Reads lists from spreadsheets as units keep them.

A file becomes sheets, then headings and tables. A reading tells their columns, rows and records,
and a plan says what those would change.
"""
