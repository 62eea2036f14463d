from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.fields import DayField
from common.text import fold
from people.access.forms import unused_login
from people.models import Person, Qualification, Role

ROLE_FIELDS = [f"is_{role}" for role in Role]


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
        help_texts = {"promoted_on": _("A new rank takes effect on this date, even a coming one.")}
        widgets = {"qualifications": forms.CheckboxSelectMultiple}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["rank"].empty_label = _("No rank")  # type: ignore[attr-defined]
        if not Qualification.objects.exists():
            del self.fields["qualifications"]

    @property
    def groups(self) -> dict[str, list[forms.BoundField]]:
        """The fields as the page lays them out. A checkbox that is no role is a personal rule."""
        groups: dict[str, list[forms.BoundField]] = {"details": [], "rules": [], "roles": []}
        for field in self:
            if field.name in ROLE_FIELDS:
                groups["roles"].append(field)
            elif field.widget_type == "checkbox":
                groups["rules"].append(field)
            else:
                groups["details"].append(field)
        return groups

    def clean_service_number(self) -> str:
        return unused_login(self.cleaned_data["service_number"], self.instance)

    def clean_username(self) -> str:
        return unused_login(self.cleaned_data["username"], self.instance)


class QualificationForm(forms.ModelForm[Qualification]):
    class Meta:
        model = Qualification
        fields = ["name"]

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        others = Qualification.objects.exclude(pk=self.instance.pk)
        if name != self.instance.name and any(fold(other.name) == fold(name) for other in others):
            raise forms.ValidationError(_("There is a qualification of this name already."))
        return name
