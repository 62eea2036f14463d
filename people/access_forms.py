"""Forms that prove who is at the keyboard, and the search of the audit log."""

from typing import Any

from django import forms
from django.contrib.auth import authenticate
from django.contrib.auth.forms import PasswordChangeForm
from django.utils.translation import gettext_lazy as _

from people.fields import DayField
from people.models import Area
from people.web import Request


class CodeForm(forms.Form):
    code = forms.RegexField(
        r"^[0-9]{3} ?[0-9]{3}$",
        strip=True,
        label=_("Six-digit code"),
        error_messages={"invalid": _("Type the six digits that the app shows.")},
        widget=forms.TextInput({"inputmode": "numeric", "autocomplete": "one-time-code"}),
    )

    def __init__(self, *args: Any, autofocus: bool = True, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["code"].widget.attrs["autofocus"] = autofocus

    def clean_code(self) -> str:
        return str(self.cleaned_data["code"]).replace(" ", "")


def _confirm_password(request: Request, password: str) -> str:
    """Counted like a login, so that a session left open is no place to guess from."""
    if not authenticate(request, username=request.user.service_number, password=password):
        raise forms.ValidationError(_("That is not your password."))
    return password


class OwnPasswordForm(forms.Form):
    password = forms.CharField(
        label=_("Your password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, request: Request, *args: Any) -> None:
        super().__init__(*args)
        self.request = request

    def clean_password(self) -> str:
        return _confirm_password(self.request, self.cleaned_data["password"])


class NewPasswordForm(PasswordChangeForm):
    def __init__(self, request: Request, *args: Any) -> None:
        super().__init__(request.user, *args)
        self.request = request

    def clean_old_password(self) -> str:
        return _confirm_password(self.request, self.cleaned_data["old_password"])


class AuditSearchForm(forms.Form):
    q = forms.CharField(
        label=_("Name, number or word"), required=False, max_length=100, widget=forms.SearchInput
    )
    area = forms.ChoiceField(
        label=_("Area"), required=False, choices=[("", _("Every area")), *Area.choices]
    )
    since = DayField(label=_("From this day"), required=False)
    until = DayField(label=_("Up to this day"), required=False)
