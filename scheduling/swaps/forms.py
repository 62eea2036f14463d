from django import forms
from django.utils.translation import gettext_lazy as _


class WaiverForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=200)
    waive = forms.BooleanField(label=_("I waive the rules above"))
