from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.dates import next_month
from common.fields import FoldingForm, TimeOfDayField
from common.text import fold
from people.models import Person
from people.unit import clock
from scheduling.models import Method, Month, Part, Post, Roster
from scheduling.models.demand import MAX_DEMAND
from scheduling.models.hours import HOURS_A_DAY, MAX_REST_DAYS
from scheduling.roster.members import Criteria, qualifications_held
from scheduling.setup.month_choices import as_choices, months_from
from scheduling.setup.rosters.starting_points import StartingPoint, ranks_by_grade
from scheduling.setup.spellings import sections_in_use

NAME_LENGTH = 60
MOST_LISTED = 150


def _free_name(name: str, own: Roster | None = None) -> str:
    if any(fold(roster.name) == fold(name) and roster != own for roster in Roster.objects.all()):
        raise forms.ValidationError(_("There is a roster of that name already."))
    return name


class MembersForm(FoldingForm, forms.ModelForm[Roster]):
    folded: tuple[str, ...] = ("only_named",)
    sections = forms.MultipleChoiceField(
        label=_("Members' sections"), required=False, widget=forms.CheckboxSelectMultiple
    )

    class Meta:
        model = Roster
        fields = ["ranks", "sections", "qualifications", "only_named"]
        labels = {"ranks": _("Members' ranks"), "qualifications": _("Members' qualifications")}
        help_texts = {"ranks": _("Tick none to allow every rank.")}
        widgets = dict.fromkeys(["ranks", "qualifications"], forms.CheckboxSelectMultiple)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        sections = sections_in_use(*self.instance.sections)
        self.fields["sections"].choices = zip(sections, sections, strict=True)  # type: ignore[attr-defined]
        for name in ("sections", "qualifications"):
            if not self.fields[name].choices:  # type: ignore[attr-defined]
                del self.fields[name]

    @cached_property
    def parts(self) -> dict[int, Part]:
        """By person id, the part of each soldier whom the form, as it stands, takes in."""

        def ticked(name: str) -> list[str]:
            return [str(value) for value in self[name].value() or ()] if name in self.fields else []

        named = self.instance.memberships.values_list("person", "part") if self.instance.pk else ()
        criteria = Criteria(
            ranks={int(pk) for pk in ticked("ranks") if pk.isdecimal()},
            sections=set(map(fold, ticked("sections"))),
            qualifications={int(pk) for pk in ticked("qualifications") if pk.isdecimal()},
            only_named=bool(self["only_named"].value()),
            named=dict(named),
        )
        held, parts = qualifications_held(), {}
        for person in Person.objects.soldiers().only("rank", "section"):
            if (part := criteria.part_of(person, held[person.pk])) != Part.NONE:
                parts[person.pk] = Part(part)
        return parts

    def members(self) -> list[tuple[Person, Part]]:
        """The most senior of them."""
        people = Person.objects.filter(pk__in=self.parts).by_seniority()[:MOST_LISTED]
        return [(person, self.parts[person.pk]) for person in people]


class RosterForm(MembersForm):
    class Meta(MembersForm.Meta):
        fields = ["name", *MembersForm.Meta.fields]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.name:
            del self.fields["name"]

    def clean_name(self) -> str:
        return _free_name(self.cleaned_data["name"], self.instance)


