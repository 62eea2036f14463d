from tests import factories
from tests.factories import fresh

OVERVIEW = "/months/2027-06/"


def test_a_draft_that_the_sergeant_has_not_seen_is_not_sent_back(unit, collecting, client_of):
    seen = factories.draft_rotation(unit, collecting).draft_id
    newer = factories.draft_rotation(unit, collecting).draft_id
    page = client_of(unit.sergeant).post(
        f"{OVERVIEW}send-back/", {"draft": seen, "note": "No"}, follow=True
    )
    assert "has changed since you opened this page" in page.text
    assert fresh(collecting).draft_id == newer


def test_a_published_month_is_not_reopened(unit, published, client_of):
    page = client_of(unit.admin).post(f"{OVERVIEW}reopen/", follow=True)
    assert "not yet published can be reopened" in page.text
    assert not fresh(published).window.is_open


def test_solve_again_sent_twice_solves_once(drafted, sergeant):
    for _ in range(2):
        sergeant.post(f"{OVERVIEW}solve/")
    assert [run.state for run in drafted.runs.rostering()] == ["queued", "done"]


def test_a_roster_stopped_early_does_not_blame_the_month(drafted, sergeant):
    result = drafted.runs.rostering().get().result | {"widened": ["1"]}
    for is_proven in (True, False):
        drafted.runs.rostering().update(result=result | {"gives_way_least": is_proven})
        page = sergeant.get(OVERVIEW).text
        assert ("An exactly even load left no roster" in page) == is_proven
        assert ("stopped before it proved" in page) != is_proven


def test_opening_the_address_that_publishes_only_leads_to_the_month(drafted, sergeant):
    assert sergeant.get(f"{OVERVIEW}publish/", {"draft": drafted.draft_id}).url == OVERVIEW
    assert fresh(drafted).current is None
