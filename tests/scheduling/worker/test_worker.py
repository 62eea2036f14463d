from unittest import mock

from scheduling.models import Notice, Run
from scheduling.runs import services as runs
from scheduling.worker.housekeeping import keep_house
from tests import factories
from tests.factories import fresh, june, record_absence, run_jobs

OVERVIEW = "/months/2027-06/"


def reminders():
    return Notice.objects.filter(kind=Notice.Kind.DUTY_TOMORROW).count()


def test_a_run_cancelled_after_its_worker_took_it_stores_nothing(
    unit, published, client_of, monkeypatch
):
    record_absence(unit, unit.soldiers[0], june(13), june(13))
    finish = runs.finish

    def stop_at_the_last_moment(run, state, result):
        client_of(unit.sergeant).post(f"{OVERVIEW}stop/")
        return finish(run, state, result)

    monkeypatch.setattr(runs, "finish", stop_at_the_last_moment)
    run_jobs()
    assert Run.objects.get().state == Run.State.CANCELLED
    assert fresh(published).draft is None


def test_a_chore_that_fails_is_logged_and_stops_no_other(published, travel, caplog):
    travel("2027-06-06 12:00")
    with mock.patch.object(runs, "recover", autospec=True, side_effect=RuntimeError):
        keep_house()
    assert caplog.messages == ["Housekeeping failed in recover."]
    assert reminders() == 3


def test_nobody_is_reminded_of_a_duty_before_eight(published, travel):
    travel("2027-06-06 07:59")
    keep_house()
    assert reminders() == 0
    travel("2027-06-06 08:01")
    keep_house()
    assert reminders() == 3


def test_old_repairs_are_forgotten_but_not_the_months_solve(unit, drafted, travel, client_of):
    factories.publish_draft(unit, drafted)
    sergeant = client_of(unit.sergeant)
    sergeant.post(f"{OVERVIEW}solve/")
    sergeant.post(f"{OVERVIEW}stop/")
    assert [run.kind for run in Run.objects.all()] == [Run.Kind.REPAIR, Run.Kind.SOLVE]
    travel("2027-08-01 12:00")
    keep_house()
    assert [run.kind for run in Run.objects.all()] == [Run.Kind.SOLVE]


def test_of_a_months_old_solves_only_the_last_is_kept(unit, drafted, travel, client_of):
    client_of(unit.sergeant).post(f"{OVERVIEW}solve/")
    run_jobs()
    last = Run.objects.first()
    travel("2027-08-01 12:00")
    keep_house()
    assert list(Run.objects.all()) == [last]
