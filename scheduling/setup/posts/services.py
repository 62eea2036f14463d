"""Saving and removing posts."""

from datetime import date

from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from people.audit.services import delete_audited, save_audited
from people.models import Area, Person, Unit
from scheduling.models import Assignment, MonthDemand, Pin, Post
from scheduling.publishing.refreshing import refresh_months
from scheduling.publishing.retiming import retime
from scheduling.publishing.solving import discard_pending
from scheduling.solver.fields import MAX_POSTS


def has_been_published(post: Post) -> bool:
    if MonthDemand.objects.filter(post=post, month__current__isnull=False).exists():
        return True
    return Assignment.objects.filter(post=post, version__number__isnull=False).exists()


def require_room_for(*, posts: int) -> None:
    if Post.objects.count() + posts > MAX_POSTS:
        raise ValidationError(_("A unit can have at most %(most)s posts.") % {"most": MAX_POSTS})


@transaction.atomic
def save_post(
    *, form: forms.ModelForm[Post], actor: Person, hours_from: date | None = None
) -> Post:
    """New hours hold from `hours_from`, or else from the next duty."""
    Unit.lock()
    post = form.instance
    stored = Post.objects.filter(pk=post.pk).first()
    if stored is None or stored.roster_id != post.roster_id:
        post.place = max(post.roster.posts.values_list("place", flat=True), default=0)
    if stored and stored.roster_id != post.roster_id:
        _take_out_of_its_months(stored)
    save_audited(form=form, actor=actor, area=Area.RULES)
    if stored:
        retime(stored=stored, changed=post, since=hours_from, actor=actor)
    refresh_months()
    return post


@transaction.atomic
def remove_post(*, post: Post, actor: Person) -> None:
    Unit.lock()
    if has_been_published(post):
        raise ValidationError(
            _("%(name)s is in a published month, so it can only be closed.") % {"name": post}
        )
    _take_out_of_its_months(post)
    delete_audited(record=post, actor=actor, area=Area.RULES)
    refresh_months()


def _take_out_of_its_months(post: Post) -> None:
    """Drafts that were made with it are solved again by the refresh that follows."""
    for month in post.roster.months.filter(current=None):
        discard_pending(month=month)
    MonthDemand.objects.filter(post=post).delete()
    Pin.objects.filter(post=post).delete()
