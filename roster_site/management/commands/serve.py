import errno
import webbrowser
from argparse import ArgumentParser
from contextlib import nullcontext
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from django.conf import settings
from django.core.management.base import CommandError
from django.urls import reverse
from django.utils.translation import gettext as _

from common.address import THIS_COMPUTER
from people.access.first_admin import first_admin_token, has_admin
from roster_site import network
from roster_site.backups import saving, schema
from roster_site.jobs.embedded import EmbeddedWorker
from roster_site.management.terminal import TranslatedCommand
from roster_site.web_server import certificate
from roster_site.web_server.supervisor import WebServer


class Welcome(NamedTuple):
    link: str
    lines: list[str]


def add_address_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="0.0.0.0 serves the whole local network; default: this computer only",
    )
    parser.add_argument("--port", type=int, default=8000, help="default: 8000")


class Command(TranslatedCommand):
    help = (
        "Bring the database up to date and run the site. "
        "With ESCALA_TLS_CERTIFICATE and ESCALA_TLS_KEY, it serves https."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_address_arguments(parser)
        parser.add_argument(
            "--open", action="store_true", dest="opens_browser", help="open the site in the browser"
        )

    def handle(self, *args: Any, host: str, port: int, opens_browser: bool, **options: Any) -> None:
        tls = certificate.configured()
        try:
            server = WebServer(host, port, tls)
        except (OSError, OverflowError, TypeError) as error:
            is_taken = isinstance(error, OSError) and error.errno == errno.EADDRINUSE
            if opens_browser and is_taken and network.is_escala(host, port):
                self._open_running_site(_addresses(host, port)[0])
                return
            words = _(
                "Cannot listen on %(place)s: %(cause)s. Escala may be running already; "
                "if not, try another --port or --host."
            )
            raise CommandError(words % {"place": f"{host}:{port}", "cause": error}) from error
        saving.migrate_safely()
        addresses = _addresses(host, server.port)
        welcome = self.prepare(addresses[0])
        greeting = _greeting(host, addresses, welcome)
        is_behind_proxy = settings.TRUSTED_PROXY and not tls  # It has an address of its own.
        warnings = [] if is_behind_proxy else public_address_warnings(host, server.port)

        def announce() -> None:
            for warning in warnings:
                self.stderr.write(warning)
            self.stdout.write(greeting)
            self.stdout.flush()
            if opens_browser:
                webbrowser.open(welcome.link)

        with nullcontext() if settings.REDIS_URL else EmbeddedWorker():
            server.run(when_listening=announce)

    def prepare(self, address: str) -> Welcome:
        """Get the unit ready, and say how to get in."""
        return _way_in(address)

    def _open_running_site(self, address: str) -> None:
        """After a second double-click, perhaps by someone who closed the first admin's page."""
        self.stdout.write(_("An Escala is running already, at %s/") % address)
        webbrowser.open(_way_in(address).link if schema.is_current() else f"{address}/")


def _way_in(address: str) -> Welcome:
    if has_admin():
        return Welcome(f"{address}/", [])
    link = address + reverse("first_admin", args=[first_admin_token()])
    return Welcome(link, [_("Create the first admin here (the link works once):"), f"  {link}"])


def _addresses(host: str, port: int) -> list[str]:
    if settings.PUBLIC_URL:
        return [settings.PUBLIC_URL]
    return [f"http://{name}:{port}" for name in network.addresses_for(host)]


def public_address_warnings(host: str, port: int) -> list[str]:
    """Why the public address would not reach a server that listens there."""
    if not settings.PUBLIC_URL:
        return []
    public, warnings = urlsplit(settings.PUBLIC_URL), []
    if host in THIS_COMPUTER and public.hostname not in THIS_COMPUTER:
        words = _(
            "Only this computer can reach Escala. For ESCALA_PUBLIC_URL to work, "
            "start it with --host 0.0.0.0."
        )
        warnings.append(words)
    public_port = public.port or (443 if public.scheme == "https" else 80)
    if public_port != port:
        words = _(
            "ESCALA_PUBLIC_URL leads to port %(public)s, but Escala listens on %(port)s. "
            "Unless something forwards it, end that address with :%(port)s."
        )
        warnings.append(words % {"public": public_port, "port": port})
    return warnings


def _greeting(host: str, addresses: list[str], welcome: Welcome) -> str:
    lines = [_("Escala is running at %s/") % addresses[0]]
    for other in addresses[1:]:
        lines.append(_("  and at %s/") % other)
    if host == network.EVERY_ADDRESS and not settings.HAS_TLS:
        lines.append(_("Plain http is not encrypted: use it only on the unit's own network."))
    lines.append(_("Its data is in %s") % settings.DATA_DIR)
    if welcome.lines:
        lines += ["", *welcome.lines, ""]
    lines.append(_("Press Ctrl-C to stop."))
    return "\n".join(lines)
