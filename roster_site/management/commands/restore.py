from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from people.models import Person, Unit
from roster_site.backups import restoring


class Command(BaseCommand):
    help = "Read a backup into this installation. The site may be running; everyone is logged out."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("path", type=Path, help="a file written by `escala backup`")
        parser.add_argument(
            "--replace", action="store_true", help="overwrite the unit that is here now"
        )

    def handle(self, *args: Any, path: Path, replace: bool, **options: Any) -> None:
        if path.is_dir():
            raise CommandError(f"{path} is a folder. Name one of the .zip files in it.")
        if saved := restoring.restore(path, replace=replace):
            self.stdout.write(f"What was here before is in {saved}")
        count = Person.objects.count()
        people = "1 person" if count == 1 else f"{count} people"
        self.stdout.write(f"Restored {Unit.load()}, with {people}.")
