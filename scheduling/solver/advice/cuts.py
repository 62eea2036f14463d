"""The least that demand must fall by.

Stand-ins who can serve only one day each, and would rather not, fill what the unit cannot. The
best roster uses as few as it can, and their places are the ones to cut.
"""

from collections import Counter
from collections.abc import Callable
from typing import Any

from scheduling.solver.advice.steps import on_call_posts, without_least_loads
from scheduling.solver.advice.trials import Trials, smallest
from scheduling.solver.edits import with_demand, with_more_people, with_people, with_rules
from scheduling.solver.fields import MAX_DAYS
from scheduling.solver.problem import Load, Mark, Person, Pin, Post, Problem
from scheduling.solver.result import Result
from scheduling.solver.rules import Cell, Rule, Rulebook
from scheduling.solver.rules.easing import Cut


def least_cuts(problem: Problem, trials: Trials) -> tuple[Cut, ...]:
    """Few on the worst day, unless a deeper cut there saves places; on-call alone if it will do."""
    if problem.method == "queue":
        vacancies = trials.solve(problem).unfilled
        unfilled = Counter({(each.date, each.post): each.places for each in vacancies})
        return _cuts_of(problem, unfilled)
    plain = _only_the_rules(problem)
    on_call = on_call_posts(plain)
    has_both_kinds = 0 < len(on_call) < len(plain.posts)
    if has_both_kinds and (cuts := _cuts_at(plain, on_call, trials)):
        return cuts
    return _cuts_at(plain, list(plain.posts), trials)


def _cuts_at(problem: Problem, posts: list[Post], trials: Trials) -> tuple[Cut, ...]:
    days = problem.days
    ids = tuple(post.id for post in posts)
    places = {day: sum(post.demand_for(day) for post in posts) for day in days}
    stand_ins = {
        day: Person(
            id="stand-in",
            posts=ids,
            load=Load(duty=(0, 1), on_call=(0, 1), red=(0, 1)),
            unwanted=(Mark(date=day),),
            absent=tuple(other for other in days if other != day),
        )
        for day in days
    }

    def helped(most: int, weight: Callable[[int], int] = lambda _: 1) -> Problem:
        people = [
            stand_ins[day].model_copy(update={"weight": weight(n)})
            for day in days
            for n in range(min(most, places[day]))
        ]
        return with_more_people(problem, people)

    most = smallest(lambda n: trials.works(helped(n)), max(places.values()))
    if most is None:
        return ()
    unfilled = _unfilled(problem, trials.solve(helped(most)))
    more = min(2 * most, max(places.values()))
    if most > 1 and more > most:
        # Sparing a day that is impossible by itself would take places from the days around it.
        deeper = _unfilled(problem, trials.solve(helped(more)))
        if deeper and deeper.total() < unfilled.total():
            most, unfilled = more, deeper
    if most > 1:
        # Each further stand-in of a day minds a little more, which spreads the cuts over the days.
        spread = _unfilled(problem, trials.solve(helped(most, lambda n: 4 * most + n)))
        if spread and spread.total() <= unfilled.total():
            unfilled = spread
    return _cuts_of(problem, unfilled)


def _cuts_of(problem: Problem, unfilled: Counter[Cell]) -> tuple[Cut, ...]:
    posts = {post.id: post for post in problem.posts}
    cuts = []
    for (day, post), places in sorted(unfilled.items()):
        before = posts[post].demand_for(day)
        cuts.append(Cut(date=day, post=post, before=before, after=before - places))
    return tuple(cuts)


def _unfilled(problem: Problem, result: Result) -> Counter[Cell]:
    own = {person.id for person in problem.people}
    return Counter((each.date, each.post) for each in result.assignments if each.person not in own)


def _only_the_rules(problem: Problem) -> Problem:
    """The same limits, with none of the goals that a solve would put before the stand-ins' wish."""
    if problem.repair:
        problem = without_least_loads(problem)
    problem = problem.model_copy(update={"colours": (), "even_red_on_call": False})
    book = Rulebook(problem)

    def settled(person: Person) -> dict[str, Any]:
        spans = dict.fromkeys(book.load_cells, (0, MAX_DAYS))
        for kind in book.load_cells:
            if stated := person.load.of(kind):
                spans[kind] = book.in_force(person, stated)
        facts = book.facts(person)
        to_come = [pin for pin in person.pinned if (pin.date, pin.post) not in book.frozen]
        return {
            "load": Load.model_validate(spans),
            "waived": tuple(Pin(date=day, post=post) for day, post in sorted(facts)),
            "pinned": tuple(to_come),
        }

    plain = with_people(problem, settled)
    plain = with_demand(plain, lambda post, day: book.demand(day, post.id))
    for code in (*problem.rules.breakable, Rule.SHORT_REST):
        plain = book.declared[code].without(plain)
    red_days = problem.red_days if any(person.load.red for person in problem.people) else ()
    changes = {"repair": None, "red_days": red_days, "look_ahead": 0, "allow_unfilled": False}
    return with_rules(plain, breakable=()).model_copy(update=changes)
