"""Edits of the calendar, rules and loads. Rosters that they touch are refreshed."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from people.audit.services import audit, delete_audited, save_audited
from people.models import Area, Person, Unit
from people.unit import clock
from scheduling.models import DateDemand, Month, MonthDemand, Pin, Post, PriorDuty, Rules
from scheduling.publishing.refreshing import refresh_months
from scheduling.publishing.solving import start_solve
from scheduling.roster.locking import locked
from scheduling.roster.rules import setting_fields
from scheduling.roster.stored import month_of


@transaction.atomic
def save(*, form: forms.ModelForm[Any], actor: Person, month: Month | None = None) -> None:
    """Name the `month` for what may only change until it is published."""
    _lock(month)
    record = save_audited(form=form, actor=actor, area=Area.RULES)
    if isinstance(record, DateDemand):
        _admit_post(record.post, record.date)
    _refresh_from(getattr(record, "date", None), form.initial.get("date"))


@transaction.atomic
def save_standing_rules(*, form: forms.ModelForm[Rules], actor: Person) -> None:
    """On request, what was changed is changed in the roster's unpublished months too."""
    Unit.lock()
    rules = save_audited(form=form, actor=actor, area=Area.RULES)
    if form.cleaned_data.get("in_open_months"):
        changed = [field.name for field in setting_fields() if field.name in form.changed_data]
        unpublished = Rules.objects.filter(month__roster=rules.roster, month__current=None)
        unpublished.update(**{name: getattr(rules, name) for name in changed})
    refresh_months()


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
        DateDemand(post=post, date=d, demand=n) for d, n in wanted.items()
    )
    for first_day in {day.replace(day=1) for day in wanted}:
        _admit_post(post, first_day)
    detail = f"{', '.join(map(str, days))}: {'—' if demand is None else demand}"
    action = gettext_noop("Set the demand")
    audit(actor=actor, area=Area.RULES, action=action, subject=post.label, detail=detail)
    _refresh_from(days[0])


@transaction.atomic
def delete(*, record: models.Model, actor: Person, month: Month | None = None) -> None:
    _lock(month)
    delete_audited(record=record, actor=actor, area=Area.RULES)
    _refresh_from(getattr(record, "date", None))


@transaction.atomic
def remove_pin(*, pin: Pin, actor: Person) -> None:
    _lock(pin.month)
    delete_audited(record=pin, actor=actor, area=Area.RULES)
    if not pin.month.window.is_open:
        start_solve(month=pin.month, actor=actor)


@transaction.atomic
def set_month_demand(*, month: Month, demands: list[MonthDemand], actor: Person) -> None:
    """Give the month its own demand for these posts; the others follow the post's."""
    _lock(month)
    wanted = {(each.post_id, each.on_working_days, each.on_red_days) for each in demands}
    if wanted == set(month.demands.values_list("post", "on_working_days", "on_red_days")):
        return
    month.demands.all().delete()
    MonthDemand.objects.bulk_create(demands)
    detail = "\n".join(f"{d.post}: {d.on_working_days} / {d.on_red_days}" for d in demands)
    action = gettext_noop("Set the demand")
    audit(actor=actor, area=Area.RULES, action=action, subject=month, detail=detail)
    refresh_months()


@transaction.atomic
def set_prior_duties(*, month: Month, days: Mapping[int, set[date]], actor: Person) -> None:
    """Replace, for these people, the duties typed in for the month before this one."""
    _lock(month)
    stored = PriorDuty.objects.filter(person__in=days, date__range=month.prior_span)
    typed = {(person_id, day) for person_id, own in days.items() for day in own}
    if typed == set(stored.values_list("person", "date")):
        return
    stored.delete()
    PriorDuty.objects.bulk_create(PriorDuty(person_id=pk, date=day) for pk, day in typed)
    audit(actor=actor, area=Area.RULES, action=gettext_noop("Typed last duties"), subject=month)
    if not month.window.is_open:
        start_solve(month=month, actor=actor)


def _admit_post(post: Post, day: date) -> None:
    """A post that is newer than a published month joins it, for the dates that ask for it."""
    if (month := month_of(post.roster_id, day)) and month.current_id:
        month.demands.get_or_create(post=post, defaults={"on_working_days": 0, "on_red_days": 0})


def _refresh_from(*days: date | None) -> None:
    """A calendar entry about a past day changes that month's tally too."""
    refresh_months(first_day=min(filter(None, [*days, clock.today()])))


def _lock(month: Month | None) -> None:
    if month is None:
        Unit.lock()
    elif locked(month).current_id:
        raise ValidationError(_("This month is published, so its settings are fixed."))
