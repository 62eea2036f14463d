from people.models import AuditEntry, Person, Qualification
from scheduling.models import Membership, Roster
from tests.scheduling.setup.pages import ids, losses, ranks, send

PAGE = "/people/several/"


def test_the_ticked_get_all_three_things_once(admin, unit):
    Qualification.objects.create(name="Eletrônica")
    ticked = unit.soldiers[:3]
    given = {"qualification": "ELETRONICA", "section": "Garage", "roster": Roster.main().pk}
    for sent in (ids(ticked), ",".join(map(str, ids(ticked)))):
        assert send(admin, PAGE, person=sent, **given).status_code == 302
    assert set(Qualification.objects.get().people.all()) == set(ticked)
    assert set(Person.objects.filter(section="Garage", memberships__part="all")) == set(ticked)
    assert AuditEntry.objects.filter(subject="Garage").count() == 1

    send(admin, PAGE, person=ticked[0].pk, **given, takes_away=True, part="")
    assert (Qualification.objects.get().people.count(), Membership.objects.count()) == (2, 2)


def test_everyone_means_those_whom_the_filters_show(admin, unit):
    Person.objects.filter(pk__in=ids(unit.soldiers[:4])).update(rank=ranks("CB")[0])
    Person.objects.filter(pk__in=ids(unit.soldiers[2:6])).update(section="Saúde")
    address = f"{PAGE}?rank={ranks('CB')[0]}&section=saude"
    send(admin, address, everyone="on", qualification="Medic")
    assert set(Qualification.objects.get().people.all()) == set(unit.soldiers[2:4])


def test_a_form_that_would_do_nothing_says_so_and_keeps_the_ticks(admin, unit):
    assert "Tick at least one" in send(admin, PAGE, person="x", section="Garage").text
    page = send(admin, PAGE, person=unit.soldiers[0].pk)
    assert "Choose a qualification" in page.text
    assert f'value="{unit.soldiers[0].pk}" checked' in page.text


def test_a_qualification_lost_on_a_day_ahead_takes_only_the_duties_from_then(
    admin, unit, published
):
    send(admin, PAGE, everyone="on", qualification="Armed")
    send(admin, f"/posts/{unit.guard.pk}/", qualification=Qualification.objects.get().pk)
    lost = {"person": unit.soldiers[0].pk, "qualification": "Armed", "takes_away": True}
    assert "has passed" in send(admin, PAGE, **lost, qualified_from="2027-05-19").text
    [taken] = losses(send(admin, PAGE, **lost, qualified_from="2027-06-20")).values()
    assert taken == ["Fri 25 Jun · Guard · S2 Soldier00 · 7000"]
