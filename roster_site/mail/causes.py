"""Why mail did not go, and what to do about it."""

import smtplib
import socket
import ssl

from django.utils.translation import gettext_lazy as _

from scheduling.notices.outbox import is_about_the_address

ADDRESS, UNKNOWN = "address", "unknown"
LOGIN_REQUIRED = 530
# The first that fits.
KINDS: list[tuple[type[OSError], str]] = [
    (smtplib.SMTPAuthenticationError, "login"),
    (smtplib.SMTPSenderRefused, "sender"),
    (smtplib.SMTPDataError, "message"),
    (ssl.SSLCertVerificationError, "certificate"),
    (ssl.SSLError, "encryption"),
    (smtplib.SMTPNotSupportedError, "encryption"),
    (smtplib.SMTPServerDisconnected, "encryption"),
    (smtplib.SMTPException, UNKNOWN),
    (socket.gaierror, "name"),
    (OSError, "unreachable"),
]
WORDS = {
    "login": _("The mail server refused the user name or password. Type them again."),
    "sender": _("The mail server refused the sender's address. Use the account's own."),
    "message": _("The mail server refused the message. Ask whoever runs it about its limits."),
    "certificate": _(
        "The mail server's certificate is not trusted. Check the server's name and this "
        "computer's date, or install the certificate of the authority that signed it."
    ),
    "encryption": _(
        "The mail server hung up, or does not offer this encryption or login. Check the "
        "encryption and the port."
    ),
    "name": _("The mail server's name was not found. Check its spelling, and the network."),
    "unreachable": _("The mail server does not answer. Check its name, its port and the network."),
    ADDRESS: _("The recipient's address was refused. Correct it on that person's page."),
    UNKNOWN: _("The mail server did not take the mail. Send a test to see if it does now."),
}


def of(error: Exception) -> str:
    """A key of `WORDS`."""
    if is_about_the_address(error):
        return ADDRESS
    if isinstance(error, smtplib.SMTPSenderRefused) and error.smtp_code == LOGIN_REQUIRED:
        return "login"
    return next(cause for kind, cause in KINDS if isinstance(error, kind))
