from datetime import date, timedelta
from typing import Self

from django.db import models
from django.db.models import Q
from django.utils import timezone

from people.models import Person
from people.unit import clock
from scheduling.models.month import Month

NEWS_FOR = timedelta(days=14)


class NoticeQuerySet(models.QuerySet["Notice"]):
    def unacknowledged(self) -> Self:
        return self.filter(_awaits_acknowledgement(clock.today()))

    def current(self) -> Self:
        """Those that are still worth telling: recent, and not overtaken by events."""
        today = clock.today()
        recent = Q(created_at__gte=timezone.now() - NEWS_FOR) & ~_is_overtaken(today)
        return self.filter(recent | _awaits_acknowledgement(today))

    def news(self) -> Self:
        return self.filter(seen_at=None).current()


def _awaits_acknowledgement(today: date) -> Q:
    return Q(kind=Notice.Kind.CHANGED, acknowledged_at=None, matters_until__gte=today)


def _is_overtaken(today: date) -> Q:
    kinds, months = Notice.Kind, Month.objects.order_by()
    collecting = Q(month__window__is_open=True, month__window__deadline__gte=timezone.now())
    in_review = Q(month__window__in=months.exclude(draft=None).values("window"))
    latest = months.order_by("-first_day").values("first_day")[:1]
    return (
        # A reminder's key is the day of the duty, from which on "tomorrow" is wrong.
        Q(kind=kinds.DUTY_TOMORROW, key__lte=today.isoformat())
        | (Q(kind__in=[kinds.WISHES_OPEN, kinds.DEADLINE_NEAR]) & ~collecting)
        | (Q(kind=kinds.TO_REVIEW) & ~in_review)
        | Q(kind=kinds.SENT_BACK, month__current__isnull=False)
        | Q(kind=kinds.NOT_OPENED, month__first_day__lt=latest)
        | Q(kind__in=[kinds.PUBLISHED, kinds.NO_ROSTER], month__last_day__lt=today)
    )


class Notice(models.Model):
    """Something that one person must learn. It holds facts, worded when it is read.

    A notice with a `mail_due_at` is in the outbox.
    """

    class Kind(models.TextChoices):
        WISHES_OPEN = "wishes_open"
        DEADLINE_NEAR = "deadline_near"
        PUBLISHED = "published"
        CHANGED = "changed"
        SWAP = "swap"
        DUTY_TOMORROW = "duty_tomorrow"
        TO_REVIEW = "to_review"
        NO_ROSTER = "no_roster"
        SENT_BACK = "sent_back"
        SHORT_REST = "short_rest"
        NOT_OPENED = "not_opened"  # Its month is the last that was opened.

    person = models.ForeignKey(Person, models.CASCADE, related_name="notices")
    month = models.ForeignKey(Month, models.CASCADE, related_name="notices")
    kind = models.CharField(max_length=16, choices=Kind)
    key = models.CharField(max_length=60)  # Names the event, so that it is told only once.
    facts = models.JSONField(default=dict)
    matters_until = models.DateField(null=True)  # The last day that a change is about.
    created_at = models.DateTimeField(auto_now_add=True)
    seen_at = models.DateTimeField(null=True)
    acknowledged_at = models.DateTimeField(null=True)
    mail_due_at = models.DateTimeField(null=True, db_index=True)
    mail_attempts = models.PositiveSmallIntegerField(default=0)
    mailed_at = models.DateTimeField(null=True)

    objects = NoticeQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["kind", "key", "person"], name="tell_once")]

    def __str__(self) -> str:
        return f"{self.kind} {self.key}"
