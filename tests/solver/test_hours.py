"""Duties in hours, duties elsewhere and closed cells, case by case."""

import pytest

from scheduling.solver.advice.questions import Question
from scheduling.solver.advice.remedies import diagnose
from scheduling.solver.advice.scenarios import Scenario, varied
from scheduling.solver.advice.steps import eased
from scheduling.solver.advice.why_not import why_not
from scheduling.solver.params import Params
from scheduling.solver.problem import Person, Post, Repair
from scheduling.solver.rules import Rulebook
from scheduling.solver.rules.easing import Step
from scheduling.solver.solve import solve
from tests.solver.builders import (
    cells,
    days,
    faults,
    free,
    june,
    post,
    problem,
    roster,
    served,
    shifts,
)


def timed(name, demand=1, kind="duty", **hours):
    return Post(id=name, kind=kind, demand=demand, **hours)


def other(day, at="09:00", hours=24, rest_hours=24, **fields):
    return {"start": f"{june(day)}T{at}", "hours": hours, "rest_hours": rest_hours, **fields}


def short_rests(person, own, **fields):
    return [(f.dates, f.rest_hours, f.rested_hours) for f in faults(person, own, **fields)]


def remedies(month):
    return {remedy[0].code: remedy[0] for remedy in diagnose(month, Params()).remedies}


def test_rest_runs_from_the_real_end_to_the_real_start():
    month = {"posts": [timed("early", starts_at="07:00"), timed("late", starts_at="19:00")]}
    late_first = cells(1, post="late") + cells(4, post="early")
    early_first = cells(1, post="early") + cells(4, post="late")

    assert short_rests(free("a"), late_first, rest_days=2, **month) == [(days(1, 4), 48, 36)]
    assert short_rests(free("a"), early_first, rest_days=2, **month) == []


def test_nobody_starts_two_duties_on_one_day_however_short():
    watches = [timed(at, starts_at=at, hours=4, rest_hours=0) for at in ("00:00", "20:00")]

    assert faults(free("a"), cells(1, post="00:00") + cells(1, post="20:00"), posts=watches)
    assert not faults(free("a"), cells(1, post="20:00") + cells(2, post="00:00"), posts=watches)


def test_a_reserve_earns_no_rest_until_he_is_called():
    month = {"posts": [post(), timed("reserve", kind="on_call", rest_hours=0)], "rest_days": 2}

    assert short_rests(free("a"), cells(1, post="reserve") + cells(2), **month) == []
    assert short_rests(free("a"), cells(1, 2), **month) == [(days(1, 2), 48, 0)]


def test_a_duty_keeps_the_hours_and_rest_of_its_own_day():
    hours_on = {june(1): {"rest_hours": 72}, june(12): {"starts_at": "00:00"}}
    month = {"posts": [timed("guard", hours_on=hours_on)], "rest_days": 1}

    assert short_rests(free("a"), cells(1, 3, 5, 10, 12), **month) == [
        (days(1, 3), 72, 24),
        (days(10, 12), 24, 15),
    ]


def test_a_soldier_kept_on_for_a_second_day_loses_the_third():
    published = roster(a=[1, 3], b=[2])
    people = [free("a", waived=shifts(2)), free("b", absent=days(2))]
    repair = Repair(from_=june(2), extra_load=1, published=published)

    assert served(solve(problem(people, 3, rest_days=1, repair=repair))) == {"a": [1, 2], "b": [3]}


def test_a_post_that_has_begun_stays_while_the_others_of_that_day_are_repaired():
    posts = [post(demand=2), timed("night", starts_at="19:00", hours=12)]
    published = roster(a=[1]) + roster("night", b=[1])
    people = [free("a", absent=days(1)), free("b", absent=days(1)), free("c")]
    repair = Repair(from_=june(1), extra_load=1, published=published, begun=["guard"])

    result = solve(problem(people, 1, posts=posts, repair=repair))

    assert result.assignments == roster(a=[1]) + roster("night", c=[1])


def test_an_other_duty_counts_for_rest_both_ways_and_is_named():
    person = free("a", other_duties=[other(10, "18:00", hours=14, source="night")])

    found = faults(person, cells(8, 11), rest_days=2)

    assert [(f.dates, f.rest_hours, f.rested_hours, f.source) for f in found] == [
        (days(8, 10), 48, 33, "night"),
        (days(10, 11), 24, 1, "night"),
    ]


