from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.fields import DayField
from people.forms.fields import PersonField
from people.models import Absence, Person, Qualification

LONGEST_ABSENCE_DAYS = 5 * 366


def unused_login(login: str, person: Person) -> str:
    """Numbers and user names share the login box, so neither may be anyone else's."""
    if login and Person.objects.answering_to(login).exclude(pk=person.pk).exists():
        raise forms.ValidationError(_("Someone else already logs in with this."))
    return login


class PersonForm(forms.ModelForm[Person]):
    class Meta:
        model = Person
        fields = [
            "full_name",
            "war_name",
            "rank",
            "service_number",
            "username",
            "email",
            "section",
            "promoted_on",
            "enlisted_on",
            "seniority",
            "weight",
            "joined_on",
            "qualifications",
            "is_soldier",
            "is_sergeant",
            "is_admin",
        ]
        field_classes = {"promoted_on": DayField, "enlisted_on": DayField, "joined_on": DayField}
        widgets = {"qualifications": forms.CheckboxSelectMultiple}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["rank"].empty_label = _("No rank")  # type: ignore[attr-defined]
        if not Qualification.objects.exists():
            del self.fields["qualifications"]

    def clean_service_number(self) -> str:
        return unused_login(self.cleaned_data["service_number"], self.instance)

    def clean_username(self) -> str:
        return unused_login(self.cleaned_data["username"], self.instance)


class AbsenceForm(forms.ModelForm[Absence]):
    class Meta:
        model = Absence
        fields = ["person", "first_day", "last_day", "reason", "note"]
        field_classes = {"person": PersonField, "first_day": DayField, "last_day": DayField}
        help_texts = {"note": _("Only this person, the sergeant and the admin see the reason.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            del self.fields["person"]

    def clean_last_day(self) -> Any:
        first_day, last_day = self.cleaned_data.get("first_day"), self.cleaned_data["last_day"]
        if first_day and (last_day - first_day).days > LONGEST_ABSENCE_DAYS:
            raise forms.ValidationError(_("An absence lasts at most five years. Check the year."))
        return last_day
