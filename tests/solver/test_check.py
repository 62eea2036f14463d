from scheduling.solver.check import Violation, violations
from tests.solver.builders import (
    cells,
    days,
    faults,
    free,
    june,
    post,
    problem,
    repair,
    roster,
    shifts,
)


def test_a_clash_is_reported_once_with_its_days():
    assert faults(free("a"), cells(10, 11, 20), rest_days=3) == [
        Violation(
            rule="rest",
            person="a",
            dates=days(10, 11),
            most=1,
            count=2,
            rest_hours=72,
            rested_hours=0,
        )
    ]


def test_a_clash_with_last_month_names_the_adjacent_day():
    [fault] = faults(free("a", adjacent_duties=days(-1)), cells(2), rest_days=3)

    assert (fault.rule, fault.dates) == ("rest", days(-1, 2))


def test_a_month_that_starts_on_a_sunday_neighbours_the_weekend_before():
    person = free("a", adjacent_duties=days(-2))

    [fault] = faults(person, cells(6), first=6, consecutive_weekends=False)

    assert (fault.rule, fault.dates) == ("weekends_apart", days(-2, 6))


def test_adjacent_days_that_clash_with_each_other_are_history():
    assert faults(free("a", adjacent_duties=days(-1, 0)), cells(10), rest_days=3) == []


def test_a_load_fault_gives_its_kind_and_range():
    [fault] = faults(free("a", load={"duty": (2, 3)}), cells(10))

    assert (fault.kind, fault.least, fault.most, fault.count) == ("duty", 2, 3, 1)


def test_a_derived_load_is_not_judged():
    assert faults(free("a", load={}), cells(10)) == []


def test_a_missing_pin_and_a_wrong_post_are_named():
    person = free("a", posts=["guard"], pinned=shifts(3))

    found = faults(person, cells(9, post="gate"), posts=[post(), post("gate")])

    assert [(fault.rule, fault.dates, fault.post) for fault in found] == [
        ("eligibility", days(9), "gate"),
        ("pin", days(3), "guard"),
    ]


def test_a_waiver_excuses_its_own_shifts_and_no_more():
    person = free("a", waived=shifts(10, 11))

    assert faults(person, cells(10, 11), rest_days=1) == []
    assert [fault.dates for fault in faults(person, cells(10, 11, 12), rest_days=1)] == [
        days(11, 12)
    ]


def test_a_waiver_raises_the_most_and_is_not_itself_a_fault():
    person = free("a", load={"duty": (0, 1)}, absent=days(10, 20), waived=shifts(10, 15))

    absence, load = faults(person, cells(10, 15, 20))

    assert (load.most, load.count, absence.dates) == (2, 3, days(20))


def test_a_breakable_rule_is_still_reported():
    [fault] = faults(free("a"), cells(5, 19), max_saturdays=1, breakable=["weekend_caps"])

    assert fault.rule == "max_saturdays"


def test_demand_is_judged_both_ways():
    found = violations(problem(["a", "b"], last=2), roster(a=[1], b=[1]))

    assert [(fault.rule, fault.dates, fault.count) for fault in found] == [
        ("demand", (june(1),), 2),
        ("demand", (june(2),), 0),
    ]


def test_the_frozen_past_need_not_meet_demand():
    published = roster(a=[2])

    assert violations(problem(["a"], last=2, repair=repair(2, published)), published) == []
