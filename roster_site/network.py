"""How other computers can reach this one. Nothing but a name look-up leaves it."""

import socket
import struct
import sys
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from ipaddress import ip_address

EVERY_ADDRESS = "0.0.0.0"
LOOPBACKS = {EVERY_ADDRESS: "127.0.0.1", "::": "::1"}
SIOCGIFADDR = 0x8915


def is_listening(host: str, port: int) -> bool:
    """Whether a server of this computer takes connections there."""
    try:
        socket.create_connection((LOOPBACKS.get(host, host), port), timeout=1).close()
    except OSError:
        return False
    return True


def is_escala(host: str, port: int) -> bool:
    """Whether what listens there, on this computer, answers /healthz as Escala does."""
    try:
        with closing(HTTPConnection(LOOPBACKS.get(host, host), port, timeout=5)) as connection:
            connection.request("GET", "/healthz")
            return connection.getresponse().read(100).startswith(b'{"database":')
    except (OSError, HTTPException):
        return False


def addresses_for(host: str) -> list[str]:
    """What to type in order to reach a server that listens on `host`, likeliest first."""
    if host != EVERY_ADDRESS:
        return [f"[{host}]" if ":" in host else host]
    own = map(ip_address, _own_addresses())
    return [str(a) for a in own if not (a.is_loopback or a.is_link_local)] or ["127.0.0.1"]


def names_for(host: str) -> list[str]:
    """Every Host header to accept. A wildcard would let a foreign site rebind its name to us."""
    name = socket.gethostname().lower()
    return addresses_for(host) + ([name, f"{name}.local"] if host == EVERY_ADDRESS else [])


def _own_addresses() -> list[str]:
    found = []
    if sys.platform == "linux":  # Where the computer's name often means just the loopback.
        import fcntl

        with socket.socket(type=socket.SOCK_DGRAM) as probe:
            for _index, interface in socket.if_nameindex():
                with suppress(OSError):  # It has no IPv4 address.
                    answer = fcntl.ioctl(
                        probe, SIOCGIFADDR, struct.pack("256s", interface.encode())
                    )
                    found.append(socket.inet_ntoa(answer[20:24]))
    else:
        with suppress(OSError):
            found = socket.gethostbyname_ex(socket.gethostname())[2]
    return found
