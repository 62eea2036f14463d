"""Reading a backup into the database, all of it or none."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.base import CommandError
from django.core.management.color import no_style
from django.core.management.commands import migrate
from django.db import (
    DEFAULT_DB_ALIAS,
    DataError,
    IntegrityError,
    OperationalError,
    ProgrammingError,
    connection,
    connections,
    transaction,
)
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.utils import ConnectionHandler
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.models import Area, Person
from roster_site.backups import archive, saving, schema, tables
from roster_site.backups.archive import Backup

LOCK_TRIES = 60
MISFITS = (DataError, IntegrityError, ProgrammingError, ValidationError, LookupError, TypeError)


def restore(path: Path, *, replace: bool) -> Path | None:
    """If a unit was replaced, return the backup made of it first."""
    with archive.opened(path) as backup, _brought_up_to_date(backup) as current:
        is_occupied = _holds_a_unit()
        if is_occupied and not replace:
            raise CommandError(
                _("This installation holds a unit already. Add --replace to overwrite it.")
            )
        saved = saving.keep_copy("before-restore") if is_occupied else None
        saving.migrate_safely()
        _load(current)
    made_at = f"{backup.manifest.made_at:%Y-%m-%d %H:%M} UTC"
    action = gettext_noop("Restored a backup")
    audit(actor=None, area=Area.ACCESS, action=action, subject=path.name, detail=made_at)
    return saved


def _holds_a_unit() -> bool:
    return "people" in schema.of_database() and Person.objects.exists()


@contextmanager
def _brought_up_to_date(backup: Backup) -> Iterator[Backup]:
    """An older backup is loaded at its own schema and migrated, away from the real database."""
    _require_known_shape(backup.manifest)
    if backup.manifest.migrations == tables.kept(schema.of_release()):
        yield backup
        return
    with tempfile.TemporaryDirectory(dir=settings.DATA_DIR) as name:
        upgraded = Path(name) / "upgraded.zip"
        with _scratch_database(Path(name) / "scratch.sqlite3"):
            MigrationExecutor(connection).migrate(list(backup.manifest.migrations.items()))
            _load(backup)
            call_command(migrate.Command(), verbosity=0)  # Django's own, which makes no backup.
            saving.save(upgraded)
        with archive.opened(upgraded) as current:
            yield current


def _require_known_shape(manifest: archive.Manifest) -> None:
    if not manifest.migrations.items() <= MigrationLoader(None).disk_migrations.keys():
        raise archive.too_new()
    if "people" not in manifest.migrations:
        raise archive.damaged(_("it holds no unit"))
    models = tables.tables_at(manifest.migrations)
    expected = {name: sorted(tables.fields_of(model)) for name, model in models.items()}
    found = {name: sorted(table.columns) for name, table in manifest.tables.items()}
    if found != expected:
        raise archive.damaged(_("its tables are not those of the release that made it"))


@contextmanager
def _scratch_database(path: Path) -> Iterator[None]:
    """Stands in as the default database, so that no data migration can reach the real one."""
    handler = ConnectionHandler(
        {DEFAULT_DB_ALIAS: {"ENGINE": "django.db.backends.sqlite3", "NAME": path}}
    )
    real = connections[DEFAULT_DB_ALIAS]
    connections[DEFAULT_DB_ALIAS] = handler[DEFAULT_DB_ALIAS]
    try:
        yield
    finally:
        handler.close_all()
        connections[DEFAULT_DB_ALIAS] = real


def _load(backup: Backup) -> None:
    models = tables.tables_at(backup.manifest.migrations)
    try:
        with connection.constraint_checks_disabled(), transaction.atomic():
            _empty([*models, *_fleeting_tables()])
            for name, table in backup.manifest.tables.items():
                tables.insert(models[name], table.columns, backup.batches(name))
                tables.continue_ids(models[name], table.last_id)
            connection.check_constraints()
    except MISFITS as error:
        why = _("its rows do not fit together (%s)") % type(error).__name__
        raise archive.damaged(why) from error


def _fleeting_tables() -> set[str]:
    names = set()
    for app in tables.FLEETING_APPS:
        names |= {model._meta.db_table for model in apps.get_app_config(app).get_models()}
    return names.intersection(connection.introspection.table_names())


def _empty(names: list[str]) -> None:
    """PostgreSQL locks table by table. Backing off lets a request that holds one of them end."""
    for tries_left in reversed(range(LOCK_TRIES)):
        try:
            with transaction.atomic(), connection.cursor() as cursor:
                if connection.vendor == "postgresql":
                    cursor.execute("SET LOCAL lock_timeout = '500ms'")
                for statement in connection.ops.sql_flush(no_style(), names):
                    cursor.execute(statement)
        except OperationalError:
            if not tries_left:
                raise
        else:
            return
