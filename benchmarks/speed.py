"""Escala beside the textbook model on HiGHS and on CP-SAT.

python -m benchmarks.speed [--only {large,hours,months,realistic,posts}] [FILE_OR_FOLDER ...]
"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

from benchmarks.report import table
from benchmarks.timing import Run, escala, peer
from benchmarks.units import SIXTEEN_POSTS, paper_unit, realistic_unit, unit_in_hours
from scheduling.solver.problem import Problem
from scheduling.solver.reading import read_problem

# The seconds that each peer is given.
LARGE_LIMITS = {"highs": 120, "cp_sat": 20}
MONTH_LIMITS = {"highs": 15, "cp_sat": 5}
REALISTIC_LIMIT = 10


def large() -> None:
    thousand = paper_unit(1000, 212)
    ours, tenfold = escala(thousand), escala(paper_unit(10_000, 2120))
    highs, cp_sat = (peer(name, thousand, limit, ours) for name, limit in LARGE_LIMITS.items())
    runs = [
        ("1,000", "Escala", ours),
        ("1,000", "HiGHS", highs),
        ("1,000", "CP-SAT", cp_sat),
        ("10,000", "Escala", tenfold),
    ]
    table(
        "Large units",
        ("people", "solver", "solve (s)", "whole process (s)", "peak memory (MB)"),
        ((size, name, run, run.process_seconds, run.peak_megabytes) for size, name, run in runs),
    )
    print(
        f"\nFor 1,000 people Escala is {highs.seconds / ours.seconds:.0f} times as fast as HiGHS "
        f"in solve time and {highs.process_seconds / ours.process_seconds:.0f} times as a whole "
        f"process. Ten times the people take {tenfold.seconds / ours.seconds:.1f} times as long."
    )


def hours() -> None:
    """The peer is cut off at twelve times our time, which is enough to show the target of ten."""
    problem = unit_in_hours()
    ours = escala(problem)
    highs = peer("highs", problem, 12 * ours.process_seconds, ours)
    table(
        "Duties in hours",
        ("solver", "solve (s)", "whole process (s)", "peak memory (MB)"),
        (
            (name, run, run.process_seconds, run.peak_megabytes)
            for name, run in (("Escala", ours), ("HiGHS", highs))
        ),
    )
    at_least = "" if highs.proven else "more than "
    ratio = highs.process_seconds / ours.process_seconds
    print(f"\nAs a whole process, Escala is {at_least}{ratio:.0f} times as fast as HiGHS.")


def months(problems: dict[str, Problem]) -> None:
    pairs: list[tuple[Run, Run]] = []

    def rows() -> Iterator[tuple[object, ...]]:
        for name, problem in problems.items():
            ours = escala(problem)
            highs, cp_sat = (
                peer(each, problem, limit, ours) for each, limit in MONTH_LIMITS.items()
            )
            pairs.append((ours, highs))
            yield name, ours.status, ours, highs, cp_sat

    header = ("month", "answer", "Escala (s)", "HiGHS (s)", "CP-SAT (s)")
    table("Months of the paper's size", header, rows())
    ratio = geometric_mean(highs.seconds / ours.seconds for ours, highs in pairs)
    slower = sum(1 < highs.seconds < ours.seconds for ours, highs in pairs)
    print(
        f"\nEscala proves {sum(ours.proven for ours, _ in pairs)} of {len(pairs)}, and is "
        f"{ratio:.1f} times as fast as HiGHS by geometric mean. Of the months that take HiGHS "
        f"over a second, it is slower on {slower}."
    )


def realistic() -> None:
    def row(red_days: bool, seed: int) -> tuple[object, ...]:
        problem = realistic_unit(red_days=red_days, seed=seed)
        ours = escala(problem, REALISTIC_LIMIT)
        peers = [
            peer(name, problem, REALISTIC_LIMIT, ours) if seed == 0 else "" for name in MONTH_LIMITS
        ]
        return "on" if red_days else "off", seed, ours, ours.gap, *peers

    table(
        "A realistic unit",
        ("red days", "seed", "Escala (s)", "gap to the bound", "HiGHS (s)", "CP-SAT (s)"),
        (row(red_days, seed) for red_days in (False, True) for seed in range(5)),
    )


def many_posts() -> None:
    def row(size: int, red_days: bool) -> tuple[object, ...]:
        ours = escala(realistic_unit(size, red_days=red_days, plan=SIXTEEN_POSTS))
        return size, "on" if red_days else "off", ours.status, ours, ours.gap

    table(
        "Sixteen posts",
        ("people", "red days", "answer", "Escala (s)", "gap to the bound"),
        (row(size, red_days) for size in (200, 250, 300) for red_days in (False, True)),
    )


def generated_months() -> dict[str, Problem]:
    problems = {}
    for rest in (1, 2, 3, 4):
        for apart in (False, True):
            name = f"90 people, 19 a day, 24/{24 * rest}{', weekends apart' * apart}"
            problems[name] = paper_unit(90, 19, rest_days=rest, weekends_apart=apart)
    for rest, demand in ((1, 18), (1, 19), (2, 18), (3, 16), (3, 17), (4, 13), (4, 14)):
        name = f"75 people, {demand} a day, 24/{24 * rest}, weekends apart"
        problems[name] = paper_unit(75, demand, rest_days=rest, weekends_apart=True)
    for demand, on_call, top in (
        (20, 0, 1),
        (21, 0, 600),
        (18, 2, 1),
        (18, 2, 600),
        (19, 2, 10),
        (19, 2, 120),
    ):
        name = f"90 people, {demand} + {on_call} on call, weights to {top}"
        problems[name] = paper_unit(90, demand, on_call=on_call, top_weight=top, marks=(5, 15))
    return problems


def read_months(paths: list[Path]) -> dict[str, Problem]:
    """The problem files among these. The textbook model has no goal but the wishes."""
    files = [file for path in paths for file in (sorted(path.glob("*.json")) or [path])]
    texts = {file.stem: file.read_bytes() for file in files}
    problems = {name: read_problem(text) for name, text in texts.items() if b'"people"' in text}
    return {name: problem for name, problem in problems.items() if _is_plain(problem)}


def _is_plain(problem: Problem) -> bool:
    gives_way = problem.allow_unfilled or problem.rules.least_rest_hours is not None
    further = problem.repair or problem.look_ahead or problem.colours or problem.even_red_on_call
    return problem.method == "wishes" and not gives_way and not further


def main() -> None:
    parts = {
        "large": large,
        "hours": hours,
        "months": lambda: months(generated_months()),
        "realistic": realistic,
        "posts": many_posts,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="time these problems instead")
    parser.add_argument("--only", choices=parts)
    args = parser.parse_args()
    if args.paths:
        months(read_months(args.paths))
        return
    for name in [args.only] if args.only else parts:
        parts[name]()


if __name__ == "__main__":
    main()
