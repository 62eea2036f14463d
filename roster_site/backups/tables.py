"""Whole tables in and out, below the models: no `save`, no default, no automatic time stamp."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models, transaction
from django.db.migrations.loader import MigrationLoader

from roster_site.backups.schema import Schema

# Logins, failed tries and the site's own tables, which hold the mail password, belong to one
# installation. Django itself fills the tables of the others.
FLEETING_APPS = ("sessions", "axes")
LEFT_OUT_APPS = (*FLEETING_APPS, "auth", "contenttypes", "roster_site")
# These read the same in JSON as in every database.
PLAIN_FIELDS = (models.IntegerField, models.CharField, models.TextField, models.BooleanField)

Model = type[models.Model]
Tables = dict[str, Model]


def kept(schema: Schema) -> Schema:
    return {app: name for app, name in schema.items() if app not in LEFT_OUT_APPS}


def tables_at(schema: Schema) -> Tables:
    """The tables to keep, as they were at those migrations."""
    return _tables_at(tuple(sorted(schema.items())))


@cache
def _tables_at(migrations: tuple[tuple[str, str], ...]) -> Tables:
    """Replaying the migrations takes longer than backing up a small unit."""
    loader = MigrationLoader(None, replace_migrations=False)
    registry = loader.project_state(list(migrations)).apps
    return {
        model._meta.db_table: model
        for model in registry.get_models(include_auto_created=True)
        if model._meta.app_label not in LEFT_OUT_APPS and not model._meta.proxy
    }


def fields_of(model: Model) -> dict[str, models.Field[Any, Any]]:
    return {str(field.column): field for field in model._meta.local_concrete_fields}


@contextmanager
def snapshot() -> Iterator[None]:
    """Every read inside sees one moment, and no writer waits for it."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")  # `atomic` would take the write lock.
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def read(model: Model) -> Iterator[tuple[Any, ...]]:
    names = [field.attname for field in fields_of(model).values()]
    return model._base_manager.order_by("pk").values_list(*names).iterator()


def insert(model: Model, columns: list[str], batches: Iterable[list[list[Any]]]) -> None:
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    rows: Any = _prepared([fields_of(model)[column] for column in columns], batches)
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            marks = ", ".join(["%s"] * len(columns))
            cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", rows)
            return
        with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)


def _prepared(
    fields: list[models.Field[Any, Any]], batches: Iterable[list[list[Any]]]
) -> Iterator[Any]:
    database = connections[DEFAULT_DB_ALIAS]  # `connection` is a proxy, too slow for each value.
    special = [
        (place, field)
        for place, field in enumerate(fields)
        if not isinstance(getattr(field, "target_field", field), PLAIN_FIELDS)
    ]
    for batch in batches:
        for row in batch:
            for place, field in special:
                if row[place] is not None or not field.null:
                    row[place] = field.get_db_prep_value(field.to_python(row[place]), database)
            yield row


def last_id(model: Model) -> int:
    if (field := model._meta.auto_field) is None:
        return 0
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [table])
        else:
            cursor.execute(
                "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))",
                [table, field.column],
            )
        given: int = cursor.fetchone()[0] or 0
    return max(given, model._base_manager.aggregate(top=models.Max("pk"))["top"] or 0)


def continue_ids(model: Model, after: int) -> None:
    """No id is given twice: notices, and pages left open, remember the ids of deleted drafts."""
    table, field, last = model._meta.db_table, model._meta.auto_field, max(after, last_id(model))
    if field is None or not last:
        return
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last])
        else:
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [table, field.column, last]
            )
