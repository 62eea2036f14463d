from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.fields import DayField, FoldingForm
from common.web import whole_number
from people.models import Person
from people.unit import clock
from scheduling.models import Part, Roster
from scheduling.setup.spellings import qualification_named


def _suggesting(list_id: str) -> forms.TextInput:
    return forms.TextInput({"list": list_id, "autocomplete": "off"})


class TickingForm(FoldingForm, forms.Form):
    """What to give the ticked people. Whatever is left empty stays as it is."""

    folded: tuple[str, ...] = ("takes_away", "qualified_from")
    qualification = forms.CharField(
        label=_("Qualification"),
        max_length=60,
        required=False,
        widget=_suggesting("known-qualifications"),
    )
    section = forms.CharField(
        label=_("Section"), max_length=60, required=False, widget=_suggesting("known-sections")
    )
    roster = forms.ModelChoiceField(Roster.objects.all(), label=_("Roster"), required=False)
    part = forms.ChoiceField(
        label=_("Takes part"),
        choices=[*Part.choices, ("", _("As rank, section and qualification decide"))],
        initial=Part.EVERY_DAY,
        required=False,
    )
    takes_away = forms.BooleanField(label=_("Take the qualification away"), required=False)
    qualified_from = DayField(
        label=_("Give or take the qualification from"),
        required=False,
        help_text=_("Empty means today."),
    )

    def __init__(self, *args: Any, listed: list[Person], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.listed = listed
        if not (self.initial["roster"] or Roster.main().name):
            self.folded += ("roster", "part")
        self.fields["roster"].empty_label = _("Leave as it is")  # type: ignore[attr-defined]

    @property
    def ticked_ids(self) -> set[int]:
        """The page's script sends them in one field, as a request can hold only so many."""
        if not self.is_bound:
            return {self.initial["person"]}
        if "everyone" in self.data:
            return {person.pk for person in self.listed}
        sent = ",".join(self.data.getlist("person"))  # type: ignore[attr-defined]
        return set(map(whole_number, sent.split(",")))

    def people(self) -> list[Person]:
        ticked = self.ticked_ids
        return [person for person in self.listed if person.pk in ticked]

    def clean_qualified_from(self) -> date | None:
        day: date | None = self.cleaned_data["qualified_from"]
        if day and day < clock.today():
            raise forms.ValidationError(_("That day has passed. Choose today or a later day."))
        return day

    def clean(self) -> None:
        chosen = self.cleaned_data
        if not self.people():
            raise forms.ValidationError(_("Tick at least one person."))
        if self.errors:
            return
        if not (chosen["qualification"] or chosen["section"] or chosen["roster"]):
            raise forms.ValidationError(_("Choose a qualification, a section or a roster."))
        if chosen["takes_away"] and not qualification_named(chosen["qualification"]):
            self.add_error("qualification", _("There is no such qualification."))
