from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from people.models import Person
from scheduling.models.month import Month
from scheduling.models.roster import Roster

MAX_OPENING_COUNT = 10_000
_OPENING_LIMIT = [MaxValueValidator(MAX_OPENING_COUNT)]


class OpeningBalance(models.Model):
    """The counts that a person brings from a roster's old tally."""

    roster = models.ForeignKey(Roster, models.CASCADE, related_name="opening_balances")
    person = models.ForeignKey(
        Person, models.CASCADE, related_name="opening_balances", verbose_name=_("person")
    )
    black = models.PositiveSmallIntegerField(_("black days"), default=0, validators=_OPENING_LIMIT)
    red = models.PositiveSmallIntegerField(_("red days"), default=0, validators=_OPENING_LIMIT)
    on_call = models.PositiveSmallIntegerField(
        _("on-call days"), default=0, validators=_OPENING_LIMIT
    )
    brown = models.PositiveSmallIntegerField(_("brown days"), default=0, validators=_OPENING_LIMIT)
    purple = models.PositiveSmallIntegerField(
        _("purple days"), default=0, validators=_OPENING_LIMIT
    )

    class Meta:
        constraints = [models.UniqueConstraint(fields=["roster", "person"], name="one_opening")]

    def __str__(self) -> str:
        return self.person.label


class TallyLine(models.Model):
    """One person's month, summed up from the roster in force so that years add up quickly."""

    month = models.ForeignKey(Month, models.CASCADE, related_name="tally_lines", db_index=False)
    person = models.ForeignKey(Person, models.CASCADE, related_name="+", db_index=False)
    black = models.PositiveSmallIntegerField()
    red = models.PositiveSmallIntegerField()
    on_call = models.PositiveSmallIntegerField()
    black_share = models.FloatField()
    red_share = models.FloatField()
    on_call_share = models.FloatField()
    # Parts of the above. A colour that the month does not count stays at 0.
    brown = models.PositiveSmallIntegerField(default=0)
    purple = models.PositiveSmallIntegerField(default=0)
    red_on_call = models.PositiveSmallIntegerField(default=0)
    brown_share = models.FloatField(default=0)
    purple_share = models.FloatField(default=0)
    red_on_call_share = models.FloatField(default=0)
    # Sets of days, as `day_bits` packs them: those on which the person was available when
    # the month was first published, and those of them on which they still are.
    planned_days = models.PositiveIntegerField()
    available_days = models.PositiveIntegerField()
    # Those of the planned days from which they were excused after publication.
    excused_days = models.PositiveIntegerField(default=0)
    planned_posts = models.JSONField(default=list)  # The ids of those that they could serve then.

    class Meta:
        db_table = "scheduling_ledgerline"
        constraints = [models.UniqueConstraint(fields=["person", "month"], name="one_line_a_month")]

    def __str__(self) -> str:
        return f"{self.person.label}, {self.month}"
