import gc
import signal
import socket
import sys
from argparse import ArgumentParser
from typing import Any

import waitress
from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.core.wsgi import get_wsgi_application
from django.urls import reverse

from people.selectors import has_admin
from people.services.accounts import first_admin_token
from roster_site import backups, network
from roster_site.embedded import EmbeddedWorker

THREADS = 4  # More would only fight over the interpreter.
CONNECTIONS = 400  # A browser keeps up to six open; Windows can watch 512.
IDLE_CONNECTION_SECONDS = 30
YOUNG_OBJECTS = 50_000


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
        server = _listen(host, port)
        backups.migrate_safely()
        settings.ALLOWED_HOSTS += network.names_for(host)
        local = [f"http://{name}:{server.effective_port}" for name in network.addresses_for(host)]
        address, *others = [settings.PUBLIC_URL] if settings.PUBLIC_URL else local
        greeting = self.prepare(address)
        self.stdout.write(f"Escala is running at {address}/")
        for other in others:
            self.stdout.write(f"  and at {other}/")
        if host == network.EVERY_ADDRESS and not settings.HAS_TLS:
            self.stdout.write("Plain http is not encrypted: use it only on the unit's own network.")
        self.stdout.write(f"Its data is in {settings.DATA_DIR}\n{greeting}Press Ctrl-C to stop.")
        self.stdout.flush()
        self._run(server)

    def prepare(self, address: str) -> str:
        """Get the unit ready, and say how to get in."""
        if has_admin():
            return ""
        link = address + reverse("first_admin", args=[first_admin_token()])
        return f"\nCreate the first admin here (the link works once):\n  {link}\n\n"

    def _run(self, server: Any) -> None:
        # A full collection over all that Django has loaded would stall a large page.
        gc.collect()
        gc.freeze()
        gc.set_threshold(YOUNG_OBJECTS)
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        if settings.REDIS_URL:
            server.run()
            return
        worker = EmbeddedWorker()
        worker.start()
        try:
            server.run()
        finally:
            worker.stop()


def _listen(host: str, port: int) -> Any:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, OverflowError, TypeError) as error:
        raise CommandError(
            f"Cannot listen on {host}:{port}: {error}. Try another --port or --host."
        ) from error
    proxy = {
        "trusted_proxy": settings.TRUSTED_PROXY,
        "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto",
    }
    return waitress.create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=THREADS,
        connection_limit=CONNECTIONS,
        channel_timeout=IDLE_CONNECTION_SECONDS,
        max_request_body_size=settings.LARGEST_REQUEST_BYTES,
        ident="Escala",
        **(proxy if settings.TRUSTED_PROXY else {}),
    )
