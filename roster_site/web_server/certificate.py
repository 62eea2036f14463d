"""The certificate with which Escala serves TLS itself."""

import ssl
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.core.management.base import CommandError

from roster_site.configuration import environment

CHAIN, KEY = "ESCALA_TLS_CERTIFICATE", "ESCALA_TLS_KEY"


class Certificate(NamedTuple):
    chain: Path
    key: Path


def configured() -> Certificate | None:
    """The pair that the settings name, if any. One that cannot serve is refused with the cause."""
    if not environment.text(CHAIN) and not environment.text(KEY):
        return None
    certificate = Certificate(_readable_file(CHAIN), _readable_file(KEY))
    if not settings.HAS_TLS:
        raise CommandError(f"With {CHAIN}, set ESCALA_PUBLIC_URL to the site's https address.")
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(*certificate, password="")
    except ssl.SSLError as error:
        raise CommandError(
            f"{CHAIN} and {KEY} must be a certificate and its own key, "
            "as PEM files with no password."
        ) from error
    return certificate


def _readable_file(variable: str) -> Path:
    """A bare name is looked for in the data folder."""
    if not environment.text(variable):
        raise CommandError(f"Set {variable} too: TLS needs both {CHAIN} and {KEY}.")
    path = Path(settings.DATA_DIR, Path(environment.text(variable)).expanduser())
    try:
        path.read_bytes()
    except OSError as error:
        raise CommandError(f"Cannot read {path}: {error.strerror}. Check {variable}.") from error
    return path
