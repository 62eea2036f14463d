"""Sends forms as a browser would, and answers their questions."""

import re

from scheduling.roster.stored import duties_of
from tests.factories import fresh, publish_draft, run_jobs


def answer(client, asked, address, fields=None, button=0):
    """Press a button of the question on this page."""
    earlier = re.findall(r'type="hidden" name="answer" value="([^"]+)"', asked.text)
    buttons = re.findall(r'<button[^>]* name="answer" value="([^"]+)"', asked.text)
    return client.post(address, {**(fields or {}), "answer": [*earlier, buttons[button]]})


def absence(person, first_day, last_day, reason="leave", **fields):
    days = {"first_day": first_day, "last_day": last_day}
    return {"person": person.pk, "reason": reason, **days, **fields}


def approve_repair(unit, month):
    run_jobs()
    assert fresh(month).draft, "no repair was proposed"
    return publish_draft(unit, month)


def tally_of(month):
    """Every figure of the month's tally, by person id."""
    figures = ("black", "red", "on_call", "black_share", "red_share", "on_call_share")
    lines = month.tally_lines.values_list("person", *figures)
    return {pk: [round(figure, 6) for figure in own] for pk, *own in lines}


def share_of(month, person):
    return sum(tally_of(month)[person.pk][3:5])


def served_by(month, person):
    return sum(tally_of(month)[person.pk][:2])


def drafted_days(month, person):
    return sorted(duty.date for duty in duties_of(fresh(month).draft, person=person))
