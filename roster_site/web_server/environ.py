"""Describes a request to Django, believing only the trusted proxy about who sent it."""

import sys
from contextlib import suppress
from ipaddress import ip_address
from typing import Any
from urllib.parse import unquote_to_bytes, urlsplit
from wsgiref.types import WSGIEnvironment

from django.conf import settings

UNPREFIXED = ("CONTENT_LENGTH", "CONTENT_TYPE")


def environ_of(scope: dict[str, Any]) -> WSGIEnvironment:
    """The WSGI environment of an ASGI request, but for its body."""
    path = b"/" + unquote_to_bytes(scope["raw_path"]).lstrip(b"/")
    environ = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": path.decode("latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_NAME": scope["server"][0],
        "SERVER_PORT": str(scope["server"][1]),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "REMOTE_ADDR": scope["client"][0],
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.errors": sys.stderr,
        **_headers(scope["headers"]),
    }
    _follow_proxy(environ)
    return environ


def _headers(sent: list[tuple[bytes, bytes]]) -> dict[str, str]:
    headers: dict[str, str] = {}
    for raw_name, raw_value in sent:
        if b"_" in raw_name:  # X_Forwarded_For would pass for the proxy's X-Forwarded-For.
            continue
        name = raw_name.decode("latin-1").upper().replace("-", "_")
        if name not in UNPREFIXED:
            name = f"HTTP_{name}"
        value = raw_value.decode("latin-1")
        if name in headers and name not in UNPREFIXED:
            value = f"{headers[name]}, {value}"
        headers[name] = value
    return headers


def _follow_proxy(environ: WSGIEnvironment) -> None:
    """Only the last address is the proxy's word: the visitor wrote the rest.

    Granian's own wrapper takes the first one when any proxy is trusted.
    """
    visitors = environ.pop("HTTP_X_FORWARDED_FOR", "")
    scheme = environ.pop("HTTP_X_FORWARDED_PROTO", "").lower()
    if settings.TRUSTED_PROXY not in ("*", environ["REMOTE_ADDR"]):
        return
    if scheme in ("http", "https"):
        environ["wsgi.url_scheme"] = scheme
    with suppress(ValueError):
        environ["REMOTE_ADDR"] = _without_port(visitors.rpartition(",")[2].strip())


def _without_port(address: str) -> str:
    """IIS writes the visitor's port too. Raises ValueError for what is no address."""
    if address.startswith("[") or address.count(":") == 1:
        address = urlsplit(f"//{address}").hostname or ""
    return str(ip_address(address))
