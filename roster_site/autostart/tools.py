"""Runs the system's own commands."""

import subprocess
import sys
from pathlib import Path

from django.core.management.base import CommandError


def run(*command: str | Path) -> None:
    """A failure is told in the command's own words."""
    encoding = "oem" if sys.platform == "win32" else None
    try:
        done = subprocess.run(command, capture_output=True, encoding=encoding, errors="replace")
    except OSError as error:
        raise CommandError(f"Cannot run {command[0]}: {error.strerror}.") from error
    if done.returncode:
        raise CommandError(f"{command[0]} refused: {(done.stderr or done.stdout).strip()}")
