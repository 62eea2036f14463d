"""System checks of settings that are well formed, yet would fail the unit."""

from collections.abc import Iterator
from email.utils import parseaddr
from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.core import checks
from django.core.management.base import CommandError

from roster_site.web_server import certificate

SHORTEST_SECRET = 50


@checks.register(checks.Tags.security)
def check_settings(**_: Any) -> list[checks.CheckMessage]:
    return list(_faults())


@checks.register(checks.Tags.security, deploy=True)
def check_certificate(**_: Any) -> list[checks.CheckMessage]:
    """Only on request: a worker, or an admin's recovery, needs no certificate."""
    try:
        certificate.configured()
    except CommandError as refusal:
        return [checks.Error(str(refusal), id="escala.E005")]
    return []


def _faults() -> Iterator[checks.CheckMessage]:
    if len(settings.SECRET_KEY) < SHORTEST_SECRET:
        yield checks.Error(
            f"The secret key is shorter than {SHORTEST_SECRET} characters.",
            hint="Unset ESCALA_SECRET_KEY, and Escala generates a key in its data folder.",
            id="escala.E001",
        )
    if settings.TRUSTED_PROXY not in ("", "*") and not _is_address(settings.TRUSTED_PROXY):
        yield checks.Error(
            "ESCALA_TRUSTED_PROXY is not an IP address.",
            hint="Give the address that the proxy connects from, such as 127.0.0.1.",
            id="escala.E002",
        )
    if any("/" in host or host.count(":") == 1 for host in settings.ALLOWED_HOSTS):
        yield checks.Error(
            "ESCALA_ALLOWED_HOSTS holds a scheme, a port or a path.",
            hint="Give bare names, such as escala.example,192.168.0.10.",
            id="escala.E003",
        )
    if not all(parseaddr(settings.DEFAULT_FROM_EMAIL)[1].partition("@")):
        yield checks.Error(
            "ESCALA_MAIL_FROM is not an e-mail address.",
            hint="Give one that the mail server accepts, such as Escala <escala@unit.example>.",
            id="escala.E004",
        )
    if settings.DEBUG:
        yield checks.Warning(
            "Error pages and logs will show personal data.",
            hint="Unset ESCALA_DEBUG on a real unit.",
            id="escala.W001",
        )
    if settings.SENDS_MAIL and not settings.PUBLIC_URL:
        yield checks.Warning(
            "Mail will carry no link to the site.",
            hint="Set ESCALA_PUBLIC_URL to the address that people type.",
            id="escala.W002",
        )


def _is_address(text: str) -> bool:
    try:
        ip_address(text)
    except ValueError:
        return False
    return True
