"""Each duty is followed by its own rest."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from scheduling.solver.edits import with_people, with_rules
from scheduling.solver.problem import Hours, OtherDuty, Person, Post, Problem, Rule
from scheduling.solver.rules.declaration import Declaration
from scheduling.solver.rules.easing import Easing, Harshness, Step
from scheduling.solver.rules.grid import Grid
from scheduling.solver.rules.intervals import HOUR, Interval, maximal_cliques
from scheduling.solver.rules.limits import Cell, Limit
from scheduling.solver.words import gettext_noop

# No remedy shortens a rest below this.
LEAST_REST_DAYS = 1
LEAST_REST_HOURS = 24 * LEAST_REST_DAYS


def rest(grid: Grid) -> Iterator[Limit]:
    """At most one of the duties that, with the rest that never gives way, cover any one moment."""
    for cells in _firm_cliques(grid, grid.cells_during):
        yield Limit(Rule.REST, cells, 0, 1)


def whole_rests(grid: Grid) -> Iterator[Limit]:
    """A duty's rest is whole unless the person also holds one of the duties that start in it."""
    if grid.least_rest_hours is None:
        return
    for duty in sorted(grid.cells_during):
        earliest = duty.with_rest_up_to(grid.least_rest_hours).free_at
        inside = []
        for other in grid.cells_during:
            if duty.start.date() < other.start.date() and other.start < duty.free_at:
                inside.append(other)
        # Of each of these a person holds one at most, so a limit is exceeded only with the duty.
        for cells in _firm_cliques(grid, inside):
            if any(grid.interval[cell].start >= earliest for cell in cells):
                yield Limit(Rule.SHORT_REST, cells | grid.cells_of([duty]), 0, 1, rest_of=duty)


def _firm_cliques(grid: Grid, duties: Iterable[Interval]) -> Iterator[frozenset[Cell]]:
    by_firm_part = defaultdict(list)
    for duty in duties:
        by_firm_part[duty.with_rest_up_to(grid.least_rest_hours)].append(duty)
    for clique in maximal_cliques(by_firm_part):
        yield grid.cells_of(duty for part in clique for duty in by_firm_part[part])


def with_rest_days(problem: Problem, rest_days: int) -> Problem:
    """Another rest scale. A post keeps a rest of its own, if it differs from the old scale's."""
    scale = 24 * problem.rules.rest_days
    changed = _with_stated_rests(problem, lambda hours: 24 * rest_days if hours == scale else hours)
    return with_rules(changed, rest_days=rest_days)


def _with_longest_rest(problem: Problem, longest: float) -> Problem:
    """No duty to come earns more than these hours."""
    scale = 24 * problem.rules.rest_days
    posts = []
    for post in problem.posts:
        if post.rest_hours is None and scale > longest:
            post = post.model_copy(update={"rest_hours": scale})
        posts.append(post)
    stated = problem.model_copy(update={"posts": tuple(posts)})
    shortened = _with_stated_rests(stated, lambda hours: min(hours, longest))
    rest_days = min(problem.rules.rest_days, math.ceil(longest / 24))
    return with_rules(shortened, rest_days=rest_days)


def _with_least_rest_only(problem: Problem) -> Problem:
    """Every rest, wherever it was earned, is as short as it may be."""
    least = Grid(problem).least_rest_hours
    if least is None:
        return problem

    def shortened(duty: OtherDuty) -> OtherDuty:
        return duty.model_copy(update={"rest_hours": min(duty.rest_hours, least)})

    def own(person: Person) -> dict[str, object]:
        return {"other_duties": tuple(map(shortened, person.other_duties))}

    unfrozen = _with_longest_rest(problem.model_copy(update={"repair": None}), least)
    refrozen = unfrozen.model_copy(update={"repair": problem.repair})
    return with_rules(with_people(refrozen, own), least_rest_hours=None)


def _without_rest(problem: Problem) -> Problem:
    unfrozen = problem.model_copy(update={"repair": None})
    posts = _with_stated_rests(unfrozen, lambda hours: 0).posts
    return with_rules(problem, rest_days=0).model_copy(update={"posts": posts})


