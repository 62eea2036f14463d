"""Changes to a person, each followed by the tally, solves and repairs that it calls for.

Each raises a `Question`, and changes nothing, for as long as `answers` leaves one open.
"""

from collections.abc import Collection
from datetime import date

from django.db import transaction

from common.fields import EARLIEST_DAY
from people.models import Person, Qualification, QualificationHeld, Rank, RankHeld
from people.personnel import changes
from people.personnel import services as accounts
from people.personnel.forms import PersonForm
from people.unit import clock
from scheduling.absences.losses import asking_first
from scheduling.absences.services import first_free_day
from scheduling.publishing.refreshing import refresh_months

Answers = Collection[str]


@transaction.atomic
def save_person(*, form: PersonForm, actor: Person, answers: Answers) -> None:
    person = form.instance
    if person.pk is None:
        accounts.save_person(form=form, actor=actor)
        refresh_months()
        return
    touched = []
    if "joined_on" in form.changed_data:
        touched += [form.initial["joined_on"] or EARLIEST_DAY, person.joined_on or EARLIEST_DAY]
    if "rank" in form.changed_data and "promoted_on" in form.changed_data and person.promoted_on:
        touched.append(person.promoted_on)
    with asking_first(person, answers):
        accounts.save_person(form=form, actor=actor, free_from=first_free_day(person))
        _refresh_from(*touched)


def promote(
    *, person: Person, rank: Rank, day: date, seniority: int | None, actor: Person, answers: Answers
) -> None:
    with asking_first(person, answers, minds_duties_to_come=True):
        changes.promote(person=person, rank=rank, day=day, seniority=seniority, actor=actor)
        _refresh_from(day)


def set_qualification(
    *,
    person: Person,
    qualification: Qualification,
    is_held: bool,
    day: date,
    actor: Person,
    answers: Answers,
) -> None:
    with asking_first(person, answers, minds_duties_to_come=True):
        changes.set_qualification(
            people=[person], qualification=qualification, is_held=is_held, day=day, actor=actor
        )
        _refresh_from(day)


def take_back(*, change: RankHeld | QualificationHeld, actor: Person, answers: Answers) -> None:
    with asking_first(change.person, answers, minds_duties_to_come=True):
        changes.take_back(change=change, actor=actor)
        _refresh_from(change.since)


def set_leaving(*, person: Person, day: date, actor: Person, answers: Answers) -> None:
    """The duty under way stays with whoever leaves today."""
    if day == clock.today():
        day = first_free_day(person)
    with asking_first(person, answers, minds_duties_to_come=True):
        earlier_word = person.left_on or day
        accounts.set_leaving(person=person, day=day, actor=actor)
        _refresh_from(day, earlier_word)


def _refresh_from(*days: date) -> None:
    refresh_months(first_day=min([clock.today(), *days]))
