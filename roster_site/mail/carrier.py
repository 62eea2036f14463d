"""Takes mail to the server in force: that of `EMAIL_URL`, or else the one set up on the page.

The account is read for each mail, so a change takes effect in every process at once.
"""

from django.conf import settings
from django.core.mail import EmailMessage, get_connection

from roster_site.diagnosis import findings
from roster_site.diagnosis.findings import Part
from roster_site.logs import name_of
from roster_site.mail import causes
from roster_site.models import MailAccount


def account() -> MailAccount | None:
    return None if settings.SENDS_MAIL else MailAccount.objects.first()


def is_set_up() -> bool:
    return bool(settings.SENDS_MAIL or account())


def site_address() -> str:
    own = account()
    return str(settings.PUBLIC_URL or (own.site_address if own else ""))


def send(mail: EmailMessage) -> None:
    """Whether it went, and why not, is noted for the Status page."""
    if own := account():
        mail.from_email = own.sender
        mail.connection = get_connection(
            host=own.host,
            port=own.port_in_use,
            username=own.user,
            password=own.password,
            use_tls=own.security == MailAccount.Security.STARTTLS,
            use_ssl=own.security == MailAccount.Security.TLS,
        )
    try:
        mail.send()
    except (OSError, ValueError) as error:
        findings.note_failure(Part.MAIL, causes.of(error), name_of(error))
        raise
    findings.note_success(Part.MAIL)
