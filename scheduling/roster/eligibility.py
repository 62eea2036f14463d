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

    @cached_property
    def parts(self) -> dict[int, str]:
        """By person id, the `Part` that they take while they are a member."""
        parts = dict.fromkeys(self.stretches, Part.NONE.value)
        for person_id, own in self._as_member.items():
            if own:
                parts[person_id] = self._part(own[0])
        return parts

    @cached_property
    def days_outside(self) -> dict[int, set[date]]:
        """For each who joins or leaves the roster within the month, their days outside it."""
        outside = {}
        for person_id, own in self._as_member.items():
            if 0 < len(own) < len(self.stretches[person_id]):
                inside = {day for stretch in own for day in stretch.days}
                outside[person_id] = set(self.staffing.month.rostered_days) - inside
        return outside

    def posts_of(self, person_id: int) -> list[int]:
        """The ids of those that they may serve on any day."""
        as_member = self._as_member[person_id]
        return [pk for pk in self.staffing.post if any(self._fits(own, pk) for own in as_member)]

    def misfits(self, person_id: int, post_ids: Iterable[int]) -> set[tuple[date, int]]:
        """Of these posts, each with the days on which a member lacks its rank or qualification."""
        cells: set[tuple[date, int]] = set()
        for post_id in self.staffing.post.keys() & post_ids:
            for stretch in self._as_member[person_id]:
                if not self._fits(stretch, post_id):
                    cells.update((day, post_id) for day in stretch.days)
        return cells

    @cached_property
    def _as_member(self) -> dict[int, list[Stretch]]:
        return {
            person_id: [stretch for stretch in own if self._part(stretch) != Part.NONE]
            for person_id, own in self.stretches.items()
        }

    def _part(self, stretch: Stretch) -> str:
        criteria = self.staffing.snapshot.criteria[self.staffing.month.roster_id]
        return criteria.part_of(stretch.person, stretch.qualifications)

    def _fits(self, stretch: Stretch, post_id: int) -> bool:
        post, ranks = self.staffing.post[post_id], self.staffing.snapshot.post_ranks[post_id]
        return admits(post, ranks, stretch.person.rank_id, stretch.qualifications)
