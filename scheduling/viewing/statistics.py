"""How well a roster meets the wishes, and how evenly it spreads the work."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Count, Q, QuerySet
from django.utils.translation import gettext as _

from people.models import Person
from people.personnel.history import seniority_key
from people.personnel.queries import weights
from preferences.models import Wish
from preferences.selectors import wishes_in_force
from scheduling.models import Assignment, Post, Version
from scheduling.roster.crew import Crew
from scheduling.roster.granted import wishes_hit
from scheduling.roster.snapshot import SATURDAY
from scheduling.solver.stats import Outcome, Stats, summarise

NOT_ASKED = Outcome(0, 0, 0, 0, weight=0)  # For someone whose rosters all go by queue.


@dataclass(frozen=True)
class PersonRow:
    person: Person
    outcome: Outcome
    duties: int
    on_call: int
    weekend_days: int


@dataclass(frozen=True)
class Group:
    name: str
    size: int
    stats: Stats
    has_wanted: bool
    has_unwanted: bool


@dataclass(frozen=True)
class Column:
    value: int
    people: int
    height: int  # In percent of the tallest.


@dataclass(frozen=True)
class Statistics:
    rows: list[PersonRow]  # Most senior first.

    @property
    def unit(self) -> Stats:
        return self.everyone.stats

    @cached_property
    def everyone(self) -> Group:
        return _group("", [row.outcome for row in self.rows])

    @cached_property
    def has_on_call(self) -> bool:
        return any(row.on_call for row in self.rows)

    def among(self, person_ids: Collection[int]) -> "Statistics":
        return Statistics([row for row in self.rows if row.person.pk in person_ids])

    def by_rank(self) -> list[Group]:
        return self._groups(lambda place, row: str(row.person.rank or _("No rank")))

    def by_seniority(self) -> list[Group]:
        names = [
            _("Most senior quarter"),
            _("Second quarter"),
            _("Third quarter"),
            _("Most junior quarter"),
        ]
        return self._groups(lambda place, row: names[place * len(names) // len(self.rows)])

    def duty_spread(self) -> list[Column]:
        return _spread(row.duties for row in self.rows)

    def weekend_spread(self) -> list[Column]:
        return _spread(row.weekend_days for row in self.rows)

    def _groups(self, name_of: Callable[[int, PersonRow], str]) -> list[Group]:
        outcomes = defaultdict(list)
        for place, row in enumerate(self.rows):
            outcomes[name_of(place, row)].append(row.outcome)
        return [_group(name, group) for name, group in outcomes.items()]


def statistics_of(crew: Crew, version: Version) -> Statistics:
    return statistics_across([(crew, version)])


def statistics_across(rosters: Sequence[tuple[Crew, Version]]) -> Statistics:
    """For rosters of one calendar month. Each person counts once.

    A wanted day is granted by any published roster. An avoided day is spoilt only by these.
    """
    crews = [crew for crew, _version in rosters]
    month = crews[0].month
    window = month.window
    shown = Q(version__in=[version.pk for _crew, version in rosters])
    published = Q(version__in=window.months.exclude(current=None).values("current"))
    duties, anywhere = (
        Assignment.objects.filter(shown),
        Assignment.objects.filter(shown | published),
    )

    wanted = _per_person(wishes_in_force(window).filter(kind=Wish.Kind.WANTED))
    unwanted = _per_person(wishes_in_force(window).filter(kind=Wish.Kind.UNWANTED))
    met = Counter(hit[0] for hit in wishes_hit(window, anywhere, kind=Wish.Kind.WANTED))
    given = Counter(hit[0] for hit in wishes_hit(window, duties, kind=Wish.Kind.UNWANTED))
    weight = _weights(crews)

    weekends = [day for day in month.days if day.weekday() >= SATURDAY]
    days = _per_person(duties)
    on_call = _per_person(duties.filter(post__kind=Post.Kind.ON_CALL))
    weekend_days = _per_person(duties.filter(date__in=weekends))

    def row(person: Person) -> PersonRow:
        pk, outcome = person.pk, NOT_ASKED
        if pk in weight:
            outcome = Outcome(wanted[pk], met[pk], unwanted[pk], given[pk], weight[pk])
        return PersonRow(person, outcome, days[pk] - on_call[pk], on_call[pk], weekend_days[pk])

    people = {person.pk: person for crew in crews for person in crew.people}
    return Statistics([row(person) for person in sorted(people.values(), key=seniority_key)])


def ids_of(crews: Iterable[Crew]) -> set[int]:
    return {person_id for crew in crews for person_id in crew.person}


def _weights(crews: Sequence[Crew]) -> dict[int, int]:
    """By person id, their weight in the first of their rosters that goes by wishes."""
    weight: dict[int, int] = {}
    for crew in reversed(crews):
        if not crew.month.rules.is_queue:
            weight |= weights(crew.people, crew.month.rules.top_weight)
    return weight


def _group(name: str, outcomes: list[Outcome]) -> Group:
    marked = any(one.wanted for one in outcomes), any(one.unwanted for one in outcomes)
    return Group(name, len(outcomes), summarise(outcomes), *marked)


def _per_person(rows: QuerySet[Any]) -> Counter[int]:
    return Counter(dict(rows.values_list("person").annotate(Count("id"))))


def _spread(values: Iterable[int]) -> list[Column]:
    counts = Counter(values)
    tallest = max(counts.values(), default=0)
    span = range(min(counts, default=0), max(counts, default=-1) + 1)
    return [Column(value, counts[value], round(100 * counts[value] / tallest)) for value in span]
