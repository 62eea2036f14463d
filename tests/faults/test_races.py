"""Two things happen at once."""

import json
import signal
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from tests.faults.site import at_once, send
from tests.servers import wait_for

pytestmark = pytest.mark.processes


def saying(text, pages):
    return sum(text in page for page in pages)


def test_closing_and_publishing_twice_at_once_each_happen_once(site, month):
    site.person("admin"), site.person("sergeant")
    month.open()
    assert saying("This month is closed already.", at_once(month.close, month.close)) == 1
    draft = month.draft()
    assert month.runs() == [("done", 1)]
    pages = at_once(*[partial(month.publish, draft)] * 2)
    assert saying("This roster is already published.", pages) == saying("Published. ", pages) == 1
    assert month.rows("version", "id, number") == [(draft, 1)]
    assert month.rows("notice", "kind").count(("published",)) == 18


def test_of_two_sergeants_who_publish_from_one_parent_one_is_told_to_look_again(site, month):
    month.solve()
    month.publish(parent := month.draft())
    places = site.sql(
        f"SELECT date, post_id, person_id FROM scheduling_assignment WHERE version_id = {parent}"
    )

    def pin(sergeant, day, post, person):
        return sergeant.post(f"/days/{day}/{post}/{person}/pin/", base=parent).text

    pages = at_once(
        partial(pin, site.person("sergeant"), *places[0]),
        partial(pin, site.person("other"), *places[-1]),
    )
    assert saying("Look at it again, then retry.", pages) == 1
    assert month.rows("version", "number, parent_id") == [(1, None), (2, parent)]
    current = month.column("current_id")
    pinned = f"SELECT 1 FROM scheduling_assignment WHERE version_id = {current} AND pinned"
    assert len(site.sql(pinned)) == 1


def test_a_wish_that_races_the_closing_is_either_solved_for_or_refused(site, month):
    soldier, answers = site.person("7000"), {}
    [(person,)] = site.sql("SELECT id FROM people_person WHERE service_number = '7000'")
    site.person("admin")

    def tap(day):
        day = str(month.first_day.replace(day=day))
        headers = {"Accept": "application/json"}
        page = soldier.post(f"{month.path}wishes/", headers, day=f"{day}/", mode="unwanted")
        answers[day] = page.json()

    month.open()
    tap(1)
    with ThreadPoolExecutor(3) as pool:
        taps = pool.map(tap, range(2, 28))
        wait_for(lambda: len(answers) > 2)
        month.close()
        list(taps)
    tap(28)

    saved = {day for day, answer in answers.items() if answer["saved"]}
    refusals = {answer["message"] for answer in answers.values() if not answer["saved"]}
    assert refusals == {"Wishes for this month are closed. This one was not saved."}
    assert {str(day) for who, day in month.wishes() if who == person} == saved
    [(problem,)] = month.rows("run", "problem")
    [seen] = [p for p in json.loads(problem)["people"] if p["id"] == str(person)]
    assert set(seen["unwanted"]) == saved
    month.draft()


def test_an_absence_recorded_during_a_solve_is_in_the_draft(site, month):
    solver = site.freeze_when_solving(month.solve)
    person, day = min(month.wishes(), key=lambda wish: wish[1])  # The old solve would grant it.
    last_day = month.first_day.replace(day=5)
    site.person("admin").post(
        "/absences/new/", person=person, first_day=day, last_day=last_day, reason="medical"
    )
    send(solver, signal.SIGCONT)
    draft = month.draft()
    assert month.runs() == [("cancelled", 1), ("done", 1)]
    assert not site.sql(
        "SELECT 1 FROM scheduling_assignment"
        f" WHERE version_id = {draft} AND person_id = {person} AND date <= '{last_day}'"
    )
    assert "Published." in month.publish(draft)
