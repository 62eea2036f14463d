from typing import Any, TypeVar

from django import forms
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _

from common.fields import DayField
from people.models import Absence, Person
from people.models.absence import LONGEST_ABSENCE_DAYS
from people.personnel.fields import PersonField
from scheduling.models import ImposedDuty, WeeklyUnavailability
from scheduling.roster.keepers import people_overseen_by

Record = TypeVar("Record", Absence, WeeklyUnavailability, ImposedDuty)

PRIVATE_NOTE = _("Only this person, the sergeant and the admin see the reason.")


class HindranceForm(forms.ModelForm[Record]):
    """About one person, who is chosen once, among those whom `actor` answers for."""

    is_repeat = False  # What it says is stored already, as when a form is sent twice.

    def __init__(self, *args: Any, actor: Person | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field = self.fields["person"]
        assert isinstance(field, PersonField)
        if self.instance.pk:
            del self.fields["person"]
        elif actor:
            field.keep_to(people_overseen_by(actor))

    def clean(self) -> dict[str, Any]:
        if not self.errors and self.instance.pk is None and (stored := self._stored_already()):
            self.instance, self.is_repeat = stored, True
        super().clean()
        return self.cleaned_data

    def _stored_already(self) -> Record | None:
        return type(self.instance).objects.filter(**self.cleaned_data).first()


class AbsenceForm(HindranceForm[Absence]):
    class Meta:
        model = Absence
        fields = ["person", "first_day", "last_day", "reason", "note"]
        field_classes = {"person": PersonField, "first_day": DayField, "last_day": DayField}
        help_texts = {"note": PRIVATE_NOTE}

    def clean_last_day(self) -> Any:
        first_day, last_day = self.cleaned_data.get("first_day"), self.cleaned_data["last_day"]
        if first_day and (last_day - first_day).days > LONGEST_ABSENCE_DAYS:
            raise forms.ValidationError(_("An absence lasts at most five years. Check the year."))
        return last_day

    def _stored_already(self) -> Absence | None:
        """Also one that these days were added to: the form that extended it may come again."""
        typed = self.cleaned_data
        if typed["last_day"] < typed["first_day"]:
            return None
        holding = Absence.objects.filter(
            person=typed["person"],
            reason=typed["reason"],
            first_day__lte=typed["first_day"],
            last_day__gte=typed["last_day"],
        )
        for absence in holding:
            if typed["note"] in absence.note:
                return absence
        return None


class WeeklyForm(HindranceForm[WeeklyUnavailability]):
    weekdays = forms.TypedMultipleChoiceField(
        label=_("Days of the week"),
        choices=list(WEEKDAYS.items()),
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
    )

    class Meta:
        model = WeeklyUnavailability
        fields = ["person", "weekdays", "first_day", "last_day", "lowers_share", "note"]
        field_classes = {"person": PersonField, "first_day": DayField, "last_day": DayField}
        help_texts = {
            "last_day": _("Leave empty if it has no end."),
            "lowers_share": _("Unticked, they owe as many duties as anyone, on their other days."),
            "note": PRIVATE_NOTE,
        }

    def __init__(self, *args: Any, actor: Person, **kwargs: Any) -> None:
        super().__init__(*args, actor=actor, **kwargs)
        if not actor.is_admin:
            self.fields["lowers_share"].disabled = True
            self.fields["lowers_share"].help_text = _("The admin decides this.")

    def clean_weekdays(self) -> list[int]:
        return sorted(set(self.cleaned_data["weekdays"]))


class ImposedDutyForm(HindranceForm[ImposedDuty]):
    class Meta:
        model = ImposedDuty
        fields = ["person", "name", "date", "starts_at", "hours", "rest_hours"]
        field_classes = {"person": PersonField, "date": DayField}
        widgets = {"starts_at": forms.TimeInput(attrs={"type": "time"}, format="%H:%M")}
        help_texts = {"name": _("Such as a parade, or another unit's guard.")}

    def clean(self) -> dict[str, Any]:
        typed = super().clean()
        if self.errors:
            return typed
        person = self.instance.person_id or typed["person"]
        same_day = ImposedDuty.objects.filter(person=person, date=typed["date"])
        if same_day.exclude(pk=self.instance.pk).exists():
            self.add_error(
                "date", _("They have an imposed duty on this day already. Edit that one.")
            )
        return typed
