import pytest

from scheduling.models import Run
from scheduling.runs import services as runs

OVERVIEW = "/months/2027-06/"


@pytest.fixture
def running(unit, collecting, client_of):
    """June's solve, as the worker that has just taken it holds it."""
    client_of(unit.admin).post(f"{OVERVIEW}close/")
    return runs.claim(Run.objects.get().pk)


@pytest.fixture
def take_over(travel):
    """A run's worker falls silent, and another one takes the run."""

    def take(run, at="13:00"):
        travel(f"2027-05-20 {at}")
        runs.recover()
        return runs.claim(run.pk)

    return take


def test_a_worker_that_wakes_up_cannot_finish_a_run_given_to_another(running, take_over):
    retry = take_over(running)
    assert not runs.beat(running, {})
    assert not runs.finish(running, Run.State.FAILED, {})
    assert runs.finish(retry, Run.State.DONE, {})


def test_a_run_that_loses_two_workers_fails_and_the_log_says_why(running, take_over, caplog):
    assert take_over(take_over(running), at="14:00") is None
    assert Run.objects.get().state == Run.State.FAILED
    assert "its worker died or fell silent" in caplog.text


def test_a_retry_is_not_stopped_for_a_best_roster_that_died_with_its_worker(
    unit, running, take_over, client_of
):
    client_of(unit.admin).post(f"{OVERVIEW}stop/", {"keep_best": ""})
    assert not runs.beat(running, {})
    assert runs.beat(take_over(running), {})


def test_stopping_a_solve_spares_the_advice_that_was_asked_for(unit, running, client_of):
    sergeant = client_of(unit.sergeant)
    sergeant.post(f"{OVERVIEW}what-if/", {"scales": [3]})
    sergeant.post(f"{OVERVIEW}stop/")
    assert dict(Run.objects.values_list("kind", "state")) == {
        Run.Kind.SOLVE: Run.State.CANCELLED,
        Run.Kind.WHAT_IF: Run.State.QUEUED,
    }
