import re

import pytest
from django.core.management import CommandError
from django.db.migrations.recorder import MigrationRecorder
from django.test import Client
from django_otp.plugins.otp_totp.models import TOTPDevice

from people.models import AuditEntry, Person
from tests.people.access.test_login import exhaust, is_in, log_in, logged_in
from tests.roster_site.test_backups import escala


def test_the_only_admin_gets_back_in_without_password_or_phone_though_paused(unit):
    old_login, client = logged_in("admin"), Client()
    TOTPDevice.objects.create(user=unit.admin)
    exhaust("admin")
    password = re.search(r"password  (\S+)", escala("recover_admin"))[1]
    log_in("admin", password, client=client)
    assert client.get("/audit/").status_code == 200
    assert not is_in(old_login)
    assert AuditEntry.objects.filter(action="Recovered as admin from the server").exists()


def test_recovery_never_guesses_whom_it_is_for(unit):
    with pytest.raises(CommandError, match="Nobody active"):
        escala("recover_admin", "nobody")
    with pytest.raises(CommandError, match="Add --promote"):
        escala("recover_admin", "SERGEANT")
    escala("recover_admin", "SERGEANT", "--promote")
    assert Person.objects.filter(is_admin=True).count() == 2
    with pytest.raises(CommandError, match=r"several admins.*\n  1T Admin · 1\n  2S Sergeant · 2"):
        escala("recover_admin")


def test_a_database_from_a_later_release_is_left_alone(unit):
    MigrationRecorder.Migration.objects.create(app="people", name="9999_later")
    with pytest.raises(CommandError, match="upgraded by a newer Escala"):
        escala("recover_admin")