def _with_stated_rests(problem: Problem, change: Callable[[float], float]) -> Problem:
    """Change every `rest_hours` of the posts, but those that a frozen duty has already earned."""
    frozen = Grid(problem).frozen

    def changes(holder: Post | Hours) -> dict[str, float]:
        return {} if holder.rest_hours is None else {"rest_hours": change(holder.rest_hours)}

    posts = []
    for post in problem.posts:
        hours_on = dict(post.hours_on)
        for day, hours in post.hours_on.items():
            if (day, post.id) not in frozen:
                hours_on[day] = hours.model_copy(update=changes(hours))
        posts.append(post.model_copy(update={**changes(post), "hours_on": hours_on}))
    return problem.model_copy(update={"posts": tuple(posts)})


def _least_rests(problem: Problem) -> list[Step]:
    """Only whole days, and the hours at which two more of the roster's duties become compatible."""
    if problem.method == "queue":
        return []
    duties = sorted(Grid(problem).cells_during)
    longest = max(duty.rest_hours for duty in duties) if duties else 0
    if problem.rules.least_rest_hours is not None:
        longest = min(longest, problem.rules.least_rest_hours)
    hours = set(range(LEAST_REST_HOURS, math.ceil(longest), 24))
    for place, duty in enumerate(duties):
        for later in duties[place + 1 :]:
            if later.start >= duty.free_at:
                break
            hours.add((later.start - duty.end) // HOUR)
    useful = [each for each in hours if LEAST_REST_HOURS <= each < longest]
    return [Step(code="least_rest", amount=each) for each in sorted(useful, reverse=True)]


def _fewer_days(problem: Problem) -> list[Step]:
    """Only for the queue, whose rest cannot give way."""
    if problem.method != "queue":
        return []
    shorter = range(LEAST_REST_DAYS, problem.rules.rest_days)
    return [Step(code="rest", amount=days) for days in reversed(shorter)]


def _fewer_hours(problem: Problem) -> list[Step]:
    """Only for a queue in which a post has a long rest of its own, whatever the scale."""
    if problem.method != "queue":
        return []
    grid, scale = Grid(problem), 24 * problem.rules.rest_days
    rests = {grid.interval[cell].rest_hours for cell in grid.cells() - grid.frozen}
    if max(rests - {scale}, default=0) <= LEAST_REST_HOURS:
        return []
    shorter = range(LEAST_REST_HOURS, math.ceil(max(rests)))
    return [Step(code="rest_hours", amount=hours) for hours in reversed(shorter)]


LEAST_REST = Easing(
    code="least_rest",
    harshness=Harshness.LESS_REST,
    steps=_least_rests,
    take=lambda problem, step: with_rules(problem, least_rest_hours=step.amount),
    sentence=gettext_noop("Let rest fall to %(amount)s hours, only where there is no other way."),
    detail=gettext_noop("As few rests as possible are shortened. You see each before publishing."),
)
FEWER_REST_DAYS = Easing(
    code="rest",
    harshness=Harshness.LESS_REST,
    steps=_fewer_days,
    take=lambda problem, step: with_rest_days(problem, step.amount),
    sentence=gettext_noop("Shorten rest to %(scale)s."),
)
FEWER_REST_HOURS = Easing(
    code="rest_hours",
    harshness=Harshness.LESS_REST,
    steps=_fewer_hours,
    take=lambda problem, step: _with_longest_rest(problem, step.amount),
    sentence=gettext_noop("Shorten every longer rest to %(amount)s hours."),
)
REST = Declaration(
    code=Rule.REST,
    common=rest,
    without=_without_rest,
    name=gettext_noop("the rest scale"),
    breach=gettext_noop("Less than %(scale)s rest: %(days)s."),
    remedies=(LEAST_REST, FEWER_REST_DAYS, FEWER_REST_HOURS),
    looks_ahead=True,
)
SHORT_REST = Declaration(
    code=Rule.SHORT_REST,
    common=whole_rests,
    without=_with_least_rest_only,
    name=gettext_noop("the full rest"),
    breach=gettext_noop("A shortened rest: %(days)s."),
    gives_way=True,
)

RULES = (REST, SHORT_REST)
