"""Papers, the feed and the tally of a unit with a guard and a night watch."""

import csv
from datetime import date, time
from io import StringIO

import pytest
from django.urls import reverse
from django.utils.crypto import salted_hmac

from people.models import Rank
from people.personnel.changes import promote
from scheduling.edits import services as edits
from scheduling.models import ImposedDuty, Membership, Post, Rules, Version
from scheduling.publishing.retiming import retime
from scheduling.roster.duties import Change, Duty
from scheduling.roster.stored import duties_of
from tests import factories
from tests.factories import fresh, june
from tests.scheduling.imports.test_imports import Wizard
from tests.scheduling.papers.test_feed import by_day, read
from tests.several_rosters import add_roster, month_of, publish_by_hand


@pytest.fixture
def night(unit):
    """Soldier 0 guards on the 2nd and watches on the 10th. Soldier 1 watches on the 2nd."""
    post = add_roster("Night", starts_at=time(18), hours=14)
    add_roster("Museum")  # It is never published.
    factories.open_month(unit)
    first, second = unit.soldiers[:2]
    publish_by_hand(unit, month_of(unit.guard), [(2, unit.guard, first)])
    publish_by_hand(unit, month_of(post), [(2, post, second), (10, post, first)])
    return post


def edit(unit, month, change):
    month = fresh(month)
    edits.apply_change(
        month=month,
        base_id=month.current_id,
        change=change,
        kind=Version.Kind.EDIT,
        reason="",
        actor=unit.sergeant,
    )


def start_later(unit, post, since):
    changed = Post.objects.get(pk=post.pk)
    changed.starts_at = time(19)
    changed.save()
    retime(stored=post, changed=changed, since=since, actor=unit.admin)


def test_the_bulletin_goes_by_roster_and_names_one_that_is_missing(night, fetch, pages_of):
    lines = fetch("paperwork", day=june(1)).context["bulletin"].splitlines()
    assert [line for line in lines if line.startswith(("—", "Night", "Not"))] == [
        "— Main guard —",
        "— Night —",
        "Night · 18:00–08:00",
        "— Museum —",
        "Not published yet.",
    ]
    assert "June 2027: Main guard (Version 1), Night (Version 1)" in lines[-1]
    [whole] = pages_of(fetch("bulletin_pdf", june(1)))
    assert whole.index("MAIN GUARD") < whole.index("Soldier00") < whole.index("NIGHT")
    [one] = pages_of(fetch("bulletin_pdf", june(1), roster=night.roster_id))
    assert "2027 · Night" in one
    assert "Soldier01" in one
    assert "Soldier00" not in one


def test_the_bulletin_starts_with_the_most_senior_roster_and_names_it_once(unit, fetch):
    post = add_roster("Officer of the day")
    officer = factories.add_person("Officer", 3, "1T")
    Membership.objects.create(roster=unit.guard.roster, person=officer, part="none")
    publish_by_hand(unit, factories.open_month(unit), [(2, unit.guard, unit.soldiers[0])])
    publish_by_hand(unit, month_of(post), [(2, post, officer)])
    lines = fetch("paperwork", day=june(1)).context["bulletin"].splitlines()
    assert lines[3:7] == [
        "WEDNESDAY, JUNE 2, 2027",
        "Officer of the day · 09:00",
        "• 1T Officer · 3",
        "— Main guard —",
    ]


def test_past_days_keep_their_hours_and_their_roster(unit, night, fetch, pages_of):
    start_later(unit, night, since=june(5))
    roster_id = night.roster_id
    Post.objects.filter(pk=night.pk).update(roster=unit.guard.roster_id)
    text = " ".join(pages_of(fetch("roster_by_person")))
    assert "Night: 1 = Night · 18:00–08:00; 2 = Night · 19:00–09:00" in text
    assert "Main guard: 1 = Guard · 09:00" in text
    assert "On call" not in text
    text = fetch("paperwork", day=june(1), roster=roster_id).context["bulletin"]
    assert "Night · 18:00–08:00" in text


def test_a_promotion_prints_from_its_day_on(unit, night, fetch, pages_of, travel):
    travel("2027-06-05 12:00")
    promote(person=unit.soldiers[0], rank=Rank.objects.get(code="S1"), actor=unit.admin)
    travel("2027-07-05 12:00")
    assert "S2 Soldier00" in fetch("paperwork", day=june(1)).context["bulletin"]
    assert "S1 Soldier00" in fetch("paperwork", day=june(9)).context["bulletin"]
    for paper in ("roster_by_day", "roster_by_person", "days_since"):
        before = " ".join(pages_of(fetch(paper, last_day=june(4))))
        after = " ".join(pages_of(fetch(paper, first_day=june(5))))
        assert ("S1 Soldier00" in before, "S1 Soldier00" in after) == (False, True)
    assert "S2;Soldier00" in fetch("grid_csv", last_day=june(4)).content.decode()


