import pytest
from django.core.management import call_command
from django.core.management.base import SystemCheckError


@pytest.mark.parametrize(
    ("key", "cause"),
    [("", "Set ESCALA_TLS_KEY too"), ("absent.pem", "Cannot read"), ("site.pem", "its own key")],
)
def test_it_refuses_a_certificate_that_cannot_serve(settings, tmp_path, monkeypatch, key, cause):
    settings.DATA_DIR, settings.HAS_TLS = tmp_path, True
    (tmp_path / "site.pem").write_text("not a certificate")
    monkeypatch.setenv("ESCALA_TLS_CERTIFICATE", "site.pem")
    monkeypatch.setenv("ESCALA_TLS_KEY", key)
    with pytest.raises(SystemCheckError, match=cause):
        call_command("check", "--deploy", "--tag", "security")
