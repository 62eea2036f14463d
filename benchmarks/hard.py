"""Battalions, small sections and spreading, against targets set by a peer in the same run.

python -m benchmarks.hard [--only {targets,spreading,rosters}] [--seeds N]
"""

import argparse
import time
from collections.abc import Iterator, Sequence
from itertools import pairwise

from benchmarks.hard_units import (
    JANUARY,
    battalion,
    company,
    small_section,
    small_year,
    with_illness,
)
from benchmarks.report import table
from benchmarks.timing import escala, peer
from benchmarks.units import paper_unit
from scheduling.solver.params import Params
from scheduling.solver.problem import Assignment, OtherDuty, Problem
from scheduling.solver.result import Result
from scheduling.solver.rules import Rulebook, cells_by_person
from scheduling.solver.solve import solve
from scheduling.solver.stats import measure, outcomes

Rows = Iterator[tuple[object, ...]]


def cases(seed: int) -> Iterator[tuple[str, Problem, int]]:
    """Each with the part of the yardstick that its proof may take."""
    yield "7 people", small_section(seed), 15
    yield "12 people, a year", small_year(seed), 10
    yield "150 people", battalion(150, seed=seed), 4
    june = battalion(300, seed=seed)
    yield "300 people", june, 4
    yield "300 people, January", battalion(300, JANUARY, seed), 4
    yield "300 people, 8 fall ill", with_illness(june, solve(june), 8, seed), 4
    yield "600 people", battalion(600, seed=seed), 1
    yield "600 people, January", battalion(600, JANUARY, seed), 1


def targets(seeds: int) -> None:
    thousand = paper_unit(1000, 212)
    yardstick = peer("highs", thousand, 120).process_seconds
    ahead = escala(thousand.model_copy(update={"look_ahead": 14})).process_seconds

    def rows() -> Rows:
        for seed in range(seeds):
            for name, problem, parts in cases(seed):
                target = yardstick / parts
                whole, early = escala(problem, 3 * target), escala(problem, target / 4)
                met = "yes" if whole.proven and whole.process_seconds <= target else "**no**"
                proof = whole.process_seconds if whole.proven else whole
                granted = (run.wanted_granted or "no roster" for run in (whole, early))
                yield name, seed, proof, target, met, whole.peak_megabytes, *granted

    header = ("unit", "seed", "proven in (s)", "target (s)", "met", "memory (MB)")
    granted = ("wanted days granted, %", "stopped at a quarter of the target")
    table("Hard units", (*header, *granted), rows())
    print(
        f"\nThe yardstick is {yardstick:.1f} s. With spreading and 14 days of looking ahead, Escala"
        f" takes {ahead:.2f} s on that month: {yardstick / ahead:.0f} times as fast."
    )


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
                percents = (stats.wanted_met_percent, stats.unwanted_avoided_percent)
                empty = sum(gap.places for result in results for gap in result.unfilled)
                yield seed, len(groups), proven, seconds, *percents, empty

    header = ("seed", "rosters", "proven", "seconds", "wanted days granted, %")
    table("600 people", (*header, "unwanted days avoided, %", "places left empty"), rows())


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
    parser.add_argument("--only", choices=("targets", "spreading", "rosters"))
    parser.add_argument("--seeds", type=int, default=2, help="how many units of each kind")
    args = parser.parse_args()
    if args.only in (None, "targets"):
        targets(args.seeds)
    if args.only in (None, "spreading"):
        spreading()
    if args.only in (None, "rosters"):
        rosters(args.seeds)


if __name__ == "__main__":
    main()
