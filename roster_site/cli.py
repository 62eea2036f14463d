"""The `escala` command: `solve` runs alone, everything else is a Django management command."""

import os
import sys

from roster_site import folders

USAGE = """\
usage: escala COMMAND [options]

  serve           run the site for your unit
  demo            run the site with an invented unit
  worker          run background jobs (only with REDIS_URL)
  solve           solve one problem file and print the answer
  import-people   read a personnel list
  backup          write everything to one file
  restore         read a backup
  recover-admin   let a locked-out admin back in

`escala COMMAND --help` tells more. Django's own commands work too.\
"""


def main() -> int:
    command, *arguments = sys.argv[1:] or ["--help"]
    if command in ("-h", "--help"):
        print(USAGE)
        return 0
    if command == "solve":
        from scheduling.solver.command import main as solve

        return solve(arguments)
    if command == "demo":
        _isolate_demo()

    from django.core.management import execute_from_command_line

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "roster_site.settings")
    if not command.startswith("-"):
        command = command.replace("-", "_")
    execute_from_command_line(["escala", command, *arguments])
    return 0


def _isolate_demo() -> None:
    """Keep invented people away from a real unit's files, database, broker and mail."""
    os.environ["ESCALA_DATA_DIR"] = str(folders.data_dir() / "demo")
    os.environ["ESCALA_IS_DEMO"] = "true"
    for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "ESCALA_PUBLIC_URL"):
        os.environ.pop(name, None)