def test_a_spreadsheet_has_a_row_for_each_roster_of_a_person(night, fetch):
    def rows(**query):
        response = fetch("grid_csv", first_day=june(2), last_day=june(2), **query)
        table = csv.reader(StringIO(response.content.decode("utf-8-sig")), delimiter=";")
        return [row for row in table if "Soldier01" in row], response["Content-Disposition"]

    whole, _name = rows()
    assert [(row[0], *row[-3:]) for row in whole] == [
        ("Main guard", "", "0", "0"),
        ("Night", "Night · 18:00–08:00", "1", "0"),
    ]
    one, name = rows(roster=night.roster_id)
    assert one == [whole[1][1:]]
    assert "roster-night_2027-06-02" in name


def test_a_refused_paper_leads_back_to_the_print_page(night, fetch):
    page = fetch("roster_by_day", last_day=june(1), first_day=june(2))
    assert all(choice.url.startswith("/print/?") for choice in page.context["picker"].choices)


def test_one_feed_holds_every_roster_and_imposed_duties(unit, night, client_of):
    soldier = unit.soldiers[0]
    ImposedDuty.objects.create(person=soldier, name="Parade", date=june(20), hours=3)
    address = client_of(soldier).post(reverse("renew_feed"), follow=True).context["address"]
    assert [(e["summary"], f"{e.start:%d %H}", f"{e.end:%d %H}") for e in read(address).events] == [
        ("Duty: Guard", "02 09", "03 09"),
        ("Duty: Night", "10 18", "11 08"),
        ("Parade", "20 09", "20 12"),
    ]
    as_in_release_1 = salted_hmac("calendar event", f"{soldier.pk} 2027-06-10").hexdigest()
    assert by_day(address)[june(10)]["uid"] == f"{as_in_release_1}@escala"


def test_the_sequence_rises_with_new_hours_and_a_move_to_a_roster_of_fewer_versions(
    unit, night, client_of
):
    soldier = unit.soldiers[0]
    address = client_of(soldier).post(reverse("renew_feed"), follow=True).context["address"]
    first = by_day(address)[june(10)]
    start_later(unit, night, since=june(5))
    retimed = by_day(address)[june(10)]
    watch = duties_of(month_of(night).current, date=june(10))
    edit(unit, month_of(night), Change(removed=tuple(watch)))
    edit(unit, month_of(unit.guard), Change(added=(Duty(june(10), unit.guard.pk, soldier.pk),)))
    moved = by_day(address)[june(10)]
    assert [event.start.hour for event in (first, retimed, moved)] == [18, 19, 9]
    assert first["uid"] == retimed["uid"] == moved["uid"]
    assert first["sequence"] < retimed["sequence"] < moved["sequence"]


def test_each_roster_has_its_tally_and_its_opening_counts(unit, night, client_of, fetch):
    rows = [["SARAM", "Pretas", "Vermelhas"], ["7000", "7", "2"]]
    Wizard(client_of(unit.admin)).send(rows, "import_roster_tallies", night.roster_id).confirm()
    client = client_of(unit.soldiers[0])

    def black_days(**query):
        return client.get("/tally/", query).context["own"].served.black

    assert black_days(roster=unit.guard.roster_id) == 1
    assert black_days(roster=night.roster_id) == 8
    assert black_days() == 9
    assert black_days(first_day=june(2), last_day=june(10)) == 2
    sheet = fetch("tally_csv", roster=night.roster_id, first_day="", last_day="")
    assert ";Invented Soldier00;8;" in sheet.content.decode()


def test_a_promotion_moves_no_opening_share(unit, published, client_of, travel):
    unit.guard.ranks.set([unit.soldiers[0].rank])
    for soldier, black in zip(unit.soldiers, (4, 6, 8), strict=False):
        published.roster.opening_balances.create(person=soldier, black=black)

    def leads():
        rows = client_of(unit.admin).get("/tally/").context["rows"]
        return {person.pk: account.ahead for person, account in rows}

    before = leads()
    travel("2027-07-05 12:00")
    promote(person=unit.soldiers[0], rank=Rank.objects.get(code="S1"), actor=unit.admin)
    assert leads() == before


def test_the_days_since_the_last_duty_are_printed_for_each_colour(unit, fetch, pages_of):
    Rules.objects.update(method="queue")
    month, soldier = factories.open_month(unit), unit.soldiers[0]
    month.roster.last_duties.create(person=soldier, colour="black", date=date(2027, 5, 27))
    month.roster.last_duties.create(person=soldier, colour="red", date=date(2027, 5, 23))
    soldier.absences.create(first_day=june(8), last_day=june(8), reason="medical")
    publish_by_hand(unit, month, [(3, unit.guard, soldier), (12, unit.reserve, soldier)])
    text = " ".join(pages_of(fetch("days_since", first_day=june(1), last_day=june(13))))
    assert "Soldier00 3 4 GU 1 3 4 2 A 4 5 6 5 6 S2 Soldier01 – –" in text
