import random

import pytest
from hypothesis import given

from scheduling.solver.advice.remedies import diagnose
from scheduling.solver.advice.scenarios import Plan, Scenario
from scheduling.solver.advice.steps import eased
from scheduling.solver.advice.what_if import compare
from scheduling.solver.check import Checker
from scheduling.solver.edits import with_rules
from scheduling.solver.params import Params
from scheduling.solver.problem import Credit, LastServed, Person, Post
from scheduling.solver.queue import turns
from scheduling.solver.result import Vacancy
from scheduling.solver.solve import solve
from tests.solver import builders, oracle
from tests.solver.builders import cells, days, june, post, repair, roster, served, shifts
from tests.solver.random_problems import (
    cells_of,
    examples,
    random_problem,
    seeds,
)


def problem(*arguments, **fields):
    return builders.problem(*arguments, **fields).model_copy(update={"method": "queue"})


def rested(name, black=None, red=None, **fields):
    last = {colour: june(day) for colour, day in [("black", black), ("red", red)] if day}
    return Person(id=name, last_served=last, **fields)


def random_queue(seed):
    rng = random.Random(seed)
    size = rng.randint(2, 8)
    month = random_problem(rng, people=size, length=rng.randint(2, 14), shifts=2 * size)
    earlier = [None, *days(-3, -2, -1)]
    people = []
    for person in month.people:
        last = LastServed(black=rng.choice(earlier), red=rng.choice(earlier))
        people.append(person.model_copy(update={"last_served": last}))
    month = with_rules(month, red_first=rng.random() < 0.5)
    return month.model_copy(update={"method": "queue", "people": tuple(people)})


queues = seeds.map(random_queue)


def test_the_longest_rested_goes_first_and_a_tie_to_the_junior():
    people = [rested("a", black=-5), rested("b", black=-1), "c", "d"]

    result = solve(problem(people, 5))

    assert served(result) == {"d": [1, 5], "c": [2], "a": [3], "b": [4]}
    assert (result.status, result.bound) == ("feasible", None)


def test_each_colour_has_its_own_queue():
    people = [rested("a", black=-9, red=-1), rested("b", black=-3, red=-2)]

    assert served(solve(problem(people, 3, red_days=days(3)))) == {"a": [1], "b": [2, 3]}


def test_filling_red_days_first_gives_them_to_whoever_would_always_have_served_on_friday():
    weekends = days(5, 6, 12, 13, 19, 20, 26, 27)

    def red_days_each(red_first):
        result = solve(problem("abcde", 30, red_days=weekends, rest_days=2, red_first=red_first))
        assert not result.unfilled
        on_red = [each.person for each in result.assignments if each.date in weekends]
        return sorted(map(on_red.count, "abcde"))

    assert red_days_each(red_first=False)[0] == 0
    assert red_days_each(red_first=True) == [1, 1, 2, 2, 2]


def test_a_red_duty_to_come_is_the_cause_of_a_skip_when_red_days_go_first():
    month = problem("abc", 2, red_days=days(2), rest_days=1, red_first=True)

    first = turns(month, solve(month).assignments, june(1), "guard")[0]

    assert (first.person, [each.dates for each in first.obstacles]) == ("c", [days(1, 2)])


def test_whoever_is_skipped_or_on_call_keeps_their_place():
    posts = [Post(id="reserve", kind="on_call", demand=1, rest_hours=0), post()]
    people = ["a", "b", Person(id="c", absent=days(1))]

    result = solve(problem(people, 3, posts=posts))

    assert [each.person for each in result.assignments if each.post == "guard"] == ["b", "c", "a"]


def test_nobody_takes_a_duty_that_would_spoil_their_rest_before_a_pin():
    people = ["a", Person(id="b", pinned=shifts(2))]

    assert served(solve(problem(people, 2, rest_days=1))) == {"a": [1], "b": [2]}


def test_loads_and_weekend_rules_bind_neither_the_queue_nor_its_checker():
    month = problem([Person(id="a", load={"duty": (0, 0)})], 6, first=5, consecutive_weekends=False)

    assert served(solve(month)) == {"a": [5, 6]}
    assert not Checker(month).person("a", cells(5, 6))


def test_a_place_that_nobody_can_take_is_left_empty_and_listed():
    result = solve(problem([Person(id="a", absent=days(2))], 3))

    assert served(result) == {"a": [1, 3]}
    assert result.unfilled == (Vacancy(date=june(2), post="guard", places=1),)


