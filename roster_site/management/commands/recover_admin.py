from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from people.access.logins import recover_admin
from people.models import Person
from roster_site.backups import schema
from roster_site.management.terminal import TranslatedCommand


class Command(TranslatedCommand):
    help = "Give an admin a new password, and remove their authenticator app and any pause."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "login", nargs="?", help="service number or user name; default: the only admin"
        )
        parser.add_argument(
            "--promote", action="store_true", help="make this person an admin if they are not one"
        )

    def handle(self, *args: Any, login: str | None, promote: bool, **options: Any) -> None:
        schema.require_current()
        person = _named(login) if login else _only_admin()
        if not (person.is_admin or promote):
            raise CommandError(
                _("%s is not an admin. Add --promote to make them one.") % person.label
            )
        password = recover_admin(person=person)
        self.stdout.write(_("%s can log in with:") % person)
        self.stdout.write(_("  number    %s") % person.service_number)
        self.stdout.write(_("  password  %s") % password)
        self.stdout.write(_("Change the password under Account."))


def _named(login: str) -> Person:
    person = Person.objects.answering_to(login).filter(is_active=True).first()
    if person is None:
        raise CommandError(_("Nobody active has the number or user name %s.") % login)
    return person


def _only_admin() -> Person:
    admins = Person.objects.filter(is_admin=True, is_active=True).by_seniority()
    if not admins:
        raise CommandError(
            _("There is no admin yet. `escala serve` prints a link that creates one.")
        )
    if len(admins) > 1:
        listed = "".join(f"\n  {admin.label}" for admin in admins)
        raise CommandError(_("There are several admins. Give the number of one:") + listed)
    return admins[0]
