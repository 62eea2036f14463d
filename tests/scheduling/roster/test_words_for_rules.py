"""A new rule must not be found to lack its words on the day that it is first broken."""

import pytest
from django.utils import translation

from scheduling.advice.wording import Wording
from scheduling.solver.advice.messages import reason
from scheduling.solver.advice.steps import Diagnosis
from scheduling.solver.rules import Rule
from scheduling.solver.rules.catalogue import declared


@pytest.mark.django_db
def test_each_rule_has_a_name_of_its_own_in_a_reason():
    reasons = [reason("rules_together", rules=[rule]) for rule in set(Rule) - {Rule.DEMAND}]

    in_the_answer = {each.message for each in reasons}
    on_the_site = {Wording(of_repair=False).reason(each)[0] for each in reasons}

    assert len(in_the_answer) == len(on_the_site) == len(reasons)


def test_each_rule_that_an_edit_can_break_has_a_sentence():
    assert all(declared(rule).breach for rule in set(Rule) - {Rule.DEMAND, Rule.PIN})


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("step", "lines"),
    [
        (
            {"code": "unpin", "pins": [{"person": "0", "date": "2027-06-04", "post": "0"}]},
            ["Remove this pin.", "?, ?, Fri 4 Jun."],
        ),
        (
            {"code": "free_loads", "people": ["0", "00"]},
            ["Remove these special loads.", "?.", "?."],
        ),
        (
            {"code": "extra_load", "amount": 2},
            ["Allow two extra duties each.", "For this repair only."],
        ),
        ({"code": "drop_on_call"}, ["Do without on-call.", "Pinned on-call days stay."]),
        ({"code": "rest", "amount": 2}, ["Shorten rest to 24/48."]),
        (
            {
                "code": "lower_demand",
                "cuts": [{"date": "2027-06-04", "post": "0", "before": 3, "after": 1}],
            },
            ["Lower the demand by 2 places in all.", "?, 1 instead of 3: Fri 4 Jun."],
        ),
        ({"code": "add_people", "amount": 1}, ["Add 1 soldier.", "Able to serve at any post."]),
        ({"code": "add_people", "amount": 2, "posts": ["0"]}, ["Add 2 soldiers.", "For: ?."]),
    ],
)
def test_a_remedy_that_release_1_stored_is_worded_in_both_languages(step, lines):
    [[stored]] = Diagnosis.model_validate({"possible": False, "remedies": [[step]]}).remedies

    with translation.override("en"):
        assert Wording(of_repair=False).step(stored) == lines
    with translation.override("pt-br"):
        assert Wording(of_repair=False).step(stored)[0] != lines[0]


@pytest.mark.django_db
@pytest.mark.parametrize("code", ["month_links", "weekend_caps", "max_sundays", "pin", "load"])
def test_a_cause_that_release_1_stored_is_named_in_the_readers_language(code):
    stored = reason("rules_together", rules=[code])

    with translation.override("pt-br"):
        [line] = Wording(of_repair=False).reason(stored)

        assert translation.gettext(declared(code).name) in line
    assert declared(code).name not in line
