"""Writing backups: when asked, and before anything that rewrites the database."""

import os
import tempfile
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import CommandError
from django.utils import timezone
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.models import Area, Person
from roster_site import schema
from roster_site.backups import archive, tables

MADE = gettext_noop("Made a backup")


def file_name(occasion: str = "escala") -> str:
    return f"{occasion}-{timezone.now():%Y-%m-%d-%H%M%S}Z.zip"


def record(name: str, *, actor: Person | None) -> None:
    audit(actor=actor, area=Area.ACCESS, action=MADE, subject=name)


def write(file: IO[bytes]) -> archive.Manifest:
    """Write the database as it is at one moment, at whatever migrations it has."""
    with tables.snapshot(), ZipFile(file, "w", ZIP_DEFLATED) as zipped:
        migrations = tables.kept(schema.of_database())
        manifest = archive.Manifest(made_at=timezone.now(), migrations=migrations, tables={})
        for name, model in tables.tables_at(migrations).items():
            manifest.tables[name] = archive.SavedTable(
                columns=list(tables.fields_of(model)),
                rows=archive.write_rows(zipped, name, tables.read(model)),
                last_id=tables.last_id(model),
            )
        zipped.writestr(archive.MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


def save(path: Path) -> archive.Manifest:
    """The file is private to the user, and gets its name only once it is whole."""
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".escala-") as folder:
            draft = Path(folder) / path.name
            draft.touch(mode=0o600)
            with draft.open("wb") as file:
                manifest = write(file)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.") from error
    return manifest


def keep_copy(occasion: str) -> Path:
    folder = settings.DATA_DIR / "backups"
    folder.mkdir(mode=0o700, exist_ok=True)
    path = folder / file_name(occasion)
    while path.exists():
        path = path.with_stem(f"{path.stem}+")
    save(path)
    return path


def keep_before_upgrade() -> Path | None:
    """Nothing is kept of a database that is new, or up to date."""
    is_behind = tables.kept(schema.of_database()) and not schema.is_current()
    return keep_copy("before-upgrade") if is_behind else None


def migrate_safely() -> None:
    """Escala's own `migrate` command backs up first."""
    if not schema.is_current():
        call_command("migrate", verbosity=0)
