"""Why a wish was not granted: the person's own limits first, then solves with the wish forced."""

from collections import Counter
from collections.abc import Iterable, Mapping

from scheduling.solver.advice.questions import Answer, Question
from scheduling.solver.advice.trials import Trials
from scheduling.solver.check import Checker, Violation
from scheduling.solver.edits import with_people
from scheduling.solver.params import Params
from scheduling.solver.problem import Person, Pin, Post, Problem
from scheduling.solver.result import Result
from scheduling.solver.rules import Cell, Rulebook, cells_by_person
from scheduling.solver.stats import outcome

# What a person does on the day: the id of a post, or None for a day off.
Choice = str | None


def why_not(problem: Problem, question: Question, params: Params) -> Answer:
    """Why the wish was not granted. The answer says nothing about any one other person."""
    # With the loads stated, forcing a wish cannot shift anyone's share of the work.
    planned = with_people(problem, lambda one: {"load": question.loads.get(one.id, one.load)})
    person = next((one for one in planned.people if one.id == question.person), None)
    if person is None or problem.method == "queue":
        return Answer(code="not_counted")
    return _Inquiry(planned, person, question).answer(params)


class _Inquiry:
    def __init__(self, problem: Problem, person: Person, question: Question) -> None:
        self.problem, self.person, self.question = problem, person, question
        self.day, self.book = question.date, Rulebook(problem)
        self.fixed = self.book.fixed(person)
        self.places: dict[str, int] = {}
        for post in self._own_posts():
            if places := post.demand_for(self.day):
                self.places[post.id] = places
        self.meant = [
            post for post in self.places if question.kind in (None, self.book.post[post].kind)
        ]

    def _own_posts(self) -> list[Post]:
        """Those that the person may serve on some day. With none, a rule will be the answer."""
        allowed = {post for _, post in self.book.cells() - self.book.forbidden(self.person)}
        return [post for post in self.problem.posts if post.id in allowed or not allowed]

    def answer(self, params: Params) -> Answer:
        others = [post for post in self.places if post not in self.meant]
        choices: list[Choice] = [*self.meant] if self.question.wanted else [None, *others]
        if any(day == self.day for day, _ in self.fixed):
            return Answer(code="pinned")
        if not choices:
            return Answer(code="no_place")
        if self.question.wanted and (own := self._own_obstacle()):
            return own
        if not self._has_marked(self.person):
            return Answer(code="not_counted")
        trials = Trials(params, share=1 / len(choices))
        results = [trials.solve(self._forced(choice)) for choice in choices]
        answer = self._verdict([each for each in results if each.has_roster], not trials.timeouts)
        return answer.model_copy(update={"oversubscribed": self._is_oversubscribed()})

    def _own_obstacle(self) -> Answer | None:
        if violation := self._always_breaks(self.fixed):
            return Answer(code="own_rule", violation=violation)
        wanted = {(mark.date, mark.post) for mark in self.person.wanted}
        granted = {
            (day, post)
            for day, post in self.question.roster.get(self.person.id, ())
            if day != self.day and not wanted.isdisjoint({(day, post), (day, None)})
        }
        violation = self._always_breaks(self.fixed | granted)
        return Answer(code="own_wish", violation=violation) if violation else None

    def _always_breaks(self, cells: set[Cell]) -> Violation | None:
        """A firm rule that the day breaks beside these cells, at whichever post."""
        checker, found = Checker(self.problem, self.book), []
        for post in self.meant:
            obstacles = checker.obstacles(self.person.id, cells, (self.day, post))
            broken = [each for each in obstacles if each.rule not in self.book.breakable]
            if not broken:
                return None
            found.append(broken[0])
        return found[0]

    def _forced(self, choice: Choice) -> Problem:
        person = self.person
        change: dict[str, object] = {"absent": (*person.absent, self.day)}
        if choice is not None:
            change = {"pinned": (*person.pinned, Pin(date=self.day, post=choice))}
        return with_people(self.problem, lambda one: change if one.id == person.id else {})

    def _verdict(self, results: list[Result], proven: bool) -> Answer:
        allowed = _breach_counts(self.question.breaches)
        clean = [result for result in results if _breach_counts(result.breaches) <= allowed]
        if not clean and not proven:
            return Answer(code="unproven")
        if not clean:
            return Answer(code="exception" if results else "impossible")
        best = max(clean, key=lambda result: result.objective or 0)
        own, others = self._points(self.question.roster)
        own_after, others_after = self._points(cells_by_person(best.assignments))
        own_gain, others_lose = own_after - own, others - others_after
        if own_gain >= others_lose:
            return Answer(code="tie" if own_gain == others_lose else "better")
        if not proven:
            return Answer(code="unproven")
        return Answer(
            code="cost" if others_lose > 0 else "own_cost",
            others_lose=others_lose,
            own_gain=own_gain,
            weight=self.person.weight,
        )

    def _points(self, roster: Mapping[str, Iterable[Cell]]) -> tuple[int, int]:
        """The person's own, and those of all the others."""
        points = {p.id: outcome(p, set(roster.get(p.id, ()))).score for p in self.problem.people}
        own = points[self.person.id]
        return own, sum(points.values()) - own

    def _has_marked(self, person: Person) -> bool:
        marks = person.wanted if self.question.wanted else person.unwanted
        return any(mark.date == self.day and mark.post in (None, *self.meant) for mark in marks)

    def _is_oversubscribed(self) -> bool:
        """More takers than places; for an avoided day, more places than people who do not mind."""
        cells = self.book.cells([self.day], self.meant)
        present = [one for one in self.problem.people if cells - self.book.forbidden(one)]
        marked = sum(map(self._has_marked, present))
        places = sum(self.places[post] for post in self.meant)
        return marked > places if self.question.wanted else len(present) - marked < places


def _breach_counts(breaches: Iterable[Violation]) -> Counter[tuple[str | None, str]]:
    return Counter((breach.person, breach.rule) for breach in breaches)
