import pytest

from roster_site.management.commands.serve import public_address_warnings


@pytest.mark.parametrize(
    ("public", "host", "remedies"),
    [
        ("", "127.0.0.1", []),
        ("http://192.0.2.7:8000", "0.0.0.0", []),
        ("https://localhost:8000", "127.0.0.1", []),
        ("http://192.0.2.7:8000", "127.0.0.1", ["--host 0.0.0.0"]),
        ("http://192.0.2.7", "0.0.0.0", ["port 80,"]),
        ("https://escala.example", "127.0.0.1", ["--host 0.0.0.0", "port 443,"]),
    ],
)
def test_an_address_that_misses_the_server_is_warned_of(settings, public, host, remedies):
    settings.PUBLIC_URL = public
    for warning, remedy in zip(public_address_warnings(host, 8000), remedies, strict=True):
        assert remedy in warning
