"""A model and its goal as an integer programme."""

import numpy as np

from scheduling.solver.search.arrays import Bounds, Flags, Floats, Ints
from scheduling.solver.search.compact.programme import Programme
from scheduling.solver.search.model import Goal, Model, Penalty

# The variables of a sum, and their coefficients.
Terms = tuple[Ints, Ints]


class Formulation:
    """The first rows are those of the Lagrangian: each (day, post) in turn, then each floor.

    A *limit* here is one (person, counter), numbered person by person.
    """

    def __init__(self, model: Model, goal: Goal, at_least: float = -np.inf) -> None:
        self._model = model
        self.programme = programme = Programme()
        self._people, self._days, self._posts = np.nonzero(model.allowed[:, :, :-1])
        self._serves = programme.add_variables(np.ones(len(self._people)))
        demand = model.demand.ravel()
        cells = programme.add_rows(np.where(model.optional.ravel(), -np.inf, demand), demand)
        programme.add_terms(cells[self._days * model.off + self._posts], self._serves)
        floors = programme.add_rows([floor.least for floor in model.floors], np.inf)

        goals = model.goals(goal)
        self._add_days_on()
        self._add_changes(next((each.keep for each in goals if each.keep is not None), None))
        self._changed_at = np.where(self._all_kept, self._changed[:, None], -1).ravel()
        self._may_keep = self._changed_at >= 0

        counters, self._counted = np.nonzero(model.counters[:, self._days, self._posts])
        self._limit_of = self._people[self._counted] * len(model.counters) + counters
        self._sizes = np.bincount(self._limit_of, minlength=model.bounds.most.size)
        self._hard = [side.ravel() for side in model.bounds]
        self._implied = np.zeros(len(self._sizes), bool)
        for row, floor in zip(floors, model.floors, strict=True):
            for terms in self._value(floor.goal):
                programme.add_terms(row, *terms)
        for variables, coefficients in self._value(goal):
            programme.objective[variables] += coefficients
        self._add_limits(model.bounds, ~self._implied)
        if at_least > -np.inf:
            earning = np.flatnonzero(programme.objective)
            cutoff = programme.add_rows(at_least, np.inf)
            programme.add_terms(cutoff, earning, programme.objective[earning])

    def by_choice(self, by_variable: Floats) -> Floats:
        """As [person, day, choice], with 0 for days off and for what is not allowed."""
        by_choice = np.zeros(self._model.allowed.shape)
        by_choice[self._people, self._days, self._posts] = by_variable[self._serves]
        return by_choice

    def schedules(self, values: Floats) -> Ints:
        """Everyone serves where the solution has more than half of them."""
        schedules = self._model.idle()
        served = values[self._serves] > 0.501
        schedules[self._people[served], self._days[served]] = self._posts[served]
        return schedules

    def new_shifts(self, keep: Ints) -> Flags:
        """Which variables are shifts that the schedules to keep do not have."""
        is_new = np.zeros(len(self.programme.upper), bool)
        within = self._days < keep.shape[1]
        kept_posts = keep[self._people[within], self._days[within]]
        is_new[self._serves[within]] = kept_posts != self._posts[within]
        return is_new

    def _add_days_on(self) -> None:
        """Who may not have a day off serves on it."""
        must_serve = ~self._model.allowed[:, :, -1]
        row_of = np.zeros(must_serve.shape, np.int64)
        row_of[must_serve] = self.programme.add_rows(np.ones(must_serve.sum()), 1)
        forced = must_serve[self._people, self._days]
        self.programme.add_terms(row_of[self._people, self._days][forced], self._serves[forced])

    def _add_changes(self, keep: Ints | None) -> None:
        """A binary for each person with a schedule to keep, which is 1 unless they do."""
        model, programme = self._model, self.programme
        self._changed = np.full(model.size, -1)
        kept_days = len(model.days) if keep is None else keep.shape[1]
        # The counters that a kept schedule settles.
        self._all_kept = ~model.counters[:, kept_days:].any(axis=(1, 2))
        if keep is None:
            self._kept_counts = np.zeros(model.bounds.most.size, np.int32)
            return
        keep = np.hstack([keep, model.idle()[:, kept_days:]])
        self._kept_counts = model.counts(keep).ravel()
        keepers = np.flatnonzero(keep[:, 0] >= 0)
        self._changed[keepers] = programme.add_variables(np.ones(len(keepers)))

        # Dropping a shift is a change.
        shifts = (keep >= 0) & (keep != model.off)
        row_of = np.zeros(keep.shape, np.int64)
        row_of[shifts] = programme.add_rows(np.ones(shifts.sum()), np.inf)
        programme.add_terms(row_of[shifts], self._changed[np.nonzero(shifts)[0]])
        kept = keep[self._people, self._days] == self._posts
        programme.add_terms(row_of[self._people, self._days][kept], self._serves[kept])

        # So is taking another.
        own_row = np.zeros(model.size, np.int64)
        own_row[keepers] = programme.add_rows(-np.inf, np.zeros(len(keepers)))
        programme.add_terms(own_row[keepers], self._changed[keepers], -len(model.days))
        new = ~kept & (self._days < kept_days) & (self._changed[self._people] >= 0)
        programme.add_terms(own_row[self._people[new]], self._serves[new])

    def _value(self, goal: Goal) -> list[Terms]:
        terms = [terms for penalty in goal.penalties for terms in self._add_penalty(penalty)]
        if goal.gain is not None:
            terms.append((self._serves, goal.gain[self._people, self._days, self._posts]))
        if goal.keep is not None:
            changed = self._changed[self._changed >= 0]
            terms.append((changed, np.full(len(changed), -goal.change_cost)))
        return terms

    def _add_penalty(self, penalty: Penalty) -> list[Terms]:
        """Rows for its limits, with variables for going over and under. Gives their costs."""
        hard_least, hard_most = self._hard
        least, most = (side.ravel() for side in penalty.bounds)
        room_over = np.minimum(hard_most, self._sizes) - most
        room_under = least - np.maximum(hard_least, 0)
        soft = (room_over > 0) | (room_under > 0)
        upper_rows, lower_rows = self._add_limits(penalty.bounds, soft)
        if penalty.groups is None:
            # The ranges of the excess variables keep these within their hard bounds.
            self._implied |= soft & (least >= hard_least) & (most <= hard_most) & ~self._may_keep

        width, terms = len(self._model.counters), []
        for rows, room, sign in ((upper_rows, room_over, -1), (lower_rows, room_under, 1)):
            limits = np.flatnonzero(soft & (room > 0))
            people, counters = np.divmod(limits, width)
            groups = counters if penalty.groups is None else penalty.groups[counters]
            faults, fault_of = np.unique(people * width + groups, return_inverse=True)
            largest = np.zeros(len(faults), np.int64)
            np.maximum.at(largest, fault_of, room[limits])
            excesses = self.programme.add_variables(largest)
            self.programme.add_terms(rows[limits], excesses[fault_of], sign)
            terms.append((excesses, -penalty.cost[faults // width]))
        return terms

    def _add_limits(self, bounds: Bounds, among: Flags) -> tuple[Ints, Ints]:
        """Gives each limit's row for its most and for its least, which may be the same, or -1.

        Only someone who changes can use the room that their kept schedule leaves. Saying so makes
        the relaxation of a repair far tighter.
        """
        programme = self.programme
        least, most = (side.ravel() for side in bounds)
        has_least, has_most = among & (least > 0), among & (most < self._sizes)
        upper_rows, lower_rows = np.full((2, len(least)), -1)

        plain = (has_least | has_most) & ~self._may_keep
        rows = programme.add_rows(np.where(has_least, least, -np.inf)[plain], most[plain])
        upper_rows[plain] = lower_rows[plain] = rows
        self._add_counts(plain, rows)

        keeping = has_most & self._may_keep
        room = np.maximum(most - self._kept_counts, 0)[keeping]
        upper_rows[keeping] = rows = programme.add_rows(-np.inf, most[keeping] - room)
        programme.add_terms(rows, self._changed_at[keeping], -room)
        self._add_counts(keeping, rows)

        keeping = has_least & self._may_keep
        room = np.maximum(self._kept_counts - least, 0)[keeping]
        lower_rows[keeping] = rows = programme.add_rows(least[keeping] + room, np.inf)
        programme.add_terms(rows, self._changed_at[keeping], room)
        self._add_counts(keeping, rows)
        return upper_rows, lower_rows

    def _add_counts(self, limits: Flags, rows: Ints) -> None:
        """Put the shifts that each of these limits counts into its row."""
        row_of = np.full(len(limits), -1)
        row_of[limits] = rows
        wanted = limits[self._limit_of]
        self.programme.add_terms(row_of[self._limit_of[wanted]], self._counted[wanted])
