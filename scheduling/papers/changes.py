"""What has changed in the published roster since the last bulletin. It gives no reasons."""

from collections import defaultdict
from datetime import date, datetime, time, timedelta
from itertools import groupby, zip_longest
from typing import NamedTuple

from django.db.models import Q
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from common.dates import short_day
from people.models import Person, Unit
from people.personnel.history import History
from scheduling.models import Assignment, Bulletin, Hours, Post, Roster, Version

MOST_LINES = 40


class Held(NamedTuple):
    """A duty, as far as a bulletin tells of it."""

    day: date
    post_id: int
    person_id: int
    starts_at: time
    length: int


class Issue(NamedTuple):
    day: date
    moment: datetime


def changes_for(day: date, roster: Roster | None, unit: Unit) -> list[str]:
    """From the issue of the last bulletin to the end of this one's day."""
    last = _last_issue(day, roster, unit)
    end_of_day = datetime.combine(day + timedelta(1), time(), unit.zone)
    versions = Version.objects.filter(published_at__lt=end_of_day, month__last_day__gte=last.day)
    if roster:
        versions = versions.filter(month__roster=roster)
    versions = versions.select_related("month__roster").defer("loads", "vacated")
    lines, old_ids, new_ids = [], [], []
    in_order = versions.order_by("month__first_day", "month", "number")
    for month, of_month in groupby(in_order, key=lambda version: version.month):
        own = list(of_month)
        known = [each for each in own if each.published_at and each.published_at <= last.moment]
        if not known:
            lines.append(_("%(month)s: the roster is published") % {"month": capfirst(str(month))})
        old = known[-1] if known else own[0]
        if old != own[-1]:
            old_ids.append(old.pk)
            new_ids.append(own[-1].pk)
    if new_ids:
        lines += _differences(old_ids, new_ids, since=last.day)
    return _shortened(lines)


def _last_issue(day: date, roster: Roster | None, unit: Unit) -> Issue:
    """The unit's first bulletin counts from the start of its own day."""
    earlier = Bulletin.objects.filter(Q(roster=None) | Q(roster=roster), day__lt=day)
    last = earlier.exclude(issued_at=None).order_by("day", "-issued_at").last()
    if last and last.issued_at:
        return Issue(last.day, last.issued_at)
    return Issue(day, datetime.combine(day, time(), unit.zone))


def _differences(old_ids: list[int], new_ids: list[int], since: date) -> list[str]:
    duties = Assignment.objects.filter(date__gte=since)
    rows = duties.values_list("date", "post", "person", "starts_at", "hours")
    old, new = rows.filter(version__in=old_ids), rows.filter(version__in=new_ids)
    removed = sorted(Held(*row) for row in old.difference(new))
    added = sorted(Held(*row) for row in new.difference(old))
    posts = Post.objects.in_bulk()
    return _new_hours(removed, added, posts) + _new_people(removed, added, posts)


def _new_hours(removed: list[Held], added: list[Held], posts: dict[int, Post]) -> list[str]:
    """One line for a post, however many of its duties moved."""
    old_hours = {(each.day, each.post_id): (each.starts_at, each.length) for each in removed}
    first_days: dict[tuple[int, Hours], date] = {}
    for each in added:
        hours = (each.starts_at, each.length)
        if old_hours.get((each.day, each.post_id), hours) != hours:
            first_days.setdefault((each.post_id, Hours(*hours, rest=0)), each.day)
    sentence = _("%(post)s: new hours from %(day)s, %(hours)s")
    return [
        sentence % {"post": posts[post_id], "day": short_day(day), "hours": hours}
        for (post_id, hours), day in first_days.items()
    ]


def _new_people(removed: list[Held], added: list[Held], posts: dict[int, Post]) -> list[str]:
    before, after = _by_guard(removed), _by_guard(added)
    person_ids = {each.person_id for each in removed + added}
    people, history = Person.objects.select_related("rank").in_bulk(person_ids), History(person_ids)
    lines = []
    for day, post_id in sorted(before.keys() | after.keys()):
        old, new = before[day, post_id], after[day, post_id]
        leaving = history.by_seniority((people[pk] for pk in old - new), day)
        coming = history.by_seniority((people[pk] for pk in new - old), day)
        for giver, taker in zip_longest(leaving, coming):
            lines.append(_sentence(day, posts[post_id], giver, taker))
    return lines


def _by_guard(duties: list[Held]) -> dict[tuple[date, int], set[int]]:
    person_ids = defaultdict(set)
    for each in duties:
        person_ids[each.day, each.post_id].add(each.person_id)
    return person_ids


def _sentence(day: date, post: Post, giver: Person | None, taker: Person | None) -> str:
    if giver and taker:
        sentence = _("%(day)s, %(post)s: %(taker)s in place of %(giver)s")
    elif taker:
        sentence = _("%(day)s, %(post)s: %(taker)s is added")
    else:
        sentence = _("%(day)s, %(post)s: %(giver)s is taken off")
    return sentence % {"day": short_day(day), "post": post, "giver": giver, "taker": taker}


def _shortened(lines: list[str]) -> list[str]:
    more = len(lines) - MOST_LINES
    if more <= 0:
        return lines
    sentence = ngettext(
        "And %(count)s later change: see the roster.",
        "And %(count)s later changes: see the roster.",
        more,
    )
    return [*lines[:MOST_LINES], sentence % {"count": more}]
