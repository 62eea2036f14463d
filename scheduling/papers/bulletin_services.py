"""Storing the bulletin's form, a day's notes and a number."""

from datetime import date

from django.db import transaction

from people.audit.services import save_audited
from people.models import Area, Person, Unit
from people.unit import clock
from scheduling.models import Bulletin, Stationery
from scheduling.papers.bulletin_forms import NotesForm, StationeryForm


@transaction.atomic
def save_stationery(form: StationeryForm, actor: Person) -> None:
    """It holds from today. Earlier bulletins keep the form that they had."""
    Unit.lock()
    today = clock.today()
    todays = Stationery.objects.filter(since=today).values_list("pk", flat=True)
    form.instance.pk, form.instance.since = todays.first(), today
    save_audited(form=form, actor=actor, area=Area.RULES)
    if "number" in form.changed_data and form.cleaned_data["number"]:
        _give_number(form.numbered_day, form.cleaned_data["number"])


@transaction.atomic
def save_notes(form: NotesForm, actor: Person) -> None:
    Unit.lock()
    day, roster = form.instance.day, form.instance.roster
    # It may have been printed since the form read it.
    form.instance = Bulletin.objects.get_or_create(day=day, roster=roster)[0]
    form.instance.notes = form.cleaned_data["notes"]
    save_audited(form=form, actor=actor, area=Area.ROSTERS)
    if number := form.cleaned_data.get("corrected_number"):
        _give_number(day, number)


def _give_number(day: date, number: int) -> None:
    Bulletin.objects.update_or_create(day=day, roster=None, defaults={"number": number})
