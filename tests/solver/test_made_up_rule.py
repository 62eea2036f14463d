"""A rule that the solver has never heard of, declared by the recipe and by nothing else."""

import random
from datetime import date
from enum import StrEnum
from itertools import combinations
from unittest.mock import patch

import pytest
from hypothesis import given

from scheduling.solver.advice.questions import Question
from scheduling.solver.advice.remedies import diagnose
from scheduling.solver.advice.steps import eased
from scheduling.solver.advice.why_not import why_not
from scheduling.solver.edits import clearing_rules, with_people
from scheduling.solver.params import Params
from scheduling.solver.problem import Person, Rules
from scheduling.solver.rules import Limit, catalogue
from scheduling.solver.rules.declaration import Declaration
from scheduling.solver.rules.easing import dropping, lifting
from scheduling.solver.rules.elsewhere import without_other_duties
from scheduling.solver.shares import shares_by_kind
from scheduling.solver.solve import solve
from tests.solver import oracle
from tests.solver.builders import cells, days, june, post, problem
from tests.solver.random_problems import (
    examples,
    random_problem,
    seeds,
    targets_of,
)

COUNTS = {"day", "rest", "weekends_apart", "weekend_caps", "stretch"}


class NewRule(StrEnum):
    QUOTA = "quota"


class Bound(Person):
    """Each quota is some cells, and the most of them that the person may serve."""

    quotas: tuple[tuple[frozenset[tuple[date, str]], int], ...] = ()


def quotas(grid, person):
    for own, most in getattr(person, "quotas", ()):
        yield Limit(NewRule.QUOTA, own, 0, most)


def declaring(**traits):
    quota = Declaration(
        code=NewRule.QUOTA,
        personal=quotas,
        without=lambda month: with_people(month, lambda _: {"quotas": ()}),
        name="quotas",
        remedies=(lifting("lift_quotas", "quotas", "Lift these quotas."),),
        **traits,
    )
    return patch.object(catalogue, "RULES", (*catalogue.RULES, quota))


def keeps_quotas(month, person, served):
    facts = oracle.facts(month, person)
    return all(
        len(own & served) <= max(most, len(own & facts))
        for own, most in getattr(person, "quotas", ())
    )


def has_roster(month):
    return any(
        all(keeps_quotas(month, person, roster[person.id]) for person in month.people)
        for roster in oracle.legal_rosters(month)
    )


def bound_month(seed):
    """Half of the months have people who differ in nothing but their quotas."""
    rng = random.Random(seed)
    month = random_problem(
        rng, people=rng.randint(2, 4), length=rng.randint(1, 9), shifts=rng.randint(2, 4)
    )
    every_cell = [(day, each.id) for day in month.days for each in month.posts]
    alike = rng.random() < 0.5
    people = []
    for person in month.people:
        own = []
        for _ in range(rng.randint(0, 2)):
            chosen = rng.sample(every_cell, rng.randint(1, len(every_cell)))
            own.append((frozenset(chosen), rng.choice([0, 0, 1, 2])))
        fields = {"id": person.id} if alike else dict(person)
        people.append(Bound(**fields, quotas=tuple(own)))
    return month.model_copy(update={"people": tuple(people)})


def fixed_cells(month, person):
    pins = {(pin.date, pin.post) for pin in person.pinned}
    return oracle.facts(month, person) | {cell for cell in pins if not oracle.is_past(month, cell)}


def broken_by(month, person, served):
    """The firm rules that these cells go beyond. Serving too little is not counted."""
    spans = {kind: (0, span[1]) for kind, span in person.load if span}
    unhurried = person.model_copy(update={"load": person.load.model_copy(update=spans)})
    broken = oracle.broken_rules(month, unhurried, served) - oracle.may_break(month)
    return broken if keeps_quotas(month, person, served) else broken | {"quota"}


def most_served(month, person, counted):
    """By brute force, the most of these cells that one person can serve."""
    fixed = fixed_cells(month, person)
    posts = {each.id: each for each in month.posts}
    wanted = [(day, at) for day, at in counted - fixed if posts[at].demand_for(day)]
    for size in range(len(wanted), 0, -1):
        if any(not broken_by(month, person, fixed | set(c)) for c in combinations(wanted, size)):
            return size + len(fixed & counted)
    return len(fixed & counted)


def places(month, cell):
    day, at = cell
    [asked] = [each.demand_for(day) for each in month.posts if each.id == at]
    settled = sum(cell in oracle.facts(month, person) for person in month.people)
    return settled if oracle.is_past(month, cell) else max(asked, settled)


