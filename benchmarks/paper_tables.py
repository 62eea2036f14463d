"""The experiments of the paper's Tables 2 to 7, on seeded wishes. Nothing here is timed.

python -m benchmarks.paper_tables
"""

from benchmarks.report import Rows, table
from benchmarks.units import paper_unit
from scheduling.solver.problem import Problem
from scheduling.solver.result import Status
from scheduling.solver.solve import solve
from scheduling.solver.stats import Stats

SCALES = {1: "24/24", 2: "24/48", 3: "24/72", 4: "24/96"}
TOP_WEIGHTS = (1, 10, 120, 600)


def best(problem: Problem) -> Stats | None:
    """The measures of the best roster, or None if there is proven to be none."""
    result = solve(problem)
    if result.status not in (Status.OPTIMAL, Status.INFEASIBLE):
        raise SystemExit("A month was not proven in the time limit.")
    return result.stats


def measures(stats: Stats | None) -> tuple[object, ...]:
    if stats is None:
        return "no roster", "", "", ""
    met, avoided = stats.wanted_met_percent, stats.unwanted_avoided_percent
    return stats.wanted_missed, stats.unwanted_given, f"{met:.1f}%", f"{avoided:.1f}%"


def rest_scales() -> Rows:
    for rest, scale in SCALES.items():
        for apart in (False, True):
            stats = best(paper_unit(90, 19, rest_days=rest, weekends_apart=apart))
            yield scale, "apart" if apart else "free", *measures(stats)


def largest_demands() -> Rows:
    for rest, scale in SCALES.items():
        for demand in range(19, 0, -1):  # The paper tries no more than 19.
            if stats := best(paper_unit(75, demand, rest_days=rest, weekends_apart=True)):
                yield scale, demand, *measures(stats)
                break


def weights() -> Rows:
    for demand, on_call in ((20, 0), (18, 2), (21, 0), (19, 2)):
        errors = []
        for top in TOP_WEIGHTS:
            stats = best(paper_unit(90, demand, on_call=on_call, top_weight=top, marks=(5, 15)))
            assert stats is not None
            errors.append(stats.wanted_missed + stats.unwanted_given)
        equal, *weighted = errors
        rises = (f"{each} ({each / equal - 1:+.0%})" for each in weighted)
        yield f"{demand} + {on_call}", equal, *rises


def main() -> None:
    labels = ("Erro 1", "Erro 2", "Atend. 1", "Atend. 2")
    table("Rest scales", ("scale", "weekends", *labels), rest_scales())
    table("The largest demand", ("scale", "most people a day", *labels), largest_demands())
    tops = (f"top weight {top}" for top in TOP_WEIGHTS)
    table("Weights", ("on duty + on call", *tops), weights())


if __name__ == "__main__":
    main()
