"""In `published`, soldier 0 guards on 1, 7, 13, 19 and 25 June; the 13th and 19th are red.

The month has 44 black duties, 16 red ones and 30 on-call days, for 18 soldiers.
"""

from datetime import date

import pytest

from benchmarks.simulation import Simulation
from people.models import Absence, Qualification
from scheduling.absences import services as availability
from scheduling.models import OpeningBalance, Origin, Post, Roster, Rules, SpecialLoad, Version
from scheduling.publishing import publish
from scheduling.publishing.planning import month_problem
from scheduling.roster.duties import Change, Duty
from scheduling.roster.periods import Period
from scheduling.roster.stored import duties_of
from scheduling.solver.problem import Balance
from scheduling.tally.accounts import Account
from scheduling.tally.queries import accounts
from scheduling.tally.services import record_shares
from tests import factories
from tests.factories import add_person, fresh, june, record_absence
from tests.several_rosters import publish_by_hand

JULY = date(2027, 7, 1)


def account(person, *days):
    return accounts(Period(*days), [person.pk])[person.pk]


def in_july(unit, person, balanced=True):
    """The person as the solver sees them."""
    Rules.objects.exclude(roster=None).update(evens_out_months=balanced)
    problem = month_problem(factories.open_month(unit, JULY))
    return next(each for each in problem.people if each.id == str(person.pk))


def hand_over(unit, month, giver, day, taker, origin):
    month = fresh(month)
    (duty,) = duties_of(month.current, person=giver, date=june(day))
    change = Change((duty,), (duty.handed_to(taker.pk, origin)._replace(waiver="Ordered"),))
    publish.publish_change(
        month=month,
        parent_id=month.current_id,
        change=change,
        kind=Version.Kind.EDIT,
        reason="",
        actor=unit.sergeant,
    )


def test_days_are_counted_by_kind_against_an_even_share(unit, published):
    guard, reserve = account(unit.soldiers[0]), account(unit.soldiers[2])
    assert (guard.served, reserve.served) == ((3, 2, 0), (0, 0, 5))
    assert guard.share == reserve.share == pytest.approx((44 / 18, 16 / 18, 30 / 18))


def test_a_draft_counts_for_nothing(unit, drafted):
    assert account(unit.soldiers[0]) == Account()


@pytest.mark.parametrize(
    ("origin", "giver_has", "taker_has"), [(Origin.SWAP, 3, 0), (Origin.CALL_UP, 2, 1)]
)
def test_a_swap_leaves_the_credit_and_a_call_up_moves_it(
    unit, published, origin, giver_has, taker_has
):
    giver, taker = unit.soldiers[0], unit.soldiers[11]
    hand_over(unit, published, giver, 7, taker, origin)
    for days in ((), (june(1), june(29))):
        assert account(giver, *days).served.black == giver_has
        assert account(taker, *days).served.black == taker_has


def test_a_newcomer_owes_only_for_the_days_since_arriving(unit, collecting):
    """Ten days of 550 in all."""
    newcomer = add_person("Newcomer", 9000, joined_on=june(21))
    factories.publish_rotation(unit, collecting)
    assert account(newcomer).share.duties == pytest.approx(60 * 10 / 550)
    assert account(newcomer, june(1), june(20)) == Account()


def test_someone_added_after_publication_has_nothing_to_catch_up(unit, published):
    newcomer = add_person("Newcomer", 9000)
    hand_over(unit, published, unit.soldiers[0], 7, unit.soldiers[11], Origin.SWAP)
    assert in_july(unit, newcomer).balance == Balance()


@pytest.mark.parametrize("outsider", ["of another rank", "who came later"])
def test_a_posts_regulars_owe_nothing_for_places_that_an_outsider_took(unit, outsider):
    corporal = add_person("Corporal", 9000, "CB")
    unit.guard.ranks.add(corporal.rank)
    month = publish_by_hand(unit, factories.open_month(unit), [(1, unit.guard, corporal)])
    helper = unit.soldiers[0] if outsider == "of another rank" else add_person("New", 9001, "CB")
    unit.guard.ranks.add(helper.rank)
    publish.publish_change(
        month=month,
        parent_id=month.current_id,
        change=Change(added=(Duty(june(8), unit.guard.pk, helper.pk),)),
        kind=Version.Kind.EDIT,
        reason="",
        actor=unit.sergeant,
    )
    assert (account(corporal).ahead.duties, account(helper).ahead.duties) == (0, 1)


def test_leave_that_is_cut_short_after_publication_leaves_no_debt(unit, collecting):
    person = add_person("Away", 9000)
    leave = record_absence(unit, person, june(1), june(30))
    factories.publish_rotation(unit, collecting)
    record_absence(unit, person, june(1), june(5), absence=leave)
    assert account(person) == Account()


