from typing import Any

from django import forms
from django.contrib.auth import authenticate, password_validation
from django.contrib.auth.forms import AuthenticationForm, BaseUserCreationForm, PasswordChangeForm
from django.utils.translation import gettext_lazy as _

from people.access.activation import holder_of
from people.models import Person
from people.roles import Request


class LoginForm(AuthenticationForm):
    error_messages = AuthenticationForm.error_messages | {
        "invalid_login": _("That number or user name and that password do not match.")
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        login = self.fields["username"] = forms.CharField(
            label=_("Service number or user name"), max_length=40
        )
        login.widget.attrs |= {
            "autofocus": True,
            "autocapitalize": "none",
            "autocomplete": "username",
        }


class FirstAdminForm(BaseUserCreationForm[Person]):
    class Meta:
        model = Person
        fields = ["full_name", "war_name", "service_number"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["service_number"].widget.attrs.pop("autofocus", None)

    def clean_service_number(self) -> str:
        return unused_login(self.cleaned_data["service_number"], self.instance)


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


def unused_login(login: str, person: Person) -> str:
    """Numbers and user names share the login box, so neither may be anyone else's."""
    is_unchanged = person.pk and login in (person.service_number, person.username)
    if not is_unchanged and Person.objects.exclude(pk=person.pk).answering_to(login).exists():
        raise forms.ValidationError(_("Someone else already logs in with this."))
    return login
