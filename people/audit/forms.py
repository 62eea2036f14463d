from django import forms
from django.utils.translation import gettext_lazy as _

from common.fields import DayField
from people.models import Area


class AuditSearchForm(forms.Form):
    q = forms.CharField(
        label=_("Name, number or word"), required=False, max_length=100, widget=forms.SearchInput
    )
    area = forms.ChoiceField(
        label=_("Area"), required=False, choices=[("", _("Every area")), *Area.choices]
    )
    since = DayField(label=_("From this day"), required=False)
    until = DayField(label=_("Up to this day"), required=False)
