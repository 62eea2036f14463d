import re
from datetime import date
from typing import Any, Self

from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from people.models import Qualification, Rank
from scheduling.models.demand import MAX_DEMAND, Demand
from scheduling.models.roster import Roster
from scheduling.models.timed import PostHours

LONGEST_CODE = 4


class PostQuerySet(models.QuerySet["Post"]):
    def in_use_from(self, day: date) -> Self:
        """Those that are not retired by this day."""
        own = Q(retired_from=None) | Q(retired_from__gt=day)
        return self.filter(own, Q(roster__retired_from=None) | Q(roster__retired_from__gt=day))


class Post(Demand, PostHours):
    class Kind(models.TextChoices):
        DUTY = "duty", _("Duty")
        ON_CALL = "on_call", _("On call")

    roster = models.ForeignKey(
        Roster, models.PROTECT, related_name="posts", verbose_name=_("roster")
    )
    name = models.CharField(_("name"), max_length=60)
    code = models.CharField(
        _("short code"),
        max_length=LONGEST_CODE,
        blank=True,
        help_text=_("Stands for the post in the grid. Empty means its initials."),
    )
    place = models.PositiveSmallIntegerField(default=0)  # In its roster's order.
    kind = models.CharField(_("kind"), max_length=8, choices=Kind, default=Kind.DUTY)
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
    retired_from = models.DateField(_("retired from"), null=True, blank=True)

    objects = PostQuerySet.as_manager()

    class Meta:
        ordering = ["kind", "place", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["roster", "name"],
                name="one_post_of_a_name",
                violation_error_message=_("This roster has a post of that name already."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not hasattr(self, "roster"):
            self.roster = Roster.main()
        super().save(*args, **kwargs)

    @property
    def is_on_call(self) -> bool:
        return self.kind == Post.Kind.ON_CALL

    @property
    def short_code(self) -> str:
        """Its own, or else its initials up to the first number: "Watch 08-12" gives W08."""
        if self.code:
            return self.code
        parts = []
        for word in self.name.split():
            if number := re.match(r"\d+", word):
                parts.append(number[0])
                if len(parts) > 1:
                    break
            elif len(word) > 2:
                parts.append(word[0])
        code = "".join(parts[:3]) if len(parts) > 1 else self.name[:2]
        return code.upper()[:LONGEST_CODE]

    @property
    def label(self) -> str:
        """Names repeat across rosters, so lists to choose from add the roster's."""
        return f"{self.roster} · {self}" if self.roster.name not in ("", self.name) else self.name

    @property
    def closed_from(self) -> date | None:
        """The day from which it, or its whole roster, is retired."""
        return min(filter(None, [self.retired_from, self.roster.retired_from]), default=None)

    def is_in_use_on(self, day: date) -> bool:
        return self.closed_from is None or day < self.closed_from


class EarlierHours(PostHours):
    """The hours that a post had before a day. The post itself holds its latest."""

    post = models.ForeignKey(Post, models.CASCADE, related_name="earlier_hours")
    until = models.DateField()  # The first day on which they no longer hold.

    class Meta:
        ordering = ["until"]
        constraints = [models.UniqueConstraint(fields=["post", "until"], name="one_change_a_day")]

    def __str__(self) -> str:
        return f"{self.post}, {self.until}"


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
    is_feast = models.BooleanField(
        _("a feast, such as Christmas"),
        default=False,
        help_text=_("It is a purple day in the rosters that count them."),
    )

    class Meta:
        ordering = ["date"]

    def __str__(self) -> str:
        return f"{self.name}, {self.date}"
