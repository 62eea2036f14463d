"""Letting last month's refused wishes count for more."""

from collections import Counter

from common.dates import previous_month
from people.personnel.queries import weights
from preferences.selectors import wishes_by_person
from scheduling.models import Assignment, Month
from scheduling.roster.crew import Crew
from scheduling.roster.granted import wishes_hit
from scheduling.roster.problems import Details
from scheduling.solver.fields import MAX_WEIGHT

REFUSALS_TO_THE_TOP = 3  # So many lift the most junior to the weight of the most senior.


def weight_details(crew: Crew) -> Details:
    """Nothing, unless the month lets refused wishes count for more."""
    if not crew.month.rules.favours_refused_wishes:
        return {}
    raised = wish_weights(crew, crew.month.rules.top_weight)
    return {person_id: {"weight": weight} for person_id, weight in raised.items()}


def wish_weights(crew: Crew, top_weight: int) -> dict[int, int]:
    """By person id, the weight of their seniority, and what last month's refusals add to it."""
    by_seniority = weights(crew.people, top_weight)
    if not crew.month.rules.favours_refused_wishes:
        return by_seniority
    refused = _refused_last_month(crew.month)
    step = max(top_weight / REFUSALS_TO_THE_TOP, 1)
    return {
        person_id: min(weight + round(step * refused[person_id]), MAX_WEIGHT)
        for person_id, weight in by_seniority.items()
    }


def _refused_last_month(month: Month) -> Counter[int]:
    """By the first roster that each roster published, so that a swap buys no weight."""
    first_day = previous_month(month.first_day)
    before = Month.objects.filter(roster=month.roster_id, first_day=first_day)
    earlier = before.exclude(current=None).first()
    if earlier is None or earlier.rules.is_queue:
        return Counter()
    duties = Assignment.objects.filter(version__month__first_day=first_day, version__number=1)
    hit = set(wishes_hit(earlier.window, duties))
    refused: Counter[int] = Counter()
    for person_id, wishes in wishes_by_person(earlier.window).items():
        for wish in wishes:
            refused[person_id] += ((person_id, wish.date, wish.for_on_call) in hit) != wish.wanted
    return refused
