"""What keeps a person from serving, other than an absence."""

from datetime import date

from django.db import models
from django.db.models import F, Q
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _

from common.dates import days_between
from people.models import Person
from scheduling.models.timed import DutyHours


class WeeklyUnavailability(models.Model):
    """Days of the week on which a person starts no duty, such as their class nights."""

    person = models.ForeignKey(
        Person, models.CASCADE, related_name="weekly_unavailabilities", verbose_name=_("person")
    )
    weekdays = models.JSONField(_("days of the week"), default=list)  # Monday is 0.
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"), null=True, blank=True)
    lowers_share = models.BooleanField(_("these days lower their share of duties"), default=False)
    note = models.CharField(_("note"), max_length=200, blank=True)

    class Meta:
        ordering = ["-first_day", "-id"]
        constraints = [
            models.CheckConstraint(
                condition=Q(last_day=None) | Q(last_day__gte=F("first_day")),
                name="weekly_unavailability_ends_after_it_starts",
                violation_error_message=_("The last day cannot come before the first."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.person.label}, {self.first_day} – {self.last_day or ''}"

    @property
    def weekday_names(self) -> list[str]:
        return [str(WEEKDAYS[weekday]) for weekday in self.weekdays]

    def days_within(self, first_day: date, last_day: date) -> list[date]:
        days = days_between(
            max(first_day, self.first_day), min(last_day, self.last_day or date.max)
        )
        return [day for day in days if day.weekday() in self.weekdays]


class ImposedDuty(DutyHours):
    """A duty ordered from above, such as a parade. It earns rest, and counts in no tally."""

    person = models.ForeignKey(
        Person, models.CASCADE, related_name="imposed_duties", verbose_name=_("person")
    )
    name = models.CharField(_("what it is"), max_length=60)
    date = models.DateField(_("date"))

    class Meta:
        ordering = ["date", "id"]
        constraints = [models.UniqueConstraint(fields=["person", "date"], name="one_imposed_a_day")]

    def __str__(self) -> str:
        return f"{self.person.label}, {self.name}, {self.date}"
