from collections.abc import Sequence
from datetime import date
from typing import Any, cast

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext_lazy as _

from common.fields import DayField
from people.models import Person
from people.personnel.fields import PersonField
from scheduling.models import Month, MonthDemand, PriorDuty, SpecialLoad
from scheduling.models.demand import MAX_DEMAND
from scheduling.roster.members import members_of
from scheduling.roster.snapshot import SATURDAY
from scheduling.roster.staffing import staffing_of

DEMAND_LABELS = {
    "on_working_days": _("%(post)s, on a working day"),
    "on_red_days": _("%(post)s, on a red day"),
}


class SpecialLoadForm(forms.ModelForm[SpecialLoad]):
    class Meta:
        model = SpecialLoad
        fields = ["person", "duties", "on_call_days"]
        field_classes = {"person": PersonField}
        help_texts = {"duties": _("For this month, instead of an even share.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field = cast(PersonField, self.fields["person"])
        members = [member.pk for member in members_of(self.instance.month.roster)]
        field.queryset = Person.objects.filter(pk__in=members).by_seniority()

    def clean_person(self) -> Person:
        person: Person = self.cleaned_data["person"]
        if self.instance.month.special_loads.filter(person=person).exists():
            raise forms.ValidationError(_("This person has a special load already."))
        return person


class MonthDemandForm(forms.Form):
    def __init__(self, *args: Any, month: Month, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.month, self.staffing = month, staffing_of(month)
        for post in self.staffing.posts:
            for name, label in DEMAND_LABELS.items():
                self.fields[f"{name}_{post.pk}"] = forms.IntegerField(
                    label=label % {"post": post},
                    min_value=0,
                    max_value=MAX_DEMAND,
                    initial=getattr(self.staffing.usual[post.pk], name),
                )

    def demands(self) -> list[MonthDemand]:
        """Those that differ from the post's own."""
        demands = []
        for post in self.staffing.posts:
            figures = {name: self.cleaned_data[f"{name}_{post.pk}"] for name in DEMAND_LABELS}
            if any(people != getattr(post, name) for name, people in figures.items()):
                demands.append(MonthDemand(month=self.month, post=post, **figures))
        return demands


class PriorDutiesForm(forms.Form):
    """Two dates a person: the last duty, and the last one on a weekend."""

    def __init__(self, *args: Any, month: Month, people: Sequence[Person], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.people = people
        earliest, latest = month.prior_span
        typed = PriorDuty.objects.filter(person__in=people, date__range=(earliest, latest))
        for person_id, day in typed.order_by("date").values_list("person_id", "date"):
            self.initial[f"last_{person_id}"] = day
            if day.weekday() >= SATURDAY:
                self.initial[f"weekend_{person_id}"] = day
        outside = _("Give a recent day, before this roster starts.")
        limits = [MinValueValidator(earliest, outside), MaxValueValidator(latest, outside)]
        for person in people:
            for name, label in (("last", _("Last duty")), ("weekend", _("Last weekend duty"))):
                field = self.fields[f"{name}_{person.pk}"] = DayField(
                    required=False, validators=limits
                )
                field.widget.attrs |= {
                    "class": "form-control",
                    "aria-label": f"{label}, {person}",
                    "min": earliest.isoformat(),
                    "max": latest.isoformat(),
                }

    def rows(self) -> list[tuple[Person, list[forms.BoundField]]]:
        return [(p, [self[f"last_{p.pk}"], self[f"weekend_{p.pk}"]]) for p in self.people]

    def days(self) -> dict[int, set[date]]:
        return {
            person.pk: {day for field in fields if (day := self.cleaned_data[field.name])}
            for person, fields in self.rows()
        }
