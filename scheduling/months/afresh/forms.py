"""The settings that can change when a published month is made afresh."""

from copy import copy
from typing import Any

from django import forms
from django.forms import model_to_dict
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from people.models import Person
from scheduling.models import Month, MonthDemand, Part, Post
from scheduling.models.demand import MAX_DEMAND
from scheduling.months.settings.forms import DEMAND_LABELS
from scheduling.roster.members import members_of
from scheduling.roster.staffing import staffing_of
from scheduling.setup.rules import RulesForm


class DemandForm(forms.Form):
    """For the month's posts, and those that the roster has gained since."""

    def __init__(self, data: QueryDict | None, month: Month) -> None:
        super().__init__(data)
        staffing = staffing_of(month)
        published = MonthDemand.objects.filter(month__window=month.window_id)
        newer = Post.objects.in_use_from(staffing.first_day_to_come).filter(roster=month.roster_id)
        self.posts = [*staffing.posts, *newer.exclude(pk__in=published.values("post"))]
        for post in self.posts:
            for name, label in DEMAND_LABELS.items():
                own, usual = getattr(staffing.usual.get(post.pk), name, 0), getattr(post, name)
                hint = _("The post's usual figure is %(places)s.") % {"places": usual}
                self.fields[f"{name}_{post.pk}"] = forms.IntegerField(
                    label=label % {"post": post},
                    required=False,
                    min_value=0,
                    max_value=MAX_DEMAND,
                    initial=own,
                    help_text="" if own == usual else hint,
                )

    def start_from(self, month: Month) -> None:
        for demand in month.demands.all():
            for name in DEMAND_LABELS:
                self.initial[f"{name}_{demand.post_id}"] = getattr(demand, name)

    def save(self, month: Month) -> None:
        for post in self.posts:
            figures = {name: self._figure(f"{name}_{post.pk}") for name in DEMAND_LABELS}
            is_in_month = month.demands.filter(post=post).update(**figures)
            if not is_in_month and any(figures.values()):
                month.demands.create(post=post, **figures)

    def _figure(self, field: str) -> int:
        """One that is left empty stays as it is."""
        typed = self.cleaned_data[field]
        return int(self.fields[field].initial if typed is None else typed)


class PeopleChoice(forms.TypedMultipleChoiceField):
    def __init__(self, people: list[Person], **options: Any) -> None:
        self.people = [(person.pk, person.label) for person in people]
        super().__init__(choices=self.people, coerce=int, required=False, **options)


class ExceptionsForm(forms.Form):
    """Who joins or leaves the roster, and which of the month's exceptions go."""

    def __init__(self, data: QueryDict | None, month: Month) -> None:
        super().__init__(data)
        members = members_of(month.roster)
        others = Person.objects.soldiers().exclude(pk__in=[member.pk for member in members])
        loaded = Person.objects.filter(pk__in=month.special_loads.values("person"))
        for name, label, people in (
            ("joining", _("Add to the roster"), others.by_seniority().listed()),
            ("leaving", _("Take out of the roster"), members),
            ("unloaded", _("Remove the special load of"), loaded.by_seniority().listed()),
        ):
            if people:
                self.fields[name] = PeopleChoice(people, label=label)
        if month.rest_caps:
            label = _("Give every post its usual rest again")
            self.fields["uncapped"] = forms.BooleanField(label=label, required=False)

    def start_from(self, month: Month) -> None:
        members = {member.pk for member in members_of(month.roster)}
        loaded = set(month.special_loads.values_list("person", flat=True))
        self.initial["joining"] = [pk for pk in self._offered("joining") if pk in members]
        self.initial["leaving"] = [pk for pk in self._offered("leaving") if pk not in members]
        self.initial["unloaded"] = [pk for pk in self._offered("unloaded") if pk not in loaded]
        self.initial["uncapped"] = not month.rest_caps

    def save(self, month: Month) -> None:
        named = month.roster.memberships
        for name, part in (("joining", Part.EVERY_DAY), ("leaving", Part.NONE)):
            for person_id in self.cleaned_data.get(name, ()):
                named.update_or_create(person_id=person_id, defaults={"part": part})
        month.special_loads.filter(person__in=self.cleaned_data.get("unloaded", ())).delete()
        if self.cleaned_data.get("uncapped"):
            Month.objects.filter(pk=month.pk).update(rest_caps={})

    def lists(self) -> list[tuple[str, str, list[tuple[int, str, bool]]]]:
        """Each list's name and label, and each person's id, label and tick."""
        lists = []
        for name, field in self.fields.items():
            if isinstance(field, PeopleChoice):
                ticked = set(map(str, self[name].value() or ()))
                people = [(pk, label, str(pk) in ticked) for pk, label in field.people]
                lists.append((name, str(field.label), people))
        return lists

    def _offered(self, name: str) -> list[int]:
        field = self.fields.get(name)
        return [pk for pk, _label in field.people] if isinstance(field, PeopleChoice) else []


class AfreshForms:
    """Three forms on one page. Rules that are not sent stay as they are."""

    def __init__(self, data: QueryDict | None, month: Month) -> None:
        self.demand = DemandForm(data, month)
        self.exceptions = ExceptionsForm(data, month)
        has_rules = data is not None and "rest_days" in data
        self.rules = RulesForm(data if has_rules else None, instance=copy(month.rules))

    def start_from(self, month: Month) -> None:
        """Show the settings of this month, which may be amended, in place of those in force."""
        self.demand.start_from(month)
        self.exceptions.start_from(month)
        self.rules.initial.update(model_to_dict(month.rules))

    def is_valid(self) -> bool:
        return self.demand.is_valid() and self.exceptions.is_valid() and not self.rules.errors

    def save(self, month: Month) -> None:
        self.demand.save(month)
        self.exceptions.save(month)
        if self.rules.is_bound:
            self.rules.save()
