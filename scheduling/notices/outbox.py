"""Mails the notices that are due. No request ever waits for them."""

import logging
from datetime import timedelta
from smtplib import SMTPRecipientsRefused

from django.core.mail import EmailMessage
from django.db.models import QuerySet
from django.utils import timezone, translation

from people.models import Unit
from scheduling.models import Month, Notice
from scheduling.models.notice import NEWS_FOR
from scheduling.notices.carrier import carrier
from scheduling.notices.reminders import duty_is_gone
from scheduling.notices.wording import messages_of, own_duties
from scheduling.roster.leaps import clock_is_in_doubt

MAX_ATTEMPTS = 8
BATCH = 200

log = logging.getLogger(__name__)


def send_due_mail() -> None:
    """Send one batch. A failing server ends it; a refused address does not."""
    if clock_is_in_doubt():  # By a wrong clock, waiting mail would be dropped as stale.
        return
    if not carrier().is_set_up():
        return
    unit = Unit.load()
    due = waiting().filter(mail_due_at__lte=timezone.now())
    for notice in due.select_related("person").order_by("mail_due_at")[:BATCH]:
        if _is_stale(notice):
            Notice.objects.filter(pk=notice.pk).update(mail_due_at=None)
            continue
        if not _claim(notice):
            continue
        try:
            carrier().send(_compose(notice, unit))
        except (OSError, ValueError) as error:
            if is_about_the_address(error):
                log.warning("The address of notice %s was refused.", notice.pk)
                continue
            # The rest would each wait for the same dead server.
            log.warning("The mail server failed; mail will be retried.", exc_info=error)
            return
        else:
            Notice.objects.filter(pk=notice.pk).update(mail_due_at=None, mailed_at=timezone.now())


def waiting() -> QuerySet[Notice]:
    return Notice.objects.filter(mail_due_at__isnull=False, person__is_active=True)


def abandoned() -> QuerySet[Notice]:
    """Recent mail that was tried in vain until it ran out of tries, or went stale."""
    since = timezone.now() - NEWS_FOR
    months = Month.objects.filter(last_day__gte=since.date() - NEWS_FOR)  # Spares a full scan.
    unsent = Notice.objects.filter(mail_attempts__gt=0, mail_due_at=None, mailed_at=None)
    return unsent.filter(month__in=months, created_at__gte=since, person__is_active=True)


def try_again() -> None:
    """Give all mail that has failed its tries afresh. What has gone stale is still dropped."""
    for failed in (waiting().filter(mail_attempts__gt=0), abandoned()):
        failed.update(mail_attempts=0, mail_due_at=timezone.now())


def _is_stale(notice: Notice) -> bool:
    """Mail can wait for days, on a computer that is off or for a server that is down."""
    if not notice.person.email or not Notice.objects.filter(pk=notice.pk).current().exists():
        return True
    return notice.kind == Notice.Kind.DUTY_TOMORROW and duty_is_gone(notice)


def is_about_the_address(error: Exception) -> bool:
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
        # The reader may be far from the unit's network, where the link leads nowhere.
        duties = own_duties(notice) if notice.kind == Notice.Kind.PUBLISHED else []
    site = carrier().site_address()
    link = [site + message.url] if site else []
    return EmailMessage(
        subject=" ".join(f"[{unit}] {message.title}".split()),
        body="\n".join([message.title, "", *message.lines, *duties, *link]),
        to=[notice.person.email],
    )
