"""The order of the goals, and a search that tries every roster."""

from datetime import timedelta
from itertools import combinations, product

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


def days_coverable(problem, roster):
    """How many days after the period can be manned, by trying every way."""
    longer = problem.model_copy(
        update={
            "end": problem.end + timedelta(problem.look_ahead),
            "rules": problem.rules.model_copy(update={"least_rest_hours": None}),
        }
    )
    places = []
    for day, post in product(longer.days[len(problem.days) :], problem.posts):
        places += [(day, post.id)] * post.demand_for(day)

    def may_take(person, held, cell):
        """Everything that they hold so far is history."""
        history = tuple(Pin(date=day, post=post) for day, post in held)
        as_is = person.model_copy(update={"waived": history})
        faults = broken_rules(longer, as_is, held | {cell})
        return cell not in held and faults.isdisjoint(AHEAD)

    def furthest(held, filled):
        if filled == len(places):
            return problem.look_ahead
        cell = places[filled]
        reached = (cell[0] - problem.end).days - 1
        for person in problem.people:
            if reached < problem.look_ahead and may_take(person, held[person.id], cell):
                more = held | {person.id: held[person.id] | {cell}}
                reached = max(reached, furthest(more, filled + 1))
        return reached

    return furthest(roster, 0)


def wishes(person, cells):
    def hits(marks):
        return sum(any(m.date == d and m.post in (None, p) for d, p in cells) for m in set(marks))

    return person.weight * (hits(person.wanted) - hits(person.unwanted))


def strays(problem, roster, targets, kinds):
    """How far each derived load is missed."""
    for person in problem.people:
        for kind, (least, most) in targets.get(person.id, {}).items():
            if kind in kinds:
                count = load(problem, kind, roster[person.id])
                most = max(most, load(problem, kind, facts(problem, person)))
                yield max(0, least - count, count - most)


def rank(problem, roster, targets):
    """Lower is better. The last entry is minus the objective."""
    people = problem.people
    breached = [breaches(problem, person, roster[person.id]) for person in people]
    loads = list(strays(problem, roster, targets, {"duty", "on_call"}))
    colours = []
    for kind in ("red", *(colour.id for colour in problem.colours), "red_on_call"):
        missed = list(strays(problem, roster, targets, {kind}))
        colours += [max(missed, default=0), sum(missed)]
    changed = [p for p in people if problem.repair and roster[p.id] != published(problem, p)]
    served = [cell for cells in roster.values() for cell in cells]
    return (
        -load(problem, "duty", served),
        -load(problem, "on_call", served),
        sum(short_rests(problem, person, roster[person.id]) for person in people),
        sum(breached),
        sum(colour_breaches(problem, person, roster[person.id]) for person in people),
        -days_coverable(problem, roster),
        max(loads, default=0),
        sum(loads),
        sum(count * (len(people) - place) for place, count in enumerate(breached)),
        *colours,
        sum(not displaced(problem, person) for person in changed),
        sum(len(roster[person.id] - published(problem, person)) for person in changed),
        -sum(wishes(person, roster[person.id]) for person in people),
    )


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


def best_rank(problem, targets):
    """None if there is no roster."""
    return min((rank(problem, one, targets) for one in legal_rosters(problem)), default=None)
