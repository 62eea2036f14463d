import os
import re
import sys
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.checks import Tags
from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from roster_site.autostart import systemd, task_scheduler
from roster_site.configuration import settings_file
from roster_site.management.commands.serve import add_address_arguments
from roster_site.management.terminal import TranslatedCommand
from roster_site.web_server import certificate

HOST = re.compile(r"[\w.:-]+")
OF_OTHER_PROGRAMS_TOO = ("PGPASSWORD", "SSL_CERT_FILE")


class Command(TranslatedCommand):
    help = "Run `escala serve` whenever the computer starts, by Task Scheduler or systemd."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_address_arguments(parser)
        parser.add_argument("--off", action="store_true", help="undo it")

    def handle(self, *args: Any, host: str, port: int, off: bool, **options: Any) -> None:
        if sys.platform not in ("linux", "win32"):
            raise CommandError("Starting with the computer needs Windows, or Linux with systemd.")
        system = task_scheduler if sys.platform == "win32" else systemd
        if off:
            self.stdout.write(system.turn_off())
            return
        if not HOST.fullmatch(host) or not 0 < port < 2**16:
            raise CommandError("--host must be an address, and --port a number from 1 to 65535.")
        _refuse_unsaved_settings()
        # What `serve` refuses, it would refuse at boot, where nobody reads it.
        certificate.configured()
        self.check(tags=[Tags.security])
        self.stdout.write(system.turn_on(["--host", host, "--port", str(port)]))
        if host == "127.0.0.1":
            self.stdout.write(
                _("It will serve this computer only. For phones, add --host 0.0.0.0.")
            )


def _refuse_unsaved_settings() -> None:
    """Without DATABASE_URL, say, the site would come up as an empty unit."""
    path = settings.DATA_DIR / settings_file.NAME
    saved = settings_file.read(path) if path.exists() else {}
    unsaved = []
    for name in settings_file.EXAMPLES:
        value = os.environ.get(name, "").strip()
        if value and value != saved.get(name, "").strip() and name not in OF_OTHER_PROGRAMS_TOO:
            unsaved.append(name)
    if unsaved:
        words = _(
            "A start with the computer would not see this terminal's %(names)s. "
            "Put the same in %(path)s first."
        )
        raise CommandError(words % {"names": ", ".join(unsaved), "path": path})
