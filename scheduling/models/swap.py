import datetime
from collections.abc import Iterable
from typing import NamedTuple, Self

from django.db import models
from django.db.models import Exists, F, Max, OuterRef, Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.dates import short_day
from people.models import Person
from scheduling.models.month import Month
from scheduling.models.post import Post


class Half(NamedTuple):
    """One duty of a swap, on its way from one person to the other."""

    date: datetime.date
    post_id: int
    from_id: int
    to_id: int


class SwapQuerySet(models.QuerySet["Swap"]):
    def pending(self) -> Self:
        return self.filter(state__in=[Swap.State.OFFERED, Swap.State.ASKED, Swap.State.ACCEPTED])

    def carried_out(self) -> Self:
        """Those that were published, whatever became of them."""
        return self.filter(state__in=[Swap.State.APPROVED, Swap.State.BROKEN, Swap.State.VOID])

    def involving(self, person: Person) -> Self:
        return self.filter(Q(giver=person) | Q(taker=person))

    def on(self, days: Iterable[datetime.date]) -> Self:
        days = list(days)
        return self.filter(Q(date__in=days) | Q(return_date__in=days))

    def to_answer(self, person: Person) -> Self:
        """Those that wait for this person's yes or no."""
        asked = Q(taker=person, taker_asks=False) | Q(giver=person, taker_asks=True)
        return self.filter(asked, state=Swap.State.ASKED)

    def open_to(self, person: Person) -> Self:
        """The offers that this person may accept."""
        invited = Swap.offered_to.through.objects.filter(swap=OuterRef("pk"), person=person)
        return self.filter(Exists(invited), state=Swap.State.OFFERED)

    def with_version_number(self) -> Self:
        """Adds the `version_number` that published the swap in its month, if that is known."""
        number = Max("versions__number", filter=Q(versions__month=F("month")))
        return self.annotate(version_number=number).order_by("-id")

    def with_names(self) -> Self:
        return self.select_related("giver__rank", "taker__rank", "post", "return_post")


class Swap(models.Model):
    """A duty handed to a colleague: for one of theirs, or with no return as a give-away.

    `month` holds the duty. The return may lie in another month of the same roster.
    """

    class State(models.TextChoices):
        OFFERED = "offered", _("Offered to everyone")
        ASKED = "asked", _("Waiting for the colleague")
        ACCEPTED = "accepted", _("Waiting for the sergeant")
        APPROVED = "approved", _("Approved")
        DECLINED = "declined", _("Declined by the colleague")
        REFUSED = "refused", _("Refused by the sergeant")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        LAPSED = "lapsed", _("No longer possible")
        BROKEN = "broken", _("Half lost: counts for who serves")
        VOID = "void", _("No longer in the roster")

    month = models.ForeignKey(Month, models.CASCADE, related_name="swaps")
    giver = models.ForeignKey(Person, models.PROTECT, related_name="+")
    # An offer has none until somebody accepts it.
    taker = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    offered_to = models.ManyToManyField(Person, blank=True, related_name="+")
    taker_asks = models.BooleanField(default=False)  # A sergeant wants somebody else's duty.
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
            models.UniqueConstraint(
                fields=["giver", "date"], condition=Q(state="offered"), name="offer_a_duty_once"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.giver} {'↔' if self.return_date else '→'} {self.taker or '?'}"

    @property
    def parties(self) -> list[Person]:
        """Whoever asked comes first."""
        if self.taker is None:
            return [self.giver]
        return [self.taker, self.giver] if self.taker_asks else [self.giver, self.taker]

    @property
    def halves(self) -> list[Half]:
        if self.taker_id is None:
            return []
        halves = [Half(self.date, self.post_id, self.giver_id, self.taker_id)]
        if self.return_date and self.return_post_id:
            halves.append(Half(self.return_date, self.return_post_id, self.taker_id, self.giver_id))
        return halves

    @property
    def lines(self) -> list[str]:
        """Each half in words."""
        there = {"day": short_day(self.date), "post": self.post, "giver": self.giver}
        if self.taker is None:
            return [gettext("%(day)s, %(post)s: offered by %(giver)s") % there]
        sentence = gettext("%(day)s, %(post)s: %(taker)s in place of %(giver)s")
        lines = [sentence % (there | {"taker": self.taker})]
        if self.return_date:
            back = {"day": short_day(self.return_date), "post": self.return_post}
            lines.append(sentence % (back | {"giver": self.taker, "taker": self.giver}))
        return lines
