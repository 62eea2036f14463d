"""Battalions, small sections, spreading, and one roster beside several.

python -m benchmarks.hard [--only {units,spreading,rosters}] [--seeds N]
"""

import argparse
import time
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import pairwise

from benchmarks.hard_units import JANUARY, battalion, company, small_section, small_year
from benchmarks.report import Rows, table
from benchmarks.timing import Timing, escala
from benchmarks.units import with_leave
from scheduling.solver.params import Params
from scheduling.solver.problem import Assignment, OtherDuty, Problem
from scheduling.solver.result import Result
from scheduling.solver.rules import Rulebook, cells_by_person
from scheduling.solver.solve import solve
from scheduling.solver.stats import measure, outcomes


def eight_fall_ill(seed: int) -> Problem:
    june = battalion(300, seed=seed)
    return with_leave(june, solve(june).assignments, people=8, days=14, seed=seed)


# How each unit is made from a seed, and the seconds after which its second solve is stopped.
UNITS: dict[str, tuple[Callable[..., Problem], float]] = {
    "7 people": (small_section, 0.25),
    "12 people, a year": (small_year, 0.4),
    "150 people": (partial(battalion, 150), 1),
    "300 people": (partial(battalion, 300), 1),
    "300 people, January": (partial(battalion, 300, JANUARY), 1),
    "300 people, 8 fall ill": (eight_fall_ill, 1),
    "600 people": (partial(battalion, 600), 4),
    "600 people, January": (partial(battalion, 600, JANUARY), 4),
}


def hard_units(seeds: int) -> None:
    def rows() -> Rows:
        for name, (make, stop) in UNITS.items():
            problems = [make(seed=seed) for seed in range(seeds)]
            whole = [escala(problem) for problem in problems]
            early = [escala(problem, stop) for problem in problems]
            proofs = ", ".join(f"{t.process_seconds:.2f}" if t.proven else str(t) for t in whole)
            memory = max(timing.peak_megabytes for timing in whole)
            yield name, proofs, memory, _granted(whole), f"{stop:g}", _granted(early)

    header = ("unit", "proven in (s)", "memory (MB)", "wanted days granted")
    table("Hard units", (*header, "stopped after (s)", "granted by then"), rows())


def _granted(timings: Iterable[Timing]) -> str:
    percents = [timing.wanted_granted for timing in timings]
    return ", ".join("no roster" if each is None else f"{each:.0f}%" for each in percents)


def spreading() -> None:
    def row(name: str, problem: Problem) -> tuple[object, ...]:
        before, after = (solve(problem, Params(spread=spread)) for spread in (False, True))
        assert before.objective == after.objective
        changes = (
            f"{figure(problem, before)} → {figure(problem, after)}"
            for figure in (_at_least_rest, _with_no_wish)
        )
        return name, *changes

    units = {
        "nobody": company(0, herd=False),
        "a third": company(1 / 3, herd=True),
        "everyone, for the same days": company(1, herd=True),
    }
    header = ("who makes wishes", "gaps at the least rest", "people with no wanted day")
    table("Spreading", header, (row(*each) for each in units.items()))


def _at_least_rest(problem: Problem, result: Result) -> str:
    gaps = []
    for cells in cells_by_person(result.assignments).values():
        gaps += [(later[0] - cell[0]).days for cell, later in pairwise(sorted(cells))]
    return f"{gaps.count(problem.rules.rest_days + 1) / len(gaps):.1%}"


def _with_no_wish(problem: Problem, result: Result) -> int:
    everyone = outcomes(problem, result.assignments).values()
    return sum(each.wanted > 0 and not each.wanted_met for each in everyone)


def rosters(seeds: int) -> None:
    def rows() -> Rows:
        for seed in range(seeds):
            unit = battalion(600, seed=seed)
            for groups in ([[post.id for post in unit.posts]], _separate_rosters(unit)):
                started = time.perf_counter()
                results = _solve_in_turn(unit, groups)
                seconds = time.perf_counter() - started
                proven = sum(result.status == "optimal" for result in results)
                stats = measure(unit, (one for result in results for one in result.assignments))
                met, avoided = stats.wanted_met_percent, stats.unwanted_avoided_percent
                empty = sum(gap.places for result in results for gap in result.unfilled)
                yield seed, len(groups), proven, seconds, f"{met:.1f}%", f"{avoided:.1f}%", empty

    header = ("seed", "rosters", "proven", "seconds", "wanted days granted")
    table("One roster or several", (*header, "unwanted days avoided", "places left empty"), rows())


def _separate_rosters(unit: Problem) -> list[list[str]]:
    """Scarcest first: each trade, the officers, the sergeants, the guard and each company."""
    companies: dict[str, list[str]] = {}
    for post in unit.posts:
        if post.id[-1].isdigit():
            companies.setdefault(post.id[-1], []).append(post.id)
    alone = [[post] for post in ("driver", "cook", "medic", "officer")]
    sergeants = ["adjutant", "commander", "spare sergeant"]
    return [*alone, sergeants, ["guard corporal", "sentry", "spare private"], *companies.values()]


def _solve_in_turn(unit: Problem, groups: Sequence[Sequence[str]]) -> list[Result]:
    """Each roster knows the duties of those before it as other duties."""
    results: list[Result] = []
    for posts in groups:
        earlier = [assignment for result in results for assignment in result.assignments]
        results.append(solve(_roster_of(unit, posts, earlier)))
    return results


def _roster_of(unit: Problem, posts: Sequence[str], earlier: Sequence[Assignment]) -> Problem:
    intervals, elsewhere = Rulebook(unit).interval, cells_by_person(earlier)
    members = []
    for person in unit.people:
        if own := tuple(post for post in person.posts or () if post in posts):
            duties = tuple(
                OtherDuty(
                    start=intervals[cell].start, hours=24, rest_hours=intervals[cell].rest_hours
                )
                for cell in sorted(elsewhere[person.id])
            )
            members.append(person.model_copy(update={"posts": own, "other_duties": duties}))
    own_posts = tuple(post for post in unit.posts if post.id in posts)
    changes = {"posts": own_posts, "people": tuple(members), "allow_unfilled": True}
    return unit.model_copy(update=changes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("units", "spreading", "rosters"))
    parser.add_argument("--seeds", type=int, default=2, help="how many units of each kind")
    args = parser.parse_args()
    if args.only in (None, "units"):
        hard_units(args.seeds)
    if args.only in (None, "spreading"):
        spreading()
    if args.only in (None, "rosters"):
        rosters(args.seeds)


if __name__ == "__main__":
    main()
