"""A standing roster, such as the guard: its members and its keepers."""

from datetime import date
from typing import Self

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from people.models import Person, Qualification, Rank, Unit
from scheduling.models.rules import FurtherColours, Rules


class RosterQuerySet(models.QuerySet["Roster"]):
    def serving(self, first_day: date, last_day: date = date.max) -> Self:
        """Those that are in use on any of these days."""
        begun = Q(first_month=None) | Q(first_month__lte=last_day)
        return self.filter(begun, Q(retired_from=None) | Q(retired_from__gt=first_day))


class Roster(models.Model):
    """Its members are the soldiers who meet every criterion that is set, and those named."""

    # The only roster of a unit needs no name, and with none it is never mentioned.
    name = models.CharField(_("name"), max_length=60, unique=True)
    # In the addresses of its months, so it never changes. A unit's first roster has none.
    slug = models.SlugField(max_length=70, unique=True, blank=True)
    place = models.PositiveSmallIntegerField(default=0)  # In the unit's order.
    rules = models.OneToOneField(Rules, models.PROTECT, null=True, related_name="roster")
    first_month = models.DateField(_("first month"), null=True, blank=True)
    retired_from = models.DateField(_("retired from"), null=True, blank=True)

    ranks = models.ManyToManyField(
        Rank, blank=True, related_name="rosters", verbose_name=_("ranks")
    )
    sections = models.JSONField(_("sections"), default=list, blank=True)
    qualifications = models.ManyToManyField(
        Qualification, blank=True, related_name="rosters", verbose_name=_("qualifications")
    )
    only_named = models.BooleanField(_("only the people whom I name"), default=False)

    objects = RosterQuerySet.as_manager()

    class Meta:
        ordering = ["place", "id"]

    def __str__(self) -> str:
        return self.name or gettext("Roster")

    @classmethod
    def main(cls) -> "Roster":
        """The roster that is meant where none is named. A unit always has one."""
        oldest = cls.objects.order_by("id").first()
        return oldest or cls.objects.get_or_create(slug="")[0]

    def standing_rules(self) -> Rules:
        """What each new month starts from. They get their row when first asked for."""
        if self.rules is None:
            rules = Rules.for_a_new_roster()
            if Unit.load().region.startswith("BR"):
                rules.colours = FurtherColours.PURPLE
            rules.save()
            self.rules = rules
            self.save(update_fields=["rules"])
        return self.rules


class Part(models.TextChoices):
    EVERY_DAY = "all", _("Every day")
    BLACK_ONLY = "black", _("Black days only")
    RED_ONLY = "red", _("Red days only")
    NONE = "none", _("Left out")


class Membership(models.Model):
    """The part that a named person takes in a roster, whatever its criteria say."""

    roster = models.ForeignKey(Roster, models.CASCADE, related_name="memberships")
    person = models.ForeignKey(
        Person, models.CASCADE, related_name="memberships", verbose_name=_("person")
    )
    part = models.CharField(_("takes part"), max_length=8, choices=Part, default=Part.EVERY_DAY)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["roster", "person"], name="named_once")]

    def __str__(self) -> str:
        return f"{self.person.label}, {self.roster}"


class Keeper(models.Model):
    """A sergeant who keeps only some rosters. One with no row here keeps them all."""

    person = models.OneToOneField(Person, models.CASCADE, related_name="keeper")
    rosters = models.ManyToManyField(Roster, blank=True, related_name="named_keepers")

    def __str__(self) -> str:
        return self.person.label


class LastDuty(models.Model):
    """Where a person stood in a roster's queue before Escala kept it."""

    roster = models.ForeignKey(Roster, models.CASCADE, related_name="last_duties")
    person = models.ForeignKey(Person, models.CASCADE, related_name="+")
    colour = models.CharField(max_length=8)
    date = models.DateField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["roster", "person", "colour"], name="one_last_duty")
        ]

    def __str__(self) -> str:
        return f"{self.person.label}, {self.date}"
