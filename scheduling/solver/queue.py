"""The queue: whoever has gone longest without a duty of the day's colour goes next."""

from bisect import bisect_left, insort
from collections import Counter
from collections.abc import Iterable
from datetime import date
from itertools import takewhile
from typing import NamedTuple

from scheduling.solver.check import Checker, Violation
from scheduling.solver.params import Clock, OutOfTimeError
from scheduling.solver.problem import Assignment, Person, Problem
from scheduling.solver.result import Result, Status, vacancies
from scheduling.solver.rules import Cell, Rulebook
from scheduling.solver.stats import measure, objective_of


class Turn(NamedTuple):
    """One person's place in the queue for a day and a post."""

    person: str
    # Their last duty of the day's colour before that day.
    last_served: date | None
    # The post that the roster gives them on that day, if any.
    serves: str | None
    # The rules that serving the post would break.
    obstacles: tuple[Violation, ...]

    @property
    def is_free(self) -> bool:
        return self.serves is None and not self.obstacles


class Queue:
    """Who holds which cells so far, and the order that follows from it."""

    def __init__(self, book: Rulebook) -> None:
        self._book = book
        self._people = book.problem.people
        self._colours = dict.fromkeys(book.problem.red_days, "red")
        for colour in reversed(book.problem.colours):
            self._colours |= dict.fromkeys(colour.days, colour.id)
        self.held: dict[str, set[Cell]] = {person.id: set() for person in self._people}
        self.cover: Counter[Cell] = Counter()
        self._duty_days: dict[tuple[str, str], list[date]] = {}
        stated = book.problem.repair.credits if book.problem.repair else ()
        self._counts_for = {(one.person, one.date, one.post): one.counts_for for one in stated}

    def give(self, person_id: str, cell: Cell) -> None:
        day, post = cell
        self.held[person_id].add(cell)
        self.cover[cell] += 1
        credited = self._counts_for.get((person_id, day, post), person_id)
        # Whoever is only on call keeps their place.
        if credited is not None and self._book.post[post].kind == "duty":
            insort(self._duty_days.setdefault((credited, self._colour(day)), []), day)

    def order(self, day: date) -> list[Person]:
        """Oldest last duty first, with none as the oldest. A tie goes to the one listed later."""
        juniors_first = reversed(self._people)
        return sorted(juniors_first, key=lambda person: self.last_served(person, day) or date.min)

    def last_served(self, person: Person, day: date) -> date | None:
        colour = self._colour(day)
        days = self._duty_days.get((person.id, colour), [])
        earlier = days[: bisect_left(days, day)]
        if stated := person.last_served.of(colour):
            earlier.append(stated)
        return max(earlier, default=None)

    def offer(self, cell: Cell, people: Iterable[Person]) -> None:
        """Give the cell's empty places to the first of these people who may take them."""
        places = self._book.demand(*cell)
        for person in people:
            if self.cover[cell] >= places:
                return
            if self._book.has_room(person, self.held[person.id], cell):
                self.give(person.id, cell)

    def assignments(self) -> tuple[Assignment, ...]:
        """By day, post and seniority."""
        post_order = {post: place for place, post in enumerate(self._book.post)}
        roster = []
        for person_id, cells in self.held.items():
            roster += [Assignment(person=person_id, date=day, post=post) for day, post in cells]
        return tuple(sorted(roster, key=lambda each: (each.date, post_order[each.post])))

    def _colour(self, day: date) -> str:
        return self._colours.get(day, "black")


def fill_by_queue(book: Rulebook, clock: Clock) -> Result:
    """The queue's one roster, with the places that nobody can take left empty and listed.

    It is infeasible only if the pins break a rule or exceed the demand.
    """
    problem, queue, checker = book.problem, Queue(book), Checker(book.problem, book)
    for person in problem.people:
        for cell in book.fixed(person):
            queue.give(person.id, cell)
    if any(fault.count > fault.most for fault in checker.roster(queue.assignments())):
        return Result(status=Status.INFEASIBLE)
    try:
        if problem.repair:
            # What is still legal and needed stays. Of two duties that clash, that is the earlier.
            _fill(book, queue, clock, only_published=True)
        _fill(book, queue, clock, only_published=False)
    except OutOfTimeError:
        return Result(status=Status.TIMEOUT)
    roster = queue.assignments()
    faults = checker.roster(roster)
    if broken := [fault for fault in faults if fault.count > fault.most]:
        raise RuntimeError(f"the queue's roster breaks a rule: {broken[0]!r}")
    return Result(
        status=Status.FEASIBLE,
        objective=objective_of(problem, roster),
        stats=measure(problem, roster),
        assignments=roster,
        unfilled=vacancies(faults),
    )


def _days_in_turn(problem: Problem) -> list[date]:
    """The days in the order in which the queue fills them."""
    first = set(problem.red_days) if problem.rules.red_first else set()
    return sorted(problem.days, key=lambda day: day not in first)


def _fill(book: Rulebook, queue: Queue, clock: Clock, *, only_published: bool) -> None:
    duties_first = sorted(book.problem.posts, key=lambda post: post.kind == "on_call")
    days = book.problem.days if only_published else _days_in_turn(book.problem)
    for day in days:
        clock.check()
        order = queue.order(day)
        for post in duties_first:
            cell, asked = (day, post.id), order
            if only_published:
                asked = [person for person in order if cell in book.published[person.id]]
            queue.offer(cell, asked)


def turns(problem: Problem, assignments: Iterable[Assignment], day: date, post: str) -> list[Turn]:
    """Everybody, in the order of the queue for a day of the period, given the roster as it stands.

    Whoever comes before the post's holders either serves elsewhere that day or has obstacles, if
    the queue made the roster. The first who `is_free` would take a gap.
    """
    book = Rulebook(problem)
    queue, checker = Queue(book), Checker(problem, book)
    for assignment in assignments:
        queue.give(assignment.person, (assignment.date, assignment.post))
    filled_before = set(takewhile(lambda other: other != day, _days_in_turn(problem)))
    found = []
    for person in queue.order(day):
        held = queue.held[person.id]
        serves = next((at for on, at in sorted(held) if on == day), None)
        obstacles: tuple[Violation, ...] = ()
        if (day, post) not in held:
            # A duty that they were given later did not cause the skip, if anything else did.
            earlier = {cell for cell in held if cell[0] in filled_before}
            known_then = earlier | (held & book.fixed(person))
            obstacles = checker.obstacles(person.id, known_then, (day, post))
            if not obstacles and serves is None:
                obstacles = checker.obstacles(person.id, held, (day, post))
        found.append(Turn(person.id, queue.last_served(person, day), serves, obstacles))
    return found
