"""Puts notices into words, in whichever language is active."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.urls import reverse
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.dates import short_day
from scheduling.models import Assignment, Hours, Month, Notice, Swap
from scheduling.models.hours import HOURS_A_DAY
from scheduling.notices.folding import month_ids_of
from scheduling.roster.naming import full_name
from scheduling.roster.snapshot import Snapshot
from scheduling.roster.staffing import Staffing

Kind = Notice.Kind


@dataclass(frozen=True)
class Message:
    notice: Notice
    title: str
    url: str
    lines: list[str]
    needs_acknowledging: bool = False
    is_outdated: bool = False  # It tells of a swap that has moved on since.


def messages_of(notices: Iterable[Notice]) -> list[Message]:
    """In a constant number of queries."""
    notices = list(notices)
    if not notices:
        return []
    months = Month.objects.in_bulk({pk for notice in notices for pk in month_ids_of(notice)})
    duties = DutyWords(Snapshot(list(months.values())))
    listed = Notice.objects.filter(pk__in=[notice.pk for notice in notices])
    awaited = set(listed.unacknowledged().values_list("pk", flat=True))
    swaps = Swap.objects.with_names().in_bulk(
        [n.facts["swap"] for n in notices if n.kind == Kind.SWAP]
    )
    messages = []
    for notice in notices:
        if notice.kind == Kind.SWAP:
            messages.append(_swap_message(notice, swaps[notice.facts["swap"]]))
        elif notice.kind == Kind.NOT_OPENED:
            messages.append(_unopened_message(notice))
        elif "imposed" in notice.facts:
            messages.append(_imposed_message(notice))
        else:
            about = [months[pk] for pk in month_ids_of(notice) if pk in months]
            messages.append(_month_message(notice, about, duties, notice.pk in awaited))
    return messages


def own_duties(notice: Notice) -> list[str]:
    """The reader's duties in the rosters that a notice is about, as they stand now."""
    published = Assignment.objects.published().filter(version__month__in=month_ids_of(notice))
    own = published.filter(person=notice.person_id).select_related("post__roster").order_by("date")
    lines = [f"{short_day(duty.date)}, {full_name(duty.post)}, {duty.timing}" for duty in own]
    return [_("Your duties:"), *lines] if lines else [_("You have no duty in it.")]


class DutyWords:
    def __init__(self, snapshot: Snapshot) -> None:
        self.posts = {post.pk: post for post in snapshot.posts}
        self.staffings = {month.pk: Staffing(month, snapshot) for month in snapshot.months}
        self.all_start_together = len({post.starts_at for post in snapshot.posts}) == 1

    def lines(self, notice: Notice) -> list[str]:
        lines = []
        for key, sentence in (
            ("removed", _("Removed: %(day)s, %(post)s")),
            ("added", _("Added: %(day)s, %(post)s")),
            ("retimed", _("New hours: %(day)s, %(post)s, %(hours)s")),
            ("duties", "%(day)s, %(post)s"),
        ):
            for text, post_id in notice.facts.get(key, ()):
                day = date.fromisoformat(text)
                words = {"day": short_day(day), "post": self.posts[post_id]}
                line = sentence % (words | {"hours": notice.facts.get("hours")})
                hours = self.staffings[notice.month_id].hours(post_id, day)
                if key == "duties" or (key == "added" and not self._goes_without_saying(hours)):
                    line = f"{line}, {hours}"
                lines.append(line)
        for earlier, later, rested, owed in notice.facts.get("rests", ()):
            first, second = (short_day(date.fromisoformat(day)) for day in (earlier, later))
            sentence = _("Only %(rested)s h of rest, where %(owed)s h are owed: %(days)s.")
            lines.append(sentence % {"rested": rested, "owed": owed, "days": f"{first}, {second}"})
        return lines

    def _goes_without_saying(self, hours: Hours) -> bool:
        return hours.length == HOURS_A_DAY and self.all_start_together


