"""Keeps the tally in step with the rosters in force."""

from django.db import transaction

from scheduling.models import Month, Part, TallyLine
from scheduling.roster.crew import Crew
from scheduling.roster.problems import bare_problem
from scheduling.roster.stored import duties_of
from scheduling.solver.loads import Share, fair_shares
from scheduling.solver.problem import Load, Mark
from scheduling.tally.accounts import NOTHING, credit, day_bits, fraction

NO_SHARE = Share(0.0, 0.0, 0.0)


@transaction.atomic
def record_shares(*, month: Month) -> None:
    """Sum up a published month again: what each person served, and what they owed.

    Nobody owes for a day that the month was not planned with. So whoever arrives or comes back
    after publication has nothing to catch up, and a later promotion rewrites no share.
    """
    if month.current is None:
        return
    crew = Crew(month)
    whole_month = day_bits(month.rostered_days)
    present = {pk: whole_month & ~day_bits(crew.unavailable[pk]) for pk in crew.person}
    planned = _planned_days(crew, present)
    available = {pk: days & planned.get(pk, 0) for pk, days in present.items()}
    posts = dict(month.tally_lines.values_list("person_id", "planned_posts")) or crew.posts_of
    shares = _shares(crew, planned, available, posts)
    on_call_posts = {post.pk for post in crew.staffing.posts if post.is_on_call}
    served = credit(
        filter(crew.is_present, duties_of(month.current)), crew.staffing.red_days, on_call_posts
    )

    def line(person_id: int) -> TallyLine:
        share = shares.get(str(person_id), NO_SHARE)
        return TallyLine(
            month_id=month.pk,
            person_id=person_id,
            **served.get(person_id, NOTHING)._asdict(),
            black_share=share.duty - share.red,
            red_share=share.red,
            on_call_share=share.on_call,
            planned_days=planned.get(person_id, 0),
            planned_posts=posts.get(person_id, []),
            available_days=available.get(person_id, 0),
        )

    month.tally_lines.all().delete()
    TallyLine.objects.bulk_create(map(line, planned.keys() | served.keys()))


def _planned_days(crew: Crew, present: dict[int, int]) -> dict[int, int]:
    """A day from which someone is excused is struck off for good, unless it has passed."""
    month, today = crew.month, crew.snapshot.now.date()
    stored = dict(month.tally_lines.values_list("person_id", "planned_days"))
    open_days = {day for day in month.days if not stored or day >= today}
    planned = {}
    for person_id, days in (stored or present).items():
        is_out = crew.parts.get(person_id) == Part.NONE
        struck = open_days if is_out else open_days & crew.excused[person_id]
        planned[person_id] = days & ~day_bits(struck)
    return planned


def _other_colour(crew: Crew, available: int) -> tuple[Mark, ...]:
    """Whoever has only red days owes nothing on the black ones."""
    red = crew.staffing.red_days
    if available & ~day_bits(red):
        return ()
    return tuple(Mark(date=day) for day in crew.month.rostered_days if day not in red)


def _shares(
    crew: Crew, planned: dict[int, int], available: dict[int, int], posts: dict[int, list[int]]
) -> dict[str, Share]:
    bits = [(day, day_bits([day])) for day in crew.month.days]
    absences = {
        person_id: {
            "absent": tuple(day for day, bit in bits if not days & bit),
            "posts": tuple(map(str, posts.get(person_id, ()))),
            "excused": _other_colour(crew, days),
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
    # The tally shows red days even where the solver is not asked to balance them.
    return fair_shares(problem.model_copy(update={"red_days": tuple(crew.staffing.red_days)}))
