"""Where an installation keeps its files."""

import os
import secrets
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries templates, static files and translations inside the package.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent

WINDOWS_SYSTEM, WINDOWS_ADMINISTRATORS = "*S-1-5-18", "*S-1-5-32-544"  # Their names vary.
LONGEST_WRITE_SECONDS = 3


def data_dir() -> Path:
    if chosen := os.environ.get("ESCALA_DATA_DIR"):
        return Path(chosen).expanduser().resolve()
    from platformdirs import user_data_path

    return user_data_path("escala", appauthor=False)


def create_private(folder: Path) -> None:
    """Create a folder for this user alone. One that exists is left as its owner made it."""
    if not folder.is_dir():
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        shut_out_others(folder)


def shut_out_others(folder: Path) -> None:
    """Windows ignores file modes, and has access lists instead. FAT has neither."""
    if sys.platform != "win32":
        return
    with suppress(OSError, KeyError, subprocess.TimeoutExpired):
        user = "{USERDOMAIN}\\{USERNAME}".format_map(os.environ)
        grants = [f"{who}:(OI)(CI)F" for who in (user, WINDOWS_SYSTEM, WINDOWS_ADMINISTRATORS)]
        icacls = Path(os.environ["SYSTEMROOT"], "System32", "icacls.exe")
        subprocess.run(
            [icacls, folder, "/inheritance:r", "/grant:r", *grants],
            capture_output=True,
            timeout=30,
            creationflags=subprocess.CREATE_NO_WINDOW,
        )


def stored_secret(path: Path) -> str:
    """Read a secret, generating it on first use. Processes that start at once agree on it."""
    with suppress(FileExistsError):
        _write_secret(path, os.O_EXCL)
    deadline = time.monotonic() + LONGEST_WRITE_SECONDS
    while not (secret := path.read_text().strip()):
        if time.monotonic() > deadline:  # A power cut or a full disk left it empty.
            _write_secret(path, os.O_TRUNC)
        time.sleep(0.05)
    return secret


def _write_secret(path: Path, flag: int) -> None:
    with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | flag, 0o600), "w") as file:
        file.write(secrets.token_urlsafe(50))
        file.flush()
        os.fsync(file.fileno())
