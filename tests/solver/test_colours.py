"""Further classes of day, evened out as red days are."""

from collections import Counter

import pytest

from scheduling.solver.problem import Person, Problem
from scheduling.solver.shares import shares_by_kind
from scheduling.solver.solve import solve
from tests.solver.builders import days, june, post, problem, served

FRIDAYS = days(4, 11, 18, 25)


def coloured(month, *colours, **fields):
    return Problem(**dict(month, colours=colours, **fields))


def with_people(month, people, *colours, **fields):
    return Problem(**dict(month, colours=colours, people=people, **fields))


def test_fridays_are_shared_even_if_the_senior_wants_none():
    people = [Person(id="senior", weight=9, unwanted=FRIDAYS), "junior"]
    month = problem(people, last=28)

    result = solve(coloured(month, {"id": "brown", "days": FRIDAYS}))

    assert (solve(month).objective, result.objective, result.widened) == (0, -18, ())


def test_whoever_is_ahead_in_a_colour_is_spared_it():
    people = [Person(id="a"), Person(id="b", wanted=days(4), balance={"colours": {"brown": 0.8}})]

    result = solve(with_people(problem("ab"), people, {"id": "brown", "days": FRIDAYS}))

    assert 4 in served(result)["a"]


def test_whoever_served_the_last_feast_is_spared_the_next_even_if_they_are_behind():
    behind = {"balance": {"colours": {"purple": -1}}, "wanted": days(1)}
    people = [
        Person(id="a"),
        Person(id="b", last_served={"colours": {"purple": june(-6)}}, **behind),
    ]
    purple = {"id": "purple", "days": days(1), "apart_days": 14}

    result = solve(with_people(problem("ab"), people, purple))

    assert (1 in served(result)["a"], result.breaches, result.widened) == (True, (), ())


def test_two_feasts_go_to_one_person_only_if_nobody_else_can_serve():
    people = [Person(id="a"), Person(id="b", absent=days(1, 4))]
    purple = {"id": "purple", "days": days(1, 4), "apart_days": 14}

    [breach] = solve(with_people(problem("ab"), people, purple)).breaches

    assert (breach.rule, breach.person, breach.dates) == ("colour_apart", "a", days(1, 4))


def test_on_call_on_red_days_is_shared():
    red = days(5, 6, 12, 13)
    people = [Person(id="senior", unwanted=red), "junior"]
    month = problem(people, last=14, posts=[post("reserve", kind="on_call")], red_days=red)

    result = solve(coloured(month, even_red_on_call=True))

    on_red = Counter(each.person for each in result.assignments if each.date in red)
    assert (solve(month).objective, on_red) == (0, {"senior": 2, "junior": 2})


def test_a_share_of_a_colour_goes_by_the_days_of_it_that_a_person_is_there():
    people = [Person(id="a"), Person(id="b", absent=days(4))]

    shares = shares_by_kind(with_people(problem("ab"), people, {"id": "brown", "days": FRIDAYS}))

    assert (shares["a"]["brown"], shares["b"]["brown"]) == (1, 0)


def test_each_colour_has_a_queue_of_its_own():
    purple = {"id": "purple", "days": days(2)}
    last = {"a": june(-300), "b": june(-100), "c": june(-200)}
    people = [Person(id=name, last_served={"colours": {"purple": last[name]}}) for name in last]
    month = problem("abc", last=3, red_days=days(2))

    result = solve(with_people(month, people, purple, method="queue"))

    assert served(result) == {"c": [1], "a": [2], "b": [3]}


@pytest.mark.parametrize(
    ("colours", "person", "message"),
    [
        (["red"], {}, r"colours\[0\].id: 'red' already has a meaning"),
        (["brown", "brown"], {}, r"colours\[1\].id: 'brown' is used twice"),
        (["brown"], {"balance": {"colours": {"bronw": 1}}}, "there is no colour 'bronw'"),
    ],
)
def test_a_wrong_colour_is_refused_by_name(colours, person, message):
    listed = [{"id": name, "days": FRIDAYS} for name in colours]

    with pytest.raises(ValueError, match=message):
        with_people(problem("a"), [Person(id="a", **person)], *listed)
