"""The queue, filled the slow and plain way."""

from itertools import product

from tests.solver.oracle.rules import (
    broken_rules,
    facts,
    is_past,
    load,
    published,
)


def queue_roster(problem):
    """The queue, one place at a time. None if the pins break a rule or exceed the demand."""
    roster = {person.id: facts(problem, person) for person in problem.people}
    places = {}
    for day, post in product(problem.days, sorted(problem.posts, key=lambda p: p.kind != "duty")):
        asked = 0 if is_past(problem, (day, post.id)) else post.demand_for(day)
        places[day, post.id] = max(asked, sum((day, post.id) in own for own in roster.values()))
    for person in problem.people:
        pins = {(pin.date, pin.post) for pin in person.pinned}
        roster[person.id] |= {cell for cell in pins if not is_past(problem, cell)}

    def empty(cell):
        return places[cell] - sum(cell in own for own in roster.values())

    if any(broken_rules(problem, person, roster[person.id]) for person in problem.people):
        return None
    if any(empty(cell) < 0 for cell in places):
        return None
    red = [cell for cell in places if problem.rules.red_first and cell[0] in problem.red_days]
    in_turn = [*red, *(cell for cell in places if cell not in red)]
    for only_published, cell in [*product([True], places), *product([False], in_turn)]:
        for person in queue_order(problem, roster, cell[0]):
            may_ask = not only_published or cell in published(problem, person)
            after = roster[person.id] | {cell}
            if may_ask and empty(cell) and not broken_rules(problem, person, after):
                roster[person.id] = after
    return roster


def queue_order(problem, roster, day):
    def colour_of(day):
        listing = [colour.id for colour in problem.colours if day in colour.days]
        return [*listing, "red" if day in problem.red_days else "black"][0]

    def waited_since(place):
        person = problem.people[place]
        served = [{**dict(person.last_served), **person.last_served.colours}.get(colour_of(day))]
        for cell in roster[person.id]:
            if cell[0] < day and colour_of(cell[0]) == colour_of(day):
                served += [cell[0]] * load(problem, "duty", [cell])
        return max(each.toordinal() if each else 0 for each in served), -place

    return [problem.people[place] for place in sorted(range(len(problem.people)), key=waited_since)]
