from typing import Self

from django.db import models

from people.models import Person
from people.unit import clock
from scheduling.models.month import Month


class NoticeQuerySet(models.QuerySet["Notice"]):
    def unacknowledged(self) -> Self:
        return self.filter(
            kind=Notice.Kind.CHANGED, acknowledged_at=None, matters_until__gte=clock.today()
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
