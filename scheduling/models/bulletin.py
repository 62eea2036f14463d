"""The unit's own form of the daily bulletin, and what each day adds to it."""

from django.db import models
from django.db.models import Q
from django.utils.formats import date_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from scheduling.models.roster import Roster


class Stationery(models.Model):
    """What every bulletin has, from a day on. Earlier rows stay, for the bulletins of their days.

    The defaults give the plain bulletin of a unit that has set nothing up.
    """

    since = models.DateField(unique=True)
    crest = models.BinaryField(default=b"")  # A PNG.
    header = models.TextField(_("header lines"), max_length=600, blank=True)
    title = models.CharField(_("title"), max_length=120, blank=True)
    is_numbered = models.BooleanField(default=False)
    opening = models.TextField(_("opening formula"), max_length=1000, blank=True)
    fixed_rows = models.TextField(_("fixed rows"), max_length=1000, blank=True)
    signatures = models.TextField(_("signatures"), max_length=400, blank=True)
    has_full_names = models.BooleanField(_("give service numbers and full names"), default=True)
    lists_changes = models.BooleanField(_("list the changes since the last bulletin"), default=True)

    def __str__(self) -> str:
        return gettext("The bulletin’s form")


class Bulletin(models.Model):
    """A day's bulletin, of the whole unit or of one roster, once it is written in or printed."""

    day = models.DateField()
    roster = models.ForeignKey(Roster, models.CASCADE, null=True, related_name="+")
    notes = models.TextField(_("notes of the day"), max_length=3000, blank=True)
    # Typed, or held since it was printed. Only the whole unit's has one, which rosters share.
    number = models.PositiveIntegerField(null=True)
    # The next bulletin lists the changes made after this moment.
    issued_at = models.DateTimeField(null=True)
    # The unit's name and signers when it was printed, by field of `Unit`.
    unit_names = models.JSONField(default=dict)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["day", "roster"], name="one_bulletin_a_roster"),
            models.UniqueConstraint(
                fields=["day"], condition=Q(roster=None), name="one_bulletin_a_day"
            ),
        ]

    def __str__(self) -> str:
        return gettext("Daily bulletin of %(day)s") % {"day": date_format(self.day)}
