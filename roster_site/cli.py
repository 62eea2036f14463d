"""The `escala` command: `solve` runs alone, everything else is a Django management command."""

import os
import sys
from io import TextIOWrapper

from roster_site.configuration import folders

USAGE = """\
usage: escala COMMAND [options]

  serve            run the site for your unit
  demo             run the site with an invented unit
  autostart        start the site with the computer
  worker           run background jobs (only with REDIS_URL)
  solve            solve one problem file and print the answer
  import-people    read a personnel list
  import-absences  read a leave plan
  import-tallies   read the old tally
  import-duties    read last month's roster
  import-wishes    read wishes from a form's export
  backup           write everything to one file
  restore          read a backup
  recover-admin    let a locked-out admin back in
  migrate          upgrade the database without serving
  check            check the settings

`escala COMMAND --help` tells more, and `escala --version` names the release.\
"""


def main() -> int:
    command, *arguments = sys.argv[1:] or ["--help"]
    if command in ("-h", "--help", "help"):
        print(USAGE)
        return 0
    if command in ("--version", "version"):
        from roster_site import release

        print("Escala", release.version())
        return 0
    if command == "solve":
        from scheduling.solver.command import main as solve

        return solve(arguments)
    if command == "demo":
        _isolate_demo()
    return _manage(command if command.startswith("-") else command.replace("-", "_"), arguments)


def _manage(command: str, arguments: list[str]) -> int:
    from django.conf import settings
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line
    from django.db import DatabaseError, OperationalError

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):  # Sent to a file, Windows writes few letters.
            stream.reconfigure(errors="backslashreplace")
    os.umask(0o077)  # The database and its backups are for this user alone.
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "roster_site.settings")
    try:
        _ = settings.DEBUG  # Django would put off a refusal until it is a traceback.
    except ImproperlyConfigured as error:
        return _fail(str(error))
    except OSError as error:
        return _fail(f"Cannot use {error.filename}: {error.strerror}. Check ESCALA_DATA_DIR.")
    try:
        execute_from_command_line(["escala", command, *arguments])
    except DatabaseError as error:
        # SQLite reports a damaged file with the bare class. Its subclasses are mostly bugs of ours.
        if type(error) not in (DatabaseError, OperationalError) or "--traceback" in arguments:
            raise
        hint = (
            "Check DATABASE_URL, and that the database is running."
            if os.environ.get("DATABASE_URL")
            else f"Check the disk. If the database in {settings.DATA_DIR} is damaged, "
            "move that folder aside and restore a backup."
        )
        return _fail(f"Cannot use the database: {str(error).strip()}\n{hint}")
    return 0


def _fail(message: str) -> int:
    print(message, file=sys.stderr)
    return 1


def _isolate_demo() -> None:
    """Keep invented people away from a real unit's files, database, broker and mail."""
    os.environ["ESCALA_DATA_DIR"] = str(folders.data_dir() / "demo")
    os.environ["ESCALA_IS_DEMO"] = "true"
    address = ("ESCALA_PUBLIC_URL", "ESCALA_TLS_CERTIFICATE", "ESCALA_TLS_KEY")
    for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", *address):
        os.environ.pop(name, None)
