from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _


class ChangeForm(forms.Form):
    """Confirms a change. One that breaks a rule needs a waiver, and a waiver needs a reason."""

    base = forms.IntegerField(widget=forms.HiddenInput)
    reason = forms.CharField(label=_("Reason (optional)"), max_length=200, required=False)

    def __init__(self, *args: Any, needs_waiver: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if needs_waiver:
            self.fields["reason"].required = True
            self.fields["reason"].label = _("Reason")
            self.fields["waive"] = forms.BooleanField(label=_("I waive the rules above"))
