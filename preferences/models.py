from django.core.validators import MaxValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from people.models import Person


class Window(models.Model):
    """A run of days for which wishes are collected, and the limits on them."""

    first_day = models.DateField()
    last_day = models.DateField()
    is_open = models.BooleanField(default=True)
    deadline = models.DateTimeField(_("deadline for wishes"))
    closes_itself = models.BooleanField(
        _("close and solve automatically at the deadline"), default=False
    )
    max_wanted = models.PositiveSmallIntegerField(
        _("wanted days per person"), default=3, validators=[MaxValueValidator(31)]
    )
    max_unwanted = models.PositiveSmallIntegerField(
        _("avoided days per person"), default=6, validators=[MaxValueValidator(31)]
    )
    wanted_gap = models.PositiveSmallIntegerField(
        _("least gap between wanted days"),
        default=5,
        validators=[MaxValueValidator(31)],
        help_text=_("With 5, someone who wants the 1st can next want the 6th."),
    )
    separate_on_call = models.BooleanField(
        _("soldiers mark on-call days separately"), default=False
    )

    def __str__(self) -> str:
        return f"{self.first_day:%Y-%m}"

    @property
    def accepts_wishes(self) -> bool:
        return self.is_open and timezone.now() <= self.deadline

    def accepts(self, *, on_behalf: bool) -> bool:
        """A sergeant may still type in a paper form after the deadline, until the month closes."""
        return self.is_open if on_behalf else self.accepts_wishes

    def limit(self, kind: str) -> int:
        return self.max_wanted if kind == Wish.Kind.WANTED else self.max_unwanted


class Wish(models.Model):
    class Kind(models.TextChoices):
        WANTED = "wanted", _("wanted")
        UNWANTED = "unwanted", _("avoided")

    # PostgreSQL takes a new window for empty. Given an index on it alone, it would read
    # everyone's wishes to find one person's.
    window = models.ForeignKey(Window, models.CASCADE, related_name="wishes", db_index=False)
    person = models.ForeignKey(Person, models.CASCADE, related_name="wishes")
    date = models.DateField()
    kind = models.CharField(max_length=8, choices=Kind)
    # Read only where the window keeps the two apart; otherwise a duty wish serves both.
    for_on_call = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["window", "person", "date", "for_on_call"], name="one_wish_a_day"
            )
        ]

    def __str__(self) -> str:
        return f"{self.date} {self.kind}"
