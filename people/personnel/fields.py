from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext_lazy as _

from common.fields import LongSelect
from people.models import Person


class PersonField(forms.ModelChoiceField[Person]):
    """A choice among the soldiers, most senior first."""

    widget = LongSelect

    def __init__(self, queryset: models.QuerySet[Person] | None = None, **options: Any) -> None:
        super().__init__(Person.objects.soldiers().by_seniority(), **options)
        self.empty_label = _("Choose…")

    def keep_to(self, people: models.QuerySet[Person]) -> None:
        assert self.queryset is not None
        self.queryset = self.queryset.filter(pk__in=people)

    def label_from_instance(self, obj: Person) -> str:
        return obj.label
