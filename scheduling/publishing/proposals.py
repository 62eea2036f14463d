"""Whether a month needs a repair that nobody asked for, and whether the last one still holds."""

from datetime import date, datetime
from functools import cached_property

from django.db.models import QuerySet

from people.unit import clock
from scheduling.models import Month, Run
from scheduling.publishing.planning import with_gaps_allowed
from scheduling.publishing.repairs import problem_to_repair, repair_start
from scheduling.publishing.terms import last_run, terms_of
from scheduling.roster.comparisons import change_made_by
from scheduling.roster.crew import Crew
from scheduling.roster.gaps import cover_to_come
from scheduling.roster.staffing import staffing_of
from scheduling.runs import services as runs
from scheduling.solver.problem import Problem
from scheduling.solver.result import Status


class Proposal:
    """The plain repair of a month at a moment, by default now. It reads the month once."""

    def __init__(self, month: Month, as_of: datetime | None = None) -> None:
        self.month = month
        self.as_of = as_of or clock.wall_time()
        self._crew = Crew(month, as_of=self.as_of)

    @property
    def is_needed(self) -> bool:
        if self.month.current_id is None or self.month.last_day < self.as_of.date():
            return False
        return cover_to_come(self._crew).needs_repair

    @cached_property
    def problem(self) -> Problem:
        """One day that cannot be covered must not keep the others from their repair."""
        return with_gaps_allowed(problem_to_repair(self._crew))

    @property
    def was_prepared(self) -> bool:
        """Whether the latest proposal is this very one, even if its keeper has discarded it."""
        month, latest = self.month, proposals(self.month).first()
        if latest is None or latest.parent_id != month.current_id:
            return False
        then = terms_of(latest).as_of
        if then is None or is_overtaken_by_time(month, latest):
            return False
        has_moved_on = _progress(month, then) != _progress(month, self.as_of)
        problem = Proposal(month, then).problem if has_moved_on else self.problem
        return latest.fingerprint == runs.fingerprint(problem)


def proposals(month: Month) -> QuerySet[Run]:
    """The repairs that nobody asked for, the latest first."""
    automatic = month.runs.filter(kind=Run.Kind.REPAIR, requested_by=None)
    return automatic.light().exclude(fingerprint="")


def is_overtaken_by_time(month: Month, run: Run) -> bool:
    """Whether the clock alone calls for solving it again."""
    as_of = terms_of(run).as_of
    if as_of is None:
        return True
    then, now = _progress(month, as_of), _progress(month, clock.wall_time())
    if then == now:
        return False
    if then > now:  # A wrong clock took duties for begun that are still to come.
        return True
    if month.draft:
        return staffing_of(month).touches_the_past(change_made_by(month.draft))
    # The day that ruled out every roster may have passed.
    latest = last_run(month)
    return latest is not None and latest.result.get("status") == Status.INFEASIBLE


def _progress(month: Month, moment: datetime) -> tuple[date, int]:
    """How far the month has got by a moment. It grows each time that a duty begins."""
    day, begun_posts = repair_start(Crew(month, as_of=moment))
    return day, len(begun_posts)
