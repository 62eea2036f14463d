from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.fields import DayField
from people.models import Absence
from people.models.absence import LONGEST_ABSENCE_DAYS
from people.personnel.fields import PersonField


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
