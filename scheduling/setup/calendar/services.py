"""Edits of the calendar. Rosters that they touch are refreshed."""

from datetime import date
from typing import Any

from django import forms
from django.db import transaction
from django.utils.translation import gettext_noop

from people.audit.services import audit, delete_audited, save_audited
from people.models import Area, Person, Unit
from people.unit import clock
from scheduling.models import DateDemand, Post, RedDay
from scheduling.publishing.refreshing import refresh_months
from scheduling.roster.stored import month_of


@transaction.atomic
def save_entry(*, form: forms.ModelForm[Any], actor: Person) -> None:
    """A red day, or the demand of a date."""
    Unit.lock()
    entry = save_audited(form=form, actor=actor, area=Area.RULES)
    if isinstance(entry, DateDemand):
        _admit_post(entry.post, entry.date)
    _refresh_from(entry.date, form.initial.get("date") or entry.date)


@transaction.atomic
def remove_entry(*, entry: RedDay | DateDemand, actor: Person) -> None:
    Unit.lock()
    delete_audited(record=entry, actor=actor, area=Area.RULES)
    _refresh_from(entry.date)


@transaction.atomic
def set_demand_on(*, post: Post, days: list[date], demand: int | None, actor: Person) -> None:
    """Replace the post's demand on these days. With None they have the usual demand again."""
    Unit.lock()
    stored = post.dates.filter(date__in=days)
    wanted = {} if demand is None else dict.fromkeys(days, demand)
    if dict(stored.values_list("date", "demand")) == wanted:
        return
    stored.delete()
    DateDemand.objects.bulk_create(
        DateDemand(post=post, date=day, demand=people) for day, people in wanted.items()
    )
    for first_day in {day.replace(day=1) for day in wanted}:
        _admit_post(post, first_day)
    detail = f"{', '.join(map(str, days))}: {'—' if demand is None else demand}"
    action = gettext_noop("Set the demand")
    audit(actor=actor, area=Area.RULES, action=action, subject=post.label, detail=detail)
    _refresh_from(days[0])


def _admit_post(post: Post, day: date) -> None:
    """A post that is newer than a published month joins it, for the dates that ask for it."""
    if (month := month_of(post.roster_id, day)) and month.current_id:
        month.demands.get_or_create(post=post, defaults={"on_working_days": 0, "on_red_days": 0})


def _refresh_from(*days: date) -> None:
    """A calendar entry about a past day changes that month's tally too."""
    refresh_months(first_day=min(*days, clock.today()))
