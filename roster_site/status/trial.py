"""A tiny real solve, as a program of its own. If it fails, it prints why.

It needs no Django, and its people are invented, so its errors can be quoted in full.
"""

import json
import sys
import traceback

PROBLEM = {
    "start": "2027-03-01",
    "end": "2027-03-04",
    "rules": {"rest_days": 1, "consecutive_weekends": False},
    "posts": [{"id": "gate", "kind": "duty", "demand": 1}],
    "people": [{"id": "a", "wanted": ["2027-03-02"]}, {"id": "b"}, {"id": "c"}],
}


def solve_with_each_engine() -> None:
    from scheduling.solver.params import Params
    from scheduling.solver.reading import read_problem
    from scheduling.solver.result import Status
    from scheduling.solver.solve import solve

    problem = read_problem(read_problem(json.dumps(PROBLEM)).to_json())  # As a run stores it.
    for params in (Params(method="auto"), Params(method="cp_sat")):
        status = solve(problem, params).model_dump(mode="json")["status"]
        if status != Status.OPTIMAL:
            raise RuntimeError(f"The answer to an easy problem was {status}.")


if __name__ == "__main__":
    try:
        solve_with_each_engine()
    except Exception as error:  # noqa: BLE001 - whatever it is, the admin must hear of it
        sys.stdout.buffer.write("".join(traceback.format_exception_only(error)).encode())
        sys.exit(1)
