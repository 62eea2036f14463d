"""Who belongs to a month's roster and may serve each post, day by day."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from people.personnel.history import Stretch
from scheduling.models import Part
from scheduling.roster.members import admits
from scheduling.roster.staffing import Staffing


@dataclass(frozen=True)
class Eligibility:
    """It follows each promotion and qualification from its own day."""

    staffing: Staffing

    @cached_property
    def stretches(self) -> dict[int, list[Stretch]]:
        """By person id. Most people have one, for the whole month."""
        snapshot, days = self.staffing.snapshot, self.staffing.month.rostered_days
        return {
            person.pk: snapshot.history.stretches(person, snapshot.qualifications[person.pk], days)
            for person in snapshot.people
        }

    def part_of(self, person_id: int) -> str:
        """The `Part` that they take while they are a member."""
        for stretch in self.stretches[person_id]:
            if (part := self._part(stretch)) != Part.NONE:
                return part
        return Part.NONE

    def days_outside(self, person_id: int) -> set[date]:
        """Those on which they are no member."""
        days: set[date] = set()
        for stretch in self.stretches[person_id]:
            if self._part(stretch) == Part.NONE:
                days.update(stretch.days)
        return days

    def posts_of(self, person_id: int) -> list[int]:
        """The ids of those that they may serve on any day."""
        as_member = self._as_member(person_id)
        return [pk for pk in self.staffing.post if any(self._fits(own, pk) for own in as_member)]

    def misfits(self, person_id: int, post_ids: Iterable[int]) -> set[tuple[date, int]]:
        """Of these posts, each with the days on which a member lacks its rank or qualification."""
        cells: set[tuple[date, int]] = set()
        for post_id in self.staffing.post.keys() & post_ids:
            for stretch in self._as_member(person_id):
                if not self._fits(stretch, post_id):
                    cells.update((day, post_id) for day in stretch.days)
        return cells

    def _as_member(self, person_id: int) -> list[Stretch]:
        return [own for own in self.stretches[person_id] if self._part(own) != Part.NONE]

    def _part(self, stretch: Stretch) -> str:
        criteria = self.staffing.snapshot.criteria[self.staffing.month.roster_id]
        return criteria.part_of(stretch.person, stretch.qualifications)

    def _fits(self, stretch: Stretch, post_id: int) -> bool:
        post, ranks = self.staffing.post[post_id], self.staffing.snapshot.post_ranks[post_id]
        return admits(post, ranks, stretch.person.rank_id, stretch.qualifications)
