"""The rules and goals again, straight from docs/model.md, and a search that tries every roster.

It shares no code with the solver. Derived loads are given to it, as {person: {kind: span}}.
"""

from datetime import datetime, timedelta
from itertools import combinations, product

CAPS = {"max_saturdays": {5}, "max_sundays": {6}, "max_weekend_days": {5, 6}}
MAY_BREAK = {"weekends_apart": {"weekends_apart"}, "weekend_caps": set(CAPS)}


def may_break(problem):
    return {rule for name in problem.rules.breakable for rule in MAY_BREAK[name]}


def is_past(problem, cell):
    day, post = cell
    repair = problem.repair
    if repair is None:
        return False
    return day < repair.from_ or (day == repair.from_ and post in repair.begun)


def hours_of(problem, cell):
    """The start, length and rest of a duty."""
    day, post_id = cell
    [post] = [each for each in problem.posts if each.id == post_id]
    own = {"rest_hours": 24 * problem.rules.rest_days}
    for holder in (post, post.hours_on.get(day, ())):
        own |= {name: value for name, value in holder if value is not None}
    return datetime.combine(day, own["starts_at"]), own["hours"], own["rest_hours"]


def too_close(one, other):
    (start, hours, rest), (next_start, _, _) = sorted([one, other])
    return start.date() == next_start.date() or next_start < start + timedelta(hours=hours + rest)


def other_days(person):
    return {duty.start.date() for duty in person.other_duties}


def is_marked(marks, cells):
    return any(
        mark.date == day and mark.post in (None, post) for mark in marks for day, post in cells
    )


def cap_for(problem, person, name):
    """What the other duties and the facts leave of a cap."""
    inside = other_days(person).intersection(problem.days)
    left = getattr(problem.rules, name) - sum(day.weekday() in CAPS[name] for day in inside)
    return max(left, on_weekdays(facts(problem, person), CAPS[name]))


def published(problem, person):
    entries = problem.repair.published if problem.repair else ()
    return {(entry.date, entry.post) for entry in entries if entry.person == person.id}


def displaced(problem, person):
    return any(day in person.absent for day, _ in published(problem, person))


def facts(problem, person):
    past = {cell for cell in published(problem, person) if is_past(problem, cell)}
    return past | {
        (s.date, s.post) for s in person.waived if not is_past(problem, (s.date, s.post))
    }


def load(problem, kind, cells):
    kinds = {post.id: post.kind for post in problem.posts}
    if kind == "red":
        return sum(kinds[post] == "duty" and day in problem.red_days for day, post in cells)
    return sum(kinds[post] == kind for _, post in cells)


def on_weekdays(cells, weekdays):
    return sum(day.weekday() in weekdays for day, _ in cells)


def broken_rules(problem, person, cells):
    """The names of the rules that one person's (day, post) cells break."""
    rules, given = problem.rules, facts(problem, person)
    chosen = cells - given
    pairs = [(a[0], b[0]) for a, b in product(chosen, cells) if a != b]
    adjacent = list(product([day for day, _ in chosen], person.adjacent_duties))
    pairs += [*adjacent, *product([day for day, _ in chosen], other_days(person))]
    hours = {cell: hours_of(problem, cell) for cell in cells}
    duties = [(hours[a], hours[b]) for a, b in product(chosen, cells) if a != b]
    for cell, other in product(chosen, person.other_duties):
        duties.append((hours[cell], (other.start, other.hours, other.rest_hours)))
    pins = {(s.date, s.post) for s in person.pinned if not is_past(problem, (s.date, s.post))}
    broken = {
        "rest": any(too_close(*two) for two in duties)
        or any(abs((a - b).days) <= rules.rest_days for a, b in adjacent),
        "weekends_apart": not rules.consecutive_weekends
        and any(min(a.weekday(), b.weekday()) >= 5 and abs((a - b).days) <= 8 for a, b in pairs),
        "absence": any(day in person.absent for day, _ in chosen),
        "eligibility": person.posts is not None and any(p not in person.posts for _, p in chosen),
        "barred": is_marked(person.barred, chosen),
        "excused": is_marked(person.excused, chosen),
        "pin": not given | pins <= cells or any(is_past(problem, cell) for cell in chosen),
        "load": any(breaks_load(problem, person, cells, k) for k in ("duty", "on_call", "red")),
    }
    for name, weekdays in CAPS.items():
        if getattr(rules, name) is not None:
            broken[name] = on_weekdays(cells, weekdays) > cap_for(problem, person, name)
    ignored = {"load", "weekends_apart", *CAPS} if problem.method == "queue" else set()
    return {name for name, is_broken in broken.items() if is_broken} - ignored


def breaks_load(problem, person, cells, kind):
    span = getattr(person.load, kind)
    if span is None or (kind == "red" and not problem.red_days):
        return False
    least, most = span
    if problem.repair:
        before = load(problem, kind, published(problem, person))
        least = 0 if displaced(problem, person) else min(least, before)
        most += problem.repair.extra_load
    most = max(most, load(problem, kind, facts(problem, person)))
    return not least <= load(problem, kind, cells) <= most


def breaches(problem, person, cells):
    """Assignments beyond a cap, and beyond the one allowed on two neighbouring weekends."""
    rules, given, total = problem.rules, facts(problem, person), 0
    for name, weekdays in CAPS.items():
        if getattr(rules, name) is not None:
            total += max(0, on_weekdays(cells, weekdays) - cap_for(problem, person, name))
    allowance = {}
    for offset in range(-9, len(problem.days)):
        saturday = problem.start + timedelta(offset)
        if saturday.weekday() == 5 and not rules.consecutive_weekends:
            four = {saturday + timedelta(n) for n in (0, 1, 7, 8)}
            inside = frozenset(four.intersection(problem.days))
            allowed = int(four.isdisjoint({*person.adjacent_duties, *other_days(person)}))
            allowance[inside] = min(allowed, allowance.get(inside, 1))
    for inside, allowed in allowance.items():
        used, settled = (sum(day in inside for day, _ in some) for some in (cells, given))
        total += max(0, used - max(allowed, settled))
    return total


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
    red = list(strays(problem, roster, targets, {"red"}))
    changed = [p for p in people if problem.repair and roster[p.id] != published(problem, p)]
    served = [cell for cells in roster.values() for cell in cells]
    return (
        -load(problem, "duty", served),
        -load(problem, "on_call", served),
        sum(breached),
        max(loads, default=0),
        sum(loads),
        sum(count * (len(people) - place) for place, count in enumerate(breached)),
        max(red, default=0),
        sum(red),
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
    for only_published, cell in product([True, False], places):
        for person in queue_order(problem, roster, cell[0]):
            may_ask = not only_published or cell in published(problem, person)
            after = roster[person.id] | {cell}
            if may_ask and empty(cell) and not broken_rules(problem, person, after):
                roster[person.id] = after
    return roster


def queue_order(problem, roster, day):
    is_red = day in problem.red_days

    def waited_since(place):
        person = problem.people[place]
        served = [person.last_served.red if is_red else person.last_served.black]
        for cell in roster[person.id]:
            if cell[0] < day and (cell[0] in problem.red_days) == is_red:
                served += [cell[0]] * load(problem, "duty", [cell])
        return max(each.toordinal() if each else 0 for each in served), -place

    return [problem.people[place] for place in sorted(range(len(problem.people)), key=waited_since)]
