"""In a repair, a published duty can count for someone other than its holder."""

import pytest

from scheduling.solver.problem import Problem
from scheduling.solver.solve import solve

FIRST = {"person": "b", "date": "2027-06-01", "post": "guard"}
GUARD = {"id": "guard", "kind": "duty", "demand": 1, "demand_on": {"2027-06-02": 0}}


@pytest.mark.parametrize(
    ("stated", "goes_next"),
    [([], "a"), ([FIRST | {"counts_for": "a"}], "b"), ([FIRST | {"counts_for": None}], "b")],
)
def test_a_swapped_or_missed_duty_leaves_its_holder_in_place(stated, goes_next):
    repair = {"from": "2027-06-02", "extra_load": 1, "published": [FIRST], "credits": stated}
    problem = Problem.model_validate(
        {
            "start": "2027-06-01",
            "end": "2027-06-03",
            "method": "queue",
            "rules": {"rest_days": 1, "consecutive_weekends": True},
            "posts": [GUARD],
            "people": [{"id": "a"}, {"id": "b"}],
            "repair": repair,
        }
    )
    assert solve(problem).assignments[-1].person == goes_next
