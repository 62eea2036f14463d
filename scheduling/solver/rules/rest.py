"""Each duty is followed by its own rest."""

import math
from collections.abc import Callable, Iterator

from scheduling.solver.edits import with_rules
from scheduling.solver.problem import Hours, Post, Problem, Rule
from scheduling.solver.rules.declaration import Declaration
from scheduling.solver.rules.easing import Easing, Harshness, Step
from scheduling.solver.rules.grid import Grid
from scheduling.solver.rules.intervals import maximal_cliques
from scheduling.solver.rules.limits import Limit
from scheduling.solver.words import gettext_noop

# No remedy shortens a rest below this.
LEAST_REST_DAYS = 1
LEAST_REST_HOURS = 24 * LEAST_REST_DAYS


def rest(grid: Grid) -> Iterator[Limit]:
    """At most one of the duties that, with their rest, cover any one moment."""
    for clique in maximal_cliques(grid.cells_during):
        yield Limit(Rule.REST, grid.cells_of(clique), 0, 1)


def with_rest_days(problem: Problem, rest_days: int) -> Problem:
    """Another rest scale. A post keeps a rest of its own, if it differs from the old scale's."""
    scale = 24 * problem.rules.rest_days
    changed = _with_stated_rests(problem, lambda hours: 24 * rest_days if hours == scale else hours)
    return with_rules(changed, rest_days=rest_days)


def _with_longest_rest(problem: Problem, step: Step) -> Problem:
    """No duty to come earns more than the step's hours."""
    scale = 24 * problem.rules.rest_days
    posts = []
    for post in problem.posts:
        if post.rest_hours is None and scale > step.amount:
            post = post.model_copy(update={"rest_hours": scale})
        posts.append(post)
    stated = problem.model_copy(update={"posts": tuple(posts)})
    shortened = _with_stated_rests(stated, lambda hours: min(hours, step.amount))
    rest_days = min(problem.rules.rest_days, math.ceil(step.amount / 24))
    return with_rules(shortened, rest_days=rest_days)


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


def _fewer_days(problem: Problem) -> list[Step]:
    shorter = range(LEAST_REST_DAYS, problem.rules.rest_days)
    return [Step(code="rest", amount=days) for days in reversed(shorter)]


def _fewer_hours(problem: Problem) -> list[Step]:
    """Only where some post has a long rest of its own, which a shorter scale would not reach."""
    grid, scale = Grid(problem), 24 * problem.rules.rest_days
    rests = {grid.interval[cell].rest_hours for cell in grid.cells() - grid.frozen}
    if max(rests - {scale}, default=0) <= LEAST_REST_HOURS:
        return []
    shorter = range(LEAST_REST_HOURS, math.ceil(max(rests)))
    return [Step(code="rest_hours", amount=hours) for hours in reversed(shorter)]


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
    take=_with_longest_rest,
    sentence=gettext_noop("Shorten every longer rest to %(amount)s hours."),
)
REST = Declaration(
    code=Rule.REST,
    common=rest,
    without=_without_rest,
    name=gettext_noop("the rest scale"),
    breach=gettext_noop("Less than %(scale)s rest: %(days)s."),
    remedies=(FEWER_REST_DAYS, FEWER_REST_HOURS),
)

RULES = (REST,)