class NamingForm(forms.Form):
    """The name of a further roster. The unit's first gets one too, if it has none yet."""

    name = forms.CharField(label=_("Name"), max_length=NAME_LENGTH)
    first_name = forms.CharField(
        label=_("Name of the roster that you have already"),
        max_length=NAME_LENGTH,
        help_text=_("With two rosters, each needs a name."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        posts = list(Post.objects.filter(roster__name=""))
        if not posts:
            del self.fields["first_name"]
        self.initial["first_name"] = posts[0].name if len(posts) == 1 else str(_("Guard"))

    def clean_name(self) -> str:
        return _free_name(self.cleaned_data["name"])

    def clean_first_name(self) -> str:
        name = _free_name(self.cleaned_data["first_name"])
        if fold(name) == fold(self.cleaned_data.get("name", "")):
            raise forms.ValidationError(_("The two rosters need different names."))
        return name


class NewRosterForm(MembersForm, NamingForm):
    """A unit that has no post yet fills in its first roster, which stays without a name."""

    folded = ("hours", "first_month", "sections", "qualifications", "only_named")
    method = forms.ChoiceField(label=_("Method"), choices=Method, widget=forms.RadioSelect)
    starts_at = TimeOfDayField(label=_("Starts at"))
    hours = forms.IntegerField(label=_("Length in hours"), min_value=1, max_value=HOURS_A_DAY)
    rest_days = forms.TypedChoiceField(
        label=_("Hours of rest after a duty"),
        choices=[(days, str(days * HOURS_A_DAY)) for days in range(1, MAX_REST_DAYS + 1)],
        coerce=int,
    )
    first_month = forms.TypedChoiceField(label=_("First month"), coerce=date.fromisoformat)
    field_order = ["name", "first_name", "ranks", "method", "starts_at", "rest_days", *folded]

    def __init__(self, *args: Any, start: StartingPoint, **kwargs: Any) -> None:
        is_first = not Post.objects.exists() and not Roster.main().name
        super().__init__(*args, instance=Roster.main() if is_first else None, **kwargs)
        self.start = start
        for name in ("method", "starts_at", "hours", "rest_days"):
            self.initial[name] = getattr(start, name)
        self.initial["name"] = "" if start.is_blank else start.title
        grades = ranks_by_grade()
        self.initial["ranks"] = [rank.pk for post in start.posts for rank in grades[post.grade]]
        if is_first and not start.has_one_post:
            del self.fields["name"]
        self._offer_months(is_first)
        for number, post in enumerate(start.posts):
            for name in ("on_working_days", "on_red_days"):
                self.fields[f"{name}_{number}"] = self._demand_field(name, post.name, post.people)

    def name_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in ("name", "first_name")]

    def plain_fields(self) -> list[forms.BoundField]:
        """Those that follow the names and the table of demand."""
        above = self.name_fields() + [field for _post, row in self.demands() for field in row]
        return [field for field in super().plain_fields() if field not in above]

    def demands(self) -> list[tuple[object, list[forms.BoundField]]]:
        return [
            (post.name, [self[f"on_working_days_{number}"], self[f"on_red_days_{number}"]])
            for number, post in enumerate(self.start.posts)
        ]

    def clean(self) -> None:
        super().clean()
        numbers = [self.cleaned_data.get(f.name) for _post, row in self.demands() for f in row]
        if all(number == 0 for number in numbers):
            raise forms.ValidationError(_("A roster needs at least one person on some day."))

    def _offer_months(self, is_first: bool) -> None:
        """A month under way is joined only on request, unless it is still collecting wishes."""
        if is_first or not Month.objects.exists():
            del self.fields["first_month"]
            return
        this_month = clock.today().replace(day=1)
        self.fields["first_month"].choices = as_choices(months_from(this_month))  # type: ignore[attr-defined]
        is_closed = Month.objects.filter(first_day=this_month, window__is_open=False).exists()
        self.initial["first_month"] = str(next_month(this_month) if is_closed else this_month)

    @staticmethod
    def _demand_field(name: str, post: object, people: int) -> forms.IntegerField:
        day = _("Working day") if name == "on_working_days" else _("Red day")
        attrs = {"class": "form-control", "aria-label": f"{post}, {day}" if post else day}
        return forms.IntegerField(
            min_value=0, max_value=MAX_DEMAND, initial=people, widget=forms.NumberInput(attrs)
        )


class SplitForm(NamingForm):
    posts = forms.ModelMultipleChoiceField(
        Post.objects.none(), label=_("Posts that move"), widget=forms.CheckboxSelectMultiple
    )
    first_month = forms.TypedChoiceField(label=_("First month"), coerce=date.fromisoformat)
    field_order = ["posts"]

    def __init__(self, *args: Any, roster: Roster, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        last_published = roster.months.exclude(current=None).last()
        first_day = next_month(clock.today())
        if last_published:
            first_day = max(first_day, next_month(last_published.first_day))
        self.fields["first_month"].choices = as_choices(months_from(first_day))  # type: ignore[attr-defined]
        self.movable = roster.posts.filter(retired_from=None)
        self.fields["posts"].queryset = self.movable  # type: ignore[attr-defined]

    def clean_posts(self) -> list[Post]:
        posts = list(self.cleaned_data["posts"])
        if len(posts) == self.movable.count():
            raise forms.ValidationError(_("Leave at least one post in this roster."))
        return posts
