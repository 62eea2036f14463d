from datetime import date
from typing import Self

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from people.models.person import Person

LONGEST_ABSENCE_DAYS = 5 * 366


class AbsenceQuerySet(models.QuerySet["Absence"]):
    def touching(self, first_day: date, last_day: date) -> Self:
        return self.filter(first_day__lte=last_day, last_day__gte=first_day)


class Absence(models.Model):
    """Days on which a person cannot serve. Only they and the staff see the reason."""

    class Reason(models.TextChoices):
        LEAVE = "leave", _("Leave")
        MEDICAL = "medical", _("Medical")
        COURSE = "course", _("Course")
        MISSION = "mission", _("Mission")
        OTHER = "other", _("Other")

    person = models.ForeignKey(
        Person, models.CASCADE, related_name="absences", verbose_name=_("person")
    )
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"))
    reason = models.CharField(_("reason"), max_length=10, choices=Reason, default=Reason.LEAVE)
    note = models.CharField(_("note"), max_length=200, blank=True)

    objects = AbsenceQuerySet.as_manager()

    class Meta:
        ordering = ["-first_day", "-id"]
        constraints = [
            models.CheckConstraint(
                condition=Q(last_day__gte=F("first_day")),
                name="absence_ends_after_it_starts",
                violation_error_message=_("The last day cannot come before the first."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.person.label}, {self.first_day} – {self.last_day}"
