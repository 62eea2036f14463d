from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.fields import DayField
from people.models import Person, Qualification, Rank


class DatedForm(forms.Form):
    day = DayField(
        label=_("Takes effect on"), help_text=_("It may lie ahead. A past day corrects the record.")
    )


class PromotionForm(DatedForm):
    rank = forms.ModelChoiceField(Rank.objects.all(), label=_("New rank"), empty_label=_("Choose…"))
    seniority = Person._meta.get_field("seniority").formfield()

    field_order = ["rank", "day", "seniority"]


class QualificationChangeForm(DatedForm):
    qualification = forms.ModelChoiceField(
        Qualification.objects.all(), label=_("Qualification"), empty_label=_("Choose…")
    )
    is_held = forms.TypedChoiceField(
        label=_("What happens"),
        choices=[("yes", _("Gains it")), ("no", _("Loses it"))],
        coerce=lambda choice: choice == "yes",
        initial="yes",
        widget=forms.RadioSelect,
    )

    field_order = ["qualification", "is_held", "day"]


class LeavingForm(DatedForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["day"].label = _("First day outside the unit")
