import pytest

from scheduling.advice.why_not import services as questions
from scheduling.edits import services as edits
from scheduling.models import Origin, Run, Version
from scheduling.roster.duties import Change
from scheduling.roster.stored import duties_of
from tests import factories
from tests.factories import fresh, june, run_jobs

NINTH, TWENTIETH = "/why-not/2027-06-09/", "/why-not/2027-06-20/"


@pytest.fixture
def contested(unit, collecting):
    """A draft. The three most senior and the two most junior want the 9th and the 20th."""
    for soldier in unit.soldiers[:3] + unit.soldiers[-2:]:
        for day in (9, 20):
            collecting.window.wishes.create(person=soldier, date=june(day), kind="wanted")
    return factories.solve_month(unit, collecting)


def test_a_soldier_learns_what_their_day_would_have_cost(unit, contested, client_of):
    factories.publish_draft(unit, contested)
    client = client_of(unit.soldiers[-1])
    assert f'action="{NINTH}"' in client.get("/months/2027-06/roster/").text
    assert "Find out why" in client.get(NINTH).text
    assert "Working it out" in client.post(NINTH, follow=True).text
    run_jobs()
    page = client.get(NINTH).text
    assert "More people wanted this day than it had places." in page
    assert "the others would lose 9 in total, and your own would change by +1." in page
    assert "Soldier0" not in page
    assert Run.objects.get(kind=Run.Kind.WHY_NOT).problem == ""


def test_nobody_can_flood_the_queue(unit, contested, client_of, monkeypatch):
    factories.publish_draft(unit, contested)
    monkeypatch.setattr(questions, "MOST_WAITING", 1)
    client, asked = client_of(unit.soldiers[-1]), Run.objects.filter(kind=Run.Kind.WHY_NOT)
    client.post(NINTH)
    assert "still being worked out" in client.post(TWENTIETH, follow=True).text
    assert "Many people are asking" in client_of(unit.soldiers[-2]).post(NINTH, follow=True).text
    run_jobs()
    client.post(NINTH)
    assert asked.count() == 1


def test_only_ones_own_published_and_refused_wish_can_be_asked_about(unit, contested, client_of):
    assert client_of(unit.soldiers[-1]).post(NINTH).status_code == 404
    factories.publish_draft(unit, contested)
    assert client_of(unit.soldiers[5]).post(NINTH).status_code == 404
    assert client_of(unit.soldiers[0]).post(NINTH).url == "/months/2027-06/roster/"
    assert not Run.objects.advice().exists()


@pytest.mark.parametrize(
    ("publish_first", "kind", "answer"),
    [
        (True, Version.Kind.SWAP, "A later swap changed it."),
        (False, Version.Kind.EDIT, "The sergeant changed that day before publishing."),
    ],
)
def test_a_later_change_is_named_with_no_solve(
    unit, contested, client_of, publish_first, kind, answer
):
    month = factories.publish_draft(unit, contested) if publish_first else contested
    version, senior, junior = month.current or month.draft, unit.soldiers[0], unit.soldiers[-1]
    [duty] = duties_of(version, person=senior, date=june(9))
    change = Change((duty,), (duty.handed_to(junior.pk, Origin.EDIT)._replace(waiver="Test"),))
    edits.apply_change(
        month=month, base_id=version.pk, change=change, kind=kind, reason="", actor=unit.sergeant
    )
    if fresh(month).current is None:
        factories.publish_draft(unit, month)
    assert answer in client_of(senior).post(NINTH, follow=True).text
    assert not Run.objects.advice().exists()


def test_a_rule_of_ones_own_is_spelled_out(unit, collecting, client_of):
    soldier = unit.soldiers[0]
    collecting.window.wishes.create(person=soldier, date=june(9), kind="wanted")
    collecting.pins.create(person=soldier, post=unit.guard, date=june(8))
    factories.publish_draft(unit, factories.solve_month(unit, collecting))
    client = client_of(soldier)
    client.post(NINTH)
    run_jobs()
    assert "Less than 24/48 rest: Tue 8 Jun, Wed 9 Jun." in client.get(NINTH).text
