from datetime import datetime
from typing import Any, NoReturn, Self

from django.db import models
from django.db.models import Case, Exists, F, OuterRef, Q, When
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from people.models import Person
from scheduling.models.month import Month
from scheduling.models.post import Post
from scheduling.models.swap import Swap
from scheduling.models.timed import DutyHours


class Version(models.Model):
    """One whole roster for a month. It has a number once published, and never changes after."""

    class Kind(models.TextChoices):
        SOLVED = "solved", _("First roster")
        REPAIR = "repair", _("Repair")
        CALL_UP = "call_up", _("Call-up")
        SWAP = "swap", _("Swap")
        EDIT = "edit", _("Hand edit")
        RESTORE = "restore", _("Restored")
        HOURS = "hours", _("New hours")
        CLOSING = "closing", _("Post closed")
        AFRESH = "afresh", _("Made afresh")
        UNDO = "undo", _("Undone")

    month = models.ForeignKey(Month, models.CASCADE, related_name="versions")
    parent = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    kind = models.CharField(max_length=8, choices=Kind)
    reason = models.CharField(max_length=500, blank=True)
    # By person id, the [least, most] of each kind of day that the month was planned with.
    loads = models.JSONField(default=dict)
    # The [date, post id, person id] of each duty that it took from someone who could not serve.
    vacated = models.JSONField(default=list)
    swap = models.ForeignKey(Swap, models.SET_NULL, null=True, related_name="versions")
    number = models.PositiveIntegerField(null=True)
    published_at = models.DateTimeField(null=True)
    published_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["month", "number"], name="one_version_a_number"),
            models.UniqueConstraint(
                fields=["parent"], condition=Q(number__isnull=False), name="history_never_forks"
            ),
        ]

    def __str__(self) -> str:
        if self.number is None:
            return gettext("Draft")
        return gettext("Version %(number)s") % {"number": self.number}


class Origin(models.TextChoices):
    SOLVER = "solver", _("Rostered")
    EDIT = "edit", _("Hand edit")
    SWAP = "swap", _("Swap")
    CALL_UP = "call_up", _("Call-up")
    KEPT_ON = "kept_on", _("Kept for a second day")
    RECORDED = "recorded", _("Recorded afterwards")


class FrozenRosterError(TypeError):
    """Code tried to alter a stored roster instead of making a new version."""


class AssignmentQuerySet(models.QuerySet["Assignment"]):
    def published(self) -> Self:
        """Those of the versions in force."""
        return self.filter(version__in=Month.objects.exclude(current=None).values("current"))

    def to_come(self, now: datetime) -> Self:
        """Those that have not begun by this moment of the unit's wall clock."""
        later_today = Q(date=now.date(), starts_at__gt=now.time())
        return self.filter(Q(date__gt=now.date()) | later_today)

    def with_credit(self) -> Self:
        """Adds `credited`, the id of the person in whose tally the duty counts.

        A swap is a private favour, so the credit stays with whoever was rostered. Once the swap
        has lost a half, it goes to whoever serves.
        """
        day, post, holder = OuterRef("date"), OuterRef("post"), OuterRef("person")
        taken = Q(date=day, post=post, taker=holder)
        returned = Q(return_date=day, return_post=post, giver=holder)
        swaps = Swap.objects.filter(taken | returned)
        is_whole = Exists(swaps.filter(state=Swap.State.APPROVED))
        is_broken = Exists(swaps.filter(state=Swap.State.BROKEN))
        is_favour = Q(origin=Origin.SWAP, rostered__isnull=False) & (is_whole | ~is_broken)
        credited = Case(When(is_favour, then=F("rostered")), default=F("person"))
        return self.annotate(credited=credited)

    def update(self, **kwargs: Any) -> NoReturn:
        raise FrozenRosterError

    def delete(self) -> NoReturn:
        raise FrozenRosterError


class Assignment(DutyHours):
    """Written once, in bulk, with its version and the hours that its post then had."""

    version = models.ForeignKey(Version, models.CASCADE, related_name="assignments", db_index=False)
    date = models.DateField()
    post = models.ForeignKey(Post, models.PROTECT, related_name="+", db_index=False)
    person = models.ForeignKey(Person, models.PROTECT, related_name="+", db_index=False)
    # Who held the duty before a swap or a call-up gave it to `person`.
    rostered = models.ForeignKey(
        Person, models.PROTECT, null=True, related_name="+", db_index=False
    )
    origin = models.CharField(max_length=8, choices=Origin, default=Origin.SOLVER)
    pinned = models.BooleanField(default=False)
    waiver = models.CharField(max_length=200, blank=True)  # Why it may break a rule.
    any_post = models.BooleanField(default=False)  # The waiver covers rank and qualification too.
    # Rostered when rest was counted in whole days. A short rest between two such duties stands.
    rests_by_day = models.BooleanField(default=False)

    objects = AssignmentQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["version", "person", "date"], name="one_duty_a_day")
        ]
        indexes = [models.Index(fields=["version", "date"], name="assignments_by_day")]

    def __str__(self) -> str:
        return f"{self.person}, {self.post}, {self.date}"

    def save(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise FrozenRosterError

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise FrozenRosterError


class NoShow(models.Model):
    """Somebody who was fit to serve had to be covered for. Undoing the call-up removes it."""

    month = models.ForeignKey(Month, models.CASCADE, related_name="no_shows")
    date = models.DateField(db_index=True)
    post = models.ForeignKey(Post, models.PROTECT, related_name="+")
    person = models.ForeignKey(Person, models.CASCADE, related_name="no_shows")

    class Meta:
        ordering = ["-date", "id"]
        constraints = [models.UniqueConstraint(fields=["person", "date"], name="one_no_show_a_day")]

    def __str__(self) -> str:
        return f"{self.person}, {self.post}, {self.date}"