def test_a_later_absence_lowers_the_share_until_it_is_removed(unit, published):
    person = unit.soldiers[0]
    absence = record_absence(unit, person, june(16), june(30))
    assert account(person).share.duties == pytest.approx(60 * 15 / 525)
    availability.remove(hindrance=absence, actor=unit.admin, answers=())
    assert account(person).share.duties == pytest.approx(60 / 18)


def test_a_special_load_is_the_share_and_shrinks_with_a_later_absence(unit, published):
    person = unit.soldiers[0]
    SpecialLoad.objects.create(month=published, person=person, duties=4)
    record_shares(month=published)
    assert (account(person).share.duties, account(person).share.on_call) == pytest.approx((4, 0))
    record_absence(unit, person, june(16), june(30))
    assert account(person).share.duties == pytest.approx(2)


def test_a_range_across_months_is_the_sum_of_its_parts(unit, published):
    person = unit.soldiers[0]
    factories.publish_rotation(unit, factories.open_month(unit, JULY))
    middle = account(person, june(13), JULY.replace(day=7))
    assert middle.served == (3, 2, 0)
    parts = account(person, None, june(12)) + middle + account(person, JULY.replace(day=8))
    assert parts.served == account(person).served
    assert parts.share == pytest.approx(account(person).share)


def test_a_working_week_holds_no_red_share(unit, published):
    assert account(unit.soldiers[0], june(7), june(11)).share == pytest.approx((10 / 18, 0, 5 / 18))


def test_opening_counts_are_measured_against_peers_who_have_one(unit):
    low, middle, high, veteran, recruit, driver, without = unit.soldiers[:7]
    licence = Qualification.objects.create(name="Licence")
    Post.objects.create(name="Driver", qualification=licence, on_working_days=0, on_red_days=0)
    driver.qualifications.add(licence)
    counts = {low: 38, middle: 40, high: 41, veteran: 200, recruit: 1, driver: 70}
    for person, black in counts.items():
        OpeningBalance.objects.create(roster=Roster.main(), person=person, black=black, red=10)
    leads = [account(person).ahead.black for person in (*counts, without)]
    assert leads == [-2, 0, 1, 5, -5, 0, 0]
    assert account(low).served == (38, 10, 0)
    assert account(low, june(1)) == Account()
    assert in_july(unit, low).balance == Balance(duty=-2.0)


def test_an_old_tally_leaves_no_debt_in_a_colour_that_one_does_not_serve(unit):
    roster, (low, high, *red_only) = Roster.main(), unit.soldiers[:5]
    for person, black in {low: 8, high: 10, **dict.fromkeys(red_only, 0)}.items():
        OpeningBalance.objects.create(roster=roster, person=person, black=black, brown=black // 2)
    for person in red_only:
        roster.memberships.create(person=person, part="red")
    people = (low, high, red_only[0])
    assert [account(person).ahead.black for person in people] == [-1, 1, 0]
    assert [account(person).further_ahead.brown for person in people] == [-0.5, 0.5, 0]


def test_the_solver_gets_the_lead_of_earlier_months_only(unit, published):
    factories.publish_rotation(unit, factories.open_month(unit, date(2027, 8, 1)))
    lead = Balance(duty=1.667, red=1.111, on_call=-1.667, red_on_call=-0.444)
    assert in_july(unit, unit.soldiers[0]).balance == lead


def test_a_second_day_earns_one_duty_off_and_is_not_paid_twice(unit, published):
    person = unit.soldiers[0]
    hand_over(unit, published, unit.soldiers[3], 2, person, Origin.KEPT_ON)
    seen = in_july(unit, person)
    assert account(person).served.duties == 6
    assert (seen.duties_off, seen.balance.duty) == (1, pytest.approx(5 - 60 / 18, abs=0.001))


def test_with_balancing_off_only_the_duty_off_carries_over(unit, published):
    person = unit.soldiers[0]
    hand_over(unit, published, unit.soldiers[3], 2, person, Origin.KEPT_ON)
    seen = in_july(unit, person, balanced=False)
    assert (seen.duties_off, seen.balance) == (1, Balance())


def test_months_of_leave_arrivals_and_departures_end_near_everyones_share(db):
    year = Simulation(balanced=True, size=20, guards=2, on_call=1, months=4).run()
    assert Absence.objects.touching(date(2027, 1, 1), date(2027, 4, 30)).exists()
    assert sum(each.served.duties for each in year.accounts.values()) == 2 * 120
    assert year.worst("duties") < 1
    assert year.worst("red") < 1
