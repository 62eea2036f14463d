"""Backups: the whole unit in one file, whichever database it lives in."""

from roster_site.backups.restoring import restore
from roster_site.backups.saving import (
    MADE,
    file_name,
    keep_before_upgrade,
    migrate_safely,
    record,
    save,
    write,
)

__all__ = [
    "MADE",
    "file_name",
    "keep_before_upgrade",
    "migrate_safely",
    "record",
    "restore",
    "save",
    "write",
]
