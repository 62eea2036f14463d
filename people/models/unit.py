from typing import Self
from zoneinfo import ZoneInfo

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _


class Force(models.TextChoices):
    AIR_FORCE = "fab", _("Brazilian Air Force")
    ARMY = "eb", _("Brazilian Army")
    NAVY = "mb", _("Brazilian Navy")
    MILITARY_POLICE = "pm", _("Brazilian military police")
    FIRE_BRIGADE = "cbm", _("Brazilian fire brigade")
    US_ARMY = "us_army", _("US Army")
    US_NAVY = "us_navy", _("US Navy")


class Unit(models.Model):
    """The one unit that an installation serves."""

    name = models.CharField(_("unit name"), max_length=120, blank=True)
    parent_command = models.CharField(
        _("higher command"),
        max_length=120,
        blank=True,
        help_text=_("Printed above the unit's name."),
    )
    force = models.CharField(_("force"), max_length=10, choices=Force, default=Force.AIR_FORCE)
    time_zone = models.CharField(_("time zone"), max_length=64, default="America/Sao_Paulo")
    language = models.CharField(
        _("language"),
        max_length=5,
        choices=settings.LANGUAGES,
        default="pt-br",
        help_text=_("For the e-mail of people who have not chosen their own."),
    )
    region = models.CharField(
        _("country and state"),
        max_length=8,
        default="BR",
        blank=True,
        help_text=_("Used to suggest holidays."),
    )
    roster_signer = models.CharField(_("who signs the roster"), max_length=120, blank=True)
    commander = models.CharField(_("who approves the roster"), max_length=120, blank=True)
    requires_second_factor = models.BooleanField(
        _("sergeants and admins must use an authenticator app"), default=False
    )
    idle_minutes = models.PositiveSmallIntegerField(
        _("log out after this many idle minutes"),
        default=30,
        validators=[MinValueValidator(5), MaxValueValidator(12 * 60)],
        help_text=_("From 5 to 720."),
    )

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="only_one_unit")]

    def __str__(self) -> str:
        return self.name or "Escala"

    @classmethod
    def load(cls) -> Self:
        return cls.objects.get_or_create(pk=1)[0]

    @classmethod
    def lock(cls) -> Self:
        """Wait for every other transaction that changes people, months or rosters.

        One lock serves the whole unit, because rest ties each month to its neighbours. On SQLite
        a transaction holds the only write lock already.
        """
        return cls.objects.select_for_update().get_or_create(pk=1)[0]

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)
