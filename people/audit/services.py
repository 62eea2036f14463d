from collections.abc import Iterable
from typing import Any, TypeVar, cast

from django import forms
from django.db import models, transaction
from django.utils.translation import gettext_noop

from people.models import Area, AuditEntry, Person

Record = TypeVar("Record", bound=models.Model)


def audit(
    *, actor: Person | None, area: Area, action: str, subject: object, detail: str = ""
) -> None:
    """Write one line of the audit log. Mark `action` with `gettext_noop`."""
    name = subject.label if isinstance(subject, Person) else str(subject)
    AuditEntry.objects.create(actor=actor, area=area, action=action, subject=name, detail=detail)


@transaction.atomic
def save_audited(*, form: forms.ModelForm[Record], actor: Person | None, area: Area) -> Record:
    """Save a valid form, and log each field that it changed."""
    is_new = form.instance.pk is None
    detail = "\n".join(_describe(form, name, is_new) for name in form.changed_data)
    record = form.save()
    if is_new or detail:
        action = gettext_noop("Added") if is_new else gettext_noop("Changed")
        audit(actor=actor, area=area, action=action, subject=record, detail=detail)
    return record


@transaction.atomic
def delete_audited(*, record: models.Model, actor: Person, area: Area) -> None:
    audit(actor=actor, area=area, action=gettext_noop("Removed"), subject=record)
    record.delete()


def _describe(form: forms.BaseForm, name: str, is_new: bool) -> str:
    field, label = form.fields[name], form[name].label
    before, after = form[name].initial, form.cleaned_data.get(name)
    if before and type(field) is forms.ModelChoiceField and field.queryset is not None:
        before = field.queryset.filter(pk=before).first()
    elif type(field) is forms.TypedChoiceField:  # A model's choices: "Medical", not "medical".
        names = dict(cast(Iterable[tuple[Any, Any]], field.choices))
        before, after = (value and names.get(value, value) for value in (before, after))
    elif type(field) is forms.TypedMultipleChoiceField:
        names = dict(cast(Iterable[tuple[Any, Any]], field.choices))
        before, after = ([names[value] for value in own or ()] for own in (before, after))
    if is_new:
        return f"{label}: {_shown(after)}"
    return f"{label}: {_shown(before)} → {_shown(after)}"


def _shown(value: Any) -> str:
    if isinstance(value, bool):
        return "✓" if value else "✗"
    if isinstance(value, list | models.QuerySet):
        value = ", ".join(map(str, value))
    return "—" if value in (None, "") else str(value)
