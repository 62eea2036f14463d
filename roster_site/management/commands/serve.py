import signal
import sys
from argparse import ArgumentParser
from typing import Any

import waitress
from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.core.wsgi import get_wsgi_application
from django.urls import reverse

from people.selectors import has_admin
from people.services.accounts import first_admin_token
from roster_site.embedded import EmbeddedWorker

THREADS = 8


class Command(BaseCommand):
    help = "Bring the database up to date and run the site."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="default: this computer only")
        parser.add_argument("--port", type=int, default=8000, help="default: 8000")

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        try:
            server = waitress.create_server(
                get_wsgi_application(), host=host, port=port, threads=THREADS
            )
        except (OSError, OverflowError, ValueError) as error:
            raise CommandError(f"Cannot listen on {host}:{port}: {error}. Try --port.") from error
        call_command("migrate", verbosity=0)
        shown_host = "127.0.0.1" if host == "0.0.0.0" else host
        address = settings.PUBLIC_URL or f"http://{shown_host}:{server.effective_port}"
        greeting = self.prepare(address)
        self.stdout.write(
            f"Escala is running at {address}/\n"
            f"Its data is in {settings.DATA_DIR}\n{greeting}Press Ctrl-C to stop."
        )
        self.stdout.flush()
        self._run(server)

    def prepare(self, address: str) -> str:
        """Get the unit ready, and say how to get in."""
        if has_admin():
            return ""
        link = address + reverse("first_admin", args=[first_admin_token()])
        return f"\nCreate the first admin here (the link works once):\n  {link}\n\n"

    def _run(self, server: Any) -> None:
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
