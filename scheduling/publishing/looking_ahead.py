"""What is known of the days after a month, which its roster must leave coverable."""

from datetime import date, timedelta
from typing import Any

from common.dates import days_between, last_of_month, next_month
from scheduling.models import Month
from scheduling.roster.crew import Crew
from scheduling.roster.problems import bare_problem
from scheduling.roster.staffing import Staffing, staffing_of
from scheduling.roster.stored import month_of
from scheduling.solver.problem import Hours, Mark, Person, Post, Problem

DAYS_AHEAD = 14  # Two weekends, so that the month's last one cannot block the next month's first.
NO_ROW = -1  # The id of a month that has not been opened.


def looking_ahead(month: Month, problem: Problem) -> Problem:
    """The month's problem, with the first days of the next. Posts that open later are left out.

    It is unchanged for a queue, and where the next month is published, as that binds it already.
    """
    following = _following(month)
    if month.rules.is_queue or following.current_id:
        return problem
    crew = Crew(following)
    if not crew.people or not crew.staffing.posts:
        return problem
    days = days_between(following.first_day, month.last_day + timedelta(DAYS_AHEAD))
    then = {person.id: person for person in bare_problem(crew).people}
    people = []
    for person in problem.people:
        people.append(_carried_on(person, then.pop(person.id, None), problem, days))
    for newcomer in then.values():
        not_here_yet = Person(id=newcomer.id, absent=problem.days)
        people.append(_carried_on(not_here_yet, newcomer, problem, days))
    now = staffing_of(month)
    posts = [_post_ahead(post, now, crew.staffing, days) for post in problem.posts]
    changes = {"look_ahead": DAYS_AHEAD, "posts": tuple(posts), "people": tuple(people)}
    return problem.model_copy(update=changes)


def _following(month: Month) -> Month:
    first_day = next_month(month.first_day)
    return month_of(month.roster_id, first_day) or Month(
        pk=NO_ROW,
        roster=month.roster,
        rules=month.roster.rules or month.rules,
        first_day=first_day,
        starts_on=first_day,
        last_day=last_of_month(first_day),
    )


def _post_ahead(post: Post, now: Staffing, then: Staffing, days: list[date]) -> Post:
    post_id, demand_on, hours_on = int(post.id), dict(post.demand_on), dict(post.hours_on)
    usual_hours = now.hours(post_id, now.month.last_day)
    for day in days:
        demand_on[day] = then.demand(post_id, day) if post_id in then.post else 0
        if (hours := then.hours(post_id, day)) != usual_hours:
            starts_at, length, rest = hours
            hours_on[day] = Hours(starts_at=starts_at, hours=length, rest_hours=rest)
    return post.model_copy(update={"demand_on": demand_on, "hours_on": hours_on})


def _carried_on(person: Person, then: Person | None, problem: Problem, days: list[date]) -> Person:
    """`then` is the same person in the next month, unless they have left the roster by then."""
    if then is None:
        return person.model_copy(update={"absent": (*person.absent, *days)})
    posts = {post.id for post in problem.posts}
    closed = []
    for mark in (*then.barred, *then.excused):
        if mark.date <= days[-1] and (mark.post is None or mark.post in posts):
            closed.append(mark)
    if then.posts is not None:
        lost = posts.intersection(person.posts or posts) - set(then.posts)
        closed += [Mark(date=day, post=post) for post in sorted(lost) for day in days]
    later = [duty for duty in then.other_duties if duty.start.date() >= days[0]]
    changes: dict[str, Any] = {
        "absent": (*person.absent, *(day for day in then.absent if day <= days[-1])),
        "barred": (*person.barred, *closed),
        "other_duties": tuple(dict.fromkeys([*person.other_duties, *later])),
    }
    return person.model_copy(update=changes)
