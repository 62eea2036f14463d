"""Each of these is refused once the month is published."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from people.audit.services import audit, delete_audited, save_audited
from people.models import Area, Person
from scheduling.models import (
    Month,
    MonthDemand,
    Pin,
    PriorDuty,
    SpecialLoad,
)
from scheduling.publishing.refreshing import refresh_months
from scheduling.publishing.solving import start_solve
from scheduling.roster.locking import locked


@transaction.atomic
def save_setting(*, month: Month, form: forms.ModelForm[Any], actor: Person) -> None:
    _lock_unpublished(month)
    save_audited(form=form, actor=actor, area=Area.RULES)
    refresh_months()


@transaction.atomic
def remove_special_load(*, load: SpecialLoad, actor: Person) -> None:
    _lock_unpublished(load.month)
    delete_audited(record=load, actor=actor, area=Area.RULES)
    refresh_months()


@transaction.atomic
def remove_pin(*, pin: Pin, actor: Person) -> None:
    _lock_unpublished(pin.month)
    delete_audited(record=pin, actor=actor, area=Area.RULES)
    if not pin.month.window.is_open:
        start_solve(month=pin.month, actor=actor)


@transaction.atomic
def set_month_demand(*, month: Month, demands: list[MonthDemand], actor: Person) -> None:
    """Give the month its own demand for these posts; the others follow the post's."""
    _lock_unpublished(month)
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
    _lock_unpublished(month)
    stored = PriorDuty.objects.filter(person__in=days, date__range=month.prior_span)
    typed = {(person_id, day) for person_id, own in days.items() for day in own}
    if typed == set(stored.values_list("person", "date")):
        return
    stored.delete()
    PriorDuty.objects.bulk_create(PriorDuty(person_id=pk, date=day) for pk, day in typed)
    audit(actor=actor, area=Area.RULES, action=gettext_noop("Typed last duties"), subject=month)
    if not month.window.is_open:
        start_solve(month=month, actor=actor)


def _lock_unpublished(month: Month) -> None:
    if locked(month).current_id:
        raise ValidationError(_("This month is published, so its settings are fixed."))
