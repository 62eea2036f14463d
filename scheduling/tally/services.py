"""Keeps the tally in step with the rosters in force."""

from collections import Counter, defaultdict
from datetime import date, timedelta

from django.db import transaction

from common.dates import days_between
from scheduling.models import Month, Part, TallyLine
from scheduling.roster.colours import Palette, solver_colours
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Duty
from scheduling.roster.problems import as_marks, bare_problem
from scheduling.roster.stored import credited_duties
from scheduling.solver.problem import Load, Mark, Post, Problem
from scheduling.solver.shares import shares_by_kind
from scheduling.tally.accounts import (
    NOTHING,
    NOTHING_FURTHER,
    credit,
    day_bits,
    fraction,
    further_credit,
)

DaySets = dict[int, int]  # By person id, days as `day_bits` packs them.


@transaction.atomic
def record_shares(*, month: Month) -> None:
    """Sum up a published month again: what each person served, and what they owed.

    Nobody owes for a day that the month was not planned with. So whoever arrives or comes back
    after publication has nothing to catch up, and a promotion changes no share before its day.
    """
    if month.current is None:
        return
    crew = Crew(month)
    whole_month = day_bits(month.rostered_days)
    present = {pk: whole_month & ~day_bits(crew.unavailable[pk]) for pk in crew.person}
    planned, excused = _planned_and_excused(crew, present)
    available = {
        pk: days & planned.get(pk, 0) & ~excused.get(pk, 0) for pk, days in present.items()
    }
    posts = dict(month.tally_lines.values_list("person_id", "planned_posts")) or crew.posts_of
    duties = credited_duties(month.current)
    shares = _shares(crew, duties, planned, available, posts)
    on_call_posts = {post.pk for post in crew.staffing.posts if post.is_on_call}
    stood, red_days = list(filter(crew.is_present, duties)), crew.staffing.red_days
    served = credit(stood, red_days, on_call_posts)
    further = further_credit(stood, Palette().further_days(month), red_days, on_call_posts)

    def line(person_id: int) -> TallyLine:
        share = defaultdict(float, shares.get(str(person_id), {}))
        return TallyLine(
            month_id=month.pk,
            person_id=person_id,
            **served.get(person_id, NOTHING)._asdict(),
            **further.get(person_id, NOTHING_FURTHER)._asdict(),
            black_share=share["duty"] - share["red"],
            red_share=share["red"],
            on_call_share=share["on_call"],
            brown_share=share["brown"],
            purple_share=share["purple"],
            red_on_call_share=share["red_on_call"],
            planned_days=planned.get(person_id, 0),
            planned_posts=posts.get(person_id, []),
            excused_days=excused.get(person_id, 0),
            available_days=available.get(person_id, 0),
        )

    month.tally_lines.all().delete()
    TallyLine.objects.bulk_create(map(line, planned.keys() | served.keys()))


def _planned_and_excused(crew: Crew, present: dict[int, int]) -> tuple[DaySets, DaySets]:
    """The days that the month was planned with, and those from which people were excused since.

    Only a day to come can be excused, or owed again.
    """
    month = crew.month
    stored = list(month.tally_lines.values_list("person_id", "planned_days", "excused_days"))
    if not stored:
        return {pk: days & ~_excused_now(crew, pk) for pk, days in present.items()}, {}
    to_come = day_bits(day for day in month.days if day >= crew.snapshot.now.date())
    planned, excused = {}, {}
    for person_id, planned_days, excused_days in stored:
        planned[person_id] = planned_days
        excused[person_id] = (excused_days & ~to_come) | (_excused_now(crew, person_id) & to_come)
    return planned, excused


def _excused_now(crew: Crew, person_id: int) -> int:
    is_out = crew.parts.get(person_id) == Part.NONE
    return day_bits(crew.month.days if is_out else crew.excused[person_id])


def _other_colour(crew: Crew, available: int) -> tuple[Mark, ...]:
    """Whoever has only red days owes nothing on the black ones."""
    red = crew.staffing.red_days
    if available & ~day_bits(red):
        return ()
    return tuple(Mark(date=day) for day in crew.month.rostered_days if day not in red)


def _dated_misfits(crew: Crew, posts: dict[int, list[int]]) -> dict[int, tuple[Mark, ...]]:
    """By person id, the days on which a dated change closes a planned post to them."""
    month, history = crew.month, crew.snapshot.history
    first_roster = month.versions.filter(number=1).values_list("published_at", flat=True).first()
    # A day to spare for the time zone. What changed before that, the month was planned with.
    since = min(month.first_day, first_roster.date() - timedelta(1) if first_roster else date.max)
    misfits = {}
    for person_id in crew.eligibility.changing & crew.person.keys():
        if any(since <= day <= month.last_day for day in history.change_days(person_id)):
            cells = crew.eligibility.misfits(person_id, posts.get(person_id, ()))
            misfits[person_id] = as_marks(cells)
    return misfits


def _shares(
    crew: Crew,
    duties: list[Duty],
    planned: dict[int, int],
    available: dict[int, int],
    posts: dict[int, list[int]],
) -> dict[str, dict[str, float]]:
    bits = [(day, day_bits([day])) for day in crew.month.days]
    misfits = _dated_misfits(crew, posts)
    absences = {
        person_id: {
            "absent": tuple(day for day, bit in bits if not days & bit),
            "posts": tuple(map(str, posts.get(person_id, ()))),
            "excused": _other_colour(crew, days) + misfits.get(person_id, ()),
            # What came up after publication takes nothing off what was owed.
            "barred": (),
            "other_duties": (),
        }
        for person_id, days in available.items()
    }
    special_loads = {}
    for person_id, load in crew.special_loads.items():
        # A special load is the share, less the part that a later absence took away.
        left = fraction(available.get(person_id, 0), planned.get(person_id, 0))
        duty, on_call = round(load.duties * left), round(load.on_call_days * left)
        special_loads[person_id] = {"load": Load(duty=(duty, duty), on_call=(on_call, on_call))}
    problem = bare_problem(crew, absences, special_loads)
    # The tally shows every colour even where the solver is not asked to balance them.
    update = {
        "red_days": tuple(crew.staffing.red_days),
        "colours": solver_colours(crew.month),
        "even_red_on_call": True,
        "posts": _as_filled(problem, _within_plan(duties, planned, posts)),
    }
    return shares_by_kind(problem.model_copy(update=update))


def _within_plan(duties: list[Duty], planned: DaySets, posts: dict[int, list[int]]) -> list[Duty]:
    """Without those taken by outsiders to that day or post. Its few regulars cannot owe those."""
    within = []
    for duty in duties:
        is_own_day = planned.get(duty.credited_id, 0) & day_bits([duty.date])
        if is_own_day and duty.post_id in posts.get(duty.credited_id, ()):
            within.append(duty)
    return within


def _as_filled(problem: Problem, duties: list[Duty]) -> tuple[Post, ...]:
    """Nobody owes for a place that stays empty, so the shares add up to these duties."""
    filled = Counter((str(duty.post_id), duty.date) for duty in duties)
    days = days_between(problem.start, problem.end)
    return tuple(
        post.model_copy(update={"demand_on": {day: filled[post.id, day] for day in days}})
        for post in problem.posts
    )
