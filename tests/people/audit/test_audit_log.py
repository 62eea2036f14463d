import pytest

from people.audit.services import audit
from people.models import Area, AuditEntry


@pytest.fixture
def search(unit, travel, client_of):
    audit(actor=unit.admin, area=Area.PEOPLE, action="Added", subject="S2 ARAÚJO · 12.5")
    travel("2027-05-21 23:30")  # Already the 22nd in UTC.
    audit(actor=unit.sergeant, area=Area.ROSTERS, action="Published", subject="June", detail="<b>")
    travel("2027-05-22 00:30")
    audit(actor=None, area=Area.RULES, action="Changed", subject="Guard", detail="Seção (50%)")
    client = client_of(unit.admin)
    return lambda **query: client.get("/audit/", query)


@pytest.mark.parametrize(
    ("query", "actions"),
    [
        ({}, "Changed Published Added"),
        ({"q": "araujo"}, "Added"),
        ({"q": "SEÇÃO guard"}, "Changed"),
        ({"q": "sergeant"}, "Published"),
        ({"q": "publ"}, "Published"),
        ({"q": "(50%"}, "Changed"),
        ({"q": "."}, "Added"),
        ({"q": "[ \\"}, ""),
        ({"q": "araujo june"}, ""),
        ({"area": "rules"}, "Changed"),
        ({"since": "2027-05-21", "until": "2027-05-21"}, "Published"),
        ({"since": "2027-05-22"}, "Changed"),
    ],
)
def test_the_log_is_searched_by_text_area_and_the_units_own_dates(search, query, actions):
    assert [entry.action for entry in search(**query).context["page"]] == actions.split()


@pytest.mark.parametrize("query", [{"until": "9999-12-31"}, {"area": "x"}, {"q": "\0"}])
def test_a_bad_search_is_refused_by_field(search, query):
    assert search(**query).context["form"].errors.keys() == query.keys()


def test_entries_stay_text(search):
    assert AuditEntry.objects.filter(detail="<b>").exists()
    assert "&lt;b&gt;" in search().text
