from argparse import ArgumentParser
from contextlib import nullcontext
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.urls import reverse

from people.access.first_admin import first_admin_token, has_admin
from roster_site import backups, network
from roster_site.embedded import EmbeddedWorker
from roster_site.web_server import WebServer


class Command(BaseCommand):
    help = "Bring the database up to date and run the site."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--host",
            default="127.0.0.1",
            help="0.0.0.0 serves the whole local network; default: this computer only",
        )
        parser.add_argument("--port", type=int, default=8000, help="default: 8000")

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        try:
            server = WebServer(host, port)
        except (OSError, OverflowError, TypeError) as error:
            raise CommandError(
                f"Cannot listen on {host}:{port}: {error}. Try another --port or --host."
            ) from error
        backups.migrate_safely()
        settings.ALLOWED_HOSTS += network.names_for(host)
        local = [f"http://{name}:{server.port}" for name in network.addresses_for(host)]
        address, *others = [settings.PUBLIC_URL] if settings.PUBLIC_URL else local
        greeting = self.prepare(address)
        self.stdout.write(f"Escala is running at {address}/")
        for other in others:
            self.stdout.write(f"  and at {other}/")
        if host == network.EVERY_ADDRESS and not settings.HAS_TLS:
            self.stdout.write("Plain http is not encrypted: use it only on the unit's own network.")
        self.stdout.write(f"Its data is in {settings.DATA_DIR}\n{greeting}Press Ctrl-C to stop.")
        self.stdout.flush()
        server.spread()
        with nullcontext() if settings.REDIS_URL else EmbeddedWorker():
            server.run()

    def prepare(self, address: str) -> str:
        """Get the unit ready, and say how to get in."""
        if has_admin():
            return ""
        link = address + reverse("first_admin", args=[first_admin_token()])
        return f"\nCreate the first admin here (the link works once):\n  {link}\n\n"