def check_count(month, facts):
    posts = facts["posts"] or [each.id for each in month.posts]
    counted = {(date.fromisoformat(day), at) for day in facts["dates"] for at in posts}
    most = [most_served(month, person, counted) for person in month.people]
    assert facts["needed"] == sum(places(month, cell) for cell in counted)
    assert sum(most) <= facts["capacity"] < facts["needed"]
    assert sum(map(bool, most)) <= facts["available"]
    assert max(most) <= facts["each"]


def check_rules_together(month, named):
    """These rules alone leave no roster, and each of them is needed for that."""
    for rule in catalogue.RULES:
        if rule.family.code not in (*named, *month.rules.breakable):
            month = rule.without(month)
    assert not has_roster(month)
    for code in named:
        assert has_roster(catalogue.declared(code).without(month))


def check_other_duties(month, facts):
    def is_blamed(duty):
        return duty.source in facts["sources"] and (duty.draft or not facts["drafts"])

    assert has_roster(without_other_duties(month, is_blamed))


def check_personal(month, reason):
    for person in month.people:
        if person.id not in reason.facts["people"]:
            continue
        if reason.code == "pin_clash":
            assert broken_by(month, person, fixed_cells(month, person))
        else:
            kinds = ["duty", "on_call"] if reason.facts["kind"] == "all" else [reason.facts["kind"]]
            every_cell = {(day, each.id) for day in month.days for each in month.posts}
            counted = {c for c in every_cell if any(oracle.load(month, k, [c]) for k in kinds)}
            assert most_served(month, person, counted) <= reason.facts["capacity"]


@examples(250)
@given(seeds)
def test_every_reason_is_true_by_brute_force(seed):
    month = bound_month(seed)

    with declaring():
        result = solve(month)

        assert result.has_roster == has_roster(month)
        assert result.has_roster or result.reasons
        for reason in result.reasons:
            if reason.code in COUNTS:
                check_count(month, reason.facts)
            elif reason.code == "rules_together":
                check_rules_together(month, reason.facts["rules"])
            elif reason.code == "other_duties":
                check_other_duties(month, reason.facts)
            elif "people" in reason.facts:
                check_personal(month, reason)


@examples(25)
@given(seeds)
def test_every_remedy_works_by_brute_force(seed):
    month = bound_month(seed)

    with declaring():
        for remedy in diagnose(month, Params()).remedies:
            assert has_roster(eased(month, remedy))


def closed(name, *numbers, **fields):
    return Bound(id=name, quotas=[(frozenset(cells(*numbers)), 0)], **fields)


def test_one_persons_rule_is_not_taken_for_everybodys():
    people = [closed("a", 2), *(Bound(id=name) for name in "bcd")]
    month = problem(people, posts=[post(demand=4)])

    with declaring():
        diagnosis = diagnose(month, Params())

    [reason] = diagnosis.reasons
    assert (reason.facts["available"], reason.facts["rules"]) == (3, ["quota"])
    assert reason.message.endswith("The count allows for: quotas.")
    [step] = diagnosis.remedies[0]
    assert (step.code, step.people) == ("lift_quotas", ("a",))


@pytest.mark.parametrize(("lowers_share", "share"), [(True, 3), (False, 6)])
def test_shares_follow_the_declaration_and_loads_the_limits(lowers_share, share):
    month = problem([closed("a", *range(1, 9)), "b"], last=12)

    with declaring(forbids=True, lowers_share=lowers_share):
        assert shares_by_kind(month)["a"]["duty"] == share
        assert targets_of(month)["a"]["duty"] == (min(share, 4),) * 2


def test_who_the_rule_keeps_from_a_day_is_not_counted_as_free_on_it():
    month = problem([Bound(id="a", unwanted=days(1)), closed("b", 1)], last=1)
    roster = {"a": cells(1)}
    question = Question(person="a", date=june(1), wanted=False, roster=roster, loads={})

    with declaring(forbids=True):
        answer = why_not(month, question, Params())

    assert (answer.code, answer.oversubscribed) == ("impossible", True)


class Rationed(Rules):
    most_days: int | None = None


def test_a_rule_on_everyone_is_blamed_and_dropped():
    def ration(grid):
        if grid.problem.rules.most_days is not None:
            yield Limit(NewRule.QUOTA, grid.cells(), 0, grid.problem.rules.most_days)

    rule = Declaration(
        code=NewRule.QUOTA,
        common=ration,
        without=clearing_rules("most_days"),
        name="the ration",
        remedies=(dropping("no_ration", "most_days", "Do without the ration."),),
    )
    rules = Rationed(rest_days=0, consecutive_weekends=True, most_days=1)
    month = problem("abc").model_copy(update={"rules": rules})

    with patch.object(catalogue, "RULES", (*catalogue.RULES, rule)):
        diagnosis = diagnose(month, Params())

    [reason] = diagnosis.reasons
    assert (reason.facts["capacity"], reason.facts["rules"]) == (3, ["quota"])
    assert diagnosis.remedies[0][0].code == "no_ration"
