from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.models import Area, Person, Unit
from roster_site.diagnosis import findings
from roster_site.diagnosis.findings import Part
from roster_site.mail import carrier, causes
from roster_site.models import MailAccount
from scheduling.notices import outbox


@transaction.atomic
def save_account(*, account: MailAccount, actor: Person) -> None:
    """Mail that failed with the old account is tried with this one."""
    account.save()
    findings.forget(Part.MAIL)
    outbox.try_again()
    audit(actor=actor, area=Area.ACCESS, action=gettext_noop("Set up e-mail"), subject=account)


@transaction.atomic
def remove_account(*, actor: Person) -> None:
    if account := carrier.account():
        action = gettext_noop("Turned e-mail off")
        audit(actor=actor, area=Area.ACCESS, action=action, subject=account)
        account.delete()
        findings.forget(Part.MAIL)
        outbox.waiting().update(mail_due_at=None, mail_attempts=0)


def send_test(*, to: str) -> None:
    """A refusal says why it did not go. If it does go, mail that failed is tried again."""
    if not carrier.is_set_up():
        raise ValidationError(_("Save the mail server first."))
    title = _("Test message")
    subject = " ".join(f"[{Unit.load()}] {title}".split())
    lines = [_("Escala can send e-mail."), carrier.site_address()]
    try:
        carrier.send(EmailMessage(subject, "\n".join(lines), to=[to]))
    except (OSError, ValueError) as error:
        raise ValidationError(causes.WORDS[causes.of(error)]) from error
    outbox.try_again()
