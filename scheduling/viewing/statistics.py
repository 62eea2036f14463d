"""How well a roster meets the wishes, and how evenly it spreads the work."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Count, QuerySet
from django.utils.translation import gettext as _

from people.models import Person
from people.personnel.queries import weights
from preferences.models import Wish
from preferences.selectors import wishes_in_force
from scheduling.models import Post, Version
from scheduling.roster.crew import Crew
from scheduling.roster.granted import served_wishes
from scheduling.roster.snapshot import SATURDAY
from scheduling.solver.stats import Outcome, Stats, summarise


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
    month = crew.month
    weight = weights(crew.people, month.rules.top_weight)
    wanted, unwanted = (
        _per_person(wishes_in_force(month.window).filter(kind=kind)) for kind in Wish.Kind
    )
    met, given = (
        Counter(person_id for person_id, *_rest in served_wishes(month.window, version, kind=kind))
        for kind in Wish.Kind
    )
    weekends = [day for day in month.days if day.weekday() >= SATURDAY]
    on_call_posts = [post for post in Post.objects.all() if post.is_on_call]
    days = _per_person(version.assignments.all())
    on_call = _per_person(version.assignments.filter(post__in=on_call_posts))
    weekend_days = _per_person(version.assignments.filter(date__in=weekends))

    def row(person: Person) -> PersonRow:
        pk = person.pk
        outcome = Outcome(wanted[pk], met[pk], unwanted[pk], given[pk], weight[pk])
        return PersonRow(person, outcome, days[pk] - on_call[pk], on_call[pk], weekend_days[pk])

    return Statistics([row(person) for person in crew.people])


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
