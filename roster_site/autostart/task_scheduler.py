"""A task that starts Escala when this user logs in, or at boot if an administrator makes it."""

import ctypes
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.sax.saxutils import escape

from django.conf import settings
from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from roster_site.autostart import tools

NAME = "Escala"
SCRIPT = "autostart.cmd"
# Left to itself, Windows would end the site after three days or on battery, and slow it down.
TASK = """\
<?xml version="1.0" encoding="UTF-16"?>
<Task version="1.2" xmlns="http://schemas.microsoft.com/windows/2004/02/mit/task">
  <Triggers>{trigger}</Triggers>
  <Principals>
    <Principal id="Author"><UserId>{user}</UserId><LogonType>{logon}</LogonType></Principal>
  </Principals>
  <Settings>
    <ExecutionTimeLimit>PT0S</ExecutionTimeLimit>
    <DisallowStartIfOnBatteries>false</DisallowStartIfOnBatteries>
    <StopIfGoingOnBatteries>false</StopIfGoingOnBatteries>
    <Priority>4</Priority>
  </Settings>
  <Actions Context="Author"><Exec><Command>"{script}"</Command></Exec></Actions>
</Task>
"""
AT_BOOT = "<BootTrigger><Delay>PT30S</Delay></BootTrigger>"  # The network needs a moment.
AT_LOGON = "<LogonTrigger><UserId>{user}</UserId><Delay>PT30S</Delay></LogonTrigger>"


def turn_on(options: list[str]) -> str:
    """Have `escala serve` run with those options from the next start, and say what was done."""
    script = settings.DATA_DIR / SCRIPT
    at_boot = _is_administrator()
    was_on = script.exists()
    script.write_text(_script(options), encoding="utf-8", newline="\r\n")
    with TemporaryDirectory() as folder:
        task = Path(folder, "task.xml")
        task.write_text(_task(script, at_boot), encoding="utf-16")
        try:
            tools.run("schtasks", "/create", "/tn", NAME, "/xml", task, "/f")
        except CommandError:
            if not was_on:
                script.unlink()
            raise
    if at_boot:
        return _("Escala will start with the computer, with no window.")
    return _(
        "Escala will start when you log in to Windows. To start it before anyone "
        "logs in, repeat this in a Command Prompt opened with “Run as "
        "administrator”."
    )


def turn_off() -> str:
    if not (settings.DATA_DIR / SCRIPT).exists():
        return _("Escala was not set to start with the computer.")
    tools.run("schtasks", "/delete", "/tn", NAME, "/f")
    (settings.DATA_DIR / SCRIPT).unlink()
    return _("Escala no longer starts with the computer.")


def _script(options: list[str]) -> str:
    """A task cannot set a variable. The launcher, unlike its Python, outlives an upgrade."""
    launcher = os.environ.get("ESCALA_LAUNCHER")
    program = _quoted(launcher) if launcher else f"{_quoted(sys.executable)} -m roster_site"
    lines = [
        "@echo off",
        "chcp 65001 >nul",  # The rest is UTF-8.
        "title Escala",
        'set "ESCALA_DATA_DIR=%~dp0"',
        " ".join([program, "serve", *map(_quoted, options)]),
    ]
    return "\n".join(lines) + "\n"


def _task(script: Path, at_boot: bool) -> str:
    user = escape(f"{os.environ['USERDOMAIN']}\\{os.environ['USERNAME']}")
    return TASK.format(
        trigger=AT_BOOT if at_boot else AT_LOGON.format(user=user),
        user=user,
        logon="S4U" if at_boot else "InteractiveToken",  # Neither stores a password.
        script=escape(str(script)),
    )


def _is_administrator() -> bool:
    return sys.platform == "win32" and bool(ctypes.windll.shell32.IsUserAnAdmin())


def _quoted(word: str) -> str:
    return '"' + word.replace("%", "%%") + '"'
