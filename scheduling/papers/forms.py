"""The dates that papers are asked for."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.fields import DayField
from people.models import Person
from scheduling.roster.periods import Period, PeriodForm

# A year of a large unit takes a while to draw, so only staff may ask for that much.
MOST_DAYS_FOR_STAFF, MOST_DAYS_FOR_SOLDIERS = 366, 62


class PrintedPeriodForm(PeriodForm):
    first_day = DayField(label=_("First day"))
    last_day = DayField(label=_("Last day"))

    def __init__(self, *args: Any, reader: Person, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.most_days = MOST_DAYS_FOR_STAFF if reader.is_staff else MOST_DAYS_FOR_SOLDIERS

    def check_period(self, period: Period) -> None:
        super().check_period(period)
        first_day, last_day = period.ends
        if (last_day - first_day).days >= self.most_days:
            too_long = gettext("Choose at most %(days)s days at a time.")
            raise ValidationError(too_long % {"days": self.most_days})
        if not period.months().exists():
            raise ValidationError(gettext("No roster is published for these days."))


class ChosenDaysForm(forms.Form):
    """What the Print page shows: any day of a month, and the day of a bulletin."""

    month = DayField(required=False)
    day = DayField(label=_("Day of the bulletin"), required=False)
