"""A run of days that somebody asks about."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.fields import DayField
from scheduling.models import Month, Roster


@dataclass(frozen=True)
class Period:
    """Both ends included. With no first day, it starts with the opening balances."""

    first_day: date | None = None
    last_day: date | None = None
    roster_id: int | None = None  # None stands for the whole unit.

    @property
    def ends(self) -> tuple[date, date]:
        return self.first_day or date.min, self.last_day or date.max

    def months(self) -> QuerySet[Month]:
        first_day, last_day = self.ends
        months = Month.objects.filter(
            last_day__gte=first_day, first_day__lte=last_day, current__isnull=False
        )
        return months.filter(roster=self.roster_id) if self.roster_id else months


class PeriodForm(forms.Form):
    first_day = DayField(label=_("First day"), required=False)
    last_day = DayField(label=_("Last day"), required=False)

    def __init__(self, *args: Any, roster: Roster | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.roster = roster

    def clean(self) -> dict[str, Any]:
        if not self.errors:
            self.check_period(self.period)
        return self.cleaned_data

    def check_period(self, period: Period) -> None:
        first_day, last_day = period.ends
        if last_day < first_day:
            raise ValidationError(gettext("The last day cannot come before the first."))

    @property
    def period(self) -> Period:
        roster_id = self.roster.pk if self.roster else None
        return Period(self.cleaned_data["first_day"], self.cleaned_data["last_day"], roster_id)
