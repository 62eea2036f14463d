"""The paper's Tables 2 to 7, on seeded wishes.

python -m benchmarks.paper_tables
"""

from collections.abc import Iterator

from benchmarks.report import table
from benchmarks.units import paper_unit
from scheduling.solver.result import Result
from scheduling.solver.solve import solve

Rows = Iterator[tuple[object, ...]]
RESTS = (1, 2, 3, 4)


def scale(rest_days: int) -> str:
    return f"24/{24 * rest_days}"


def seconds(result: Result) -> str:
    unproven = result.status in ("feasible", "timeout")
    return f"{result.seconds:.2f}{' (unproven)' * unproven}"


def rest_scales() -> Rows:
    for rest in RESTS:
        for apart in (False, True):
            result = solve(paper_unit(90, 19, rest_days=rest, weekends_apart=apart))
            measures: tuple[object, ...] = ("no roster", "", "", "")
            if stats := result.stats:
                percents = (stats.wanted_met_percent, stats.unwanted_avoided_percent)
                measures = (stats.wanted_missed, stats.unwanted_given, *percents)
            yield scale(rest), "no" if apart else "yes", seconds(result), *measures


def demands() -> Rows:
    def cell(demand: int, rest: int) -> str:
        result = solve(paper_unit(75, demand, rest_days=rest, weekends_apart=True))
        stats = result.stats
        errors = f"{stats.wanted_missed} / {stats.unwanted_given}" if stats else "no roster"
        return f"{errors} ({seconds(result)} s)"

    for demand in range(8, 20):
        yield demand, *(cell(demand, rest) for rest in reversed(RESTS))


def weights() -> Rows:
    for number, demand, on_call in ((4, 20, 0), (5, 18, 2), (6, 21, 0), (7, 19, 2)):
        with_equal_weights = None
        for top in (1, 10, 120, 600):
            result = solve(paper_unit(90, demand, on_call=on_call, top_weight=top, marks=(5, 15)))
            assert result.stats is not None
            errors = (result.stats.wanted_missed, result.stats.unwanted_given)
            with_equal_weights = with_equal_weights or sum(errors)
            rise = f"{sum(errors) / with_equal_weights - 1:.1%}"
            yield number, f"{demand} + {on_call}", top, seconds(result), *errors, sum(errors), rise


def main() -> None:
    table(
        "Table 2: rest scales, 90 people, 19 a day",
        ("scale", "consecutive weekends", "seconds", "Erro 1", "Erro 2", "Atend. 1", "Atend. 2"),
        rest_scales(),
    )
    table(
        "Table 3: Erro 1 / Erro 2 by demand, 75 people, weekends apart",
        ("demand", *(scale(rest) for rest in reversed(RESTS))),
        demands(),
    )
    table(
        "Tables 4 to 7: weights, 90 people, 24/72",
        ("table", "duty + on call", "top weight", "seconds", "Erro 1", "Erro 2", "total", "rise"),
        weights(),
    )


if __name__ == "__main__":
    main()
