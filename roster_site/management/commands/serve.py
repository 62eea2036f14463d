import errno
import webbrowser
from argparse import ArgumentParser
from contextlib import nullcontext
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.urls import reverse

from people.access.first_admin import first_admin_token, has_admin
from roster_site import network
from roster_site.backups import saving
from roster_site.jobs.embedded import EmbeddedWorker
from roster_site.web_server import certificate
from roster_site.web_server.supervisor import WebServer

THIS_COMPUTER = ("127.0.0.1", "localhost", "::1")


class Welcome(NamedTuple):
    link: str
    words: str = ""


def add_address_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="0.0.0.0 serves the whole local network; default: this computer only",
    )
    parser.add_argument("--port", type=int, default=8000, help="default: 8000")


class Command(BaseCommand):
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
            if (
                opens_browser and is_taken and network.is_escala(host, port)
            ):  # A second double-click.
                address = _addresses(host, port)[0]
                self.stdout.write(f"An Escala is running already, at {address}/")
                webbrowser.open(f"{address}/")
                return
            raise CommandError(
                f"Cannot listen on {host}:{port}: {error}. Escala may be running already; "
                "if not, try another --port or --host."
            ) from error
        saving.migrate_safely()
        addresses = _addresses(host, server.port)
        welcome = self.prepare(addresses[0])

        def announce() -> None:
            if tls or not settings.TRUSTED_PROXY:  # A proxy has an address and port of its own.
                for warning in public_address_warnings(host, server.port):
                    self.stderr.write(warning)
            self.stdout.write(_greeting(host, addresses, welcome))
            self.stdout.flush()
            if opens_browser:
                webbrowser.open(welcome.link)

        with nullcontext() if settings.REDIS_URL else EmbeddedWorker():
            server.run(when_listening=announce)

    def prepare(self, address: str) -> Welcome:
        """Get the unit ready, and say how to get in."""
        if has_admin():
            return Welcome(f"{address}/")
        link = address + reverse("first_admin", args=[first_admin_token()])
        return Welcome(link, f"\nCreate the first admin here (the link works once):\n  {link}\n\n")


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
        warnings.append(
            "Only this computer can reach Escala. For ESCALA_PUBLIC_URL to work, "
            "start it with --host 0.0.0.0."
        )
    public_port = public.port or (443 if public.scheme == "https" else 80)
    if public_port != port:
        warnings.append(
            f"ESCALA_PUBLIC_URL leads to port {public_port}, but Escala listens on {port}. "
            f"Unless something forwards it, end that address with :{port}."
        )
    return warnings


def _greeting(host: str, addresses: list[str], welcome: Welcome) -> str:
    lines = [f"Escala is running at {addresses[0]}/"]
    for other in addresses[1:]:
        lines.append(f"  and at {other}/")
    if host == network.EVERY_ADDRESS and not settings.HAS_TLS:
        lines.append("Plain http is not encrypted: use it only on the unit's own network.")
    lines.append(f"Its data is in {settings.DATA_DIR}")
    lines.append(f"{welcome.words}Press Ctrl-C to stop.")
    return "\n".join(lines)
