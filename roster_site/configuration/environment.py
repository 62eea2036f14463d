"""Reads environment variables. A refusal names the variable, but never quotes it: it may hold a
password."""

import os
import warnings
from collections.abc import Callable
from typing import Any, TypeVar
from urllib.parse import parse_qs, unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured
from environ import Env

ENGINES = ("django.db.backends.postgresql", "django.db.backends.sqlite3")
YES, NO = ("true", "1", "yes", "on"), ("false", "0", "no", "off")

Value = TypeVar("Value")


def text(name: str, default: str = "") -> str:
    """An empty variable counts as unset, which is how Compose passes one on."""
    return os.environ.get(name, "").strip() or default


def _read(name: str, parse: Callable[[str], Value], default: Value, wanted: str) -> Value:
    if not text(name):
        return default
    try:
        with warnings.catch_warnings(action="error"):
            return parse(text(name))
    except (ValueError, LookupError, Warning, ImproperlyConfigured):
        raise ImproperlyConfigured(f"{name} must be {wanted}.") from None


def _require(condition: object) -> None:
    if not condition:
        raise ValueError


def flag(name: str) -> bool:
    def parse(value: str) -> bool:
        _require(value.lower() in YES + NO)
        return value.lower() in YES

    return _read(name, parse, False, "true or false")


def seconds(name: str, default: int, *, least: int = 1, most: int = 3600) -> int:
    def parse(value: str) -> int:
        _require(least <= int(value) <= most)
        return int(value)

    return _read(name, parse, default, f"a whole number of seconds from {least} to {most}")


def site_address(name: str) -> str:
    def parse(value: str) -> str:
        parts = urlsplit(value.lower())
        _require(parts.scheme in ("http", "https") and parts.hostname and parts.port != 0)
        _require(not (parts.path.strip("/") or parts.query or parts.fragment or parts.username))
        return f"{parts.scheme}://{parts.netloc}"

    return _read(name, parse, "", "an address with no path, such as https://escala.example")


def broker(name: str) -> str:
    def parse(value: str) -> str:
        parts = urlsplit(value)
        _require(parts.scheme in ("redis", "rediss") and parts.hostname and parts.port != 0)
        int(parts.path.strip("/") or 0)
        if parts.scheme == "rediss" and "ssl_cert_reqs" not in parse_qs(parts.query):
            # Left to itself, Celery would accept any certificate.
            return f"{value}{'&' if parts.query else '?'}ssl_cert_reqs=required"
        return value

    return _read(name, parse, "", "like redis://HOST:6379/0")


def database(name: str) -> dict[str, Any]:
    def parse(value: str) -> dict[str, Any]:
        config = dict(Env.db_url_config(value))
        _require(config["ENGINE"] in ENGINES and config["NAME"] not in ("", ":memory:"))
        return config

    wanted = "like postgres://USER:PASSWORD@HOST:5432/NAME, with the password percent-encoded"
    return _read(name, parse, {}, wanted)


def mail_server(name: str) -> dict[str, Any]:
    def parse(value: str) -> dict[str, Any]:
        parts = urlsplit(value)
        _require(parts.scheme in ("smtp", "smtp+tls", "smtp+ssl") and parts.hostname)
        unquote(parts.netloc, errors="strict").encode()  # A mangled accent would fail each login.
        return dict(Env.email_url_config(value))

    return _read(name, parse, {}, "like smtp+tls://USER:PASSWORD@HOST:587, in UTF-8")
