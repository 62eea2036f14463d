"""Taking turns at a month, and the refusals for whoever finds that it has moved on."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from people.models import Unit
from scheduling.models import Month


def locked(month: Month) -> Month:
    """Take the unit's lock, and read the month as it is now."""
    Unit.lock()
    return Month.objects.get(pk=month.pk)


def stale() -> ValidationError:
    return ValidationError(
        _("The roster has changed since you opened this page. Look at it again, then retry.")
    )


def month_changed() -> ValidationError:
    return ValidationError(
        _("The month has changed since this was worked out, so nothing was applied.")
    )
