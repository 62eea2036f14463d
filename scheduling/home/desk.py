"""The work that the rosters have for one sergeant or admin."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta

from django.db.models import Count, Min, OuterRef, Subquery
from django.db.models.fields.json import KT
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from common.dates import short_day
from people.models import Person
from scheduling.home.needs import Need, Urgency
from scheduling.models import Month, Notice, Run, Version
from scheduling.notices.unopened import unopened_month
from scheduling.notices.wording import unopened_title
from scheduling.roster.addresses import month_url
from scheduling.roster.consent import swaps_to_approve
from scheduling.roster.gaps import Gap, gaps_in
from scheduling.roster.keepers import rosters_kept_by, rosters_overseen_by
from scheduling.roster.naming import full_name
from scheduling.roster.snapshot import Snapshot
from scheduling.roster.staffing import Staffing
from scheduling.solver.result import Status

GAPS_LISTED = 3
A_DAY = timedelta(1)


class Desk:
    """Sees only the rosters that the person oversees, in a constant number of queries."""

    def __init__(self, person: Person, now: datetime) -> None:
        self.person, self.now, self.today = person, now, now.date()
        self.kept_ids = set(rosters_kept_by(person).values_list("pk", flat=True))
        eve = self.today - A_DAY  # Its guard may not have been relieved yet.
        lasting = Month.objects.with_stages().filter(last_day__gte=eve)
        overseen = lasting.filter(roster__in=rosters_overseen_by(person))
        self.months = [month for month in overseen if month.last_day >= self.today]
        self.gaps = gaps_in([month for month in overseen if month.current_id], since=eve)
        self.outcomes = _last_outcomes(self.months)

    def needs(self) -> Iterator[Need]:
        yield from self.gaps_under_way()
        yield from self.gaps_to_come()
        yield from self.unpublished_months()
        yield from self.unopened_month()
        yield from self.open_wishes()
        yield from self.swaps()
        yield from self.unacknowledged_changes()

    def gaps_under_way(self) -> Iterator[Need]:
        """No repair touches a duty that has begun, so each needs a person found by hand."""
        snapshot = Snapshot([gap.month for gap in self.gaps])
        gaps = []
        for gap in dict.fromkeys(gap for gap in self.gaps if gap.has_begun):
            hours = Staffing(gap.month, snapshot).hours(gap.post.pk, gap.date)
            if self.now < hours.end(gap.date):
                gaps.append(gap)
        for gap in gaps[:GAPS_LISTED]:
            title = _("Uncovered now: %(post)s") % {"post": full_name(gap.post)}
            yield Need(Urgency.NOW, "exclamation-triangle", title, _who(gap), *self._cover(gap))
        if more := len(gaps[GAPS_LISTED:]):
            title = ngettext(
                "%(count)s more duty is uncovered now",
                "%(count)s more duties are uncovered now",
                more,
            ) % {"count": more}
            page = reverse("day", args=[gaps[GAPS_LISTED].date])
            yield Need(Urgency.NOW, "exclamation-triangle", title, "", _("See them"), page)

    def gaps_to_come(self) -> Iterator[Need]:
        """One need for each published month that has gaps, a repair to approve, or both."""
        by_month = defaultdict(list)
        for gap in self.gaps:
            if not gap.has_begun:
                by_month[gap.month.pk].append(gap)
        for month in self.months:
            if month.current_id and month.draft_id and self._keeps(month):
                yield self._repair(month, by_month[month.pk])
            elif by_month[month.pk]:
                yield self._uncovered(month, by_month[month.pk])

    def unpublished_months(self) -> Iterator[Need]:
        for month in self.months:
            if month.current_id or month.window.is_open or self._is_being_solved(month):
                continue
            urgency = min(Urgency.of(month.first_day, self.today), Urgency.SOON)
            if month.draft_id is None:
                yield self._no_roster(month, urgency)
            elif self._keeps(month):
                title = _("A draft awaits your approval")
                page = month_url("grid", month)
                yield Need(urgency, "clipboard-check", title, _name(month), _("Review it"), page)

    def unopened_month(self) -> Iterator[Need]:
        first_day = unopened_month(self.today)
        if first_day is None:
            return
        urgency, title = Urgency.of(first_day, self.today), unopened_title(first_day)
        detail = _("Nobody is rostered from %(day)s on.") % {"day": short_day(first_day)}
        if self.person.is_admin:
            button = _("Open it"), f"{reverse('open_month')}?first_day={first_day}"
        else:
            detail = f"{detail} " + _("Ask the admin to open it.")
            button = _("See the months"), reverse("months")
        yield Need(urgency, "calendar-plus", title, detail, *button)

    def open_wishes(self) -> Iterator[Need]:
        """The admin closes a calendar month once. A keeper hears of it only when time is short."""
        first_months = {month.window_id: month for month in reversed(self.months)}
        for month in reversed(first_months.values()):
            urgency = Urgency.of(month.first_day, self.today)
            is_due = self.person.is_admin and not month.window.accepts_wishes
            if not month.window.is_open or not (is_due or urgency == Urgency.NOW):
                continue
            title = _("Wishes for %(month)s have not been closed") % {"month": month.name}
            detail = _("The roster is made once the admin closes them.")
            page = month_url("month", month)
            yield Need(min(urgency, Urgency.SOON), "hand-index", title, detail, _("See it"), page)

    def swaps(self) -> Iterator[Need]:
        waiting = swaps_to_approve(self.person).values_list("date", "return_date")
        days = [min(day, return_day or day) for day, return_day in waiting]
        if not days:
            return
        title = ngettext(
            "%(swaps)s swap awaits your approval", "%(swaps)s swaps await your approval", len(days)
        ) % {"swaps": len(days)}
        detail = _("The nearest is on %(day)s.") % {"day": short_day(min(days))}
        urgency = min(Urgency.of(min(days), self.today), Urgency.SOON)
        yield Need(urgency, "arrow-left-right", title, detail, _("Decide"), reverse("swaps"))

    def unacknowledged_changes(self) -> Iterator[Need]:
        months = {month.pk: month for month in self.months if self._keeps(month)}
        notices = Notice.objects.unacknowledged().filter(month__in=months, person__is_active=True)
        counted = notices.values_list("month").annotate(
            Count("person", distinct=True), Min("matters_until")
        )
        for month_id, people, due in counted.order_by("month"):
            month = months[month_id]
            title = ngettext(
                "%(count)s person has not acknowledged a change",
                "%(count)s people have not acknowledged a change",
                people,
            ) % {"count": people}
            page = f"{month_url('month', month)}#unaware"
            yield Need(Urgency.of(due, self.today), "bell", title, _name(month), _("See who"), page)

    def _repair(self, month: Month, gaps: list[Gap]) -> Need:
        urgency, detail = Urgency.SOON, _name(month)
        if gaps:
            urgency = min(Urgency.of(gaps[0].date, self.today), urgency)
            detail = f"{detail}. {_count(gaps)}. {_first(gaps)}"
        title, page = _("A repair awaits your approval"), month_url("month", month)
        if month.draft and month.draft.kind == Version.Kind.AFRESH:
            title = _("A roster made afresh awaits your approval")
        return Need(urgency, "wrench", title, detail, _("Review it"), page)

    def _uncovered(self, month: Month, gaps: list[Gap]) -> Need:
        detail = f"{_name(month)}. {_first(gaps)}"
        button = _("See them"), month_url("month", month)
        if month.draft_id:
            detail = f"{detail} " + _("A repair awaits the sergeant.")
        elif self._is_being_solved(month):
            detail = f"{detail} " + _("A repair is being prepared.")
        elif len(gaps) == 1:
            button = self._cover(gaps[0])
        urgency = min(Urgency.of(gaps[0].date, self.today), Urgency.SOON)
        return Need(urgency, "exclamation-triangle", _count(gaps), detail, *button)

    def _no_roster(self, month: Month, urgency: Urgency) -> Need:
        page = month_url("month", month)
        if month.returned_note:
            title = _("The roster for %(month)s was sent back") % {"month": month}
            return Need(urgency, "reply", title, month.returned_note, _("See it"), page)
        if self.outcomes[month.pk] == Status.INFEASIBLE:
            title = _("%(month)s cannot be covered as it stands") % {"month": _name(month)}
            detail = _("Its page says why, and what would help.")
            return Need(urgency, "x-octagon", title, detail, _("See why"), page)
        title = _("Wishes are closed, and there is no roster yet")
        return Need(urgency, "calendar-x", title, _name(month), _("See it"), page)

    def _cover(self, gap: Gap) -> tuple[str, str]:
        """The words and the address of a gap's button."""
        if not self._keeps(gap.month):
            return _("See the day"), reverse("day", args=[gap.date])
        person_id = gap.person.pk if gap.person else 0
        return _("Cover"), reverse("cover", args=[gap.date, gap.post.pk, person_id])

    def _keeps(self, month: Month) -> bool:
        return month.roster_id in self.kept_ids

    def _is_being_solved(self, month: Month) -> bool:
        return month.awaits_turn or self.outcomes[month.pk] in (Run.State.QUEUED, Run.State.RUNNING)


def _last_outcomes(months: list[Month]) -> dict[int, str | None]:
    """By month id, the solver's status in its last run or, short of one, that run's state."""
    last = Run.objects.rostering().filter(month=OuterRef("pk"))[:1]
    rows = Month.objects.filter(pk__in=[month.pk for month in months]).values_list(
        "pk", Subquery(last.values("state")), Subquery(last.values(status=KT("result__status")))
    )
    return {pk: status if state == Run.State.DONE else state for pk, state, status in rows}


def _name(month: Month) -> str:
    return str(capfirst(str(month)))


def _count(gaps: list[Gap]) -> str:
    sentence = ngettext("%(count)s duty is uncovered", "%(count)s duties are uncovered", len(gaps))
    return sentence % {"count": len(gaps)}


def _first(gaps: list[Gap]) -> str:
    gap = gaps[0]
    place = f"{short_day(gap.date)}, {gap.post}"
    if len(gaps) == 1:
        return f"{capfirst(place)}: {_who(gap)}."
    return _("The first: %(place)s.") % {"place": place}


def _who(gap: Gap) -> str:
    return _("%(person)s cannot serve") % {"person": gap.person} if gap.person else _("Empty place")
