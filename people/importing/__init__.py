"""Reads lists from spreadsheets as units keep them. Every list takes the same four steps.

1. Bytes become tables: `formats`, `sheets`, `headings`, `tables`.
2. The list's `schema` tells each column: `columns`, `guessing`, `doubting`.
3. Rows become records: `rows`, `layouts`, and for their cells `values`, `date_cells`, `ranks` and
   `marks`. `reading` drives this step and the one before.
4. Records become a plan of what would change: `personnel` and `absences` here, and the other
   lists in `scheduling`. `scheduling.imports` shows a plan and stores it.
"""
