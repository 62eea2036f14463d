"""The people of a month, with everything that limits them."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date, datetime, timedelta
from functools import cached_property

from people.models import Person
from scheduling.models import (
    AroundAbsences,
    Assignment,
    Month,
    Part,
    SpecialLoad,
)
from scheduling.roster.commitments import Commitment, as_commitments, displaced
from scheduling.roster.duties import Duty
from scheduling.roster.eligibility import Eligibility
from scheduling.roster.snapshot import A_DAY, Snapshot
from scheduling.roster.staffing import Staffing


class Crew:
    """Each part is read from the database when it is first needed.

    `only` names a few people, members or not. `as_of` stands in for now. With `heeds_drafts`, the
    drafts of the rosters that prevail over this one count as if they were published.
    """

    def __init__(
        self,
        month: Month,
        only: Collection[int] | None = None,
        *,
        as_of: datetime | None = None,
        heeds_drafts: bool = False,
        snapshot: Snapshot | None = None,
    ) -> None:
        self.month = month
        self.snapshot = snapshot or Snapshot([month], only, as_of)
        self.staffing = Staffing(month, self.snapshot)
        self.eligibility = Eligibility(self.staffing)
        self.heeds_drafts = heeds_drafts

    @cached_property
    def people(self) -> list[Person]:
        """Everyone who serves or could serve in the month, most senior first.

        Their ranks are today's, or those of the month's nearest day.
        """
        month, people = self.month, self.snapshot.people
        if self.snapshot.only is None:
            rostered = self.snapshot.rostered[month.pk]
            people = [p for p in people if self._belongs(p) or p.pk in rostered]
        day = min(max(self.snapshot.now.date(), month.first_day), month.last_day)
        return self.snapshot.history.by_seniority(people, day)

    @cached_property
    def person(self) -> dict[int, Person]:
        return {person.pk: person for person in self.people}

    @property
    def parts(self) -> dict[int, str]:
        """By person id, the `Part` that they take in this roster on any day of the month."""
        return self.eligibility.parts

    @cached_property
    def posts_of(self) -> dict[int, list[int]]:
        """By person id, the ids of the posts that they may serve on any day of the month."""
        return {person.pk: self.eligibility.posts_of(person.pk) for person in self.people}

    @cached_property
    def unavailable(self) -> dict[int, set[date]]:
        """By person id, the days lost to absence or to not being in the unit."""
        days: dict[int, set[date]] = defaultdict(set)
        for person_id, away in self.snapshot.unavailable.items():
            days[person_id] = away.intersection(self.month.days)
        return days

    @cached_property
    def excused(self) -> dict[int, set[date]]:
        """By person id, the days on which they are present, but neither serve nor owe."""
        red = set(self.staffing.red_days)
        other_colour: dict[str, set[date]] = {
            Part.BLACK_ONLY: red,
            Part.RED_ONLY: set(self.month.days) - red,
        }
        days = self._weekly_days(lowers_share=True)
        for person_id, part in self.parts.items():
            if part in other_colour:
                days[person_id] |= other_colour[part]
        for person_id, outside in self.eligibility.days_outside.items():
            days[person_id] |= outside
        return days

    @cached_property
    def barred(self) -> dict[int, set[tuple[date, int]]]:
        """By person id, the days and posts that they cannot serve, at no cost to their share."""
        cells: dict[int, set[tuple[date, int]]] = defaultdict(set)
        for person_id, days in self._weekly_days(lowers_share=False).items():
            cells[person_id] |= {(day, post_id) for day in days for post_id in self.staffing.post}
        for person_id, away in self.snapshot.unavailable.items():
            cells[person_id] |= self._next_to(away)
        return cells

    @cached_property
    def special_loads(self) -> dict[int, SpecialLoad]:
        return self.snapshot.special_loads[self.month.pk]

    @cached_property
    def elsewhere(self) -> dict[int, list[Commitment]]:
        """By person id, their duties in other months and rosters, and those imposed on them."""
        others: dict[int, list[Commitment]] = defaultdict(list)
        for person_id, own in self.snapshot.commitments.items():
            others[person_id] = [each for each in own if each.month_id != self.month.pk]
        drafts = [month.draft_id for month in self.prevailing]
        drafted = Assignment.objects.filter(self.snapshot.chosen, version__in=drafts)
        for commitment in as_commitments(drafted):
            others[commitment.person_id].append(commitment)
        return others

    @cached_property
    def prevailing(self) -> list[Month]:
        """The unpublished months of other rosters whose drafts this one must fit around."""
        if not self.heeds_drafts:
            return []
        drafted = Month.objects.filter(window=self.month.window_id, current=None)
        return [other for other in drafted if other.draft_id and other.turn < self.month.turn]

    @cached_property
    def typed_days(self) -> dict[int, list[date]]:
        """By person id, the days served just before Escala had a roster, as an admin gave them."""
        month = self.month
        first_day = month.starts_on - timedelta(self.snapshot.reach)
        if (month.roster_id, month.first_day - A_DAY) in self.snapshot.published_ends:
            first_day = max(first_day, month.first_day)
        days = defaultdict(list)
        for person_id, day in self.snapshot.typed_days:
            if first_day <= day < month.starts_on:
                days[person_id].append(day)
        return days

    @cached_property
    def unrested(self) -> set[tuple[date, int, int]]:
        """The cells of the published duties to come that something else leaves no rest for."""
        cells = set()
        for person_id, own in self.snapshot.crowded.items():
            if person_id in self.person:
                cells |= {duty.cell for duty in displaced(own, self.snapshot.now)}
        return cells

    def is_present(self, duty: Duty) -> bool:
        return duty.person_id in self.person and duty.date not in self.unavailable[duty.person_id]

    def _next_to(self, away: set[date]) -> set[tuple[date, int]]:
        """The days and posts that the month's rule keeps free around these days of absence."""
        rule, cells = self.month.rules.around_absences, set()
        if rule == AroundAbsences.OFF or not away:
            return set()
        for day in set(self.month.days) - away:
            is_free_day = rule == AroundAbsences.BOTH and day - A_DAY in away
            if is_free_day or day + A_DAY in away:
                for post_id in self.staffing.post:
                    if is_free_day or self.staffing.hours(post_id, day).runs_past_midnight:
                        cells.add((day, post_id))
        return cells

    def _belongs(self, person: Person) -> bool:
        if self.parts[person.pk] == Part.NONE:
            return False
        has_left = person.out_from <= self.month.first_day
        has_arrived = (person.joined_on or date.min) <= self.month.last_day
        return has_arrived and not has_left

    def _weekly_days(self, *, lowers_share: bool) -> dict[int, set[date]]:
        days: dict[int, set[date]] = defaultdict(set)
        for row in self.snapshot.weekly:
            if row.lowers_share == lowers_share:
                days[row.person_id].update(
                    row.days_within(self.month.first_day, self.month.last_day)
                )
        return days


def crews_of(months: Iterable[Month], only: Collection[int] | None = None) -> list[Crew]:
    """A crew for each month, all read with one set of queries."""
    months = list(months)
    snapshot = Snapshot(months, only)
    return [Crew(month, snapshot=snapshot) for month in months]


def people_of(month: Month) -> list[Person]:
    return Crew(month).people
