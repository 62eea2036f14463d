from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from common.dates import short_day
from common.fields import FoldingForm, MomentField
from people.unit import clock
from preferences.models import Window
from scheduling.models import Method, Month, Roster
from scheduling.roster.duties import Duty
from scheduling.setup.month_choices import as_choices, months_from

LIMITS = ["max_wanted", "max_unwanted", "wanted_gap", "separate_on_call", "closes_itself"]


class WindowForm(forms.ModelForm[Window]):
    class Meta:
        model = Window
        fields = ["deadline", *LIMITS]
        field_classes = {"deadline": MomentField}

    def clean_deadline(self) -> datetime:
        deadline: datetime = self.cleaned_data["deadline"]
        if "deadline" in self.changed_data and deadline < timezone.now():
            raise forms.ValidationError(_("That moment has passed."))
        return deadline

    def save(self, commit: bool = True) -> Window:
        window = super().save(commit=False)
        if commit:
            # Only these, so that a month closed meanwhile stays closed.
            window.save(update_fields=self._meta.fields)
        return window


class OpenMonthForm(FoldingForm, WindowForm):
    """Suggests the next month that is not open yet, with the limits of the last one."""

    first_day = forms.TypedChoiceField(label=_("Month"), coerce=date.fromisoformat)
    field_order = ["first_day"]
    folded = ("max_wanted", "max_unwanted", "wanted_gap", "separate_on_call")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        now, opened = clock.now(), set(Month.objects.values_list("first_day", flat=True))
        free = months_from(now.date().replace(day=1), but=opened)
        self.fields["first_day"].choices = as_choices(free)  # type: ignore[attr-defined]
        asked_for = [day for day in free if day.isoformat() == self.initial.get("first_day")]
        suggested = asked_for[0] if asked_for else next(day for day in free if day > now.date())
        last_day_to_wish = max(suggested - timedelta(7), now.date() + timedelta(2))
        self.initial.update(Window.objects.order_by("first_day").values(*LIMITS).last() or {})
        self.initial["first_day"] = suggested.isoformat()
        self.initial["deadline"] = datetime.combine(last_day_to_wish, time(23, 59), now.tzinfo)
        self.takes_wishes = _some_roster_takes_wishes(since=free[0])
        if not self.takes_wishes:
            self.instance.deadline = self.initial["deadline"]
            self.fields = {"first_day": self.fields["first_day"]}


def _some_roster_takes_wishes(*, since: date) -> bool:
    rosters = Roster.objects.serving(since)
    return not rosters.exists() or rosters.exclude(rules__method=Method.QUEUE).exists()


class SendBackForm(forms.Form):
    draft = forms.IntegerField(widget=forms.HiddenInput)
    note = forms.CharField(
        label=_("What should change?"), max_length=500, widget=forms.Textarea(attrs={"rows": 3})
    )


class ApprovalForm(forms.Form):
    """It has a question only for what is unusual in a draft, and so most often has none."""

    def __init__(self, *args: Any, empty_places: int, begun: Sequence[Duty], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if begun:
            label = ngettext(
                "%(count)s duty of this draft has begun, up to %(day)s. Nobody was told.",
                "%(count)s duties of this draft have begun, up to %(day)s. Nobody was told.",
                len(begun),
            )
            self.fields["past"] = forms.ChoiceField(
                label=label % {"count": len(begun), "day": short_day(max(begun).date)},
                widget=forms.RadioSelect,
                choices=[
                    ("left_out", _("Leave them out. Who really served can be entered later.")),
                    ("served", _("They were served as drafted: count them in the tally.")),
                ],
            )
        if empty_places:
            label = ngettext(
                "Publish it with %(count)s empty place",
                "Publish it with %(count)s empty places",
                empty_places,
            )
            self.fields["with_gaps"] = forms.BooleanField(
                label=label % {"count": empty_places},
                help_text=_("They stay flagged until they are filled."),
            )

    @property
    def leaves_out_the_past(self) -> bool:
        return "past" in self.fields and self.cleaned_data["past"] == "left_out"
