from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple, Self

from django.apps import apps
from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from common.dates import days_between, previous_month
from people.models import Person
from preferences.models import Window
from scheduling.models.demand import Demand
from scheduling.models.post import Post
from scheduling.models.roster import Roster
from scheduling.models.rules import Rules


class Stage(models.TextChoices):
    COLLECTING = "collecting", _("Collecting wishes")
    CLOSED = "closed", _("Closed")
    SOLVING = "solving", _("Solving")
    REVIEW = "review", _("Review")
    PUBLISHED = "published", _("Published")


NOT_MADE_YET = _("Not made yet")  # A queue has no wishes to collect or close.


class MonthKey(NamedTuple):
    """How an address names a month. With no slug it means the unit's first roster."""

    first_day: date
    slug: str = ""


class MonthQuerySet(models.QuerySet["Month"]):
    def with_stages(self) -> Self:
        """Each month's `stage` then takes no query."""
        runs = apps.get_model("scheduling", "Run").objects.rostering().active()
        return self.annotate(has_active_run=models.Exists(runs.filter(month=models.OuterRef("pk"))))


class MonthManager(models.Manager["Month"]):
    def with_stages(self) -> MonthQuerySet:
        return self.get_queryset().with_stages()

    def get_queryset(self) -> MonthQuerySet:
        months = MonthQuerySet(self.model, using=self._db)
        months = months.select_related("roster", "window", "rules", "current", "draft")
        return months.defer("current__loads", "draft__loads")  # Large, and read only by repairs.


class Month(models.Model):
    """One roster's month. The rosters of a calendar month share one window of wishes."""

    roster = models.ForeignKey(Roster, models.PROTECT, related_name="months")
    first_day = models.DateField()
    last_day = models.DateField()
    # A month that is solved under way has only the duties that start after this moment.
    starts_on = models.DateField()
    starts_after = models.TimeField(null=True)
    window = models.ForeignKey(Window, models.PROTECT, related_name="months")
    rules = models.OneToOneField(Rules, models.PROTECT, related_name="month")
    # The roster in force, and the one that awaits the sergeant: a first draft or a repair.
    current = models.OneToOneField("Version", models.PROTECT, null=True, related_name="current_of")
    draft = models.OneToOneField("Version", models.SET_NULL, null=True, related_name="+")
    returned_note = models.CharField(max_length=500, blank=True)
    # Among drafts the higher prevails, and equals go by the unit's order.
    precedence = models.PositiveSmallIntegerField(default=0)
    awaits_turn = models.BooleanField(default=False)  # To be solved after those that prevail.
    leaves_gaps = models.BooleanField(default=False)  # Its first roster may have empty places.
    # By post id, the longest rest that a duty earns in this month.
    rest_caps = models.JSONField(default=dict)
    # What held before each change to a published month's settings: see `EarlierSettings`.
    earlier_settings = models.JSONField(default=list)
    # The amendments that remedies made for a first roster that is not approved yet.
    remedies = models.JSONField(default=list)

    objects = MonthManager()

    class Meta:
        ordering = ["first_day", "roster__place", "roster_id"]
        constraints = [models.UniqueConstraint(fields=["roster", "first_day"], name="one_month")]

    def __str__(self) -> str:
        return f"{self.name} · {self.roster}" if self.roster.name else self.name

    @property
    def name(self) -> str:
        return date_format(self.first_day, "YEAR_MONTH_FORMAT")

    @property
    def key(self) -> MonthKey:
        return MonthKey(self.first_day, self.roster.slug)

    @property
    def turn(self) -> tuple[int, int, int]:
        """Sorts the rosters of a calendar month in the order in which they are solved."""
        return -self.precedence, self.roster.place, self.roster_id

    @cached_property
    def days(self) -> list[date]:
        return days_between(self.first_day, self.last_day)

    @property
    def rostered_days(self) -> list[date]:
        return days_between(self.starts_on, self.last_day)

    @property
    def prior_span(self) -> tuple[date, date]:
        """The first and last day for which a `PriorDuty` may be typed in."""
        return previous_month(self.first_day), self.starts_on - timedelta(1)

    @property
    def stage(self) -> Stage:
        if self.current_id:
            return Stage.PUBLISHED
        if self.window.is_open:
            return Stage.COLLECTING
        if self.is_being_solved:
            return Stage.SOLVING
        return Stage.REVIEW if self.draft_id else Stage.CLOSED

    @property
    def stage_label(self) -> str:
        stage = self.stage
        if self.rules.is_queue and stage in (Stage.COLLECTING, Stage.CLOSED):
            return str(NOT_MADE_YET)
        return str(stage.label)

    @property
    def is_being_solved(self) -> bool:
        if self.awaits_turn:
            return True
        if hasattr(self, "has_active_run"):
            return bool(self.has_active_run)
        return self.runs.rostering().active().exists()


class MonthDemand(Demand):
    """A post's demand for one month. Publishing fixes it, so later edits of the post spare it."""

    month = models.ForeignKey(Month, models.CASCADE, related_name="demands")
    post = models.ForeignKey(Post, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["month", "post"], name="one_demand_a_month")]

    def __str__(self) -> str:
        return f"{self.post}, {self.month}"


class SpecialLoad(models.Model):
    """A fixed number of duties for one person in one month, instead of an even share."""

    month = models.ForeignKey(Month, models.CASCADE, related_name="special_loads")
    person = models.ForeignKey(Person, models.CASCADE, related_name="+", verbose_name=_("person"))
    duties = models.PositiveSmallIntegerField(_("duties"), validators=[MaxValueValidator(16)])
    on_call_days = models.PositiveSmallIntegerField(
        _("on-call days"), default=0, validators=[MaxValueValidator(16)]
    )

    class Meta:
        constraints = [models.UniqueConstraint(fields=["month", "person"], name="one_special_load")]

    def __str__(self) -> str:
        return f"{self.person.label}, {self.month}"


class PriorDuty(models.Model):
    """A duty served before the unit's first month, typed in so that rest carries over."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="+", verbose_name=_("person"))
    date = models.DateField(_("date"))

    class Meta:
        constraints = [models.UniqueConstraint(fields=["person", "date"], name="one_prior_duty")]

    def __str__(self) -> str:
        return f"{self.person.label}, {self.date}"


class Pin(models.Model):
    """An assignment that every solve of an unpublished month must keep."""

    month = models.ForeignKey(Month, models.CASCADE, related_name="pins")
    person = models.ForeignKey(Person, models.CASCADE, related_name="+")
    post = models.ForeignKey(Post, models.CASCADE, related_name="+")
    date = models.DateField()
    waiver = models.CharField(max_length=200, blank=True)
    any_post = models.BooleanField(default=False)

    class Meta:
        ordering = ["date", "id"]
        constraints = [
            models.UniqueConstraint(fields=["month", "person", "date"], name="one_pin_a_day")
        ]

    def __str__(self) -> str:
        return f"{self.person.label}, {self.post}, {self.date}"
