"""The address that people on other computers type to reach the site."""

from ipaddress import ip_address
from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest
from django.http.request import split_domain_port

THIS_COMPUTER = ("127.0.0.1", "localhost", "::1")


def for_others(request: HttpRequest) -> str:
    """With no closing slash. It is empty if only this computer can reach the site."""
    if settings.PUBLIC_URL and urlsplit(settings.PUBLIC_URL).hostname not in THIS_COMPUTER:
        return str(settings.PUBLIC_URL)
    typed, port = split_domain_port(request.get_host())
    # `escala serve` adds the addresses that it listens on. Phones seldom find a computer by name.
    numbers = list(filter(_is_on_the_network, settings.ALLOWED_HOSTS))
    if numbers:
        host = typed if typed in numbers else numbers[0]
    elif typed.strip("[]") in THIS_COMPUTER:
        return ""
    else:
        host = typed
    return f"{request.scheme}://{host}:{port}" if port else f"{request.scheme}://{host}"


def is_unproven(request: HttpRequest) -> bool:
    """Whether that address comes from a setting, and this request came by another."""
    is_from_setting = for_others(request) == settings.PUBLIC_URL
    return is_from_setting and request.get_host().lower() != urlsplit(settings.PUBLIC_URL).netloc


def _is_on_the_network(host: str) -> bool:
    try:
        address = ip_address(host.strip("[]"))
    except ValueError:
        return False
    return not (address.is_loopback or address.is_unspecified)
