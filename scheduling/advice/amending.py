"""Makes a month's own settings match a changed problem, so what is applied is what was solved."""

from collections import Counter
from datetime import date

from people.models import Person
from scheduling.advice.coverage.services import start_check
from scheduling.models import DateDemand, Month, MonthDemand
from scheduling.models.hours import HOURS_A_DAY
from scheduling.publishing.solving import start_solve
from scheduling.roster.rules import adopt_rules
from scheduling.roster.staffing import staffing_of
from scheduling.solver.problem import Problem


def amend_month(*, month: Month, before: Problem, after: Problem) -> None:
    """The caller holds the unit's lock and writes the audit entry."""
    adopt_rules(month.rules, before=before.rules, after=after.rules)
    month.rules.save()
    _amend_people(month, before, after)
    _amend_rests(month, before, after)
    for old, new in zip(before.posts, after.posts, strict=True):
        demand = {day: new.demand_for(day) for day in after.days}
        if any(old.demand_for(day) != places for day, places in demand.items()):
            _amend_demand(month, int(new.id), demand)


def solve_afresh(*, month: Month, actor: Person) -> None:
    """A month that still collects wishes stays open, and is only checked again."""
    if month.window.is_open:
        start_check(month=month)
    else:
        start_solve(month=month, actor=actor)


def _amend_people(month: Month, before: Problem, after: Problem) -> None:
    for old, new in zip(before.people, after.people, strict=True):
        if unpinned := {*old.pinned, *old.waived} - {*new.pinned, *new.waived}:
            month.pins.filter(person=int(old.id), date__in=[s.date for s in unpinned]).delete()
        # A repair's loads come from its roster, not from the month's settings.
        if old.load != new.load and before.repair is None:
            special = month.special_loads.filter(person=int(old.id))
            if new.load.on_call is None:
                special.delete()
            else:
                special.update(on_call_days=new.load.on_call[1])


def _amend_rests(month: Month, before: Problem, after: Problem) -> None:
    """A shorter rest that the month's scale does not bring about by itself becomes a cap."""
    posts, scale = staffing_of(month).post, HOURS_A_DAY * after.rules.rest_days
    for old, new in zip(before.posts, after.posts, strict=True):
        had = HOURS_A_DAY * before.rules.rest_days if old.rest_hours is None else old.rest_hours
        rest = scale if new.rest_hours is None else new.rest_hours
        follows_scale = posts[int(new.id)].rest_hours is None and rest == scale
        if rest < had and not follows_scale:
            month.rest_caps = month.rest_caps | {new.id: int(rest)}
    month.save(update_fields=["rest_caps"])


def _amend_demand(month: Month, post_id: int, demand: dict[date, int]) -> None:
    """The commonest figures become the month's own, unless it is published; the rest go by date."""
    if month.current_id is None:
        staffing = staffing_of(month)
        usual = staffing.usual[post_id]
        red = Counter(n for day, n in demand.items() if day in staffing.red_days)
        working = Counter(n for day, n in demand.items() if day not in staffing.red_days)
        figures = {
            "on_working_days": _commonest(working, usual.on_working_days),
            "on_red_days": _commonest(red, usual.on_red_days),
        }
        if any(getattr(usual, name) != figure for name, figure in figures.items()):
            MonthDemand.objects.update_or_create(month=month, post_id=post_id, defaults=figures)
    staffing = staffing_of(month)
    for day, places in demand.items():
        if staffing.demand(post_id, day) != places:
            DateDemand.objects.update_or_create(
                post_id=post_id, date=day, defaults={"demand": places}
            )


def _commonest(figures: Counter[int], usual: int) -> int:
    return max([usual, *figures], key=figures.__getitem__)
