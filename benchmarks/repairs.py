"""How fast a repair is, and how many people it disturbs beside solving the rest afresh.

python -m benchmarks.repairs
"""

from benchmarks.report import table
from benchmarks.units import paper_unit, realistic_unit, with_leave
from scheduling.solver.problem import Mark, Person, Problem
from scheduling.solver.rules import Rulebook, cells_by_person
from scheduling.solver.solve import solve


def disturbed_afresh(problem: Problem) -> int | str:
    """Solve the rest of the month afresh, with equal weights and the published days as wishes."""
    book = Rulebook(problem)
    first = min(book.days - book.past)

    def afresh(person: Person) -> Person:
        published = sorted(book.published[person.id])
        served = [day for day, _ in published if day < first]
        return Person(
            id=person.id,
            posts=person.posts,
            absent=person.absent,
            wanted=tuple(Mark(date=day, post=post) for day, post in published if day >= first),
            unwanted=tuple(mark for mark in person.unwanted if mark.date >= first),
            adjacent_duties=(*person.adjacent_duties, *served),
        )

    people = tuple(afresh(person) for person in problem.people)
    result = solve(problem.model_copy(update={"start": first, "people": people, "repair": None}))
    if not result.has_roster:
        return "no roster"
    after = cells_by_person(result.assignments)
    return sum(
        after[person.id] != book.published[person.id] - book.facts(person)
        for person in problem.people
        if not book.is_displaced(person)
    )


def row(name: str, unit: Problem, people: int, days: int) -> tuple[object, ...]:
    problem = with_leave(unit, solve(unit).assignments, people, days)
    result = solve(problem)
    assert result.stats is not None
    counts = (result.stats.new_assignments, result.stats.people_disturbed)
    seconds = result.seconds if result.status == "optimal" else f"unproven at {result.seconds:.0f}"
    return name, f"{people} for {days} days", seconds, *counts, disturbed_afresh(problem)


def main() -> None:
    easy, tight = (paper_unit(90, demand, weekends_apart=True) for demand in (15, 19))
    cases = [
        ("90 people, 15 a day", easy, 1, 21),
        ("90 people, 15 a day", easy, 6, 12),
        ("90 people, 19 a day", tight, 1, 21),
        ("90 people, 19 a day", tight, 2, 14),
        ("300 people, eight posts", realistic_unit(red_days=True), 1, 21),
        ("1,000 people, 212 a day", paper_unit(1000, 212), 1, 21),
    ]
    header = ("unit", "away", "seconds", "new assignments", "people disturbed")
    table("Repairs", (*header, "disturbed by solving afresh"), (row(*case) for case in cases))


if __name__ == "__main__":
    main()
