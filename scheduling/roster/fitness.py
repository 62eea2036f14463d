"""Whether someone can still stand a duty that they hold."""

from functools import cached_property

from scheduling.roster.crew import Crew
from scheduling.roster.duties import NO_OTHER_WAY, Duty
from scheduling.roster.problems import problem_of_nobody, standing_of
from scheduling.solver.problem import Person
from scheduling.solver.rules import Limit, Rule, Rulebook


class Fitness:
    """It learns what is forbidden from the solver's limits, so it follows any such rule."""

    def __init__(self, crew: Crew) -> None:
        self.crew = crew
        self._forbidding: dict[int, list[Limit]] = {}

    def can_serve(self, duty: Duty) -> bool:
        """Nothing makes an absent person present, and nothing else unmakes a duty that began."""
        crew = self.crew
        if not crew.is_present(duty):
            return False
        if crew.staffing.has_begun(duty.post_id, duty.date):
            return True
        cell = (duty.date, str(duty.post_id))
        for limit in self._limits_of(duty.person_id):
            if cell in limit.cells and not self._is_waived(limit, duty):
                return False
        return duty.cell not in crew.unrested

    @cached_property
    def _book(self) -> Rulebook:
        return Rulebook(problem_of_nobody(self.crew))

    def _limits_of(self, person_id: int) -> list[Limit]:
        if person_id not in self._forbidding:
            self._forbidding[person_id] = self._forbidding_limits(person_id)
        return self._forbidding[person_id]

    def _forbidding_limits(self, person_id: int) -> list[Limit]:
        standing = standing_of(self.crew, person_id)
        if standing.keys() == {"id"}:  # Most people, and much quicker.
            return []
        limits = self._book.personal(Person(**standing))
        return [limit for limit in limits if self._book.declared[limit.cause].forbids]

    def _is_waived(self, limit: Limit, duty: Duty) -> bool:
        if limit.rule == Rule.ELIGIBILITY:
            return duty.any_post
        return self._book.declared[limit.cause].waivable and duty.waiver not in ("", NO_OTHER_WAY)
