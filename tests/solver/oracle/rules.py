"""Which rules one person's (day, post) cells break, and how often."""

from datetime import datetime, timedelta
from itertools import product
from math import inf

CAPS = {"max_saturdays": {5}, "max_sundays": {6}, "max_weekend_days": {5, 6}}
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
