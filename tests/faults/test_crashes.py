"""A process dies or hangs."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.faults.site import LONG_AGO, jobs_of, send
from tests.servers import wait_for

pytestmark = pytest.mark.processes


def test_a_run_whose_solver_is_killed_twice_fails_clearly_and_can_be_solved_again(site, month):
    solver = site.freeze_when_solving(month.solve)

    def kill(pids):
        send(pids, signal.SIGKILL)
        if site.broker:  # The embedded runner sees the death by itself.
            site.let_time_pass()
        wait_for(lambda: month.runs() != [("running", 1)])

    kill(site.freeze_when_solving(lambda: kill(solver)))
    wait_for(lambda: month.runs() == [("failed", 2)])
    assert "Every wish is safe. Try again" in month.page()
    month.solve()
    month.draft()


def test_a_run_survives_the_death_of_the_whole_worker(site, month):
    solver = site.freeze_when_solving(month.solve)
    if site.broker:
        site.worker.kill()
        send(solver, signal.SIGKILL)
        site.sql(f"UPDATE scheduling_pulse SET at = {LONG_AGO}")
        assert "Start “escala worker”" in site.person("admin").get("/status/").text
        site.start_worker()
    else:
        send([site.server.pid, *solver], signal.SIGKILL)
        wait_for(site.is_deaf)  # Its other processes go with it, and free the port.
        site.server = site.installation.serve()
    site.let_time_pass()
    month.draft()
    assert month.runs() == [("done", 2)]


def test_a_hung_solver_loses_its_run_and_stops_no_housekeeping(site, month):
    solver = site.freeze_when_solving(month.solve)
    site.let_time_pass()
    wait_for(lambda: month.runs() != [("running", 1)])
    if site.broker:
        send(solver, signal.SIGCONT)
    month.draft()
    assert month.runs() == [("done", 2)]
    assert site.broker or not set(solver) & set(jobs_of(site.server))


def test_a_server_killed_while_publishing_publishes_nothing_and_loses_nothing(site, month):
    month.solve()
    draft, audited = month.draft(), "SELECT count(*) FROM people_auditentry WHERE area = 'rosters'"
    entries = site.sql(audited)
    with ThreadPoolExecutor(1) as pool, site.publishing_stalls() as is_stalled:
        click = pool.submit(month.publish, draft)
        try:
            wait_for(is_stalled)
        finally:
            os.killpg(site.server.pid, signal.SIGKILL)
        assert isinstance(click.exception(), ConnectionError)
    site.server = site.installation.serve()
    assert (month.column("current_id"), site.sql(audited)) == (None, entries)
    assert month.rows("version", "id, number") == [(draft, None)]

    assert "Published." in month.publish(draft)
    assert month.rows("version", "id, number") == [(draft, 1)]
    assert month.rows("notice", "kind").count(("published",)) == 18
