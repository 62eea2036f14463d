"""Escala beside the textbook model on HiGHS and on CP-SAT.

python -m benchmarks.speed [--only {months,large,posts}] [FILE_OR_FOLDER ...]
"""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import geometric_mean, median

from benchmarks.report import Rows, table
from benchmarks.timing import Timing, escala, peer
from benchmarks.units import EIGHT_POSTS, SIXTEEN_POSTS, paper_unit, realistic_unit, unit_in_hours
from scheduling.solver.problem import Problem
from scheduling.solver.reading import read_problem


def months(problems: Sequence[Problem]) -> None:
    ours, highs, cp_sat = [], [], []
    for problem in problems:
        ours.append(escala(problem))
        highs.append(peer("highs", problem, 15, ours[-1]))
        cp_sat.append(peer("cp_sat", problem, 5, ours[-1]))
    timings = {"Escala": ours, "HiGHS, given 15 s": highs, "CP-SAT, given 5 s": cp_sat}
    header = ("solver", "months proven", "median (s)", "slowest (s)")
    table("Months", header, ((name, *_summary(own)) for name, own in timings.items()))
    ratios = [theirs.seconds / own.seconds for own, theirs in zip(ours, highs, strict=True)]
    print(f"\nBy geometric mean, Escala is {geometric_mean(ratios):.1f} times as fast as HiGHS.")


def _summary(timings: Sequence[Timing]) -> tuple[object, ...]:
    proven = sum(timing.proven for timing in timings)
    seconds = [timing.seconds for timing in timings]
    return f"{proven} of {len(timings)}", median(seconds), max(seconds)


def months_of_the_paper() -> Iterator[Problem]:
    """Its Table 2, the demands of Table 3 near each scale's limit, and some of Tables 4 to 7."""
    for rest in (1, 2, 3, 4):
        for apart in (False, True):
            yield paper_unit(90, 19, rest_days=rest, weekends_apart=apart)
    for rest, demand in ((1, 18), (1, 19), (2, 18), (3, 16), (3, 17), (4, 13), (4, 14)):
        yield paper_unit(75, demand, rest_days=rest, weekends_apart=True)
    weighted = ((20, 0, 1), (21, 0, 600), (18, 2, 1), (18, 2, 600), (19, 2, 10), (19, 2, 120))
    for demand, on_call, top in weighted:
        yield paper_unit(90, demand, on_call=on_call, top_weight=top, marks=(5, 15))


def large(size: int = 1000) -> None:
    plain, in_hours = paper_unit(size, size * 212 // 1000), unit_in_hours(size)
    ours, ours_in_hours = escala(plain), escala(in_hours)
    highs = peer("highs", plain, 120, ours)
    timings = [
        (f"{size:,}", "Escala", ours),
        (f"{size:,}", "HiGHS", highs),
        (f"{size:,}", "CP-SAT", peer("cp_sat", plain, 20, ours)),
        (f"{size:,}, looking ahead", "Escala", escala(plain.model_copy(update={"look_ahead": 14}))),
        (f"{size:,}, in hours", "Escala", ours_in_hours),
        (f"{size:,}, in hours", "HiGHS", peer("highs", in_hours, 20, ours_in_hours)),
        (f"{10 * size:,}", "Escala", escala(paper_unit(10 * size, size * 212 // 100))),
    ]
    header = ("people", "solver", "solve (s)", "whole process (s)", "peak memory (MB)")
    rows = [(*names, one, one.process_seconds, one.peak_megabytes) for *names, one in timings]
    table("Large units", header, rows)
    solving, whole = highs.seconds / ours.seconds, highs.process_seconds / ours.process_seconds
    print(
        f"\nFor {size:,} people Escala solves {solving:.0f} times as fast as HiGHS,"
        f" and is {whole:.0f} times as fast as a whole process."
    )


def many_posts() -> None:
    units = ((300, EIGHT_POSTS), (200, SIXTEEN_POSTS), (250, SIXTEEN_POSTS), (300, SIXTEEN_POSTS))

    def rows() -> Rows:
        for size, plan in units:
            both = (realistic_unit(size, red_days=red, plan=plan) for red in (False, True))
            yield size, len(plan.demand), *map(escala, both)

    table("Many posts", ("people", "posts", "without red days (s)", "with red days (s)"), rows())
    eight = realistic_unit(red_days=True)
    highs = peer("highs", eight, 60, escala(eight))
    print(f"\nOn the eight posts with red days, HiGHS takes {highs} s.")


def read_months(paths: list[Path]) -> list[Problem]:
    """The problem files among these. The textbook model has no goal but the wishes."""
    files = []
    for path in paths:
        files += sorted(path.glob("*.json")) if path.is_dir() else [path]
    texts = [file.read_bytes() for file in files]
    problems = [read_problem(text) for text in texts if b'"people"' in text]
    return [problem for problem in problems if _is_plain(problem)]


def _is_plain(problem: Problem) -> bool:
    gives_way = problem.allow_unfilled or problem.rules.least_rest_hours is not None
    further = problem.repair or problem.look_ahead or problem.colours or problem.even_red_on_call
    return problem.method == "wishes" and not gives_way and not further


def main() -> None:
    parts = {
        "months": lambda: months(list(months_of_the_paper())),
        "large": large,
        "posts": many_posts,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="time these problems instead")
    parser.add_argument("--only", choices=parts)
    args = parser.parse_args()
    if args.paths:
        problems = read_months(args.paths)
        if not problems:
            parser.error("none of these is a problem that the textbook model can state")
        months(problems)
        return
    for name in [args.only] if args.only else parts:
        parts[name]()


if __name__ == "__main__":
    main()
