from typing import Any

from django.core.management.commands import migrate

from roster_site.backups import saving


class Command(migrate.Command):
    """Django's own, but it never upgrades a unit without a backup."""

    def handle(self, *args: Any, **options: Any) -> None:
        only_looks = options["plan"] or options["check_unapplied"]
        if not only_looks and (saved := saving.keep_before_upgrade()):
            self.stderr.write(
                f"Upgrading the database. What it held before is in {saved}", self.style.WARNING
            )
        super().handle(*args, **options)
