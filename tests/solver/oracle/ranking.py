"""The order of the goals, and a search that tries every roster."""

from datetime import timedelta
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

from scheduling.solver.problem import Pin
from tests.solver.oracle.rules import (
    breaches,
    broken_rules,
    colour_breaches,
    displaced,
    facts,
    is_past,
    load,
    may_break,
    published,
    short_rests,
)

AHEAD = {"rest", "weekends_apart", "absence", "eligibility", "barred", "excused"}


def wishes(person, cells):
    def hits(marks):
        return sum(any(m.date == d and m.post in (None, p) for d, p in cells) for m in set(marks))

    return person.weight * (hits(person.wanted) - hits(person.unwanted))


class Figures(NamedTuple):
    """What one person's cells add to each goal."""

    duties: int
    on_call: int
    short_rests: int
    breaches: int
    colour_breaches: int
    strays: dict[str, int]  # By kind, how far the derived load is missed.
    disturbed: bool
    new: int
    wishes: int


class Ranking:
    """Many rosters give a person the same cells, so what is found of those is remembered."""

    def __init__(self, problem, targets, rules_ahead=AHEAD):
        self.problem, self.targets, self._rules_ahead = problem, targets, rules_ahead
        self._people = {person.id: person for person in problem.people}
        self._figures, self._may_take = cache(self._find_figures), cache(self._is_legal_ahead)
        longer = {
            "end": problem.end + timedelta(problem.look_ahead),
            "rules": problem.rules.model_copy(update={"least_rest_hours": None}),
        }
        self._longer = problem.model_copy(update=longer)
        self._places_ahead = []
        for day, post in product(self._longer.days[len(problem.days) :], problem.posts):
            self._places_ahead += [(day, post.id)] * post.demand_for(day)

    def best(self):
        """None if there is no roster."""
        return min(map(self.of, legal_rosters(self.problem)), default=None)

    def of(self, roster):
        """Lower is better. The last entry is minus the objective."""
        everyone = [self._figures(name, frozenset(roster[name])) for name in self._people]

        def strays(*kinds):
            missed = [one.strays.get(kind, 0) for one in everyone for kind in kinds]
            return max(missed, default=0), sum(missed)

        colours = []
        for kind in ("red", *(colour.id for colour in self.problem.colours), "red_on_call"):
            colours += strays(kind)
        seniority = sum(one.breaches * (len(everyone) - n) for n, one in enumerate(everyone))
        return (
            -sum(one.duties for one in everyone),
            -sum(one.on_call for one in everyone),
            sum(one.short_rests for one in everyone),
            sum(one.breaches for one in everyone),
            sum(one.colour_breaches for one in everyone),
            -self.days_coverable(roster),
            *strays("duty", "on_call"),
            *([*colours, seniority] if self.problem.red_before_juniors else [seniority, *colours]),
            sum(one.disturbed for one in everyone),
            sum(one.new for one in everyone),
            -sum(one.wishes for one in everyone),
        )

    def days_coverable(self, held, filled=0):
        """How many days after the period can be manned, by trying every way."""
        look_ahead = self.problem.look_ahead
        if filled == len(self._places_ahead):
            return look_ahead
        cell = self._places_ahead[filled]
        reached = (cell[0] - self.problem.end).days - 1
        for name in self._people:
            if reached < look_ahead and self._may_take(name, frozenset(held[name]), cell):
                more = held | {name: held[name] | {cell}}
                reached = max(reached, self.days_coverable(more, filled + 1))
        return reached

    def _is_legal_ahead(self, name, held, cell):
        """Everything that they hold so far is history."""
        history = tuple(Pin(date=day, post=post) for day, post in held)
        as_is = self._people[name].model_copy(update={"waived": history})
        faults = broken_rules(self._longer, as_is, held | {cell})
        return cell not in held and faults.isdisjoint(self._rules_ahead)

    def _find_figures(self, name, cells):
        problem, person = self.problem, self._people[name]
        strays = {}
        for kind, (least, most) in self.targets.get(name, {}).items():
            count = load(problem, kind, cells)
            most = max(most, load(problem, kind, facts(problem, person)))
            strays[kind] = max(0, least - count, count - most)
        before = published(problem, person) if problem.repair else cells
        return Figures(
            duties=load(problem, "duty", cells),
            on_call=load(problem, "on_call", cells),
            short_rests=short_rests(problem, person, cells),
            breaches=breaches(problem, person, cells),
            colour_breaches=colour_breaches(problem, person, cells),
            strays=strays,
            disturbed=cells != before and not displaced(problem, person),
            new=len(cells - before),
            wishes=wishes(person, cells),
        )


def ranking_of(problem, targets):
    """Breakable rules hold on the days ahead only if a best roster then covers them all."""
    strict = Ranking(problem, targets)
    if problem.look_ahead and not AHEAD.isdisjoint(may_break(problem)):
        best = min(legal_rosters(problem), key=strict.of, default=None)
        if best is not None and strict.days_coverable(best) < problem.look_ahead:
            return Ranking(problem, targets, AHEAD - may_break(problem))
    return strict


def crews(problem, day, post):
    """Every group that could fill a post on a day."""
    there = [person.id for person in problem.people if (day, post.id) in facts(problem, person)]
    if is_past(problem, (day, post.id)):
        return [there]
    ids = [person.id for person in problem.people]
    places = max(post.demand_for(day), len(there))
    sizes = range(places + 1) if problem.allow_unfilled else [places]
    return [crew for size in sizes for crew in combinations(ids, size)]


def legal_rosters(problem):
    allowed = may_break(problem)
    cells = list(product(problem.days, problem.posts))
    verdicts = {}
    for choice in product(*(crews(problem, day, post) for day, post in cells)):
        roster = {person.id: set() for person in problem.people}
        for (day, post), crew in zip(cells, choice, strict=True):
            for person_id in crew:
                roster[person_id].add((day, post.id))
        for person in problem.people:
            if (key := (person.id, frozenset(roster[person.id]))) not in verdicts:
                verdicts[key] = broken_rules(problem, person, roster[person.id]) <= allowed
            if not verdicts[key]:
                break
        else:
            yield roster
