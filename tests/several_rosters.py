"""Adds rosters to the small unit, and judges rest across them by arithmetic of its own."""

from datetime import datetime, timedelta
from itertools import combinations

from django.utils.text import slugify

from preferences.models import Window
from scheduling.models import Assignment, Month, Post, Roster, Rules, Strictness, Version
from scheduling.roster.drafts import set_draft, store_version
from scheduling.roster.duties import Duty
from tests import factories
from tests.factories import JUNE, fresh


def add_roster(name, *, rules=None, **post):
    """A roster of everyone, last in the order, with one post of its name. Returns the post."""
    usual = {"rest_days": 1, "weekends_apart": Strictness.OFF, "weekend_caps": Strictness.OFF}
    Roster.objects.filter(name="").update(name="Main guard")
    roster = Roster.objects.create(
        name=name,
        slug=slugify(name),
        place=Roster.objects.count(),
        rules=Rules.objects.create(**usual | (rules or {})),
    )
    demand = {"on_working_days": 1, "on_red_days": 1}
    return Post.objects.create(roster=roster, name=name, **demand | post)


def month_of(post, first_day=JUNE):
    return Month.objects.get(roster=post.roster_id, first_day=first_day)


def draft_by_hand(month, duties):
    """`duties` are (day of the month, post, person)."""
    Window.objects.filter(pk=month.window_id).update(is_open=False)
    rows = [Duty(month.first_day.replace(day=n), post.pk, who.pk) for n, post, who in duties]
    set_draft(month=month, draft=store_version(month=month, duties=rows, kind=Version.Kind.SOLVED))
    return fresh(month)


def publish_by_hand(unit, month, duties):
    return factories.publish_draft(unit, draft_by_hand(month, duties))


def short_rests(assignments=None):
    """Pairs of one person's duties with too little between them; by default, the published."""
    own = {}
    for duty in Assignment.objects.published() if assignments is None else assignments:
        own.setdefault(duty.person_id, []).append(duty)
    found = []
    for duties in own.values():
        for first, second in combinations(sorted(duties, key=start_of), 2):
            rested = start_of(first) + timedelta(hours=first.hours + first.rest_hours)
            if first.date == second.date or start_of(second) < rested:
                found.append((first, second))
    return found


def start_of(duty):
    return datetime.combine(duty.date, duty.starts_at)
