"""Changing, closing and removing rosters."""

from datetime import date

from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from people.audit.services import delete_audited, save_audited
from people.models import Area, Person, Unit
from scheduling.models import Keeper, Roster, Rules
from scheduling.publishing.refreshing import refresh_months
from scheduling.setup.closing import close_from
from scheduling.setup.rosters.joining import join_months, leave_months


@transaction.atomic
def save_roster(*, form: forms.ModelForm[Roster], actor: Person) -> None:
    Unit.lock()
    save_audited(form=form, actor=actor, area=Area.RULES)
    refresh_months()


@transaction.atomic
def close_roster(*, roster: Roster, day: date | None, actor: Person) -> None:
    """It leaves the unpublished months that lie wholly after. With no day, it joins them again."""
    Unit.lock()
    if day:
        _require_another(roster)
    close_from(record=roster, day=day, actor=actor)
    if roster.retired_from:
        leave_months(roster=roster, since=roster.retired_from)
    join_months()
    refresh_months()


@transaction.atomic
def remove_roster(*, roster: Roster, actor: Person) -> None:
    """Only one that was never published. If one roster remains, it goes unmentioned again."""
    Unit.lock()
    _require_another(roster)
    if roster.months.exclude(current=None).exists():
        raise ValidationError(
            _("%(name)s is in a published month, so it can only be closed.") % {"name": roster}
        )
    leave_months(roster=roster, since=date.min)
    if month := roster.months.first():
        raise ValidationError(
            _("It is the only roster of %(month)s. Delete that month first.")
            % {"month": month.name}
        )
    roster.posts.all().delete()
    delete_audited(record=roster, actor=actor, area=Area.RULES)
    Rules.objects.filter(pk=roster.rules_id or 0).delete()
    if Roster.objects.count() == 1:
        Roster.objects.update(name="")
        Keeper.objects.all().delete()
    refresh_months()


def _require_another(roster: Roster) -> None:
    if not Roster.objects.filter(retired_from=None).exclude(pk=roster.pk).exists():
        raise ValidationError(_("The unit needs one roster in use. Add another first."))
