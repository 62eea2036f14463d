"""Reading the tally: what people see, and what the solver carries forward."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from datetime import timedelta
from statistics import median

from django.db.models import Min, Q, QuerySet, Sum

from common.dates import previous_month
from people.models import Person
from people.personnel.history import History
from people.unit import clock
from scheduling.models import (
    Assignment,
    Month,
    OpeningBalance,
    Origin,
    Post,
    Roster,
    TallyLine,
    Version,
)
from scheduling.roster.crew import crews_of
from scheduling.roster.members import admits, grouped, members_of, qualifications_held
from scheduling.roster.periods import Period
from scheduling.roster.stored import as_credited, duties_between, duties_of
from scheduling.tally.accounts import NOTHING, Account, Counts, credit, day_bits, fraction

# An old tally also grows with length of service, which is nobody's debt.
LARGEST_OPENING_LEAD = 5

Entries = Iterator[tuple[int, Account]]


def tallied_people(period: Period) -> QuerySet[Person]:
    """Today's soldiers; for chosen dates, also those who served then and have left since."""
    rosters = Roster.objects.filter(pk=period.roster_id) if period.roster_id else None
    soldiers = (
        Person.objects.soldiers() if rosters is None else [p.pk for p in members_of(*rosters)]
    )
    listed = Q(pk__in=soldiers)
    if period.first_day or period.last_day:
        listed |= Q(pk__in=TallyLine.objects.filter(month__in=period.months()).values("person"))
    return Person.objects.filter(listed).by_seniority()


def accounts(period: Period, person_ids: Collection[int]) -> dict[int, Account]:
    first_day, last_day = period.ends
    whole = Q(first_day__gte=first_day, last_day__lte=last_day)
    entries = list(_whole_months(period.months().filter(whole), person_ids))
    entries += _parts_of_months(list(period.months().exclude(whole)), period, person_ids)
    if period.first_day is None:
        entries += _openings(period.roster_id)
    totals = dict.fromkeys(person_ids, Account())
    for person_id, account in entries:
        if person_id in totals:
            totals[person_id] += account
    return totals


def accounts_before(month: Month, person_ids: Collection[int]) -> dict[int, Account]:
    return accounts(Period(None, month.first_day - timedelta(1), month.roster_id), person_ids)


def second_days_owed(month: Month) -> Counter[int]:
    """By person id, the second days that this month repays.

    They are those of the month before, and those of the one before that which came too late for it.
    """
    before = previous_month(month.first_day)
    kept_on = {
        "origin": Origin.KEPT_ON,
        "post__kind": Post.Kind.DUTY,
        "post__roster": month.roster_id,
    }
    duties = duties_between(previous_month(before), month.first_day - timedelta(1), **kept_on)
    versions = Version.objects.filter(month__roster=month.roster_id)
    first_roster = versions.filter(month__first_day=before, number=1)
    if published_at := first_roster.values_list("published_at", flat=True).first():
        earlier = versions.filter(
            month__last_day=before - timedelta(1), published_at__lte=published_at
        )
        repaid = set(duties_of(earlier.order_by("number").last(), **kept_on))
        return Counter(duty.person_id for duty in duties if duty not in repaid)
    return Counter(duty.person_id for duty in duties if duty.date >= before)


def _whole_months(months: QuerySet[Month], person_ids: Collection[int]) -> Entries:
    lines = TallyLine.objects.filter(month__in=months, person__in=person_ids)
    columns = [*Counts._fields, *(f"{kind}_share" for kind in Counts._fields)]
    for person_id, *sums in lines.values_list("person").annotate(*(Sum(c) for c in columns)):
        yield person_id, Account(Counts(*sums[:3]), Counts(*sums[3:]))


def _parts_of_months(months: list[Month], period: Period, person_ids: Collection[int]) -> Entries:
    """Each share is spread evenly over the days of its kind on which the person was available."""
    if not months:
        return
    theirs = Q(person__in=person_ids) | Q(rostered__in=person_ids)
    in_force = Assignment.objects.filter(version__in=[month.current_id for month in months])
    duties = as_credited(in_force.filter(theirs, date__range=period.ends))
    lines = defaultdict(list)
    for line in TallyLine.objects.filter(month__in=months, person__in=person_ids):
        lines[line.month_id].append(line)
    for crew in crews_of(months, only={duty.person_id for duty in duties}):
        month, staffing = crew.month, crew.staffing
        on_call_posts = {post.pk for post in staffing.posts if post.is_on_call}
        own = [d for d in duties if d.post_id in staffing.post and d.date in month.days]
        served = credit(filter(crew.is_present, own), staffing.red_days, on_call_posts)
        first_day, last_day = period.ends
        chosen = day_bits(day for day in month.days if first_day <= day <= last_day)
        red = day_bits(staffing.red_days)
        for line in lines[month.pk]:
            share = Counts(
                black=line.black_share * fraction(chosen, line.available_days & ~red),
                red=line.red_share * fraction(chosen, line.available_days & red),
                on_call=line.on_call_share * fraction(chosen, line.available_days),
            )
            yield line.person_id, Account(served.get(line.person_id, NOTHING), share)


def _openings(roster_id: int | None) -> Entries:
    """An old count is measured against the middle count of those who may serve the same posts."""
    balances = OpeningBalance.objects.filter(Q(roster=roster_id) if roster_id else Q())
    rows = list(balances.select_related("person"))
    if not rows:
        return
    posts, held, history = list(Post.objects.all()), qualifications_held(), History()
    # People are taken as they were when the roster began, so that a promotion moves no share.
    began = dict(Period().months().order_by().values_list("roster").annotate(Min("first_day")))
    ranks = grouped(Post.ranks.through.objects.all(), "post", "rank")
    peers: dict[tuple[int, ...], dict[int, Counts]] = defaultdict(dict)
    for row in rows:
        day = began.get(row.roster_id) or clock.today()
        rank_id = history.on(row.person, day).rank_id
        trained = history.qualifications_on(row.person_id, held[row.person_id], day)
        open_to_them = [
            post.pk
            for post in posts
            if post.roster_id == row.roster_id and admits(post, ranks[post.pk], rank_id, trained)
        ]
        peers[row.roster_id, *open_to_them][row.person_id] = Counts(row.black, row.red, row.on_call)
    for counts in peers.values():
        middle = [median(kind) for kind in zip(*counts.values(), strict=True)]
        for person_id, own in counts.items():
            yield person_id, Account(own, Counts(*map(_opening_share, own, middle)))


def _opening_share(count: float, middle: float) -> float:
    return min(max(middle, count - LARGEST_OPENING_LEAD), count + LARGEST_OPENING_LEAD)
