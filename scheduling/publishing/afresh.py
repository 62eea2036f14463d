"""The problem of making the rest of a published month from scratch."""

from collections import Counter
from datetime import date, datetime

from scheduling.models import Month
from scheduling.publishing.planning import kept_details
from scheduling.publishing.repairs import within_demand
from scheduling.roster.crew import Crew
from scheduling.roster.duties import NO_OTHER_WAY, Duty, by_person
from scheduling.roster.no_shows import missed_days
from scheduling.roster.problems import Details, as_pins, bare_problem
from scheduling.roster.stored import duties_of
from scheduling.solver.problem import Post, Problem
from scheduling.tally.accounts import day_bits
from scheduling.tally.carried import method_details


def afresh_problem(month: Month, *, as_of: datetime | None = None) -> Problem:
    """The whole month, so that loads are shared over all of it. What has begun is given."""
    crew, duties = Crew(month, as_of=as_of), duties_of(month.current)
    served, arranged = [], []
    for duty in duties:
        if crew.staffing.has_begun(duty.post_id, duty.date):
            if crew.is_present(duty):
                served.append(duty)
        elif is_arranged(duty):
            arranged.append(duty)
    method = method_details(crew)
    given = _given(crew, served, within_demand(crew, arranged))
    problem = bare_problem(crew, *method, given, _days_missed(crew), with_red_days=True)
    cover = Counter((duty.date, duty.post_id) for duty in served)
    posts = tuple(_as_served(crew, post, cover) for post in problem.posts)
    return problem.model_copy(update={"posts": posts})


def is_arranged(duty: Duty) -> bool:
    """Somebody agreed to it or ordered it, so it is not the solver's to move."""
    return duty.pinned or duty.waiver not in ("", NO_OTHER_WAY)


def _given(crew: Crew, served: list[Duty], arranged: list[Duty]) -> Details:
    """What was served stands like a waived pin, whatever the rules now say of it."""
    kept = dict(kept_details(crew, arranged, among=served + arranged))
    for person_id, own in by_person(served).items():
        pins = kept.get(person_id, {})
        kept[person_id] = pins | {"waived": (*as_pins(own), *pins.get("waived", ()))}
    return kept


def _as_served(crew: Crew, post: Post, cover: Counter[tuple[date, int]]) -> Post:
    """A duty that has begun asks for just those who stood it."""
    post_id, demand_on = int(post.id), dict(post.demand_on)
    for day in crew.month.rostered_days:
        if crew.staffing.has_begun(post_id, day):
            demand_on[day] = cover[day, post_id]
    return post.model_copy(update={"demand_on": demand_on})


def _days_missed(crew: Crew) -> Details:
    """A newcomer owes nothing for the past, and nobody takes a day on which they did not show."""
    past = [day for day in crew.month.rostered_days if day < crew.staffing.first_day_to_come]
    owed = dict(crew.month.tally_lines.values_list("person_id", "available_days"))
    absent = {}
    for person_id in crew.person:
        not_owed = {day for day in past if not owed.get(person_id, 0) & day_bits([day])}
        absent[person_id] = not_owed | crew.unavailable[person_id]
    for person_id, day in missed_days(crew.month):
        if person_id in absent and day not in past:
            absent[person_id].add(day)
    return {person_id: {"absent": tuple(sorted(days))} for person_id, days in absent.items()}
