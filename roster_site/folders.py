"""Where an installation keeps its files."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates, static files and translations inside the package.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent


def data_dir() -> Path:
    if chosen := os.environ.get("ESCALA_DATA_DIR"):
        return Path(chosen).expanduser().resolve()
    from platformdirs import user_data_path

    return user_data_path("escala", appauthor=False)


def stored_secret(path: Path) -> str:
    """Read a secret, generating it on first use."""
    if not path.exists():
        # Linked into place, so that two processes starting at once agree on one secret.
        descriptor, draft = tempfile.mkstemp(dir=path.parent)
        with os.fdopen(descriptor, "w") as file:
            file.write(secrets.token_urlsafe(50))
            file.flush()
            os.fsync(descriptor)  # A power cut must not leave an empty key.
        with suppress(FileExistsError):
            os.link(draft, path)
        Path(draft).unlink()
    return path.read_text().strip()
