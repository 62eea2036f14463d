"""On files in a temporary folder: the system's own commands are recorded, and never run."""

import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from django.core.management import CommandError, call_command

from roster_site.autostart import systemd, task_scheduler, tools
from roster_site.configuration import settings_file


@pytest.fixture
def data_dir(tmp_path, settings, monkeypatch):
    for name in settings_file.EXAMPLES:
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    monkeypatch.setattr(systemd, "SYSTEM_UNITS", tmp_path / "system")
    monkeypatch.setattr(systemd, "_is_root", lambda: False)
    settings.DATA_DIR = tmp_path / "João & 100% da Silva"
    settings.DATA_DIR.mkdir()
    return settings.DATA_DIR


@pytest.fixture(autouse=True)
def commands(monkeypatch):
    """Each as one line, with the text of any file that it is given."""
    lines = []

    def record(*words):
        lines.append(" ".join(w if isinstance(w, str) else w.read_text("utf-16") for w in words))

    monkeypatch.setattr(tools, "run", record)
    return lines


def test_systemd_is_given_a_service_and_one_command_takes_it_back(data_dir, tmp_path, commands):
    call_command("autostart", "--host", "0.0.0.0")
    unit = tmp_path / "systemd" / "user" / "escala.service"
    assert '"serve" "--host" "0.0.0.0" "--port" "8000"\n' in unit.read_text()
    assert f'Environment="ESCALA_DATA_DIR={tmp_path}/João & 100%% da Silva"' in unit.read_text()
    assert {"loginctl enable-linger", "systemctl --user enable escala.service"} < set(commands)

    call_command("autostart", "--off")
    assert "systemctl --user disable --now escala.service" in commands
    assert not unit.exists()
    assert "was not set" in systemd.turn_off()


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
def test_systemd_finds_no_fault_in_the_service(data_dir, tmp_path, monkeypatch):
    monkeypatch.setattr(systemd, "_is_root", lambda: True)
    call_command("autostart")
    verify = ["systemd-analyze", "verify", tmp_path / "system" / "escala.service"]
    done = subprocess.run(verify, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "escala.service" not in done.stderr


def test_a_refusal_by_the_system_leaves_no_service_behind(data_dir, tmp_path, monkeypatch):
    def refuse(*command):
        raise CommandError("Not booted with systemd.")

    monkeypatch.setattr(tools, "run", refuse)
    with pytest.raises(CommandError, match="Not booted"):
        call_command("autostart")
    assert not list(tmp_path.rglob("*.service"))


def test_a_setting_of_this_terminal_alone_must_be_written_down_first(
    data_dir, monkeypatch, commands
):
    monkeypatch.setenv("DATABASE_URL", "postgres://escala@127.0.0.1/unit")
    with pytest.raises(CommandError, match=r"DATABASE_URL.*settings\.txt"):
        call_command("autostart")
    assert not commands
    (data_dir / "settings.txt").write_text("DATABASE_URL=postgres://escala@127.0.0.1/unit")
    call_command("autostart")
    assert commands


@pytest.mark.parametrize("command", [["autostart"], ["check", "--deploy", "--tag", "security"]])
@pytest.mark.parametrize(
    ("key", "cause"),
    [("", "Set ESCALA_TLS_KEY too"), ("absent.pem", "Cannot read"), ("site.pem", "its own key")],
)
def test_a_certificate_that_cannot_serve_is_refused_before_the_next_boot(
    data_dir, settings, monkeypatch, commands, command, key, cause
):
    settings.HAS_TLS = True
    (data_dir / "site.pem").write_text("not a certificate")
    (data_dir / "settings.txt").write_text(f"ESCALA_TLS_CERTIFICATE=site.pem\nESCALA_TLS_KEY={key}")
    monkeypatch.setenv("ESCALA_TLS_CERTIFICATE", "site.pem")
    monkeypatch.setenv("ESCALA_TLS_KEY", key)
    with pytest.raises(CommandError, match=cause):
        call_command(*command)
    assert not commands


def test_so_is_any_other_setting_that_would_stop_the_site(data_dir, settings, commands):
    settings.SECRET_KEY = "short"
    with pytest.raises(CommandError, match="secret key is shorter"):
        call_command("autostart")
    assert not commands


@pytest.mark.parametrize(("is_admin", "trigger"), [(False, "LogonTrigger"), (True, "BootTrigger")])
def test_task_scheduler_runs_the_launcher(data_dir, monkeypatch, commands, is_admin, trigger):
    monkeypatch.setattr(task_scheduler, "_is_administrator", lambda: is_admin)
    monkeypatch.setenv("USERDOMAIN", "GUARDA")
    monkeypatch.setenv("USERNAME", "João & Cia")
    monkeypatch.setenv("ESCALA_LAUNCHER", r"C:\Área 100%\Escala.cmd")
    task_scheduler.turn_on(["--port", "80"])
    task = ElementTree.fromstring(commands[0].partition("/xml ")[2].removesuffix(" /f"))
    script = data_dir / "autostart.cmd"
    assert task.find(f".//{{*}}{trigger}") is not None
    assert task.findtext(".//{*}Principal/{*}UserId") == "GUARDA\\João & Cia"
    assert task.findtext(".//{*}Command") == f'"{script}"'
    assert '"C:\\Área 100%%\\Escala.cmd" serve "--port" "80"\r\n' in script.read_bytes().decode()

    task_scheduler.turn_off()
    assert commands[1] == "schtasks /delete /tn Escala /f"
    assert not script.exists()
