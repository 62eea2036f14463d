"""The day of each person's last duty of each colour, by which a queue is ordered."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date

from django.db.models import Max, Min

from common.dates import days_between
from scheduling.models import Assignment, LastDuty, Month, Post
from scheduling.roster.colours import WITHIN, Palette
from scheduling.roster.crew import Crew
from scheduling.roster.snapshot import A_DAY
from scheduling.roster.stored import credited_duties, is_away
from scheduling.solver.problem import Credit

LastDays = dict[int, dict[str, date]]  # By person id and colour.


def last_served(roster_id: int, *, before: date, further: Collection[str] = ()) -> LastDays:
    """A duty counts as in the tally: after a swap for whoever was rostered, after a call-up for
    whoever served, and for nobody if its holder was away. Each day has one colour, so those of a
    `further` colour are neither black nor red.
    """
    days: LastDays = defaultdict(dict)

    def note(person_id: int, colour: str, day: date) -> None:
        days[person_id][colour] = max(day, days[person_id].get(colour, day))

    typed = LastDuty.objects.filter(roster=roster_id, date__lt=before)
    for person_id, colour, day in typed.values_list("person", "colour", "date"):
        note(person_id, colour if colour in further else WITHIN.get(colour, colour), day)

    posts = Post.objects.filter(roster=roster_id, kind=Post.Kind.DUTY)
    months = Month.objects.filter(demands__post__in=posts).exclude(current=None)
    published = Assignment.objects.filter(version__in=months.values("current"), post__in=posts)
    duties = published.exclude(is_away()).with_credit()
    first_day = months.aggregate(first=Min("first_day", default=before))["first"]
    for colour, own in (
        Palette().by_colour(days_between(first_day, before - A_DAY), further).items()
    ):
        latest = duties.filter(date__in=own).values_list("credited").annotate(Max("date"))  # type: ignore[misc]
        for person_id, day in latest:
            note(person_id, colour, day)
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
