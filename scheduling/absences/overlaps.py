"""An absence that meets another of the same person."""

from collections.abc import Collection
from datetime import date

from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from people.models import Absence
from scheduling.absences.asking import Question
from scheduling.absences.forms import AbsenceForm


def settle_overlaps(
    form: AbsenceForm, answers: Collection[str]
) -> tuple[AbsenceForm, list[Absence]]:
    """The form to save, and the absences that it replaces.

    Where the days meet those of others, it raises a `Question` that offers to extend the first.
    """
    absence = form.instance
    others = _overlapping(absence)
    if not others or not {"first_day", "last_day"}.intersection(form.changed_data):
        return form, []
    first = others[0]
    first_day = min(each.first_day for each in (absence, *others))
    last_day = max(each.last_day for each in (absence, *others))
    points = [
        f"{each.get_reason_display()}: {_span(each.first_day, each.last_day)}" for each in others
    ]
    question = Question(
        _("%(person)s is already absent on some of these days.") % {"person": absence.person},
        points,
        yes=_("Extend it: %(days)s") % {"days": _span(first_day, last_day)},
        other_way=_("Keep them separate"),
    )
    if question.other_key in answers:
        return form, []
    if question.key not in answers:
        raise question
    notes = dict.fromkeys(each.note for each in (*others, absence) if each.note)
    extended = AbsenceForm(
        {
            "first_day": first_day,
            "last_day": last_day,
            "reason": first.reason,
            "note": "; ".join(notes),
        },
        instance=first,
    )
    if not extended.is_valid():
        form_errors = [message for own in extended.errors.as_data().values() for message in own]
        raise ValidationError(form_errors)
    replaced = [each for each in (*others[1:], absence) if each.pk]
    return extended, replaced


def _overlapping(absence: Absence) -> list[Absence]:
    own = Absence.objects.filter(person=absence.person).exclude(pk=absence.pk)
    return list(own.touching(absence.first_day, absence.last_day).order_by("first_day", "id"))


def _span(first_day: date, last_day: date) -> str:
    return " – ".join(date_format(day, "SHORT_DATE_FORMAT") for day in (first_day, last_day))
