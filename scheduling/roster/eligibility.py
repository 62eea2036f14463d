"""Who belongs to a month's roster and may serve each post, day by day."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from people.personnel.history import Stretch
from scheduling.models import Part
from scheduling.roster.members import Criteria, admits
from scheduling.roster.staffing import Staffing


@dataclass(frozen=True)
class Eligibility:
    """It follows each promotion and qualification from its own day."""

    staffing: Staffing

    @cached_property
    def parts(self) -> dict[int, str]:
        """By person id, the `Part` that they take while they are a member."""
        snapshot, part_of = self.staffing.snapshot, self._criteria.part_of
        parts = {p.pk: part_of(p, snapshot.qualifications[p.pk]) for p in snapshot.people}
        for person_id in self.changing:
            own = self._as_member(person_id)
            parts[person_id] = self._part(own[0]) if own else Part.NONE
        return parts

    @cached_property
    def changing(self) -> set[int]:
        """The ids of the few whose rank or qualifications have ever had a dated change."""
        snapshot = self.staffing.snapshot
        return snapshot.history.changed_ids & snapshot.person.keys()

    @cached_property
    def days_outside(self) -> dict[int, set[date]]:
        """For each who joins or leaves the roster within the month, their days outside it."""
        days, outside = set(self.staffing.month.rostered_days), {}
        for person_id in self.changing:
            inside = {day for stretch in self._as_member(person_id) for day in stretch.days}
            if inside and inside != days:
                outside[person_id] = days - inside
        return outside

    def posts_of(self, person_id: int) -> list[int]:
        """The ids of those that they may serve on any day."""
        as_member = self._as_member(person_id)
        return [pk for pk in self.staffing.post if any(self._fits(own, pk) for own in as_member)]

    def misfits(self, person_id: int, post_ids: Iterable[int]) -> set[tuple[date, int]]:
        """Of these posts, each with the days on which a member lacks its rank or qualification."""
        cells: set[tuple[date, int]] = set()
        for stretch in self._as_member(person_id):
            for post_id in self.staffing.post.keys() & post_ids:
                if not self._fits(stretch, post_id):
                    cells.update((day, post_id) for day in stretch.days)
        return cells

    def _as_member(self, person_id: int) -> list[Stretch]:
        """Most people have one stretch, for the whole month."""
        snapshot = self.staffing.snapshot
        person, held = snapshot.person[person_id], snapshot.qualifications[person_id]
        stretches = snapshot.history.stretches(person, held, self._days)
        return [stretch for stretch in stretches if self._part(stretch) != Part.NONE]

    @cached_property
    def _days(self) -> list[date]:
        return self.staffing.month.rostered_days

    @cached_property
    def _criteria(self) -> Criteria:
        return self.staffing.snapshot.criteria[self.staffing.month.roster_id]

    def _part(self, stretch: Stretch) -> str:
        return self._criteria.part_of(stretch.person, stretch.qualifications)

    def _fits(self, stretch: Stretch, post_id: int) -> bool:
        post, ranks = self.staffing.post[post_id], self.staffing.snapshot.post_ranks[post_id]
        return admits(post, ranks, stretch.person.rank_id, stretch.qualifications)
