from datetime import date

from django.urls import reverse

from people.models import AuditEntry, Person, Unit
from people.unit.regions import holidays_in, region_choices
from scheduling.models import Post, RedDay
from scheduling.setup.calendar.holidays import suggested_holidays
from scheduling.setup.checklist import is_moving_in, steps
from tests import factories


def to_do():
    return [step.title for step in steps() if not step.is_done]


def test_the_checklist_follows_the_data(db, travel):
    assert len(to_do()) == 6
    unit = factories.small_unit()
    assert (to_do(), is_moving_in()) == (["First month"], True)
    factories.open_month(unit)
    assert (to_do(), is_moving_in()) == ([], False)
    Person.objects.update(is_soldier=False)
    Post.objects.filter(pk=unit.guard.pk).update(retired_from="2027-01-01")
    assert to_do() == ["People", "Posts"]


def test_brazil_keeps_carnaval_and_corpus_christi_but_no_half_days():
    days = holidays_in("BR", [2027])
    assert [days[date(2027, 2, 8)], days[date(2027, 2, 9)]] == ["Carnaval", "Carnaval"]
    assert days[date(2027, 5, 27)] == "Corpus Christi"
    assert not days.keys() & {date(2027, 2, 10), date(2027, 12, 24), date(2027, 7, 9)}
    assert date(2027, 7, 9) in holidays_in("BR-SP", [2027])


def test_every_region_on_offer_has_holidays():
    regions = [code for code, _name in region_choices() if code]
    assert sum(code.startswith("BR-") for code in regions) == 27
    assert all(date(2027, 12, 25) in holidays_in(code, [2027]) for code in regions)


def test_ticked_holidays_become_red_days_once(unit, client_of):
    Unit.objects.update(region="BR-SP")
    admin = client_of(unit.admin)
    assert 'value="2027-07-09"' in admin.get(reverse("calendar")).text
    for _twice in range(2):
        admin.post(
            reverse("add_holidays"), {"day": ["2027-05-27", "2027-07-09", "2027-07-10", "x"]}
        )
    assert [day.date for day in RedDay.objects.all()] == [date(2027, 5, 27), date(2027, 7, 9)]
    assert AuditEntry.objects.count() == 2
    assert min(suggested_holidays()) == date(2027, 9, 7)
