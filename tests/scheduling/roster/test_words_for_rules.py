"""A new rule must not be found to lack its words on the day that it is first broken."""

import pytest

from scheduling.advice.wording import Wording
from scheduling.roster.legality import SENTENCES
from scheduling.solver.advice.messages import reason
from scheduling.solver.rules import Rule


@pytest.mark.django_db
def test_each_rule_has_a_name_of_its_own_in_a_reason():
    reasons = [reason("rules_together", rules=[rule]) for rule in set(Rule) - {Rule.DEMAND}]

    in_the_answer = {each.message for each in reasons}
    on_the_site = {Wording(of_repair=False).reason(each)[0] for each in reasons}

    assert len(in_the_answer) == len(on_the_site) == len(reasons)


def test_each_rule_that_an_edit_can_break_has_a_sentence():
    assert set(SENTENCES) == set(Rule) - {Rule.DEMAND, Rule.PIN}
