"""The day of each person's last duty of each colour, by which a queue is ordered."""

from collections import defaultdict
from datetime import date

from django.db.models import Exists, Max, OuterRef, Q

from people.models import Absence
from scheduling.models import Assignment, LastDuty, Post, RedDay
from scheduling.roster.crew import Crew
from scheduling.roster.stored import credited_duties
from scheduling.solver.problem import Credit

WEEKEND = (1, 7)  # As Django numbers Sunday and Saturday.

LastDays = dict[int, dict[str, date]]  # By person id and colour.


def last_served(roster_id: int, *, before: date) -> LastDays:
    """A duty counts as in the tally: after a swap for whoever was rostered, after a call-up for
    whoever served, and for nobody if its holder was away.
    """
    days: LastDays = defaultdict(dict)
    typed = LastDuty.objects.filter(roster=roster_id, date__lt=before)
    for person_id, colour, day in typed.values_list("person", "colour", "date"):
        days[person_id][colour] = day

    absences = Absence.objects.filter(
        person=OuterRef("person"), first_day__lte=OuterRef("date"), last_day__gte=OuterRef("date")
    )
    duties = (
        Assignment.objects.published()
        .filter(post__roster=roster_id, post__kind=Post.Kind.DUTY, date__lt=before)
        .exclude(Exists(absences))
        .with_credit()
    )
    is_red = Q(date__week_day__in=WEEKEND) | Q(date__in=RedDay.objects.values("date"))
    for colour, own in (("black", duties.exclude(is_red)), ("red", duties.filter(is_red))):
        latest = own.values_list("credited").annotate(Max("date"))  # type: ignore[misc]
        for person_id, day in latest:
            days[person_id][colour] = max(day, days[person_id].get(colour, day))
    return days


def queue_credits(crew: Crew) -> tuple[Credit, ...]:
    """For a queue's repair, the month's published duties that do not count for their holders."""
    if not crew.month.rules.is_queue:
        return ()
    found = []
    for duty in sorted(credited_duties(crew.month.current), key=lambda duty: duty.cell):
        holder = str(duty.person_id)
        counts_for = str(duty.credited_id) if crew.is_present(duty) else None
        if counts_for != holder:
            post = str(duty.post_id)
            found.append(Credit(person=holder, date=duty.date, post=post, counts_for=counts_for))
    return tuple(found)
