"""Giving each roster its month."""

from preferences.models import Window
from scheduling.models import Month, Roster


def enrol_rosters(*, window: Window) -> list[Month]:
    """Make the months that the window lacks, in the unit's order. The caller holds the lock."""
    first_day = window.first_day.replace(day=1)
    months = []
    for roster in Roster.objects.serving(first_day, window.last_day).exclude(months__window=window):
        rules = roster.standing_rules()
        rules.pk = None
        rules.save()
        months.append(
            Month.objects.create(
                roster_id=roster.pk,
                first_day=first_day,
                last_day=window.last_day,
                starts_on=first_day,
                window=window,
                rules_id=rules.pk,
            )
        )
    return months
