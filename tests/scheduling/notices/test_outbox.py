from datetime import timedelta
from unittest import mock

import pytest
from django.core.mail import EmailMessage
from django.utils import timezone

from people.models import Person
from people.unit import clock
from scheduling.notices import outbox
from tests import factories


@pytest.fixture
def readers(unit, settings):
    """Two soldiers with an address, in a unit that sends mail."""
    settings.SENDS_MAIL = True
    for soldier in unit.soldiers[:2]:
        soldier.email = f"{soldier.war_name}@unit.example"
        soldier.save()
    return unit.soldiers[:2]


def recipients(mails):
    return sorted(address for mail in mails for address in mail.to)


def test_mail_gets_eight_tries_and_waits_twice_as_long_after_each(unit, readers, travel):
    Person.objects.filter(pk=readers[1].pk).update(email="")
    factories.open_month(unit)
    waits = []
    with mock.patch.object(EmailMessage, "send", side_effect=ConnectionRefusedError) as send:
        for _ in range(10):
            outbox.send_due_mail()
            if due_at := readers[0].notices.get().mail_due_at:
                waits.append(round((due_at - timezone.now()) / timedelta(minutes=1)))
            travel((clock.now() + timedelta(hours=3)).isoformat())
    assert send.call_count == 8
    assert waits == [2, 4, 8, 16, 32, 64, 128]


def test_two_workers_at_the_outbox_send_each_mail_once(unit, readers, mailoutbox, monkeypatch):
    factories.open_month(unit)
    send = EmailMessage.send

    def send_while_a_rival_works(mail):
        monkeypatch.setattr(EmailMessage, "send", send)
        outbox.send_due_mail()
        send(mail)

    monkeypatch.setattr(EmailMessage, "send", send_while_a_rival_works)
    outbox.send_due_mail()
    assert recipients(mailoutbox) == [reader.email for reader in readers]


def test_waiting_mail_is_not_sent_to_someone_inactive(unit, readers, mailoutbox):
    factories.open_month(unit)
    Person.objects.filter(pk=readers[0].pk).update(is_active=False)
    outbox.send_due_mail()
    assert recipients(mailoutbox) == [readers[1].email]


def test_turning_mail_on_sends_no_old_notices(unit, readers, settings, mailoutbox):
    settings.SENDS_MAIL = False
    factories.open_month(unit)
    settings.SENDS_MAIL = True
    outbox.send_due_mail()
    assert readers[0].notices.exists()
    assert mailoutbox == []
