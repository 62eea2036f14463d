from typing import Self

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from people.models import Person
from scheduling.models.month import Month
from scheduling.models.post import Post


class SwapQuerySet(models.QuerySet["Swap"]):
    def pending(self) -> Self:
        return self.filter(state__in=[Swap.State.ASKED, Swap.State.ACCEPTED])

    def involving(self, person: Person) -> Self:
        return self.filter(Q(giver=person) | Q(taker=person))

    def with_names(self) -> Self:
        return self.select_related("giver__rank", "taker__rank", "post", "return_post")


class Swap(models.Model):
    """A duty handed to a colleague: for one of theirs, or with no return as a give-away."""

    class State(models.TextChoices):
        ASKED = "asked", _("Waiting for the colleague")
        ACCEPTED = "accepted", _("Waiting for the sergeant")
        APPROVED = "approved", _("Approved")
        DECLINED = "declined", _("Declined by the colleague")
        REFUSED = "refused", _("Refused by the sergeant")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        LAPSED = "lapsed", _("No longer possible")

    month = models.ForeignKey(Month, models.CASCADE, related_name="swaps")
    giver = models.ForeignKey(Person, models.PROTECT, related_name="+")
    taker = models.ForeignKey(Person, models.PROTECT, related_name="+")
    date = models.DateField()
    post = models.ForeignKey(Post, models.PROTECT, related_name="+")
    return_date = models.DateField(null=True)
    return_post = models.ForeignKey(Post, models.PROTECT, null=True, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.ASKED)
    created_at = models.DateTimeField(auto_now_add=True)

    objects = SwapQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(condition=~Q(giver=F("taker")), name="swap_needs_two_people"),
            models.UniqueConstraint(
                fields=["giver", "taker", "date"],
                condition=Q(state__in=["asked", "accepted"]),
                name="ask_a_colleague_once",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.giver} → {self.taker}, {self.date}"
