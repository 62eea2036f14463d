from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from people.models import Person, Unit
from roster_site.backups import restoring
from roster_site.management.terminal import TranslatedCommand


class Command(TranslatedCommand):
    help = "Read a backup into this installation. The site may be running; everyone is logged out."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("path", type=Path, help="a file written by `escala backup`")
        parser.add_argument(
            "--replace", action="store_true", help="overwrite the unit that is here now"
        )

    def handle(self, *args: Any, path: Path, replace: bool, **options: Any) -> None:
        if path.is_dir():
            raise CommandError(_("%s is a folder. Name one of the .zip files in it.") % path)
        if saved := restoring.restore(path, replace=replace):
            self.stdout.write(_("What was here before is in %s") % saved)
        count = Person.objects.count()
        words = ngettext(
            "Restored %(unit)s, with %(count)s person.",
            "Restored %(unit)s, with %(count)s people.",
            count,
        )
        self.stdout.write(words % {"unit": Unit.load(), "count": count})
