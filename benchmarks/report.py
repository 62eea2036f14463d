"""Printing results as Markdown."""

from collections.abc import Iterable, Iterator, Sequence

Rows = Iterator[tuple[object, ...]]


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Each row is printed as soon as it is known."""
    print(f"\n### {title}\n")
    _line(header)
    print("|---" * len(header) + "|")
    for row in rows:
        _line(row)


def _line(cells: Sequence[object]) -> None:
    texts = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("|", " | ".join(texts), "|", flush=True)
