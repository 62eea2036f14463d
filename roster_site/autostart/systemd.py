"""A service of the user who runs the command, or of the whole system for root."""

import getpass
import sys
from pathlib import Path

from django.conf import settings
from django.core.management.base import CommandError
from django.utils.translation import gettext as _
from platformdirs import user_config_path

from roster_site.autostart import tools

NAME = "escala.service"
SYSTEM_UNITS = Path("/etc/systemd/system")
UNIT = """\
[Unit]
Description=Escala, the duty roster
Wants=network-online.target
After=network-online.target

[Service]
Environment={data_dir}
ExecStart={command}
Restart=on-failure
RestartSec=10
KillMode=mixed

[Install]
WantedBy={target}
"""


def turn_on(options: list[str]) -> str:
    """Have `escala serve` run with those options from the next boot, and say what was done."""
    words = [sys.executable, "-m", "roster_site", "serve", *options]
    text = UNIT.format(
        data_dir=_quoted(f"ESCALA_DATA_DIR={settings.DATA_DIR}"),
        command=" ".join(_quoted(word) for word in words),
        target="multi-user.target" if _is_root() else "default.target",
    )
    unit = _unit_file()
    was_on = unit.exists()
    unit.parent.mkdir(parents=True, exist_ok=True)
    unit.write_text(text)
    try:
        if not _is_root():  # Or it would wait for this user to log in.
            tools.run("loginctl", "enable-linger")
        tools.run(*_systemctl(), "daemon-reload")
        tools.run(*_systemctl(), "enable", NAME)
    except CommandError:
        if not was_on:
            unit.unlink()
        raise
    start = " ".join([*_systemctl(), "restart", "escala"])
    done = _("Escala will start with the computer, by %s") % unit
    return done + "\n" + _("To start it now: %s") % start


def turn_off() -> str:
    if not _unit_file().exists():
        return _("Escala was not set to start with the computer.")
    tools.run(*_systemctl(), "disable", "--now", NAME)
    _unit_file().unlink()
    tools.run(*_systemctl(), "daemon-reload")
    return _("Escala is stopped, and no longer starts with the computer.")


def _is_root() -> bool:
    return getpass.getuser() == "root"


def _unit_file() -> Path:
    return (SYSTEM_UNITS if _is_root() else user_config_path("systemd") / "user") / NAME


def _systemctl() -> list[str]:
    return ["systemctl"] if _is_root() else ["systemctl", "--user"]


def _quoted(word: str) -> str:
    for special, escaped in (("\\", "\\\\"), ('"', '\\"'), ("\n", "\\n"), ("%", "%%")):
        word = word.replace(special, escaped)
    return f'"{word}"'