def test_other_duties_in_the_period_use_up_a_cap():
    person = free("a", other_duties=[other(5), other(-2)])

    assert not faults(person, cells(12), max_saturdays=2)
    [fault] = faults(person, cells(12, 19, 26), max_saturdays=2)
    assert (fault.most, fault.count, fault.dates) == (2, 4, days(5, 12, 19, 26))


def test_a_violation_tells_absent_from_excused_and_barred():
    person = free("a", absent=days(1), excused=days(2), barred=[{"date": june(3), "post": "guard"}])
    own = cells(1, 2, 3)

    assert [fault.rule for fault in faults(person, own)] == ["absence", "excused", "barred"]
    assert not faults(person, cells(3, post="gate"), posts=[post(), post("gate")])


def test_a_rest_of_a_posts_own_is_shortened_by_the_fewest_hours():
    # Two people take turns, so 36 hours lie between the nights of each.
    month = problem("ab", 6, posts=[timed("night", starts_at="19:00", hours=12, rest_hours=48)])

    assert remedies(month)["least_rest"].amount == 36
    assert remedies(month.model_copy(update={"method": "queue"}))["rest_hours"].amount == 36


def test_a_shorter_scale_leaves_own_rests_and_those_already_earned():
    earned = {june(day): {"rest_hours": 72} for day in (1, 2)}
    posts = [timed("guard", hours_on=earned), timed("reserve", rest_hours=0)]
    repair = Repair(from_=june(2), extra_load=0, published=())
    month = problem("a", 3, posts=posts, rest_days=3, repair=repair)

    for step in (Step(code="rest", amount=2), Step(code="rest_hours", amount=48)):
        interval = Rulebook(eased(month, [step])).interval

        rests = [interval[cell].rest_hours for cell in cells(1, 2, 3) + cells(3, post="reserve")]
        assert rests == [72, 48, 48, 0]


def test_what_if_moves_only_the_rests_that_follow_the_scale():
    posts = [timed("guard", rest_hours=48), timed("night", rest_hours=24)]
    scenario = Scenario(rest_days=3, weekends_apart=False, demand=2, on_call=True, top_weight=1)

    variant = varied(problem("a", posts=posts, rest_days=2), scenario, None)

    assert [each.rest_hours for each in variant.posts] == [72, 24]


def test_why_not_names_the_rest_after_an_other_duty():
    month = problem([Person(id="a", wanted=days(1), other_duties=[other(0)]), "b"], 1)
    question = Question(person="a", date=june(1), wanted=True, roster={"b": cells(1)}, loads={})

    answer = why_not(month, question, Params())

    assert (answer.code, answer.violation.rest_hours) == ("own_rule", 24)


def taken_on_the_second(**label):
    """Only the duty on the 2nd is in the way: nobody else is there to serve that day."""
    harmless = other(9, source="museum", draft=True)
    first = Person(id="a", other_duties=[other(2, rest_hours=0, **label), harmless])
    return problem([first, Person(id="b", absent=days(2))], 3)


def test_the_draft_to_blame_is_named_and_the_remedy_is_to_go_before_it():
    month = taken_on_the_second(source="night", draft=True)

    count, blame = solve(month).reasons

    assert "other_duties" in count.facts["rules"]
    assert (blame.code, blame.facts) == ("other_duties", {"sources": ["night"], "drafts": True})
    code, step = next(iter(remedies(month).items()))
    assert (code, step.sources) == ("solve_first", ("night",))
    assert solve(eased(month, [step])).has_roster


@pytest.mark.parametrize(("label", "sources"), [({"source": "night"}, ["night"]), ({}, [])])
def test_a_published_duty_is_blamed_but_not_moved(label, sources):
    month = taken_on_the_second(**label)

    assert solve(month).reasons[-1].facts == {"sources": sources, "drafts": False}
    assert "solve_first" not in remedies(month)


def test_other_duties_are_not_blamed_for_a_month_that_is_impossible_anyway():
    month = problem([Person(id="a", absent=days(1), other_duties=[other(3)])], 3)

    assert {reason.code for reason in solve(month).reasons} == {"day"}
