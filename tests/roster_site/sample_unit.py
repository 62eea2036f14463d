"""A small invented unit with something of everything, and the backup of it that is committed.

`python -m tests.roster_site.sample_unit` writes this release's file. Those of earlier releases stay
as they are: every later release must open them all.
"""

import os
import tempfile
from datetime import UTC, date, datetime
from pathlib import Path

FOLDER = Path(__file__).parent / "backups"
OF_RELEASE_1 = FOLDER / "invented-unit-1.0.zip"
OF_THIS_RELEASE = FOLDER / "invented-unit-2.0.zip"
APP_KEY = "3132333435363738393031323334353637383930"
ODD_NAME = 'D\'Ávila "\\N" \t%s 🎖'


def build(unit):
    """June is published and then changed by a swap; July is collecting wishes."""
    from django_otp.plugins.otp_totp.models import TOTPDevice

    from people.access.activation import issue_slips
    from people.models import Person, Qualification
    from preferences.services import set_wish
    from scheduling.models import DateDemand, Feed, OpeningBalance, RedDay, Roster, Run
    from scheduling.roster.drafts import set_draft, store_version
    from scheduling.roster.stored import duties_of
    from scheduling.swaps import services as swaps
    from tests import factories

    first, second, *_, last = unit.soldiers
    Person.objects.filter(pk=last.pk).update(full_name=ODD_NAME)
    first.qualifications.add(Qualification.objects.create(name="Motorista"))
    unit.guard.ranks.add(first.rank)
    TOTPDevice.objects.create(user=unit.sergeant, name="app", key=APP_KEY)
    Feed.objects.create(person=first, secret="an-invented-secret")
    OpeningBalance.objects.create(roster=Roster.main(), person=first, black=4, red=2)
    issue_slips(people=[last], actor=unit.admin)

    june = factories.publish_rotation(unit, factories.open_month(unit))
    given, taken = (duties_of(june.current, person=unit.soldiers[n])[1] for n in (0, 3))
    swaps.enter(month=june, duty=given, taker=unit.soldiers[3], returned=taken, actor=unit.sergeant)

    july = factories.open_month(unit, date(2027, 7, 1))
    set_wish(window=july.window, person=first, day=date(2027, 7, 9), kind="wanted", actor=first)
    factories.record_absence(unit, second, date(2027, 7, 3), date(2027, 7, 5), note="Invented")
    RedDay.objects.create(date=date(2027, 7, 9), name="Revolução")
    DateDemand.objects.create(post=unit.guard, date=date(2027, 7, 9), demand=3)
    Run.objects.create(month=july, kind="solve", state="cancelled", problem="{\n}", time_limit=1)
    store_version(month=july, duties=[], kind="solved")
    set_draft(month=july, draft=None)  # Its id is spent.


def main():
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(DJANGO_SETTINGS_MODULE="roster_site.settings", ESCALA_DATA_DIR=folder)
        os.environ.update(DATABASE_URL="", REDIS_URL="", EMAIL_URL="")
        import django
        import time_machine
        from django.core.management import call_command

        django.setup()
        from tests import factories

        call_command("migrate", verbosity=0)
        with time_machine.travel(datetime(2027, 5, 20, 15, tzinfo=UTC)):
            build(factories.small_unit())
            call_command("backup", OF_THIS_RELEASE, replace=True)


if __name__ == "__main__":
    main()
