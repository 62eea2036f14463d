import random

import pytest

from scheduling.solver.problem import Balance, Person, Post
from scheduling.solver.shares import shares_by_kind
from scheduling.solver.solve import solve
from tests.solver.builders import days, post, problem, repair, roster, shifts
from tests.solver.random_problems import targets_of

WEEKENDS = days(5, 6, 12, 13, 19, 20, 26, 27)


def loads(people, last, kind="duty", **fields):
    targets = targets_of(problem(people, last, **fields))
    return [spans[kind][0] for spans in targets.values() if kind in spans]


def shares(people, last, kind="duty", **fields):
    found = shares_by_kind(problem(people, last, **fields))
    return pytest.approx([share.get(kind, 0) for share in found.values()])


def test_the_extra_duties_go_to_the_people_listed_last():
    assert loads("abcd", 10) == [2, 2, 3, 3]


def test_special_loads_are_taken_away_first():
    people = ["a", Person(id="b", load={"duty": (1, 1)}), "c"]

    assert shares(people, 10) == [4.5, 1, 4.5]
    assert loads(people, 10) == [4, 5]


def test_stated_ranges_that_exceed_the_work_share_it():
    people = [Person(id="a", load={"duty": (2, 10)}), Person(id="b", load={"duty": (0, 8)}), "c"]

    assert shares(people, 10) == [6, 4, 0]


def test_on_call_goes_first_to_those_with_the_fewest_duties():
    posts = [post(), post("reserve", kind="on_call", only_on=[1, 2])]

    assert loads("abcd", 10, "on_call", posts=posts) == [1, 1, 0, 0]


def test_among_equals_on_call_goes_to_those_with_fewer_red_days():
    month = {"posts": [post(), post("reserve", kind="on_call", only_on=[5])], "red_days": days(5)}

    assert loads("ab", 6, "red", **month) == [0, 1]
    assert loads("ab", 6, "on_call", **month) == [1, 0]


def test_shares_follow_the_days_available():
    people = ["a", Person(id="b", absent=days(*range(1, 7))), Person(id="c", posts=[])]

    assert shares(people, 12) == [8, 4, 0]
    assert loads(people, 12) == [8, 4, 0]


def test_shares_are_as_even_as_eligibility_allows():
    guards = [Person(id=name, posts=["guard"]) for name in "abc"]
    posts = [post(), post("driver")]

    assert shares([*guards, "driver"], 6, posts=posts) == [2, 2, 2, 6]
    assert shares([guards[0], "d1", "d2"], 6, posts=posts) == [4, 4, 4]


def test_rounding_never_takes_a_duty_from_a_post_that_needs_it():
    people = [Person(id=name, posts=[name[:-1]]) for name in ("guard1", "guard2", "gate1", "gate2")]

    assert loads(people, 3, posts=[post(), post("gate")]) == [1, 2, 1, 2]


def test_who_is_behind_gets_the_extra_duty():
    assert loads([Person(id="a", balance={"duty": -0.4}), "b", "c"], 10) == [4, 3, 3]


def test_a_large_balance_moves_one_month_by_one():
    people = [Person(id="a", balance={"duty": -9}), "b", Person(id="c", balance={"duty": 9})]

    assert loads(people, 12) == [5, 4, 3]


def test_of_two_who_are_far_behind_the_one_further_behind_gets_more():
    people = [Person(id=str(ahead), balance={"duty": ahead}) for ahead in (-5, -2, 2)]

    assert loads(people, 11) == [5, 4, 2]


def test_once_a_debt_is_made_up_a_tie_goes_to_the_junior():
    balances = {"senior": -0.8, "middle": 0.2, "junior": 0.2}
    people = [Person(id=name, balance={"duty": ahead}) for name, ahead in balances.items()]

    assert loads(people, 11) == [4, 3, 4]


def test_nobody_catches_up_by_more_than_rest_allows():
    behind = Person(id="d", absent=days(*range(4, 13)), balance={"duty": -1})

    assert loads([*"abc", behind], 12, rest_days=2) == [3, 4, 4, 1]


def test_nobody_catches_up_on_more_red_days_than_they_can_serve():
    behind = Person(id="a", balance={"red": -1})
    ahead = Person(id="b", balance={"red": 1})
    excused = behind.model_copy(update={"duties_off": 9})

    assert loads([behind, ahead], 6, "red", red_days=WEEKENDS) == [2, 0]
    assert loads([behind, ahead], 6, "red", red_days=WEEKENDS, max_weekend_days=1) == [1, 1]
    assert loads([excused, ahead], 6, "red", red_days=WEEKENDS) == [0, 2]


def test_duties_off_come_off_even_the_most_junior():
    assert loads(["a", "b", Person(id="c", duties_off=1)], 12) == [4, 5, 3]


