"""`settings.txt` in the data folder: the environment variables, for those who have no terminal."""

import codecs
import os
import re
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

NAME = "settings.txt"
# What the file may set, each with the example that a new file shows.
EXAMPLES = {
    "ESCALA_PUBLIC_URL": "http://192.168.0.10:8000",
    "ESCALA_ALLOWED_HOSTS": "escala.example",
    "ESCALA_TRUSTED_PROXY": "127.0.0.1",
    "ESCALA_TLS_CERTIFICATE": "",
    "ESCALA_TLS_KEY": "",
    "ESCALA_SOLVE_SECONDS": "120",
    "ESCALA_CP_SAT_ONLY": "false",
    "ESCALA_HEARTBEAT_TIMEOUT": "45",
    "ESCALA_HOUSEKEEPING_SECONDS": "20",
    "ESCALA_DEBUG": "false",
    "ESCALA_SECRET_KEY": "",
    "DATABASE_URL": "postgres://USER:PASSWORD@HOST:5432/NAME",
    "PGPASSWORD": "",
    "REDIS_URL": "redis://HOST:6379/0",
    "ESCALA_REDIS_PREFIX": "escala:",
    "EMAIL_URL": "smtp+tls://USER:PASSWORD@HOST:587",
    "ESCALA_MAIL_FROM": "escala@unit.example",
    "SSL_CERT_FILE": "",
}
HEADING = """\
# To use a line, remove its "#" and change the value. Then start Escala again.
# Para usar uma linha, apague o "#" e mude o valor. Depois, reinicie o Escala.

"""
# `set` and `export` come along when a line is pasted from a terminal.
LINE = re.compile(r"(?:(?:set|export)\s+)?(\w+)\s*=\s*(.*)", re.IGNORECASE)


def load(folder: Path) -> None:
    """Set each variable that the file gives and the environment does not."""
    path = folder / NAME
    _offer_examples(path)
    with suppress(FileNotFoundError):
        for name, value in read(path).items():
            if value and not os.environ.get(name, "").strip():
                os.environ[name] = value


def read(path: Path) -> dict[str, str]:
    """A refusal gives the line's number but not its text, which may hold a password."""
    values: dict[str, str] = {}
    for number, raw in enumerate(_decoded(path.read_bytes()).splitlines(), start=1):
        line, place = raw.strip(), f"Line {number} of {path}"
        if not line or line.startswith("#"):
            continue
        match = LINE.fullmatch(line)
        if not match or "\0" in line:
            raise ImproperlyConfigured(f"{place} must be like NAME=value, or start with #.")
        name, value = match[1].upper(), _unquoted(match[2])
        if name not in EXAMPLES:
            raise ImproperlyConfigured(f"{place} is not a setting of this file.{_hint(name)}")
        if values.setdefault(name, value) != value:
            raise ImproperlyConfigured(f"{place} sets {name} a second time.")
    return values


def _hint(name: str) -> str:
    if name == "ESCALA_DATA_DIR":
        return " ESCALA_DATA_DIR says where the file is, so it must be a variable."
    near = get_close_matches(name, EXAMPLES, n=1)
    return f" Did you mean {near[0]}?" if near else ""


def _decoded(content: bytes) -> str:
    """Notepad and PowerShell save in any of these."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def _unquoted(value: str) -> str:
    is_quoted = len(value) > 1 and value[0] + value[-1] in ('""', "''", "“”")
    return value[1:-1] if is_quoted else value


def _offer_examples(path: Path) -> None:
    """A file made by hand in Windows tends to be named `settings.txt.txt`."""
    examples = "".join(f"# {name}={example}\n" for name, example in EXAMPLES.items())
    with suppress(OSError), path.open("x", encoding="utf-8") as file:
        file.write(HEADING + examples)
