"""A preview, laid out for its page."""

from typing import Any, NamedTuple

from django.utils.dates import MONTHS

from people.importing.days import Order
from people.importing.reading import Reading
from people.importing.schema import MARK
from scheduling.imports.services import Preview

# Django takes 1,000 fields from a form, and the columns may be 500 of them.
MOST_QUESTIONS = 30
MOST_GUESSES = 400


class ColumnChoice(NamedTuple):
    key: str  # Its field's name in the form.
    title: str
    sample: str
    name: str
    question: str = ""


def shown(preview: Preview) -> dict[str, Any]:
    reading, plan, choices = preview.reading, preview.plan, preview.reading.choices
    rank_doubts = list(reading.rank_doubts)[:MOST_QUESTIONS]
    odd_ranks = [
        (key, record, choices.ranks.get(key))
        for key, record in reading.odd_ranks.items()
        if key in rank_doubts or key in choices.ranks
    ]
    doubts = [
        _column(reading, doubt.table, doubt.place)._replace(question=doubt.question)
        for doubt in reading.column_doubts
    ]
    answers = (choices.order, choices.year, choices.month, reading.rankless, odd_ranks)
    guesses = [change for change in plan.added if change.guess]
    return {
        "preview": preview,
        "plan": plan,
        "reading": reading,
        "faults": preview.faults or ([plan.unstorable] if plan.unstorable else []),
        "asks": reading.has_questions or bool(doubts) or any(answers),
        "orders": Order.choices,
        "months": MONTHS.items(),
        "fields": [field for field in reading.schema.fields if field.name != MARK],
        "tables": [_table(reading, number) for number in range(len(reading.tables))],
        "dropped": list(dict.fromkeys(each for table in reading.tables for each in table.dropped)),
        "odd_ranks": odd_ranks,
        "doubts": doubts,
        "guesses": guesses[:MOST_GUESSES],
        "further_guesses": len(guesses[MOST_GUESSES:]),
        **_marks(reading),
    }


def _marks(reading: Reading) -> dict[str, Any]:
    """Those that need an answer come first, and one that has been answered stays on the page."""
    meanings = reading.schema.grid.meanings if reading.schema.grid else ()
    labels = {meaning.name: meaning.label for meaning in meanings}
    unanswered = [key for key in reading.marks if key not in reading.choices.marks]
    unanswered.sort(key=lambda key: reading.marks[key].meaning is not None)
    offered = {*unanswered[:MOST_QUESTIONS], *reading.choices.marks}
    return {
        "marks": [(key, mark) for key, mark in reading.marks.items() if key in offered],
        "marks_read": [
            (mark.record.cells[MARK].text, labels[mark.meaning])
            for mark in reading.marks.values()
            if mark.meaning
        ],
    }


def _column(reading: Reading, number: int, place: int) -> ColumnChoice:
    columns = reading.columns[number]
    sample = ", ".join(columns.samples[place][:2])
    return ColumnChoice(
        f"column-{number}-{place}", columns.table.title(place), sample, columns.names[place]
    )


def _table(reading: Reading, number: int) -> dict[str, Any]:
    table, columns = reading.tables[number], reading.columns[number]
    days = columns.places(MARK)
    others = [
        at for at, name in enumerate(columns.names) if name != MARK and at not in columns.doubts
    ]
    return {
        "table": table,
        "number": number,
        "chosen": number in reading.chosen,
        "columns": [_column(reading, number, place) for place in others],
        "days": [table.title(place) for place in days],
    }
