from datetime import date, time

import pytest

from people.models import Person
from scheduling.models import ImposedDuty, Notice
from scheduling.notices import outbox
from scheduling.notices.reminders import remind_of_duties
from scheduling.notices.unopened import warn_of_unopened_month
from scheduling.worker import housekeeping
from tests import factories
from tests.factories import june
from tests.reading import words_of
from tests.several_rosters import add_roster, month_of, publish_by_hand


@pytest.fixture
def reader(unit, settings):
    """Soldier00, the only one with an address in a unit that sends mail."""
    settings.SENDS_MAIL = True
    Person.objects.filter(pk=unit.soldiers[0].pk).update(email="soldier@unit.example")
    return unit.soldiers[0]


def test_rosters_that_come_out_together_make_one_notice_and_one_mail(
    unit, reader, client_of, mailoutbox
):
    posts = [unit.guard, add_roster("Night"), add_roster("Museum")]
    factories.open_month(unit)
    for day, post in zip((1, 11, 21), posts, strict=True):
        publish_by_hand(unit, month_of(post), [(day, post, reader)])
        outbox.send_due_mail()
    assert [mail.subject for mail in mailoutbox] == [
        "[Invented unit] The roster for June 2027 · Main guard is out"
    ]
    assert "Your duties:\nTue 1 Jun, Guard · Main guard, 09:00" in mailoutbox[0].body
    home = words_of(client_of(reader).get("/"))
    assert home.count("is out") == 1
    assert "The roster for June 2027 is out New Rosters: Main guard, Night, Museum" in home


def test_a_later_roster_is_news_only_to_those_who_serve_in_it(unit, client_of):
    night, (serving, free) = add_roster("Night"), unit.soldiers[:2]
    publish_by_hand(unit, factories.open_month(unit), [])
    for soldier in (serving, free):
        client_of(soldier).get("/months/2027-06/roster/")
    publish_by_hand(unit, month_of(night), [(3, night, serving)])
    assert "June 2027 · Night is out" in client_of(serving).get("/").text
    assert "is out" not in client_of(free).get("/").text


def test_a_short_duty_is_told_with_its_roster_and_hours(
    unit, slot_of, hand_over, travel, client_of
):
    night, (giver, taker) = add_roster("Night", starts_at=time(18), hours=14), unit.soldiers[:2]
    factories.open_month(unit)
    month = publish_by_hand(unit, month_of(night), [(3, night, giver)])
    hand_over(slot_of(month, giver, 3), taker)
    travel("2027-06-02 12:00")
    housekeeping.keep_house()
    page = words_of(client_of(taker).get("/notices/"))
    assert "June 2027 · Night have changed New Added: Thu 3 Jun, Night, 18:00–08:00" in page
    assert "on the roster tomorrow (Night) New Thu 3 Jun, Night, 18:00–08:00" in page


@pytest.mark.parametrize(
    ("back_on", "reminders"),
    [("2027-06-06 23:00", 1), ("2027-06-07 07:00", 0), ("2027-06-09 08:00", 0)],
)
def test_a_reminder_is_mailed_only_while_the_duty_is_tomorrow(
    unit, reader, published, travel, mailoutbox, back_on, reminders
):
    travel("2027-06-06 08:00")
    housekeeping.keep_house()
    travel(back_on)
    outbox.send_due_mail()
    assert sum("tomorrow" in mail.subject for mail in mailoutbox) == reminders
    assert not Notice.objects.exclude(mail_due_at=None).exists()


def test_no_reminder_is_mailed_of_a_duty_that_was_taken_away(
    unit, reader, published, travel, slot_of, hand_over, mailoutbox
):
    travel("2027-06-06 08:00")
    housekeeping.keep_house()
    hand_over(slot_of(published, reader, 7), unit.soldiers[9])
    outbox.send_due_mail()
    assert [mail.subject for mail in mailoutbox] == [
        "[Invented unit] Your duties in June 2027 have changed"
    ]


def test_nobody_is_invited_by_mail_to_wishes_that_have_closed(
    reader, collecting, travel, mailoutbox
):
    travel("2027-05-26 12:00")
    outbox.send_due_mail()
    assert mailoutbox == []


def test_staff_are_told_once_of_a_month_that_is_not_opened(unit, published, travel, client_of):
    warnings = Notice.objects.filter(kind=Notice.Kind.NOT_OPENED)
    for moment, told in (("2027-06-10 12:00", 0), ("2027-06-17 12:00", 2), ("2027-06-18 12:00", 2)):
        travel(moment)
        warn_of_unopened_month()
        assert warnings.current().count() == told
    assert "July 2027 has not been opened" in client_of(unit.admin).get("/notices/").text
    factories.open_month(unit, date(2027, 7, 1))
    assert not warnings.current().exists()


def test_a_keeper_has_one_notice_for_all_the_drafts(unit, client_of):
    add_roster("Night")
    factories.solve_month(unit, factories.open_month(unit))
    assert unit.sergeant.notices.count() == 1
    assert "Rosters: Main guard, Night" in client_of(unit.sergeant).get("/notices/").text


def test_a_clock_that_leaps_ahead_drops_no_mail(
    unit, reader, collecting, travel, client_of, mailoutbox
):
    housekeeping.keep_house()
    travel("2027-06-20 12:00")
    outbox.send_due_mail()
    assert "clock right?" in client_of(unit.sergeant).get("/").text
    travel("2027-05-20 12:05")
    outbox.send_due_mail()
    assert len(mailoutbox) == 1


def test_an_imposed_duty_gets_a_reminder_that_follows_it(
    unit, reader, published, travel, client_of, mailoutbox
):
    parade = ImposedDuty.objects.create(person=reader, name="Parade", date=june(4), hours=4)
    travel("2027-06-03 08:00")
    for _ in range(2):
        remind_of_duties()
        outbox.send_due_mail()
    [mail] = [mail for mail in mailoutbox if "tomorrow" in mail.subject]
    assert "Fri 4 Jun, Parade, 09:00–13:00" in mail.body

    parade.starts_at = time(14)
    parade.save()
    remind_of_duties()
    page = words_of(client_of(reader).get("/notices/"))
    assert page.count("tomorrow") == 1
    assert "Parade, 14:00–18:00" in page
    parade.delete()
    remind_of_duties()
    assert "tomorrow" not in client_of(reader).get("/notices/").text
