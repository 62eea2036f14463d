"""Reading the tally: what people see, and what the solver carries forward."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from datetime import date, timedelta

from django.db.models import Q, QuerySet, Sum

from common.dates import previous_month
from people.models import Person
from scheduling.models import (
    Assignment,
    Month,
    OpeningBalance,
    Origin,
    Post,
    Roster,
    Rules,
    TallyLine,
    Version,
)
from scheduling.roster.colours import BROWN, PURPLE, Palette
from scheduling.roster.crew import Crew, crews_of
from scheduling.roster.duties import Duty
from scheduling.roster.members import members_of
from scheduling.roster.periods import Period
from scheduling.roster.stored import as_credited, duties_between, duties_of
from scheduling.tally.accounts import (
    NOTHING,
    NOTHING_FURTHER,
    Account,
    Counts,
    FurtherCounts,
    credit,
    day_bits,
    fraction,
    further_credit,
)
from scheduling.tally.old_counts import opening_accounts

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
        entries += opening_accounts(period.roster_id)
    totals = dict.fromkeys(person_ids, Account())
    for person_id, account in entries:
        if person_id in totals:
            totals[person_id] += account
    return totals


def colours_shown(period: Period) -> list[str]:
    """The further colours that its rosters count now, or counted in one of its months."""
    standing = Q(roster=period.roster_id) if period.roster_id else Q(roster__isnull=False)
    counted: set[str] = set()
    for rules in Rules.objects.filter(standing | Q(month__in=period.months())).only("colours"):
        counted.update(rules.further_colours)
    return [colour for colour in (BROWN, PURPLE) if colour in counted]


def counts_on_call(period: Period) -> bool:
    """Whether its rosters have an on-call post, or brought such days from an old tally."""
    own = Q(roster=period.roster_id) if period.roster_id else Q()
    has_post = Post.objects.filter(own, kind=Post.Kind.ON_CALL).exists()
    return has_post or OpeningBalance.objects.filter(own, on_call__gt=0).exists()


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
    kinds = [*Counts._fields, *FurtherCounts._fields]
    columns = [*kinds, *(f"{kind}_share" for kind in kinds)]
    for person_id, *sums in lines.values_list("person").annotate(*(Sum(c) for c in columns)):
        served, further_served, share, further_share = (sums[n : n + 3] for n in (0, 3, 6, 9))
        yield (
            person_id,
            Account(
                Counts(*served),
                Counts(*share),
                FurtherCounts(*further_served),
                FurtherCounts(*further_share),
            ),
        )


def _parts_of_months(months: list[Month], period: Period, person_ids: Collection[int]) -> Entries:
    if not months:
        return
    theirs = Q(person__in=person_ids) | Q(rostered__in=person_ids)
    in_force = Assignment.objects.filter(version__in=[month.current_id for month in months])
    duties = as_credited(in_force.filter(theirs, date__range=period.ends))
    lines = defaultdict(list)
    for line in TallyLine.objects.filter(month__in=months, person__in=person_ids):
        lines[line.month_id].append(line)
    palette = Palette()
    for crew in crews_of(months, only={duty.person_id for duty in duties}):
        month = crew.month
        own = [d for d in duties if d.post_id in crew.staffing.post and d.date in month.days]
        yield from _part_of_month(crew, period, own, lines[month.pk], palette.further_days(month))


def _part_of_month(
    crew: Crew,
    period: Period,
    duties: list[Duty],
    lines: list[TallyLine],
    further_days: dict[str, list[date]],
) -> Entries:
    """Each share is spread evenly over the days of its kind on which the person was available."""
    red_days, stood = crew.staffing.red_days, list(filter(crew.is_present, duties))
    on_call_posts = {post.pk for post in crew.staffing.posts if post.is_on_call}
    served = credit(stood, red_days, on_call_posts)
    further = further_credit(stood, further_days, red_days, on_call_posts)
    first_day, last_day = period.ends
    chosen = day_bits(day for day in crew.month.days if first_day <= day <= last_day)
    red = day_bits(red_days)
    brown, purple = (day_bits(further_days.get(colour, ())) for colour in (BROWN, PURPLE))
    for line in lines:
        person_id, available = line.person_id, line.available_days
        share = Counts(
            black=line.black_share * fraction(chosen, available & ~red),
            red=line.red_share * fraction(chosen, available & red),
            on_call=line.on_call_share * fraction(chosen, available),
        )
        further_share = FurtherCounts(
            brown=line.brown_share * fraction(chosen, available & brown),
            purple=line.purple_share * fraction(chosen, available & purple),
            red_on_call=line.red_on_call_share * fraction(chosen, available & red),
        )
        done, further_done = served.get(person_id, NOTHING), further.get(person_id, NOTHING_FURTHER)
        yield person_id, Account(done, share, further_done, further_share)
