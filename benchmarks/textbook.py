"""The paper's model as it is printed, on a general solver: the peer that Escala is timed against.

    python -m benchmarks.textbook {highs,cp_sat} SECONDS FILE

There is one binary for each (person, day, post) and one row for each limit. Loads must be stated.
"""

import json
import sys
import time
from collections import defaultdict
from pathlib import Path

from scheduling.solver.problem import Problem
from scheduling.solver.reading import read_problem
from scheduling.solver.rules import Cell, Rulebook

# The variables of a row, and the least and most of their sum.
Row = tuple[list[int], int, int]
Answer = tuple[str, float | None]


def formulate(problem: Problem) -> tuple[list[int], list[Row]]:
    book = Rulebook(problem)
    gains: list[int] = []
    rows: list[Row] = []
    serving: defaultdict[Cell, list[int]] = defaultdict(list)
    for person in problem.people:
        posts = sorted(book.posts if person.posts is None else person.posts)
        cells = [(day, post) for day in problem.days for post in posts]
        variables = {cell: len(gains) + n for n, cell in enumerate(cells)}
        for day, post in cells:
            wanted, unwanted = (
                sum(mark.date == day and mark.post in (None, post) for mark in marks)
                for marks in (person.wanted, person.unwanted)
            )
            gains.append(person.weight * (wanted - unwanted))
            serving[day, post].append(variables[day, post])
        for limit in (*book.common, *book.personal(person)):
            rows.append(([variables[cell] for cell in limit.among(cells)], limit.least, limit.most))
    for duty in problem.posts:
        for day in problem.days:
            rows.append((serving[day, duty.id], duty.demand_for(day), duty.demand_for(day)))
    return gains, rows


def highs(gains: list[int], rows: list[Row], seconds: float) -> Answer:
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array

    entries = [(row, variable) for row, (terms, _, _) in enumerate(rows) for variable in terms]
    matrix = csr_array(
        ([1] * len(entries), tuple(zip(*entries, strict=True))), (len(rows), len(gains))
    )
    answer = milp(
        [-gain for gain in gains],
        constraints=LinearConstraint(matrix, [row[1] for row in rows], [row[2] for row in rows]),
        integrality=[1] * len(gains),
        bounds=Bounds(0, 1),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    if answer.x is None:
        return "infeasible" if answer.status == 2 else "timeout", None
    return "optimal" if answer.status == 0 else "feasible", -answer.fun


def cp_sat(gains: list[int], rows: list[Row], seconds: float) -> Answer:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    serves = [model.new_bool_var("") for _ in gains]
    for terms, least, most in rows:
        model.add_linear_constraint(
            cp_model.LinearExpr.sum([serves[n] for n in terms]), least, most
        )
    model.maximize(cp_model.LinearExpr.weighted_sum(serves, gains))
    solver.parameters.max_time_in_seconds = seconds
    status = solver.status_name(solver.solve(model)).lower().replace("unknown", "timeout")
    return status, solver.objective_value if status in ("optimal", "feasible") else None


def main(peer: str, seconds: str, file: str) -> None:
    # A peer's imports count towards its whole process, not towards its solve time.
    __import__({"highs": "scipy.optimize", "cp_sat": "ortools.sat.python.cp_model"}[peer])
    problem = read_problem(Path(file).read_bytes())
    started = time.perf_counter()
    status, objective = {"highs": highs, "cp_sat": cp_sat}[peer](
        *formulate(problem), float(seconds)
    )
    answer = {
        "status": status,
        "objective": None if objective is None else round(objective),
        "seconds": time.perf_counter() - started,
    }
    print(json.dumps(answer))


if __name__ == "__main__":
    main(*sys.argv[1:])
