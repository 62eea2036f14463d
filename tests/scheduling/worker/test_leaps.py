import pytest

from scheduling.models import Notice, Stage, Swap
from scheduling.roster.leaps import clock_is_in_doubt
from scheduling.roster.stored import duties_of
from scheduling.swaps import services as swaps
from scheduling.worker.housekeeping import keep_house
from tests import factories
from tests.factories import fresh, june, record_absence, run_jobs

MONTH = "/months/2027-06/"
WARNING = "clock right?"


@pytest.fixture
def tick(travel):
    def at(moment):
        travel(moment)
        keep_house()
        run_jobs()

    return at


@pytest.fixture
def swap(unit, published):
    [duty] = duties_of(published.current, person=unit.soldiers[0], date=june(13))
    return swaps.ask(month=published, duty=duty, taker=unit.soldiers[9], returned=None)


def reminders():
    return Notice.objects.filter(kind=Notice.Kind.DUTY_TOMORROW)


def test_a_leap_pauses_timed_work_and_warns_until_the_clock_is_put_back(unit, tick, client_of):
    month = factories.open_month(unit, closes_itself=True)
    tick("2027-05-20 12:00")
    tick("2027-06-20 12:00")
    assert WARNING in client_of(unit.admin).get(MONTH).text
    tick("2027-05-20 12:01")
    assert WARNING not in client_of(unit.admin).get(MONTH).text
    assert (fresh(month).stage, fresh(month).starts_on) == (Stage.COLLECTING, june(1))


def test_a_leap_lapses_no_swap_and_drops_no_repair(unit, published, swap, tick):
    record_absence(unit, unit.soldiers[4], june(8), june(8))
    tick("2027-05-20 12:00")
    draft_id = fresh(published).draft_id
    tick("2027-06-20 12:00")
    tick("2027-05-20 12:01")
    assert Swap.objects.get().state == Swap.State.ASKED
    assert fresh(published).draft_id == draft_id
    assert not reminders().exists()


def test_a_month_solved_under_a_wrong_clock_gets_its_first_days_back(
    unit, collecting, tick, client_of
):
    tick("2027-05-20 12:00")
    tick("2027-06-20 12:00")
    client_of(unit.admin).post(f"{MONTH}close/")
    assert fresh(collecting).starts_on == june(21)
    tick("2027-05-20 12:01")
    month = fresh(collecting)
    assert month.starts_on == month.window.first_day == min(duties_of(month.draft)).date == june(1)


def test_a_step_too_small_to_doubt_is_undone_too(unit, published, swap, tick, travel):
    travel("2027-06-09 12:00")
    july = factories.open_month(unit, june(1).replace(month=7), closes_itself=True)
    record_absence(unit, unit.soldiers[4], june(14), june(20))
    tick("2027-06-10 07:00")
    tick("2027-06-14 18:00")
    assert (Swap.objects.get().state, fresh(july).stage) == (Swap.State.LAPSED, Stage.REVIEW)

    tick("2027-06-10 07:01")
    tick("2027-06-10 13:30")
    assert (Swap.objects.get().state, fresh(july).stage) == (Swap.State.ASKED, Stage.COLLECTING)
    assert {notice.key for notice in reminders()} == {"2027-06-11"}
    assert not duties_of(fresh(published).draft, person=unit.soldiers[4], date=june(14))


@pytest.mark.parametrize("is_confirmed", [True, False])
def test_after_a_long_break_work_goes_on_once_confirmed_or_steady(
    unit, published, tick, client_of, is_confirmed
):
    tick("2027-05-20 12:00")
    tick("2027-06-06 09:00")
    assert not reminders().exists()
    if is_confirmed:
        client_of(unit.sergeant).post("/clock/confirm/")
    tick("2027-06-06 09:01" if is_confirmed else "2027-06-06 15:01")
    assert reminders().count() == 3


def test_a_clock_that_fell_back_by_years_is_never_believed_by_itself(unit, tick):
    tick("2027-05-20 12:00")
    for moment in ("2020-01-01 00:00", "2020-01-01 12:00", "2020-01-02 12:00"):
        tick(moment)
    assert clock_is_in_doubt()
