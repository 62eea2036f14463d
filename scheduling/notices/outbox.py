"""Mails the notices that are due. Nothing else ever talks to the mail server."""

import logging
from datetime import timedelta
from smtplib import SMTPRecipientsRefused

from django.conf import settings
from django.core.mail import EmailMessage
from django.utils import timezone, translation

from people.models import Unit
from scheduling.models import Assignment, Notice
from scheduling.notices.wording import messages_of
from scheduling.roster.leaps import clock_is_in_doubt

MAX_ATTEMPTS = 8
BATCH = 200

log = logging.getLogger(__name__)


def send_due_mail() -> None:
    """Send one batch. A failing server ends it; a refused address does not."""
    if clock_is_in_doubt():  # By a wrong clock, waiting mail would be dropped as stale.
        return
    unit = Unit.load()
    due = Notice.objects.filter(mail_due_at__lte=timezone.now(), person__is_active=True)
    for notice in due.select_related("person").order_by("mail_due_at")[:BATCH]:
        if _is_stale(notice):
            Notice.objects.filter(pk=notice.pk).update(mail_due_at=None)
            continue
        if not _claim(notice):
            continue
        try:
            _compose(notice, unit).send()
        except (OSError, ValueError) as error:
            if _is_about_the_address(error):
                log.warning("The address of notice %s was refused.", notice.pk)
                continue
            # The rest would each wait for the same dead server.
            log.warning("The mail server failed (%s); mail will be retried.", type(error).__name__)
            return
        else:
            Notice.objects.filter(pk=notice.pk).update(mail_due_at=None, mailed_at=timezone.now())


def _is_stale(notice: Notice) -> bool:
    """Mail can wait for days, on a computer that is off or for a server that is down."""
    if not Notice.objects.filter(pk=notice.pk).current().exists():
        return True
    if notice.kind != Notice.Kind.DUTY_TOMORROW:
        return False
    [(day, post_id)] = notice.facts["duties"]
    duty = Assignment.objects.published().filter(person=notice.person_id, date=day, post=post_id)
    return not duty.exists()


def _is_about_the_address(error: Exception) -> bool:
    """An untrusted certificate is a `ValueError` too, and a refused address an `OSError`."""
    return isinstance(error, SMTPRecipientsRefused) or not isinstance(error, OSError)


def _claim(notice: Notice) -> bool:
    """Book the next try before this one: a crash loses nothing, and a rival sends nothing."""
    attempts = notice.mail_attempts + 1
    retry_at = timezone.now() + timedelta(minutes=2**attempts) if attempts < MAX_ATTEMPTS else None
    unclaimed = Notice.objects.filter(
        pk=notice.pk, mail_attempts=notice.mail_attempts, mail_due_at=notice.mail_due_at
    )
    return bool(unclaimed.update(mail_attempts=attempts, mail_due_at=retry_at))


def _compose(notice: Notice, unit: Unit) -> EmailMessage:
    with (
        translation.override(notice.person.language or unit.language),
        timezone.override(unit.zone),
    ):
        [message] = messages_of([notice])
    link = [settings.PUBLIC_URL + message.url] if settings.PUBLIC_URL else []
    return EmailMessage(
        subject=" ".join(f"[{unit}] {message.title}".split()),
        body="\n".join([message.title, "", *message.lines, *link]),
        to=[notice.person.email],
    )
