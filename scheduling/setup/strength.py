"""Each roster's members set against its posts: what cannot work, and who is scarcest."""

from dataclasses import dataclass
from datetime import date
from math import ceil

from django.utils.translation import gettext as _

from people.models import Person
from people.unit import clock
from scheduling.models import Hours, Post, Roster, Rules
from scheduling.models.hours import HOURS_A_DAY
from scheduling.roster.members import admits, parts_by_roster, qualifications_held


@dataclass
class PostStrength:
    post: Post
    hours: Hours
    is_in_use: bool
    able: set[int]  # The ids of the members who may serve it.
    above: Post | None  # The one before it, if it may change places with that.
    hours_from: date | None  # The day from which `hours` hold, if it lies ahead.
    warning: str = ""

    @property
    def needed(self) -> int:
        """The fewest people who cover its busiest run of days, since none of them serves twice."""
        days = ceil((self.hours.length + self.hours.rest) / HOURS_A_DAY)
        week = [self.post.on_working_days] * 5 + [self.post.on_red_days] * 2
        weeks = week * (days // 7 + 2)
        return max(sum(weeks[start : start + days]) for start in range(7))


@dataclass
class RosterStrength:
    roster: Roster
    rules: Rules
    is_in_use: bool
    members: int
    posts: list[PostStrength]
    above: Roster | None

    @property
    def posts_in_use(self) -> list[PostStrength]:
        return [each for each in self.posts if each.is_in_use]

    @property
    def scarcity(self) -> float:
        """People needed for each one who is able: in its tightest post, or over all of them."""
        posts = self.posts_in_use
        able = set().union(*(each.able for each in posts))
        overall = sum(each.needed for each in posts) / max(len(able), 1)
        return max([overall, *(each.needed / max(len(each.able), 1) for each in posts)])


def strengths() -> list[RosterStrength]:
    """Every roster in the unit's order, in a constant number of queries."""
    today, soldiers = clock.today(), list(Person.objects.soldiers())
    Roster.main()  # Made here, if the unit has none yet.
    parts, held = parts_by_roster(soldiers), qualifications_held()
    rosters = Roster.objects.select_related("rules")
    found: list[RosterStrength] = []
    for roster in rosters.prefetch_related(
        "posts__ranks", "posts__qualification", "posts__earlier_hours"
    ):
        rules = roster.rules or Rules.for_a_new_roster()
        members = [person for person in soldiers if person.pk in parts[roster.pk]]
        posts: list[PostStrength] = []
        for post in roster.posts.all():
            ranks = {rank.pk for rank in post.ranks.all()}
            able = {p.pk for p in members if admits(post, ranks, p.rank_id, held[p.pk])}
            hours = post.under_scale(rules.rest_days)
            above = posts[-1].post if posts and posts[-1].post.kind == post.kind else None
            ahead = [each.until for each in post.earlier_hours.all() if each.until > today]
            hours_from = max(ahead, default=None)
            posts.append(
                PostStrength(post, hours, post.is_in_use_on(today), able, above, hours_from)
            )
        is_in_use = today < (roster.retired_from or date.max)
        previous = found[-1].roster if found else None
        strength = RosterStrength(roster, rules, is_in_use, len(members), posts, previous)
        if soldiers:
            for each in strength.posts_in_use:
                each.warning = _shortage(each) or _misfit(each, strength.posts_in_use)
        found.append(strength)
    return found


def scarcest_first(rosters: list[RosterStrength]) -> list[Roster]:
    """The order to suggest: a roster with people to spare can fit around one with none."""
    return [each.roster for each in sorted(rosters, key=lambda each: -each.scarcity)]


def _shortage(post: PostStrength) -> str:
    if post.needed and not post.able:
        return _("No member has the rank and qualification for it.")
    if len(post.able) < post.needed:
        words = _("With its rest it takes at least %(needed)s people. Able to serve it: %(able)s.")
        return words % {"needed": post.needed, "able": len(post.able)}
    return ""


def _too_little_rest(hours: Hours) -> str:
    if hours.length < HOURS_A_DAY or hours.rest >= HOURS_A_DAY:
        return ""
    if hours.rest == 0:
        return _("With no rest, one person could stand it for days on end.")
    words = _("It earns only %(hours)s h of rest. Rest is typed in hours: 2 days are 48.")
    return words % {"hours": hours.rest}


def _misfit(post: PostStrength, posts: list[PostStrength]) -> str:
    if not post.post.is_on_call:
        return _too_little_rest(post.hours)
    duties = [each for each in posts if not each.post.is_on_call]
    if not duties:
        return _("Its roster has no duty for it to cover.")
    if post.able and not any(post.able & duty.able for duty in duties):
        return _("None of its people may serve the duties that it is to cover.")
    if not any(_overlap(post.hours, duty.hours) for duty in duties):
        return _("Its hours meet those of no duty that it is to cover.")
    return ""


def _overlap(reserve: Hours, duty: Hours) -> bool:
    day = date.min
    return reserve.start(day) < duty.end(day) and duty.start(day) < reserve.end(day)
