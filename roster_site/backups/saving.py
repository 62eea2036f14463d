"""Writing backups: when asked, and before anything that rewrites the database."""

import os
import sys
import tempfile
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import CommandError
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.models import Area, Person
from roster_site.backups import archive, schema, tables
from roster_site.configuration import folders

MADE = gettext_noop("Made a backup")
DRAFT_PREFIX = ".escala-"


class NotReadBackError(CommandError):
    """The disk gave back something other than what was written."""


def own_folder() -> Path:
    return Path(settings.DATA_DIR, "backups")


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
    """The file is private to the user, and gets its name only once it has been read back."""
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=DRAFT_PREFIX) as folder:
            folders.shut_out_others(Path(folder))
            draft = Path(folder) / path.name
            draft.touch(mode=0o600)
            with draft.open("wb") as file:
                manifest = write(file)
                file.flush()
                os.fsync(file.fileno())
                _drop_from_cache(file)
            _read_back(draft, path)
            draft.replace(path)
    except OSError as error:
        words = _("Cannot write %(path)s: %(cause)s.")
        raise CommandError(words % {"path": path, "cause": error.strerror}) from error
    return manifest


def _drop_from_cache(file: IO[bytes]) -> None:
    """So that it is read back from the disk, and not from memory."""
    if sys.platform == "linux":
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def _read_back(draft: Path, path: Path) -> None:
    try:
        with ZipFile(draft) as zipped:
            archive.Backup(zipped)
    except (*archive.UNREADABLE, CommandError) as error:
        words = _("%s was damaged when read back. Check its disk.")
        raise NotReadBackError(words % path) from error


def unused_path(folder: Path, occasion: str) -> Path:
    path = folder / file_name(occasion)
    while path.exists():
        path = path.with_stem(f"{path.stem}+")
    return path


def keep_copy(occasion: str) -> Path:
    folders.create_private(own_folder())
    path = unused_path(own_folder(), occasion)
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
