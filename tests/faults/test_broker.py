"""Redis fails or repeats itself."""

import signal
from contextlib import contextmanager

import pytest

from tests.faults.site import LONG_AGO, at_once, send
from tests.servers import wait_for

pytestmark = pytest.mark.processes


@pytest.fixture
def site(distributed_site):
    return distributed_site


@contextmanager
def down(broker):
    broker.kill()
    try:
        yield
    finally:
        broker.start()


@contextmanager
def silent(broker):
    broker.process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        broker.process.send_signal(signal.SIGCONT)


@pytest.mark.parametrize("outage", [down, silent])
def test_a_month_closed_without_redis_says_so_and_is_solved_once_it_is_back(site, month, outage):
    month.open()
    with outage(site.broker):
        assert "The job queue (Redis) is not answering" in month.close()
        site.sql(f"UPDATE scheduling_pulse SET at = {LONG_AGO}")
        # The clock goes on without a broker.
        wait_for(lambda: site.health() == {"database": "up", "worker": "up", "broker": "down"})
    month.draft()
    assert month.runs() == [("done", 1)]


def test_a_job_that_redis_forgot_is_sent_again(site, month):
    site.kill_worker()
    month.solve()
    assert month.rows("run", "state, sent_at IS NOT NULL") == [("queued", True)]
    site.sql(f"UPDATE scheduling_run SET created_at = {LONG_AGO} WHERE month_id = {month.pk}")
    assert "Check that “escala worker” is running" in month.page()
    site.broker.kill()
    site.broker.start()
    site.start_worker()
    site.let_time_pass()
    month.draft()
    assert month.runs() == [("done", 1)]


def test_two_workers_given_each_job_three_times_solve_each_month_once(site):
    months, last = [site.next_month() for _ in range(2)], site.next_month()
    solver = site.freeze_when_solving(months[0].solve)
    second = site.installation.start("worker", "--concurrency=1")
    months[1].solve()
    with site.broker.celery() as sender:
        for month in months * 2:
            sender.send_task("scheduling.tasks.execute_run", month.rows("run", "id")[0])
    months[1].draft()  # By the second worker, while the first is held in its own solve.
    send(solver, signal.SIGCONT)
    months[0].draft()
    last.solve()
    last.draft()  # It was queued behind every repeat.
    second.terminate()
    second.wait()
    assert [month.runs() for month in months] == [[("done", 1)]] * 2


def test_embedded_a_job_started_three_times_is_solved_once(embedded_site):
    month, installation = embedded_site.next_month(), embedded_site.installation
    month.solve()
    [(run,)] = month.rows("run", "id")
    at_once(*[lambda: installation.run("execute_run", str(run))] * 2)
    month.draft()
    assert month.runs() == [("done", 1)]


def test_a_roster_goes_ahead_of_advice_that_was_waiting(site):
    busy, advised, urgent = (site.next_month() for _ in range(3))
    solver = site.freeze_when_solving(busy.solve)
    advised.open()
    check = f"FROM scheduling_run WHERE month_id = {advised.pk}"
    wait_for(lambda: site.sql(f"SELECT 1 {check} AND sent_at IS NOT NULL"))
    urgent.solve()
    send(solver, signal.SIGCONT)
    advice_began = wait_for(lambda: site.sql(f"SELECT started_at {check}")[0][0])
    assert urgent.rows("run", "finished_at")[0][0] < advice_began
    advised.close()
