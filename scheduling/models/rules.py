from typing import Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from people.models.person import MAX_WEIGHT

MAX_REST_DAYS = 14


def scale_name(rest_days: int) -> str:
    return f"24/{24 * rest_days}"


class Strictness(models.TextChoices):
    ALWAYS = "always", _("Always")
    IF_POSSIBLE = "if_possible", _("Break only if there is no other way")
    OFF = "off", _("Do not apply")


class Rules(models.Model):
    """The unit's standing rules, or one month's own copy of them."""

    is_standing = models.BooleanField(default=False)
    rest_days = models.PositiveSmallIntegerField(
        _("rest scale"),
        default=3,
        choices=[(days, scale_name(days)) for days in range(1, MAX_REST_DAYS + 1)],
        help_text=_("Hours on duty, then the least hours of rest."),
    )
    weekends_apart = models.CharField(
        _("no two weekends in a row"), max_length=12, choices=Strictness, default=Strictness.ALWAYS
    )
    weekend_caps = models.CharField(
        _("weekend limits"), max_length=12, choices=Strictness, default=Strictness.ALWAYS
    )
    max_weekend_days = models.PositiveSmallIntegerField(
        _("most weekend days in a month"),
        null=True,
        blank=True,
        validators=[MaxValueValidator(10)],
        help_text=_("Empty means 2, or 3 in a month with five weekends."),
    )
    max_saturdays = models.PositiveSmallIntegerField(
        _("most Saturdays in a month"), null=True, blank=True, validators=[MaxValueValidator(5)]
    )
    max_sundays = models.PositiveSmallIntegerField(
        _("most Sundays in a month"), null=True, blank=True, validators=[MaxValueValidator(5)]
    )
    top_weight = models.PositiveSmallIntegerField(
        _("weight of the most senior"),
        default=10,
        validators=[MinValueValidator(1), MaxValueValidator(MAX_WEIGHT)],
        help_text=_("The most junior weighs 1. With 1 here, all wishes count the same."),
    )
    evens_out_months = models.BooleanField(
        _("even out duties and red days across months"),
        default=True,
        help_text=_(
            "Whoever is behind in the tally goes next. "
            "Turned off, each month stands alone and the extra duty goes to the most junior."
        ),
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["is_standing"],
                condition=models.Q(is_standing=True),
                name="one_set_of_standing_rules",
            )
        ]

    def __str__(self) -> str:
        return gettext("Standing rules") if self.is_standing else str(self.month)

    @classmethod
    def standing(cls) -> Self:
        return cls.objects.get_or_create(is_standing=True)[0]

    @property
    def scale(self) -> str:
        return scale_name(self.rest_days)
