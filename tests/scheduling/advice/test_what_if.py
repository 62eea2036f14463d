import re

import pytest

from scheduling.advice.what_if.plans import as_it_is
from scheduling.models import Run, Stage, Strictness
from scheduling.publishing.planning import month_problem
from tests import factories
from tests.factories import fresh, june
from tests.scheduling.advice.what_if_page import PAGE, adopt, compared


@pytest.fixture
def client(unit, client_of):
    return client_of(unit.sergeant)


def test_comparing_changes_nothing_and_a_row_can_be_adopted(unit, collecting, client):
    collecting.window.wishes.create(person=unit.soldiers[0], date=june(9), kind="wanted")
    before = month_problem(collecting)
    page = compared(client, scales=[3], demands="9", top_weights="600")
    assert [(row.label, row.outcome.status) for row in page.context["table"].rows] == [
        ("24/48, weekends free", "optimal"),
        ("24/72, weekends apart", "optimal"),
        ("24/72, weekends free", "optimal"),
        ("9 on duty a day", "infeasible"),
        ("Without on-call", "optimal"),
        ("Top weight 600", "optimal"),
    ]
    assert [reach.frontier.demand for reach in page.context["table"].reaches] == [3, 3, 3]
    assert not re.search(r"Erro \d|Atend|infeasible|objective", page.text)
    assert month_problem(fresh(collecting)) == before
    assert "cannot be adopted" in adopt(client, page, "9 on duty a day")
    adopt(client, page, "24/72, weekends apart")
    month = fresh(collecting)
    assert (month.rules.rest_days, month.rules.weekends_apart) == (3, Strictness.ALWAYS)
    assert month.stage == Stage.COLLECTING


@pytest.mark.parametrize(
    ("choices", "label", "change"),
    [
        ({"demands": "1"}, "1 on duty a day", {"demand": 1}),
        ({"top_weights": "3"}, "Top weight 3", {"top_weight": 3}),
    ],
)
def test_adopting_solves_a_closed_month_again(drafted, client, choices, label, change):
    before = as_it_is(drafted)
    adopt(client, compared(client, **choices), label)
    assert as_it_is(fresh(drafted)) == before.model_copy(update=change)
    assert fresh(drafted).stage == Stage.SOLVING


def test_the_form_keeps_the_last_choices(collecting, client):
    for scales in ([], [2], [1, 4]):
        asked = {"scales": scales, "demands": "3 1", "top_weights": "50"}
        form = client.post(PAGE, asked, follow=True).context["form"]
        shown = {field.name: field.value() for field in form}
        assert not shown.pop("other_method")
        assert shown == asked | {"demands": "1, 3"}


@pytest.mark.parametrize(
    ("kind", "shown"), [("wanted", ["100.0%", "—"]), ("unwanted", ["—", "100.0%"])]
)
def test_no_percentage_is_given_of_wishes_that_nobody_made(unit, collecting, client, kind, shown):
    collecting.window.wishes.create(person=unit.soldiers[0], date=june(9), kind=kind)
    cells = re.findall(r'<td class="wide-only">(.*?)</td>', compared(client).text)
    assert cells[:2] == shown


def test_a_changed_or_published_month_adopts_nothing(unit, collecting, client):
    page = compared(client)
    factories.add_person("Newcomer", 9000)
    assert "The month has changed" in adopt(client, page, "Without on-call")
    month = factories.publish_rotation(unit, collecting)
    assert "settings are fixed" in adopt(client, page, "Without on-call")
    assert as_it_is(month).on_call


def test_a_month_has_one_comparison_and_it_can_be_cancelled(collecting, client):
    for _ in range(2):
        assert "Waiting for its turn" in client.post(PAGE, follow=True).text
    client.post(f"{PAGE}cancel/")
    assert [run.state for run in Run.objects.all()] == [Run.State.CANCELLED]


def test_numbers_that_make_no_sense_are_refused(collecting, client):
    for demands in ("0", "two", "1 2 3 4 5 6", "99999", "²"):
        assert "Give up to 5 whole numbers" in client.post(PAGE, {"demands": demands}).text, demands
    assert not Run.objects.exists()
