"""How well a roster meets the wishes, and how evenly it spreads the work."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from people.models import Person
from people.selectors import weights
from preferences.selectors import wishes_by_person
from scheduling.roster import Duty, by_person
from scheduling.selectors.crew import Crew
from scheduling.selectors.staffing import SATURDAY
from scheduling.selectors.wishes import verdicts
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


@dataclass(frozen=True)
class Column:
    value: int
    people: int
    height: int  # In percent of the tallest.


@dataclass(frozen=True)
class Statistics:
    rows: list[PersonRow]  # Most senior first.

    @cached_property
    def unit(self) -> Stats:
        return summarise(row.outcome for row in self.rows)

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
        return [Group(name, len(group), summarise(group)) for name, group in outcomes.items()]


def statistics_of(crew: Crew, duties: list[Duty]) -> Statistics:
    window, staffing = crew.month.window, crew.staffing
    wishes, own = wishes_by_person(window), by_person(duties)
    weight = weights(crew.people, crew.month.rules.top_weight)
    on_call_posts = {post.pk for post in staffing.posts if post.is_on_call}

    def row(person: Person) -> PersonRow:
        served = own[person.pk]
        judged = verdicts(wishes[person.pk], served, staffing, separate=window.separate_on_call)
        wanted = [verdict.granted for verdict in judged if verdict.wish.wanted]
        unwanted = [verdict.granted for verdict in judged if not verdict.wish.wanted]
        outcome = Outcome(
            wanted=len(wanted),
            wanted_met=wanted.count(True),
            unwanted=len(unwanted),
            unwanted_given=unwanted.count(False),
            weight=weight[person.pk],
        )
        on_call = sum(duty.post_id in on_call_posts for duty in served)
        weekend_days = sum(duty.date.weekday() >= SATURDAY for duty in served)
        return PersonRow(person, outcome, len(served) - on_call, on_call, weekend_days)

    return Statistics([row(person) for person in crew.people])


def _spread(values: Iterable[int]) -> list[Column]:
    counts = Counter(values)
    tallest = max(counts.values(), default=0)
    span = range(min(counts, default=0), max(counts, default=-1) + 1)
    return [Column(value, counts[value], round(100 * counts[value] / tallest)) for value in span]
