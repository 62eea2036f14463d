"""Runs the system's own commands."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryFile

from django.core.management.base import CommandError


def run(*command: str | Path) -> None:
    """A failure is told in the command's own words."""
    # Not a pipe, which a service that the command starts could keep open.
    with TemporaryFile() as output:
        try:
            status = subprocess.call(command, stdout=output, stderr=output)
        except OSError as error:
            raise CommandError(f"Cannot run {command[0]}: {error.strerror}.") from error
        output.seek(0)
        words = output.read().decode("oem" if sys.platform == "win32" else "utf-8", "replace")
    if status:
        raise CommandError(f"{command[0]} refused: {words.strip()}")
