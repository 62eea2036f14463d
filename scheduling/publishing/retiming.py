"""New hours for a post, from a day on. Earlier days keep the hours that they had."""

from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from people.models import Person
from people.unit import clock
from scheduling.models import Month, Post, Version
from scheduling.models.timed import PostHours
from scheduling.publishing.publish import publish_changes
from scheduling.roster.duties import Change
from scheduling.roster.stored import duties_of

FIELDS = ("starts_at", "hours", "rest_hours")


def first_day_to_retime(stored: Post, changed: Post) -> date:
    """Today, unless today's duty has begun by either of its hours."""
    now = clock.wall_time()
    has_begun = min(_hours_on(stored, now.date()).starts_at, changed.starts_at) <= now.time()
    return now.date() + timedelta(1) if has_begun else now.date()


def retime(*, stored: Post, changed: Post, since: date | None, actor: Person) -> None:
    """Follow a post that has just been saved with other hours than it was `stored` with.

    Each published month with such duties gets a version, and whoever stands them a notice. A rest
    that the new hours cut short is repaired. The caller holds the unit's lock.
    """
    if all(getattr(stored, name) == getattr(changed, name) for name in FIELDS):
        return
    published = Month.objects.filter(demands__post=changed).exclude(current=None)
    if since is None and not published.exists():
        changed.earlier_hours.all().delete()
        return
    earliest = first_day_to_retime(stored, changed)
    since = since or earliest
    if since < earliest:
        raise ValidationError(_("A duty that has begun keeps its hours. Choose a later day."))
    _remember(stored, until=since)

    for month in published.filter(last_day__gte=since):
        duties = tuple(duties_of(month.current, post=changed, date__gte=since))
        if duties:
            in_hours = tuple(duty._replace(rests_by_day=False) for duty in duties)
            publish_changes(
                changes={month: Change(duties, in_hours)},
                kind=Version.Kind.HOURS,
                reason=f"{changed}, {changed.under_scale(month.rules.rest_days)}",
                actor=actor,
            )


def _hours_on(stored: Post, day: date) -> PostHours:
    return stored.earlier_hours.filter(until__gt=day).first() or stored


def _remember(stored: Post, *, until: date) -> None:
    """The new hours also replace any that were set for a later day."""
    before = _hours_on(stored, until - timedelta(1))
    stored.earlier_hours.filter(until__gte=until).delete()
    stored.earlier_hours.create(until=until, **{name: getattr(before, name) for name in FIELDS})
