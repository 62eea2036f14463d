import re
from ipaddress import ip_address
from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from common.fields import FoldingForm
from roster_site.models import MailAccount

NAME = re.compile(r"[\w-]{1,63}(\.[\w-]{1,63})*\.?")


class AccountForm(FoldingForm, forms.ModelForm[MailAccount]):
    """The stored password is never shown, and never goes to another server."""

    folded = ("port",)

    class Meta:
        model = MailAccount
        fields = ("host", "security", "user", "password", "sender", "port")
        widgets = {
            "user": forms.TextInput({"autocomplete": "off"}),
            "password": forms.PasswordInput({"autocomplete": "new-password"}),
        }
        help_texts = {
            "host": _("Such as smtp.unit.example. Whoever runs your e-mail knows these."),
            "port": _("Only if it is not the usual one for the encryption."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._stored_password = self.initial.pop("password", "")
        password = self.fields["password"]
        assert isinstance(password, forms.CharField)
        password.strip = False
        if self._stored_password:
            password.help_text = _("One is stored. Leave this empty to keep it.")

    def clean_host(self) -> str:
        host: str = self.cleaned_data["host"].lower()
        try:
            ip_address(host)
        except ValueError:
            if not NAME.fullmatch(host):
                raise forms.ValidationError(
                    _("Type only the server's name, such as smtp.unit.example.")
                ) from None
        return host

    def clean(self) -> None:
        super().clean()
        if settings.IS_DEMO:
            raise forms.ValidationError(_("The demo sends no mail."))
        user, password = self.cleaned_data.get("user"), self.cleaned_data.get("password")
        is_same_login = not {"host", "security", "port", "user"}.intersection(self.changed_data)
        if password and not user:
            self.add_error("user", _("A password needs a user name."))
        elif user and not password and is_same_login:
            self.cleaned_data["password"] = self._stored_password
        elif user and not password:
            self["password"].help_text = ""  # It would say to leave this empty.
            self.add_error("password", _("Type the password for this server and user name."))


class TestForm(forms.Form):
    to = forms.EmailField(label=_("Send a test to"))
