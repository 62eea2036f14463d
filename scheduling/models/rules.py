from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from people.models.person import MAX_WEIGHT
from scheduling.models.hours import MAX_REST_DAYS, MAX_REST_HOURS


def scale_name(rest_days: int) -> str:
    return f"24/{24 * rest_days}"


class Strictness(models.TextChoices):
    ALWAYS = "always", _("Always")
    IF_POSSIBLE = "if_possible", _("Break only if there is no other way")
    OFF = "off", _("Do not apply")


class Method(models.TextChoices):
    WISHES = "wishes", _("By wishes")
    QUEUE = "queue", _("By queue: the most rested goes next")


class AroundAbsences(models.TextChoices):
    BEFORE = "before", _("No duty runs into an absence")
    BOTH = "both", _("No duty runs into an absence, and the day after it is free")
    OFF = "off", _("Do not apply")


class FurtherColours(models.TextChoices):
    NONE = "none", _("Only black and red")
    PURPLE = "purple", _("Purple: feasts")
    BROWN = "brown", _("Brown: Fridays and eves of holidays")
    BOTH = "both", _("Brown and purple")


class Rules(models.Model):
    """A roster's standing rules, or one month's own copy of them."""

    method = models.CharField(_("method"), max_length=8, choices=Method, default=Method.WISHES)
    rest_days = models.PositiveSmallIntegerField(
        _("rest scale"),
        default=3,
        choices=[(days, scale_name(days)) for days in range(1, MAX_REST_DAYS + 1)],
        help_text=_("Hours on duty, then the least hours of rest."),
    )
    least_rest_hours = models.PositiveSmallIntegerField(
        _("least hours of rest, where there is no other way"),
        null=True,
        blank=True,
        validators=[MaxValueValidator(MAX_REST_HOURS)],
        help_text=_(
            "Empty means that rest is never shortened. With 24, as few rests as possible may fall "
            "to 24 hours when the month cannot be covered otherwise."
        ),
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
    around_absences = models.CharField(
        _("duties next to an absence"),
        max_length=8,
        choices=AroundAbsences,
        default=AroundAbsences.BEFORE,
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
    colours = models.CharField(
        _("further colours"),
        max_length=8,
        choices=FurtherColours,
        default=FurtherColours.NONE,
        help_text=_(
            "Each has its own count, and is evened out. Feasts are marked in the calendar."
        ),
    )
    red_first = models.BooleanField(
        _("in a queue, fill the red days first"),
        default=False,
        help_text=_("So that a Friday’s duty never costs someone their turn on the weekend."),
    )
    favours_refused_wishes = models.BooleanField(
        _("refused wishes count for more next month"),
        default=False,
        help_text=_("Each adds a third of the top weight to its owner’s, for one month."),
    )

    def __str__(self) -> str:
        if hasattr(self, "month"):
            return str(self.month)
        standing = gettext("Standing rules")
        is_named = hasattr(self, "roster") and self.roster.name
        return f"{standing} · {self.roster}" if is_named else standing

    @classmethod
    def for_a_new_roster(cls) -> "Rules":
        """Unsaved. Its weekend rules give way, so that they never leave a month with no roster."""
        return cls(weekends_apart=Strictness.IF_POSSIBLE, weekend_caps=Strictness.IF_POSSIBLE)

    @property
    def is_queue(self) -> bool:
        return self.method == Method.QUEUE

    @property
    def further_colours(self) -> tuple[str, ...]:
        """The most important first."""
        if self.colours == FurtherColours.BOTH:
            return FurtherColours.PURPLE.value, FurtherColours.BROWN.value
        return () if self.colours == FurtherColours.NONE else (str(self.colours),)

    @property
    def scale(self) -> str:
        return scale_name(self.rest_days)