def test_a_load_makes_room_for_pins():
    assert loads([Person(id="a", pinned=shifts(1, 2, 3, 4)), "b", "c"], 6) == [4, 1, 1]


def test_a_duty_off_takes_away_no_pin():
    assert loads([Person(id="a", pinned=shifts(1, 2, 3), duties_off=1), "b"], 6) == [3, 3]


def test_a_repair_aims_at_what_was_published_or_at_a_least_that_it_missed():
    people = [
        "stays",
        Person(id="away", absent=days(3)),
        Person(id="short", load={"duty": (2, 2)}),
        Person(id="full", load={"duty": (1, 1)}),
    ]
    published = roster(stays=[1, 2], away=[3], short=[4], full=[5])

    assert targets_of(problem(people, 5, repair=repair(1, published))) == {
        "stays": {"duty": (2, 3)},
        "away": {"duty": (0, 2)},
        "short": {"duty": (2, 3)},
        "full": {},
    }


def test_red_days_are_shared_only_when_listed():
    people = ["a", Person(id="b", absent=WEEKENDS[:4]), "c", Person(id="d", load={"duty": (0, 0)})]

    assert shares(people, 30, "red") == [0, 0, 0, 0]
    assert shares(people, 30, "red", red_days=WEEKENDS) == [3.2, 1.6, 3.2, 0]
    assert loads(people, 30, "red", red_days=WEEKENDS) == [3, 2, 3, 0]


def test_a_year_of_balances_keeps_everyone_near_their_share():
    rng = random.Random(0)
    ahead = {f"p{n}": Balance() for n in range(23)}
    for _ in range(12):
        leave = {name: days(*range(1, rng.randint(5, 25))) for name in rng.sample(sorted(ahead), 3)}
        people = [
            Person(id=name, absent=leave.get(name, ()), balance=ahead[name]) for name in ahead
        ]
        month = problem(people, 30, posts=[post(demand=3)], red_days=WEEKENDS)
        owed, given = shares_by_kind(month), targets_of(month)
        for name, before in ahead.items():
            ahead[name] = Balance(
                duty=before.duty + given[name]["duty"][0] - owed[name]["duty"],
                red=before.red + given[name]["red"][0] - owed[name]["red"],
            )

        assert max(max(abs(one.duty), abs(one.red)) for one in ahead.values()) < 1


def test_barred_days_keep_the_share_and_excused_days_lower_it():
    first_half = days(*range(1, 7))

    assert shares(["a", Person(id="b", barred=first_half)], 12) == [6, 6]
    assert shares(["a", Person(id="b", excused=first_half)], 12) == [8, 4]


def test_who_is_barred_from_a_post_throughout_has_no_share_of_it():
    never = [{"date": day, "post": "driver"} for day in days(*range(1, 7))]
    people = [*(Person(id=name, barred=never) for name in "abc"), "driver"]

    assert shares(people, 6, posts=[post(), post("driver")]) == [2, 2, 2, 6]


def test_a_load_is_no_more_than_rest_in_hours_allows():
    night = Post(id="night", kind="duty", demand=1, starts_at="19:00", hours=12, rest_hours=48)
    people = [Person(id="a", barred=days(*range(7, 13)), balance={"duty": -1}), "b", "c", "d"]

    assert loads(people, 12, posts=[night])[0] == 2


def one_colour_month(*others):
    working_days = [day for day in days(*range(1, 31)) if day not in WEEKENDS]
    people = [Person(id="red", excused=working_days), Person(id="black", excused=WEEKENDS), *others]
    return problem(people, 30, red_days=WEEKENDS)


def test_a_member_of_one_colour_owes_a_full_share_of_it_and_nothing_of_the_other():
    assert shares_by_kind(one_colour_month("both")) == {
        "red": pytest.approx({"duty": 4, "red": 4, "on_call": 0}),
        "black": pytest.approx({"duty": 11, "red": 0, "on_call": 0}),
        "both": pytest.approx({"duty": 15, "red": 4, "on_call": 0}),
    }


def test_a_special_load_leaves_one_colour_members_in_their_colour():
    owed = shares_by_kind(one_colour_month("both", Person(id="light", load={"duty": (3, 3)})))

    assert (owed["red"]["duty"], owed["black"]["red"]) == (owed["red"]["red"], 0)
    assert owed["light"]["duty"] == pytest.approx(3)
    assert sum(share["duty"] for share in owed.values()) == pytest.approx(30)


@pytest.mark.parametrize("others", ["a", "ab", "abc", "abcd"])
def test_the_loads_of_one_colour_members_need_no_widening(others):
    result = solve(one_colour_month(*others))

    assert (result.status, result.widened) == ("optimal", ())