def test_pins_that_break_a_rule_leave_no_roster():
    result = solve(problem([Person(id="a", pinned=shifts(1, 2)), "b"], 2, rest_days=1))

    assert (result.status, result.reasons[0].code) == ("infeasible", "pin_clash")


def test_a_request_to_stop_ends_the_queue():
    assert solve(problem("ab"), Params(should_stop=lambda: True)).status == "timeout"


def test_a_repair_keeps_what_is_published_and_gives_the_gap_to_the_next_who_is_rested():
    people = ["a", "b", Person(id="c", absent=days(3)), "d"]
    published = roster(a=[1], b=[2], c=[3], d=[4])

    result = solve(problem(people, 4, rest_days=1, repair=repair(3, published)))

    assert served(result) == {"a": [1, 3], "b": [2], "d": [4]}


@pytest.mark.parametrize(("counts_for", "goes_next"), [("b", "a"), ("a", "b"), (None, "b")])
def test_a_swapped_or_missed_duty_leaves_its_holder_in_place(counts_for, goes_next):
    [first] = published = roster(b=[1])
    credit = Credit(**dict(first), counts_for=counts_for)
    credited = repair(2, published).model_copy(update={"credits": (credit,)})
    month = problem("ab", 3, posts=[post(only_on=[1, 3])], rest_days=1, repair=credited)

    assert solve(month).assignments[-1].person == goes_next


def test_a_gap_that_only_the_order_causes_is_explained_and_remedied():
    # The queue gives the guard to the only one who could have stood at the gate.
    month = problem([Person(id="a", posts=["guard"]), "b"], 1, posts=[post(), post("gate")])

    diagnosis = diagnose(month, Params())

    [reason] = diagnosis.reasons
    assert (reason.code, reason.facts["posts"], reason.facts["missing"]) == (
        "unfilled",
        ["gate"],
        1,
    )
    assert [remedy[0].code for remedy in diagnosis.remedies] == ["lower_demand", "add_people"]


def test_turns_give_the_order_and_why_each_was_skipped():
    people = [rested("a", black=-1), "b", Person(id="c", absent=days(1)), Person(id="d", posts=[])]
    month = problem(people, 2, rest_days=1)

    order = turns(month, solve(month).assignments, june(1), "guard")

    assert [(t.person, t.serves, [o.rule for o in t.obstacles], t.is_free) for t in order] == [
        ("d", None, ["eligibility"], False),
        ("c", None, ["absence"], False),
        ("b", "guard", [], False),
        ("a", None, [], True),
    ]
    assert order[-1].last_served == june(-1)


def test_what_if_sets_the_queue_beside_the_wishes():
    month = builders.problem([Person(id="a", wanted=days(1)), "b"], 2)
    now = Scenario(rest_days=0, weekends_apart=False, demand=1, on_call=True, top_weight=1)
    plan = Plan(scenarios=(now, now.model_copy(update={"method": "queue"})))

    outcomes = compare(month, plan, Params()).outcomes

    assert [outcome.stats.wanted_missed for outcome in outcomes] == [0, 1]


@examples(150)
@given(queues)
def test_the_roster_is_the_oracles(month):
    result = solve(month)

    assert (cells_of(month, result) if result.has_roster else None) == oracle.queue_roster(month)


@examples(60)
@given(queues)
def test_nobody_who_was_free_comes_before_a_new_holder_or_is_left_beside_a_gap(month):
    result = solve(month)
    people = {person.id: person for person in month.people}

    for vacancy in result.unfilled:
        order = turns(month, result.assignments, vacancy.date, vacancy.post)
        assert not any(turn.is_free for turn in order)
    for each in result.assignments:
        person, cell = people[each.person], (each.date, each.post)
        given = {(pin.date, pin.post) for pin in (*person.pinned, *person.waived)}
        if cell not in given | oracle.published(month, person):
            order = turns(month, result.assignments, *cell)
            place = [turn.person for turn in order].index(each.person)
            assert not any(turn.is_free for turn in order[:place])


@examples(30)
@given(queues)
def test_every_remedy_fills_every_place(month):
    diagnosis = diagnose(month, Params())

    assert diagnosis.possible == (not diagnosis.reasons)
    for remedy in diagnosis.remedies:
        result = solve(eased(month, remedy))
        assert result.has_roster
        assert not result.unfilled
