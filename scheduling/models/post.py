from datetime import time

from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from people.models import Qualification, Rank

MAX_DEMAND = 5000


class Demand(models.Model):
    """How many people a post needs on an ordinary day of each kind."""

    on_working_days = models.PositiveSmallIntegerField(
        _("people on a working day"), validators=[MaxValueValidator(MAX_DEMAND)]
    )
    on_red_days = models.PositiveSmallIntegerField(
        _("people on a red day"), validators=[MaxValueValidator(MAX_DEMAND)]
    )

    class Meta:
        abstract = True


class Post(Demand):
    class Kind(models.TextChoices):
        DUTY = "duty", _("Duty")
        ON_CALL = "on_call", _("On call")

    name = models.CharField(_("name"), max_length=60, unique=True)
    kind = models.CharField(_("kind"), max_length=8, choices=Kind, default=Kind.DUTY)
    starts_at = models.TimeField(_("starts at"), default=time(9))
    ranks = models.ManyToManyField(
        Rank,
        blank=True,
        related_name="posts",
        verbose_name=_("ranks that may serve"),
        help_text=_("Tick none to allow every rank."),
    )
    qualification = models.ForeignKey(
        Qualification,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="posts",
        verbose_name=_("required qualification"),
    )
    is_active = models.BooleanField(_("in use"), default=True)

    class Meta:
        ordering = ["kind", "id"]

    def __str__(self) -> str:
        return self.name

    @property
    def is_on_call(self) -> bool:
        return self.kind == Post.Kind.ON_CALL


class DateDemand(models.Model):
    """A post's demand on one date, such as a visit or a closed day."""

    post = models.ForeignKey(Post, models.CASCADE, related_name="dates", verbose_name=_("post"))
    date = models.DateField(_("date"))
    demand = models.PositiveSmallIntegerField(
        _("people needed"),
        validators=[MaxValueValidator(MAX_DEMAND)],
        help_text=_("Use 0 to close the post on that day."),
    )

    class Meta:
        ordering = ["date", "post"]
        constraints = [models.UniqueConstraint(fields=["post", "date"], name="one_demand_a_date")]

    def __str__(self) -> str:
        return f"{self.post}, {self.date}"


class RedDay(models.Model):
    """A holiday, or any day that the command declares non-working. Weekends need no row."""

    date = models.DateField(_("date"), unique=True)
    name = models.CharField(_("name"), max_length=120)

    class Meta:
        ordering = ["date"]

    def __str__(self) -> str:
        return f"{self.name}, {self.date}"
