from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from common.fields import DayField
from people.models import Person
from scheduling.models import Roster, Rules
from scheduling.queue.last_duties import LABELS, fault_of, stored_last_duties
from scheduling.roster.colours import BLACK, RED


class ChosenDayForm(forms.Form):
    day = DayField(label=_("Day"), required=False)


class LastDutiesForm(forms.Form):
    """A date of each colour for each of these people."""

    def __init__(self, data: QueryDict | None, *, roster: Roster, people: Iterable[Person]) -> None:
        super().__init__(data)
        self.people = list(people)
        self._meaning: dict[str, tuple[Person, str]] = {}
        self._colours = (BLACK, RED, *(roster.rules or Rules()).further_colours)
        stored = stored_last_duties(roster)
        for person in self.people:
            for colour in self._colours:
                label = LABELS[colour]
                name, row = f"{colour}-{person.pk}", stored.get((person.pk, colour))
                field = DayField(label=label, required=False, initial=row.date if row else None)
                field.widget.attrs |= {"class": "form-control", "aria-label": f"{person}, {label}"}
                self.fields[name] = field
                self._meaning[name] = person, colour

    def clean(self) -> dict[str, Any]:
        for name, day in list(self.cleaned_data.items()):
            _person, colour = self._meaning[name]
            if day and (fault := fault_of(day, colour)):
                self.add_error(name, fault)
        return self.cleaned_data

    def rows(self) -> Iterator[tuple[Person, list[forms.BoundField]]]:
        for person in self.people:
            yield person, [self[f"{colour}-{person.pk}"] for colour in self._colours]

    @property
    def days(self) -> dict[tuple[Person, str], date | None]:
        """Only what was sent: somebody may have joined the page since it was shown."""
        sent = [name for name in self.cleaned_data if name in self.data]
        return {self._meaning[name]: self.cleaned_data[name] for name in sent}
