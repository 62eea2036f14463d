"""Whatever is done to a list, each reader answers with rows, a question or a message."""

import random
from contextlib import suppress
from textwrap import dedent

import pytest
from django.core.exceptions import ValidationError

from scheduling.imports import importers
from scheduling.models import Roster
from tests.people.importing.test_personnel_layouts import LAYOUTS as PERSONNEL
from tests.scheduling.imports.test_leave_plans import LAYOUTS as LEAVE_PLANS
from tests.scheduling.imports.test_past_duties import ROSTERS, TALLIES
from tests.scheduling.imports.test_wishes import FORMS

READERS = {
    "people": (lambda: importers.PEOPLE, PERSONNEL),
    "absences": (lambda: importers.ABSENCES, LEAVE_PLANS),
    "tallies": (lambda: importers.tallies_of(Roster.main()), TALLIES),
    "duties": (lambda: importers.duties_of(Roster.main()), ROSTERS),
    "wishes": (lambda: importers.wishes_for(None), FORMS),
}
ODD = ["", "", "-", "0", "29/02", "31/12/2199", "1/1/1950", "#N/A", "²", "٣", "99:99", "(", "de"]
TRIES = 50


def scrambled(text, dice):
    separator = max(";,", key=text.count)
    rows = [line.split(separator) for line in dedent(text).strip().splitlines()]
    pool = [cell for row in rows for cell in row] + ODD
    for _change in range(dice.randint(1, 4)):
        row = dice.choice(rows)
        place, other = dice.randrange(len(row)), dice.choice(pool)
        cell, cut = row[place], dice.randrange(len(row[place]) + 1)
        row[place] = dice.choice([other, f"{cell} {other}", cell[:cut], cell[cut:] + other])
        if dice.random() < 0.2:
            rows.insert(dice.randrange(len(rows)), row[: dice.randint(1, len(row))])
    return "\n".join(map(separator.join, rows)).encode()


@pytest.mark.parametrize("reader", READERS)
def test_a_scrambled_list_gives_rows_a_question_or_a_message(collecting, send, reader):
    make, layouts = READERS[reader]
    dice, importer, outcomes = random.Random(3), make(), set()
    for _try in range(TRIES):
        data = scrambled(dice.choice(list(layouts.values())), dice)
        with suppress(ValidationError):
            preview = send(importer, data)
            said = preview.faults or preview.notes or preview.reading.skipped
            assert preview.plan.rows or said or preview.reading.has_questions, data
            outcomes.add(preview.is_ready)
    assert outcomes == {True, False}
