"""The columns of whatever has hours."""

from datetime import time

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from scheduling.models.hours import HOURS_A_DAY, MAX_REST_HOURS, Hours


class Timed(models.Model):
    starts_at = models.TimeField(_("starts at"), default=time(9))
    hours = models.PositiveSmallIntegerField(
        _("length in hours"),
        default=HOURS_A_DAY,
        validators=[MinValueValidator(1), MaxValueValidator(HOURS_A_DAY)],
    )

    class Meta:
        abstract = True


class PostHours(Timed):
    """The hours of a post, whose rest may be left to its roster."""

    rest_hours = models.PositiveSmallIntegerField(
        _("hours of rest that it earns"),
        null=True,
        blank=True,
        validators=[MaxValueValidator(MAX_REST_HOURS)],
        help_text=_("Empty follows the rest scale. With 0, the person may serve the next day."),
    )

    class Meta:
        abstract = True

    def under_scale(self, rest_days: int) -> Hours:
        rest = HOURS_A_DAY * rest_days if self.rest_hours is None else self.rest_hours
        return Hours(self.starts_at, self.hours, rest)


class DutyHours(Timed):
    """The hours of one duty, which no later setting changes."""

    rest_hours = models.PositiveSmallIntegerField(
        _("hours of rest that it earns"), default=48, validators=[MaxValueValidator(MAX_REST_HOURS)]
    )

    class Meta:
        abstract = True

    @property
    def timing(self) -> Hours:
        return Hours(self.starts_at, self.hours, self.rest_hours)
