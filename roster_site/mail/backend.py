"""Django's SMTP backend, able to log in with accents. Python's own login takes only ASCII."""

import smtplib
import socket
from base64 import b64encode
from typing import Any

from django.core.mail.backends.smtp import EmailBackend

GO_ON, ACCEPTED = 334, 235


class _Smtp(smtplib.SMTP):
    def login(self, user: str, password: str, **options: Any) -> tuple[int, bytes]:
        if (user + password).isascii():
            return super().login(user, password, **options)
        self.ehlo_or_helo_if_needed()
        offered = self.esmtp_features.get("auth", "").upper().split()
        if "PLAIN" in offered:
            method, answers = "PLAIN", [f"\0{user}\0{password}"]
        elif "LOGIN" in offered:
            method, answers = "LOGIN", [user, password]
        else:
            raise smtplib.SMTPNotSupportedError("The server offers no login that takes accents.")
        code, reply = self.docmd("AUTH", method)
        for answer in answers:
            if code == GO_ON:
                code, reply = self.docmd(b64encode(answer.encode()).decode())
        if code != ACCEPTED:
            raise smtplib.SMTPAuthenticationError(code, reply)
        return code, reply


class _SmtpOverTls(_Smtp, smtplib.SMTP_SSL):
    pass


class Backend(EmailBackend):
    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _SmtpOverTls if self.use_ssl else _Smtp

    def open(self) -> bool | None:
        try:
            return super().open()
        except (OSError, UnicodeError) as error:
            if self.connection:  # Django would leave it open after a refused login.
                self.connection.close()
                self.connection = None
            if isinstance(error, UnicodeError):  # It would pass for a fault of the recipient.
                raise socket.gaierror("The mail server's name is not valid.") from error
            raise
