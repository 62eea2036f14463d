"""Which migrations the database is at, compared with those of this release."""

from django.conf import settings
from django.core.management.base import CommandError
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils.translation import gettext as _

Schema = dict[str, str]  # By app, its last migration.


def of_release() -> Schema:
    return dict(MigrationLoader(None).graph.leaf_nodes())


def of_database() -> Schema:
    """Empty for a new database. It refuses one that a later release has migrated."""
    loader, latest = MigrationLoader(connection), of_release()
    schema = {}
    for app, leaf in loader.graph.leaf_nodes():
        for step in loader.graph.forwards_plan((app, leaf)):
            if step[0] == app and step in loader.applied_migrations:
                schema[app] = step[1]
    for app, name in loader.applied_migrations:
        if (app, name) not in loader.disk_migrations and name > latest.get(app, name):
            raise CommandError(
                _(
                    "This database was upgraded by a newer Escala. Install that release again, "
                    "or restore a backup into an empty database."
                )
            )
    return schema


def is_current() -> bool:
    return of_database() == of_release()


def require_unit() -> None:
    if not of_database():
        place = settings.DATA_DIR if connection.vendor == "sqlite" else "PostgreSQL"
        raise CommandError(
            _("There is no unit in %s. Check ESCALA_DATA_DIR and DATABASE_URL.") % place
        )


def require_current() -> None:
    require_unit()
    if not is_current():
        raise CommandError(_("The database is from an earlier release. Run `escala serve` first."))
