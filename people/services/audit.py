from typing import Any, TypeVar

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
    field = form[name]
    after = _shown(form.cleaned_data.get(name))
    before = field.initial
    if before and type(field.field) is forms.ModelChoiceField and field.field.queryset:
        before = field.field.queryset.filter(pk=before).first()
    return f"{field.label}: {after}" if is_new else f"{field.label}: {_shown(before)} → {after}"


def _shown(value: Any) -> str:
    if isinstance(value, bool):
        return "✓" if value else "✗"
    if isinstance(value, list | models.QuerySet):
        value = ", ".join(map(str, value))
    return "—" if value in (None, "") else str(value)
