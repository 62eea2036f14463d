from typing import Self

from django.db import models
from django.utils import timezone

from people.models import Person
from scheduling.models.month import Month
from scheduling.models.version import Version


class RunQuerySet(models.QuerySet["Run"]):
    def active(self) -> Self:
        return self.filter(state__in=[Run.State.QUEUED, Run.State.RUNNING])

    def rostering(self) -> Self:
        """The runs that end in a roster, as opposed to advice."""
        return self.filter(kind__in=[Run.Kind.SOLVE, Run.Kind.REPAIR])

    def advice(self) -> Self:
        return self.exclude(kind__in=[Run.Kind.SOLVE, Run.Kind.REPAIR])

    def light(self) -> Self:
        return self.defer("problem")


class Run(models.Model):
    """A background job. This row, not the broker, is the truth about it."""

    class Kind(models.TextChoices):
        SOLVE = "solve"
        REPAIR = "repair"
        CHECK = "check"
        WHAT_IF = "what_if"
        WHY_NOT = "why_not"

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    month = models.ForeignKey(Month, models.CASCADE, related_name="runs")
    kind = models.CharField(max_length=12, choices=Kind)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    requested_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    parent = models.ForeignKey(Version, models.PROTECT, null=True, related_name="+")
    problem = models.TextField()  # The problem file.
    fingerprint = models.CharField(max_length=64)  # Of the problem, to tell if it is still true.
    options = models.JSONField(default=dict)
    time_limit = models.PositiveIntegerField()
    attempts = models.PositiveSmallIntegerField(default=0)
    wants_best_so_far = models.BooleanField(default=False)
    progress = models.JSONField(default=dict)
    result = models.JSONField(default=dict)
    created_at = models.DateTimeField(auto_now_add=True)
    sent_at = models.DateTimeField(null=True)  # When the broker last took its id.
    started_at = models.DateTimeField(null=True)
    heartbeat_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["month"],
                condition=models.Q(kind__in=["solve", "repair"], state__in=["queued", "running"]),
                name="one_roster_run_at_a_time",
            )
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"

    @property
    def age_seconds(self) -> int:
        return int((timezone.now() - self.created_at).total_seconds())

    @property
    def is_active(self) -> bool:
        return self.state in (Run.State.QUEUED, Run.State.RUNNING)


class Pulse(models.Model):
    """When a worker last did the housekeeping: the sign that one is alive."""

    at = models.DateTimeField()
    stamp = models.CharField(max_length=60, blank=True)  # The unit as the rosters last met it.
    trusted_at = models.DateTimeField(null=True)  # The last time at which the clock was believed.
    leapt_to = models.DateTimeField(null=True)  # What it first read after a leap that still stands.

    def __str__(self) -> str:
        return str(self.at)
