import socket
from smtplib import SMTPRecipientsRefused
from ssl import SSLCertVerificationError
from unittest import mock

import pytest
from django.core.mail import EmailMessage

from people.models import Person, Unit
from scheduling.models import Notice, Stage
from scheduling.notices import outbox
from scheduling.swaps import services as swaps
from scheduling.worker import housekeeping
from tests import factories
from tests.factories import fresh, june


def told(kind):
    return sorted(Notice.objects.filter(kind=kind).values_list("person__war_name", flat=True))


@pytest.fixture
def with_mail(unit, settings):
    settings.SENDS_MAIL, settings.PUBLIC_URL = True, "https://escala.example"
    for soldier, language in zip(unit.soldiers, ("pt-br", ""), strict=False):
        Person.objects.filter(pk=soldier.pk).update(
            email=f"{soldier.war_name}@unit.example", language=language
        )


def test_only_the_silent_are_warned_of_the_deadline_and_only_once(unit, collecting, travel):
    for soldier in unit.soldiers[1:]:
        collecting.window.wishes.create(person=soldier, date=june(1), kind="wanted")
    housekeeping.keep_house()
    assert told(Notice.Kind.DEADLINE_NEAR) == []
    travel("2027-05-24 12:00")
    housekeeping.keep_house()
    housekeeping.keep_house()
    assert told(Notice.Kind.DEADLINE_NEAR) == ["Soldier00"]


@pytest.mark.parametrize(
    ("closes_itself", "stage"), [(True, Stage.SOLVING), (False, Stage.COLLECTING)]
)
def test_a_month_can_close_itself_at_the_deadline(unit, travel, closes_itself, stage):
    month = factories.open_month(unit, closes_itself=closes_itself)
    housekeeping.keep_house()
    assert fresh(month).stage == Stage.COLLECTING
    travel("2027-05-25 12:01")
    housekeeping.keep_house()
    assert fresh(month).stage == stage


def test_tomorrow_is_the_units_tomorrow(unit, published, travel):
    factories.record_absence(unit, unit.soldiers[1], june(7), june(7))
    travel("2027-06-06 23:30")  # Already the 7th in UTC.
    housekeeping.keep_house()
    assert told(Notice.Kind.DUTY_TOMORROW) == ["Soldier00", "Soldier02"]


def test_the_sergeant_sees_who_has_not_acknowledged(unit, published, slot_of, client_of):
    giver, taker = unit.soldiers[0], unit.soldiers[9]
    swaps.enter(
        month=published,
        duty=slot_of(published, giver, 13).duty,
        taker=taker,
        returned=None,
        actor=unit.sergeant,
    )
    for notice in Notice.objects.unacknowledged():
        client_of(taker).post(f"/notices/{notice.pk}/acknowledge/")
    assert list(client_of(unit.sergeant).get("/months/2027-06/").context["unaware"]) == [giver]


def test_mail_goes_once_in_each_readers_language(unit, with_mail, mailoutbox):
    Unit.objects.update(name="Invented\nBcc: unit")
    factories.open_month(unit)
    assert mailoutbox == []
    outbox.send_due_mail()
    outbox.send_due_mail()
    assert sorted(mail.subject for mail in mailoutbox) == [
        "[Invented Bcc: unit] As preferências de junho de 2027 estão abertas",
        "[Invented Bcc: unit] Wishes for June 2027 are open",
    ]
    assert mailoutbox[0].body.endswith("https://escala.example/months/2027-06/wishes/")


def test_a_dead_mail_server_only_delays_mail(unit, with_mail, settings, travel, mailoutbox):
    factories.open_month(unit)
    working = settings.EMAIL_BACKEND
    with socket.socket() as dead:
        dead.bind(("127.0.0.1", 0))  # Bound but not listening, so it refuses.
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = dead.getsockname()
        outbox.send_due_mail()
    settings.EMAIL_BACKEND = working
    outbox.send_due_mail()
    assert len(mailoutbox) == 1
    travel("2027-05-20 12:05")
    outbox.send_due_mail()
    assert len(mailoutbox) == 2


@pytest.mark.parametrize(
    ("error", "logged"),
    [
        (SMTPRecipientsRefused({}), ["address", "address"]),
        (ValueError(), ["address", "address"]),
        (SSLCertVerificationError(), ["mail"]),
    ],
)
def test_a_bad_address_stops_one_mail_and_a_bad_server_stops_all(
    unit, with_mail, caplog, error, logged
):
    factories.open_month(unit)
    with mock.patch.object(EmailMessage, "send", side_effect=error):
        outbox.send_due_mail()
    assert [message.split()[1] for message in caplog.messages] == logged


def test_a_change_to_a_past_day_asks_for_no_acknowledgement(
    unit, published, slot_of, hand_over, travel, client_of
):
    hand_over(slot_of(published, unit.soldiers[0], 13), unit.soldiers[9])
    assert Notice.objects.unacknowledged().count() == 2
    assert "Acknowledge<" in client_of(unit.soldiers[9]).get("/notices/").text
    travel("2027-06-14 12:00")
    assert "Acknowledge<" not in client_of(unit.soldiers[9]).get("/notices/").text
    assert Notice.objects.unacknowledged().count() == 0
