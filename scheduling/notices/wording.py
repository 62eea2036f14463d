"""Puts notices into words, in whichever language is active."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.urls import reverse
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from common.dates import short_day
from scheduling.models import Notice, Post, Swap

Kind = Notice.Kind


@dataclass(frozen=True)
class Message:
    notice: Notice
    title: str
    url: str
    lines: list[str]
    needs_acknowledging: bool = False


def messages_of(notices: Iterable[Notice]) -> list[Message]:
    """Select `month__window` and `month__roster` with the notices, to spare a query for each."""
    notices = list(notices)
    posts = Post.objects.in_bulk()
    listed = Notice.objects.filter(pk__in=[notice.pk for notice in notices])
    awaited = set(listed.unacknowledged().values_list("pk", flat=True))
    swaps = Swap.objects.with_names().in_bulk(
        [n.facts["swap"] for n in notices if n.kind == Kind.SWAP]
    )
    return [
        _swap_message(notice, swaps[notice.facts["swap"]])
        if notice.kind == Kind.SWAP
        else _month_message(notice, posts, is_awaited=notice.pk in awaited)
        for notice in notices
    ]


def _month_message(notice: Notice, posts: dict[int, Post], *, is_awaited: bool) -> Message:
    month = notice.month
    title, page = {
        Kind.WISHES_OPEN: (_("Wishes for %(month)s are open"), "wishes"),
        Kind.DEADLINE_NEAR: (_("Wishes for %(month)s close soon"), "wishes"),
        Kind.PUBLISHED: (_("The roster for %(month)s is out"), "roster"),
        Kind.CHANGED: (_("Your duties in %(month)s have changed"), "roster"),
        Kind.DUTY_TOMORROW: (_("Reminder: you are on the roster tomorrow"), "roster"),
        Kind.TO_REVIEW: (_("A roster for %(month)s awaits your approval"), "month"),
        Kind.NO_ROSTER: (_("%(month)s cannot be covered as it stands"), "month"),
        Kind.SENT_BACK: (_("The roster for %(month)s was sent back"), "month"),
    }[Kind(notice.kind)]
    lines = []
    for key, sentence in (
        ("removed", _("Removed: %(day)s, %(post)s")),
        ("added", _("Added: %(day)s, %(post)s")),
        ("retimed", _("New hours: %(day)s, %(post)s, %(hours)s")),
        ("duties", "%(day)s, %(post)s"),
    ):
        for day, post_id in notice.facts.get(key, ()):
            words = {"day": short_day(date.fromisoformat(day)), "post": posts[post_id]}
            lines.append(sentence % (words | {"hours": notice.facts.get("hours")}))
    if page == "wishes":
        deadline = date_format(timezone.localtime(month.window.deadline), "DATETIME_FORMAT")
        lines.append(_("Deadline: %(deadline)s") % {"deadline": deadline})
    # A soldier has one month of wishes and one calendar, whatever their rosters.
    url = reverse(page, args=[month if page == "month" else month.first_day])
    subject = month.name if page == "wishes" else month
    return Message(notice, title % {"month": subject}, url, lines, is_awaited)


def _swap_message(notice: Notice, swap: Swap) -> Message:
    title = {
        Swap.State.ASKED: _("%(giver)s asks you for a swap"),
        Swap.State.ACCEPTED: _("%(taker)s accepted a swap with %(giver)s"),
        Swap.State.APPROVED: _("Swap approved"),
        Swap.State.DECLINED: _("%(taker)s declined your swap"),
        Swap.State.REFUSED: _("The sergeant refused the swap"),
        Swap.State.WITHDRAWN: _("%(giver)s withdrew the swap"),
        Swap.State.LAPSED: _("A swap is no longer possible"),
    }[Swap.State(notice.facts["state"])]
    names = {"giver": swap.giver, "taker": swap.taker}
    return Message(notice, title % names, reverse("swaps"), swap_lines(swap))


def swap_lines(swap: Swap) -> list[str]:
    handovers: list[tuple[Any, ...]] = [(swap.taker, swap.giver, swap.date, swap.post)]
    if swap.return_date:
        handovers.append((swap.giver, swap.taker, swap.return_date, swap.return_post))
    return [
        _("%(day)s, %(post)s: %(taker)s in place of %(giver)s")
        % {"taker": taker, "giver": giver, "day": short_day(day), "post": post}
        for taker, giver, day, post in handovers
    ]
