from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.db import DatabaseError, OperationalError, connection
from django.utils.translation import gettext as _

from roster_site.backups import saving, schema
from roster_site.management.terminal import TranslatedCommand


class Command(TranslatedCommand):
    help = "Write the whole unit to one file. The site may be running."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "path",
            nargs="?",
            type=Path,
            default=Path(),
            help="a file, or a folder to put a dated file in; default: this folder",
        )
        parser.add_argument("--replace", action="store_true", help="overwrite the file")

    def handle(self, *args: Any, path: Path, replace: bool, **options: Any) -> None:
        _open_even_on_a_full_disk()
        schema.require_unit()
        if path.is_dir():
            path /= saving.file_name()
        elif path.suffix.lower() != ".zip":  # Most likely a folder on a disk that is unplugged.
            raise CommandError(_("%s is neither a folder nor a name that ends in .zip.") % path)
        if path.exists() and not replace:
            raise CommandError(_("%s exists already. Add --replace to overwrite it.") % path)
        manifest = saving.save(path)
        rows = sum(table.rows for table in manifest.tables.values())
        self.stdout.write(
            _("Wrote %(rows)s rows to %(path)s") % {"rows": rows, "path": path.resolve()}
        )
        try:
            if schema.is_current():
                saving.record(path.name, actor=None)
        except DatabaseError as error:
            self.stderr.write(
                _("The backup is whole, but the audit log could not note it: %s") % error
            )


def _open_even_on_a_full_disk() -> None:
    """To share a database, SQLite must create a file beside it. Alone, it need not."""
    try:
        connection.ensure_connection()
    except OperationalError:
        if connection.vendor != "sqlite":
            raise
        connection.settings_dict["OPTIONS"]["init_command"] = "PRAGMA locking_mode=EXCLUSIVE"
