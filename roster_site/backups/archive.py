"""The backup file: a zip of `manifest.json` and, for each table, lines of JSON.

Each line is a list of rows. Every later release must open what this one writes.
"""

import json
import zlib
from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.core.management.base import CommandError
from django.core.serializers.json import DjangoJSONEncoder
from django.utils.translation import gettext as _
from pydantic import BaseModel

FORMAT = 1
MANIFEST = "manifest.json"
ROWS_A_LINE = 1000
# What zipfile, zlib, json and pydantic raise on bytes that are not what was written.
UNREADABLE = (
    BadZipFile,
    zlib.error,
    EOFError,
    LookupError,
    ValueError,
    TypeError,
    RuntimeError,
    OSError,
)


class SavedTable(BaseModel):
    columns: list[str]
    rows: int
    last_id: int  # The highest ever given out, which a deleted row may have taken along.


class Manifest(BaseModel):
    format: int = FORMAT
    made_at: datetime
    migrations: dict[str, str]  # By app, the last one applied.
    tables: dict[str, SavedTable]


def damaged(why: str) -> CommandError:
    return CommandError(_("This is not a whole Escala backup: %s. Nothing was restored.") % why)


def too_new() -> CommandError:
    return CommandError(_("A newer Escala made this backup. Upgrade first. Nothing was restored."))


class _Encoder(DjangoJSONEncoder):
    def default(self, value: Any) -> Any:
        if isinstance(value, date | time):
            return value.isoformat()  # Django's own drops the microseconds.
        if isinstance(value, bytes | memoryview):
            return b64encode(value).decode()
        return super().default(value)


def write_rows(archive: ZipFile, table: str, rows: Iterable[Sequence[Any]]) -> int:
    count, remaining = 0, iter(rows)
    with archive.open(f"{table}.jsonl", "w", force_zip64=True) as member:
        while batch := list(islice(remaining, ROWS_A_LINE)):
            member.write(json.dumps(batch, cls=_Encoder, separators=(",", ":")).encode() + b"\n")
            count += len(batch)
    return count


class Backup:
    """An open backup. It has been read to the end once, so its checksums and counts are right."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        manifest = json.loads(archive.read(MANIFEST))
        if manifest["format"] > FORMAT:
            raise too_new()
        self.manifest = Manifest.model_validate(manifest)
        for name, table in self.manifest.tables.items():
            if sum(map(len, self.batches(name))) != table.rows:
                raise damaged(_("%s has the wrong number of rows") % name)

    def batches(self, table: str) -> Iterator[list[list[Any]]]:
        with self._archive.open(f"{table}.jsonl") as member:
            yield from map(json.loads, member)


@contextmanager
def opened(file: Path) -> Iterator[Backup]:
    try:
        archive = ZipFile(file)
    except (FileNotFoundError, PermissionError, IsADirectoryError) as error:
        words = _("Cannot read %(path)s: %(cause)s.")
        raise CommandError(words % {"path": file, "cause": error.strerror}) from error
    except UNREADABLE as error:
        raise damaged(_("it is cut short, or another kind of file")) from error
    with archive:
        try:
            backup = Backup(archive)
        except UNREADABLE as error:
            raise damaged(_("a part of it is damaged or missing")) from error
        yield backup
