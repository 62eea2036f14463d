from typing import Any

from django.core.management.commands import migrate
from django.utils.translation import gettext as _

from roster_site.backups import saving
from roster_site.management.terminal import TranslatedCommand


class Command(TranslatedCommand, migrate.Command):
    """Django's own, but it never upgrades a unit without a backup."""

    def handle(self, *args: Any, **options: Any) -> None:
        only_looks = options["plan"] or options["check_unapplied"]
        if not only_looks and (saved := saving.keep_before_upgrade()):
            words = _("Upgrading the database. What it held before is in %s")
            self.stderr.write(words % saved, self.style.WARNING)
        super().handle(*args, **options)
