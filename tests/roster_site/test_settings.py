import re
import ssl
from functools import partial

import pytest
from django.core.exceptions import ImproperlyConfigured
from kombu import Connection

from roster_site import network
from roster_site.configuration import environment, settings_file
from roster_site.configuration.checks import check_settings
from tests.servers import ROOT

SECONDS = partial(environment.seconds, default=1)


@pytest.mark.parametrize(
    ("read", "value"),
    [
        (environment.database, "s3cret"),
        (environment.database, "mysql://me:s3cret@host/unit"),
        (environment.database, "postgres://me:s3cret@host:port/unit"),
        (environment.database, "postgres://me:s3cret@host"),
        (environment.database, "sqlite://:memory:"),
        (environment.broker, "host:6379"),
        (environment.broker, "redis://:s3cret@host:99999/0"),
        (environment.broker, "redis://host/zero"),
        (environment.mail_server, "mail://me:s3cret@host"),
        (environment.mail_server, "smtp:host"),
        (environment.mail_server, "smtp://me:s3cret%E7@host"),
        (environment.mail_server, "smtps://me:s3cret@host:465"),
        (environment.site_address, "escala.example"),
        (environment.site_address, "https://intranet.example/escala/"),
        (environment.flag, "maybe"),
        (SECONDS, "2 min"),
        (SECONDS, "0"),
    ],
)
def test_a_bad_variable_is_refused_by_name_and_never_quoted(monkeypatch, read, value):
    monkeypatch.setenv("SOME_NAME", value)
    with pytest.raises(ImproperlyConfigured, match=r"^SOME_NAME must be") as refusal:
        read("SOME_NAME")
    assert "s3cret" not in str(refusal.value)


@pytest.mark.parametrize(
    ("name", "value", "check"),
    [
        ("SECRET_KEY", "short", "escala.E001"),
        ("TRUSTED_PROXY", "proxy.example", "escala.E002"),
        ("ALLOWED_HOSTS", ["escala.example:8000"], "escala.E003"),
        ("DEFAULT_FROM_EMAIL", "The sergeant", "escala.E004"),
        ("DEBUG", True, "escala.W001"),
        ("SENDS_MAIL", True, "escala.W002"),
    ],
)
def test_a_harmful_setting_gets_a_hint(settings, name, value, check):
    assert check_settings() == []
    setattr(settings, name, value)
    [fault] = check_settings()
    assert fault.id == check
    assert fault.hint


@pytest.mark.parametrize("address", ["rediss://host/0", "rediss://host/0?ssl_ca_certs=unit.pem"])
def test_redis_over_tls_has_its_certificate_checked(monkeypatch, address):
    monkeypatch.setenv("REDIS_URL", address)
    assert Connection(environment.broker("REDIS_URL")).ssl["ssl_cert_reqs"] == ssl.CERT_REQUIRED


def test_the_manual_lists_every_variable_and_command():
    manual = (ROOT / "docs/settings.md").read_text()
    source = "".join(
        (ROOT / f"roster_site/{name}.py").read_text()
        for name in ("settings", "configuration/folders")
    )
    variables = set(re.findall(r'"(ESCALA_\w+|[A-Z]+_URL)"', source)) - {"ESCALA_IS_DEMO"}
    assert variables - set(settings_file.EXAMPLES) == {"ESCALA_DATA_DIR"}
    variables |= set(settings_file.EXAMPLES)
    commands = {file.stem for file in (ROOT / "roster_site/management/commands").glob("[a-z]*.py")}
    wanted = variables | {f"escala {c.replace('_', '-')}" for c in commands - {"execute_run"}}
    assert {name for name in wanted if f"`{name}" not in manual} == set()


def test_a_server_on_every_address_answers_to_the_computers_own_and_no_others(monkeypatch):
    assert all(address.count(".") == 3 for address in network.addresses_for("0.0.0.0"))
    own = ["127.0.0.1", "169.254.3.3", "192.0.2.7"]
    monkeypatch.setattr(network, "_own_addresses", lambda: own)
    monkeypatch.setattr("socket.gethostname", lambda: "Guarda")
    assert network.names_for("0.0.0.0") == ["192.0.2.7", "guarda", "guarda.local"]
    assert network.names_for("::1") == ["[::1]"]
