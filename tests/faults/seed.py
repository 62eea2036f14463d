"""Run inside a real installation, on today's real date."""

from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.db import transaction

from common.dates import next_month
from people.models import Person
from people.unit import clock
from preferences.models import Window, Wish
from scheduling.models import Month
from scheduling.notices.services import notify_all
from tests import factories


@transaction.atomic
def closed_months(count):
    """Every other month, so that none touches another. Prints their ids and first days.

    They wait closed, since housekeeping would start a check of each open one.
    """
    PBKDF2PasswordHasher.iterations = 1
    unit, first_day = factories.small_unit(), clock.today()
    factories.add_person("Other", 3, "3S", username="other", is_sergeant=True, is_soldier=False)
    for _ in range(count):
        first_day = next_month(next_month(first_day.replace(day=1)))
        month = factories.open_month(unit, first_day, max_unwanted=31)
        Wish.objects.bulk_create(
            Wish(window=month.window, person=soldier, date=day, kind=Wish.Kind.WANTED)
            for soldier, day in zip(unit.soldiers[1:], month.days, strict=False)
        )
        print(month.pk, first_day)
    Window.objects.update(is_open=False)


def unit_with_mail():
    unit = factories.small_unit()
    Person.objects.filter(pk=unit.admin.pk).update(email="admin@unit.example")
    factories.open_month(unit, next_month(clock.today()))
    Window.objects.update(is_open=False)


def notify_admin():
    admins = Person.objects.filter(is_admin=True)
    notify_all(people=admins, month=Month.objects.get(), kind="published", key="again", duties=[])
