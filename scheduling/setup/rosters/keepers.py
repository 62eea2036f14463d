"""Saying which sergeant keeps which roster."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from django import forms
from django.db import transaction
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common.web import form_page, posted
from people.audit.services import audit
from people.models import Area, Person, Role, Unit
from people.roles import Request, allow
from people.unit.turns import one_at_a_time
from scheduling.models import Keeper, Roster
from scheduling.roster.members import grouped


def _sergeants() -> list[Person]:
    return list(Person.objects.filter(is_sergeant=True, is_active=True).by_seniority())


def keepers_by_roster(rosters: list[Roster]) -> dict[int, list[Person]]:
    kept = grouped(Keeper.objects.all(), "person", "rosters")
    keepers = defaultdict(list)
    for sergeant in _sergeants():
        for roster in rosters:
            if sergeant.pk not in kept or roster.pk in kept[sergeant.pk]:
                keepers[roster.pk].append(sergeant)
    return keepers


class KeepersForm(forms.Form):
    """A field for each sergeant."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.sergeants = _sergeants()
        choices = [(roster.pk, str(roster)) for roster in Roster.objects.all()]
        kept = grouped(Keeper.objects.all(), "person", "rosters")
        for sergeant in self.sergeants:
            own = sorted(filter(None, kept.get(sergeant.pk, ())))
            keeps_none = sergeant.pk in kept and not own
            self.fields[f"rosters_{sergeant.pk}"] = forms.TypedMultipleChoiceField(
                label=sergeant.label,
                help_text=_("Keeps none now: their roster was removed.") if keeps_none else "",
                choices=choices,
                coerce=int,
                required=False,
                initial=own,
                widget=forms.CheckboxSelectMultiple,
            )

    def changes(self) -> dict[Person, list[int]]:
        """The ids of the rosters of each sergeant whose ticks have changed."""
        changes = {}
        for sergeant in self.sergeants:
            if (name := f"rosters_{sergeant.pk}") in self.changed_data:
                changes[sergeant] = self.cleaned_data[name]
        return changes


@transaction.atomic
def set_keepers(*, rosters_by_sergeant: Mapping[Person, list[int]], actor: Person) -> None:
    """A sergeant with no roster named keeps them all, also those that are added later."""
    Unit.lock()
    for sergeant, roster_ids in rosters_by_sergeant.items():
        rosters = Roster.objects.filter(pk__in=roster_ids)
        Keeper.objects.filter(person=sergeant).delete()
        if rosters:
            Keeper.objects.create(person=sergeant).rosters.set(rosters)
        audit(
            actor=actor,
            area=Area.PEOPLE,
            action=gettext_noop("Set the rosters kept"),
            subject=sergeant,
            detail=", ".join(map(str, rosters)) or _("All rosters"),
        )


@allow(Role.ADMIN)
@one_at_a_time
def edit_keepers(request: Request) -> HttpResponse:
    return form_page(
        request,
        KeepersForm(posted(request)),
        save=lambda form: set_keepers(rosters_by_sergeant=form.changes(), actor=request.user),
        then=reverse("rosters"),
        done=_("Saved."),
        template="setup/keepers.html",
        title=_("Keepers"),
        intro=_("A sergeant approves and changes only the ticked rosters. With no tick, all."),
    )