def _month_message(
    notice: Notice, months: list[Month], duties: DutyWords, is_awaited: bool
) -> Message:
    """`months` are one roster's month or, for a folded notice, those of several rosters."""
    month = months[0]
    title, page = {
        Kind.WISHES_OPEN: (_("Wishes for %(month)s are open"), "wishes"),
        Kind.DEADLINE_NEAR: (_("Wishes for %(month)s close soon"), "wishes"),
        Kind.PUBLISHED: (_("The roster for %(month)s is out"), "roster"),
        Kind.CHANGED: (_("Your duties in %(month)s have changed"), "roster"),
        Kind.SHORT_REST: (_("Your rest is shortened in %(month)s"), "roster"),
        Kind.DUTY_TOMORROW: (_("Reminder: you are on the roster tomorrow"), "roster"),
        Kind.TO_REVIEW: (_("A roster for %(month)s awaits your approval"), "month"),
        Kind.NO_ROSTER: (_("%(month)s cannot be covered as it stands"), "month"),
        Kind.SENT_BACK: (_("The roster for %(month)s was sent back"), "month"),
    }[Kind(notice.kind)]
    # A soldier has one month of wishes and one calendar, whatever their rosters.
    url = reverse(page, args=[month if page == "month" else month.first_day])
    subject, lines = str(month), duties.lines(notice)
    if page == "wishes":
        subject = month.name
        deadline = date_format(timezone.localtime(month.window.deadline), "DATETIME_FORMAT")
        lines.append(_("Deadline: %(deadline)s") % {"deadline": deadline})
    elif len(months) > 1:
        subject = month.name
        rosters = ", ".join(str(each.roster) for each in months)
        lines.append(_("Rosters: %(rosters)s") % {"rosters": rosters})
        url = reverse("home") if page == "month" else url
    elif notice.kind == Kind.DUTY_TOMORROW and month.roster.name:
        title = _("Reminder: you are on the roster tomorrow (%(roster)s)")
    words = {"month": subject, "roster": month.roster}
    return Message(notice, title % words, url, lines, is_awaited)


def _unopened_message(notice: Notice) -> Message:
    return Message(notice, unopened_title(date.fromisoformat(notice.key)), reverse("months"), [])


def unopened_title(first_day: date) -> str:
    name = capfirst(date_format(first_day, "YEAR_MONTH_FORMAT"))
    return _("%(month)s has not been opened") % {"month": name}


def _imposed_message(notice: Notice) -> Message:
    day, facts = date.fromisoformat(notice.key), notice.facts
    line = f"{short_day(day)}, {facts['imposed']}, {facts['hours']}"
    return Message(notice, _("Reminder: you have a duty tomorrow"), reverse("home"), [line])


def _swap_message(notice: Notice, swap: Swap) -> Message:
    """The title tells of the state that the swap had then."""
    state = notice.facts["state"]
    title = {
        Swap.State.OFFERED: _("%(giver)s offers a duty"),
        Swap.State.ASKED: _("%(giver)s asks you for a swap"),
        Swap.State.ACCEPTED: _("%(taker)s accepted a swap with %(giver)s"),
        Swap.State.APPROVED: _("Swap approved"),
        Swap.State.DECLINED: _("%(taker)s declined your swap"),
        Swap.State.REFUSED: _("The sergeant refused the swap"),
        Swap.State.WITHDRAWN: _("%(giver)s withdrew the swap"),
        Swap.State.LAPSED: _("A swap is no longer possible"),
        Swap.State.BROKEN: _("Half of a swap was lost: the rest counts for who serves"),
        Swap.State.VOID: _("A swap is no longer in the roster"),
    }[Swap.State(state)]
    title %= {"giver": swap.parties[0], "taker": swap.parties[-1]}
    return Message(notice, title, reverse("swaps"), swap.lines, is_outdated=state != swap.state)
