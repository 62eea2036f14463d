"""What a file may hold. docs/importing.md states the same figures."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

MEGABYTE = 2**20
LIMITS = {
    "size": (10, _("The file is over the size limit of %(limit)s MB.")),
    "unpacked": (50, _("Unpacked, the workbook is over the limit of %(limit)s MB.")),
    "rows": (10_000, _("The file is over the limit of %(limit)s filled rows.")),
    "columns": (500, _("The file is over the limit of %(limit)s filled columns.")),
    "cells": (
        2_000_000,
        _(
            "The file is over the limit of %(limit)s cells, counting the empty ones in between. "
            "Copy the list alone to a new workbook."
        ),
    ),
    "entries": (
        100_000,
        _("The file is over the limit of %(limit)s periods, duties or marked days."),
    ),
    "preview": (
        2,
        _("Compressed, the list is over the limit of %(limit)s MB. Delete the columns not needed."),
    ),
    "seconds": (20, _("The workbook could not be opened within the limit of %(limit)s seconds.")),
}


def limit(name: str) -> int:
    return LIMITS[name][0]


def over(name: str) -> ValidationError:
    most, message = LIMITS[name]
    return ValidationError(message % {"limit": most}, code=name)


def check(name: str, amount: float) -> None:
    if amount > limit(name):
        raise over(name)
