"""The rules and goals again, straight from docs/model.md, and a search that tries every roster.

It shares no code with the solver. Derived loads are given to it, as {person: {kind: span}}.
"""

from datetime import datetime, timedelta
from itertools import combinations, product
from math import inf

from scheduling.solver.problem import Pin

CAPS = {"max_saturdays": {5}, "max_sundays": {6}, "max_weekend_days": {5, 6}}
AHEAD = {"rest", "weekends_apart", "absence", "eligibility", "barred", "excused"}
MAY_BREAK = {"weekends_apart": {"weekends_apart"}, "weekend_caps": set(CAPS)}


def may_break(problem):
    breakable = {rule for name in problem.rules.breakable for rule in MAY_BREAK[name]}
    return breakable | {"short_rest", "colour_apart"}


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


def least_rest(problem):
    hours = problem.rules.least_rest_hours
    return inf if hours is None or problem.method == "queue" else hours


def too_close(one, other, most_rest=inf):
    (start, hours, rest), (next_start, _, _) = sorted([one, other])
    rest = min(rest, most_rest)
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
    if kind == "red_on_call":
        return sum(kinds[post] == "on_call" and day in problem.red_days for day, post in cells)
    for colour in problem.colours:
        if kind == colour.id:
            return sum(kinds[post] == "duty" and day in colour.days for day, post in cells)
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
    least = least_rest(problem)
    broken = {
        "rest": any(too_close(*two, least) for two in duties)
        or any(
            abs((a - b).days) <= rules.rest_days and 24 * (abs((a - b).days) - 1) < least
            for a, b in adjacent
        ),
        "colour_apart": colour_breaches(problem, person, cells) > 0,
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
    broken["short_rest"] = not broken["rest"] and short_rests(problem, person, cells) > 0
    not_in_queue = {"load", "weekends_apart", "colour_apart", *CAPS}
    ignored = not_in_queue if problem.method == "queue" else set()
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


def short_rests(problem, person, cells):
    """The duties, here or elsewhere, in whose rest another starts; unless both are history."""
    given, cut = facts(problem, person), set()
    others = [(duty.start, duty.hours, duty.rest_hours) for duty in person.other_duties]
    for cell in cells - given:
        own = hours_of(problem, cell)
        for other in [*(hours_of(problem, each) for each in cells - {cell}), *others]:
            if too_close(own, other):
                cut.add(min(own, other))
        for day in person.adjacent_duties:
            if abs((day - cell[0]).days) <= problem.rules.rest_days:
                cut.add(day if day < cell[0] else own)
    return len(cut)


def colour_breaches(problem, person, cells):
    """Duties beyond one in each longest run of a colour's close days, or too near the last."""
    allowance = {}
    for colour in problem.colours:
        days = set(colour.days).intersection(problem.days)
        runs = {frozenset(d for d in days if 0 <= (d - a).days <= colour.apart_days) for a in days}
        for run in runs:
            if len(run) > 1 and not any(run < other for other in runs):
                allowance.setdefault(run, 1)
        if last := person.last_served.colours.get(colour.id):
            allowance[frozenset(d for d in days if (d - last).days <= colour.apart_days)] = 0
    total = 0
    for run, allowed in allowance.items():
        used, settled = (
            load(problem, "duty", [cell for cell in some if cell[0] in run])
            for some in (cells, facts(problem, person))
        )
        total += max(0, used - max(allowed, settled))
    return total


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
