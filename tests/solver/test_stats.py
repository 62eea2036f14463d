from scheduling.solver.stats import Outcome, measure, outcomes, summarise
from tests.solver.builders import days, free, june, post, problem, repair, roster

PEOPLE = [
    free("a", weight=3, wanted=days(1, 2), unwanted=days(3)),
    free("b", wanted=[{"date": june(2), "post": "gate"}, june(4)], unwanted=days(1, 2, 3)),
]
MONTH = problem(PEOPLE, posts=[post(), post("gate")])
ROSTER = roster(a=[1, 3], b=[2])


def test_a_mark_with_a_post_is_met_only_by_that_post():
    assert outcomes(MONTH, ROSTER) == {"a": Outcome(2, 1, 1, 1, 3), "b": Outcome(2, 0, 3, 1, 1)}


def test_the_four_measures_come_plain_and_weighted():
    assert measure(MONTH, ROSTER).model_dump(exclude_none=True) == {
        "wanted_missed": 3,
        "unwanted_given": 2,
        "wanted_met_percent": 25.0,
        "unwanted_avoided_percent": 50.0,
        "weighted_wanted_missed": 5,
        "weighted_unwanted_given": 4,
        "weighted_wanted_met_percent": 37.5,
        "weighted_unwanted_avoided_percent": 33.33,
    }


def test_a_group_with_no_wishes_has_missed_nothing():
    assert summarise([]).wanted_met_percent == 100


def test_the_displaced_do_not_count_as_disturbed():
    people = [free("a", absent=days(2)), "b", "c"]
    month = problem(people, last=3, repair=repair(1, roster(a=[2], b=[1], c=[3])))

    stats = measure(month, roster(a=[1], b=[2], c=[3]))

    assert (stats.people_disturbed, stats.new_assignments) == (1, 2)
