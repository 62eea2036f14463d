"""How much room is left on the disk of the data folder."""

import errno
import shutil
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.db import connection

FULL_BYTES = 2**20
LOW_BYTES = 500 * 2**20
COPIES_FOR_A_RESTORE = 3  # A scratch database, the real one's journal, and backups.


def free_bytes() -> int:
    """A disk that has gone has no room."""
    try:
        return shutil.disk_usage(settings.DATA_DIR).free
    except OSError:
        return 0


def is_full() -> bool:
    return free_bytes() < FULL_BYTES


def is_filling() -> bool:
    return free_bytes() < max(LOW_BYTES, COPIES_FOR_A_RESTORE * _database_bytes())


def is_out_of_room(error: BaseException) -> bool:
    """A quota, or the largest file that the disk takes, counts too."""
    no_room = (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)
    return isinstance(error, OSError) and error.errno in no_room


def _database_bytes() -> int:
    if connection.vendor == "sqlite":
        with suppress(OSError):
            return Path(connection.settings_dict["NAME"]).stat().st_size
    return 0
