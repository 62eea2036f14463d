"""Closing a post or a whole roster from a day on, and opening it again."""

from datetime import date, timedelta
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from common.dates import days_between
from common.fields import DayField
from people.audit.services import audit
from people.models import Area, Person, Unit
from people.unit import clock
from scheduling.models import Assignment, DateDemand, Month, Pin, Post, Roster, Version
from scheduling.publishing.publish import publish_change
from scheduling.publishing.refreshing import refresh_months
from scheduling.roster.duties import Change
from scheduling.roster.staffing import staffing_of
from scheduling.roster.stored import duties_of


class ClosingForm(forms.Form):
    retired_from = DayField(
        label=_("Close from this date"),
        help_text=_("A duty that has begun stays. Whoever loses a later one is told."),
    )

    def __init__(self, *args: Any, record: Post | Roster, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["retired_from"] = record.retired_from or clock.today() + timedelta(1)
        if record.retired_from:
            self.fields["retired_from"].required = False
            self.fields["retired_from"].help_text = _("Empty puts it back in use.")


@transaction.atomic
def close_from(*, record: Post | Roster, day: date | None, actor: Person) -> None:
    """With no day it is in use again. Either way, the days that have begun stay as they were.

    Each published month that loses duties gets a version, and whoever held them a notice.
    """
    Unit.lock()
    if day == record.retired_from:
        return
    if day and day < clock.today():
        raise ValidationError(gettext("That day has passed. Choose today or a later day."))
    posts = _posts_of(record)
    if day and _has_begun(posts, day):
        day += timedelta(1)
    for post in posts:
        _keep_past_days_closed(post)
    record.retired_from = day
    record.save(update_fields=["retired_from"])
    action = gettext_noop("Took out of use") if day else gettext_noop("Put back in use")
    audit(actor=actor, area=Area.RULES, action=action, subject=record, detail=str(day or ""))
    if day:
        Pin.objects.filter(post__in=posts, date__gte=day).delete()
        _withdraw_duties(posts, since=day, reason=str(record), actor=actor)
    refresh_months()


def _posts_of(record: Post | Roster) -> list[Post]:
    return [record] if isinstance(record, Post) else list(record.posts.all())


def _has_begun(posts: list[Post], day: date) -> bool:
    duties = Assignment.objects.published().filter(post__in=posts, date=day)
    return duties.count() > duties.to_come(clock.wall_time()).count()


def _keep_past_days_closed(post: Post) -> None:
    """Or else opening it again would leave them short of people, after the fact."""
    if post.closed_from is None:
        return
    published = Month.objects.filter(demands__post=post).exclude(current=None)
    for month in published.filter(last_day__gte=post.closed_from):
        staffing = staffing_of(month)
        for day in days_between(max(post.closed_from, month.first_day), month.last_day):
            if staffing.has_begun(post.pk, day):
                DateDemand.objects.update_or_create(post=post, date=day, defaults={"demand": 0})


def _withdraw_duties(posts: list[Post], *, since: date, reason: str, actor: Person) -> None:
    published = Month.objects.filter(roster__posts__in=posts).exclude(current=None).distinct()
    for month in published.filter(last_day__gte=since):
        assert month.current_id
        if duties := duties_of(month.current, post__in=posts, date__gte=since):
            publish_change(
                month=month,
                parent_id=month.current_id,
                change=Change(removed=tuple(duties)),
                kind=Version.Kind.CLOSING,
                reason=reason,
                actor=actor,
            )
