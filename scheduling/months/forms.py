from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import Any, cast

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from common.dates import next_month, short_day
from common.fields import DayField, MomentField
from people.models import Person
from people.personnel.fields import PersonField
from people.unit import clock
from preferences.models import Window
from scheduling.models import Method, Month, MonthDemand, PriorDuty, Roster, SpecialLoad
from scheduling.models.demand import MAX_DEMAND
from scheduling.roster.duties import Duty
from scheduling.roster.members import members_of
from scheduling.roster.snapshot import SATURDAY
from scheduling.roster.staffing import staffing_of

MONTHS_OFFERED = 12
LIMITS = ["max_wanted", "max_unwanted", "wanted_gap", "separate_on_call", "closes_itself"]
DEMAND_LABELS = {
    "on_working_days": _("%(post)s, on a working day"),
    "on_red_days": _("%(post)s, on a red day"),
}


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


class OpenMonthForm(WindowForm):
    """Suggests the next month that is not open yet, with the limits of the last one."""

    first_day = forms.TypedChoiceField(label=_("Month"), coerce=date.fromisoformat)
    field_order = ["first_day"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        now, opened = clock.now(), set(Month.objects.values_list("first_day", flat=True))
        day = now.date().replace(day=1)
        free: list[date] = []
        while len(free) < MONTHS_OFFERED:
            if day not in opened:
                free.append(day)
            day = next_month(day)
        self.fields["first_day"].choices = [  # type: ignore[attr-defined]
            (day.isoformat(), capfirst(date_format(day, "YEAR_MONTH_FORMAT"))) for day in free
        ]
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
            working, red = (
                self.cleaned_data[f"{n}_{post.pk}"] for n in ("on_working_days", "on_red_days")
            )
            if (working, red) != (post.on_working_days, post.on_red_days):
                demands.append(
                    MonthDemand(
                        month=self.month, post=post, on_working_days=working, on_red_days=red
                    )
                )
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


class StartForm(forms.Form):
    starts_on = DayField(label=_("The roster starts on"))
