"""Forms for the unit's settings, its ranks and access slips."""

from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.contrib.auth import password_validation
from django.utils.translation import gettext_lazy as _

from people.fields import LongSelect
from people.models import Rank, Unit
from people.regions import region_choices
from people.services.activation import holder_of


@cache
def _time_zones() -> list[tuple[str, str]]:
    places = (zone for zone in available_timezones() if "/" in zone and zone[:4] != "Etc/")
    return [(zone, zone.replace("_", " ")) for zone in [*sorted(places), "UTC"]]


class UnitForm(forms.ModelForm[Unit]):
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=_time_zones, widget=LongSelect)
    region = forms.ChoiceField(
        label=_("Country and state"),
        help_text=_("Used to suggest holidays."),
        choices=region_choices,
        required=False,
        widget=LongSelect,
    )

    class Meta:
        model = Unit
        fields = [
            "name",
            "parent_command",
            "force",
            "language",
            "region",
            "time_zone",
            "roster_signer",
            "commander",
            "idle_minutes",
            "requires_second_factor",
        ]
        help_texts = {
            "force": _("It chooses the table of ranks."),
            "roster_signer": _("Name, rank and office, as printed under the signature."),
            "commander": _("Name, rank and office, as printed under the signature."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["name"].required = True


class RankForm(forms.ModelForm[Rank]):
    class Meta:
        model = Rank
        fields = ["code", "name", "level", "spellings"]


def _password_field(label: Any, help_text: Any = "") -> forms.CharField:
    widget = forms.PasswordInput(attrs={"autocomplete": "new-password"})
    return forms.CharField(label=label, help_text=help_text, strip=False, widget=widget)


class ActivationForm(forms.Form):
    code = forms.CharField(
        label=_("Code on your slip"),
        max_length=40,
        widget=forms.TextInput(
            attrs={"autocomplete": "off", "autocapitalize": "characters", "spellcheck": "false"}
        ),
    )
    password = _password_field(_("Choose a password"), _("A few words make a good one."))
    again = _password_field(_("The same password again"))

    def clean_code(self) -> str:
        code: str = self.cleaned_data["code"]
        self.holder = holder_of(code)
        return code

    def clean_password(self) -> str:
        password: str = self.cleaned_data["password"]
        password_validation.validate_password(password, getattr(self, "holder", None))
        return password

    def clean_again(self) -> str:
        again: str = self.cleaned_data["again"]
        if again != self.cleaned_data.get("password", again):
            raise forms.ValidationError(_("The two passwords are not the same."))
        return again
