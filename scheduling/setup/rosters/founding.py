"""Making a new roster."""

import re
from datetime import date, datetime, timedelta
from itertools import count
from typing import Any

from django.db import transaction
from django.utils.text import slugify

from people.audit.services import save_audited
from people.models import Area, Person, Unit
from scheduling.models import Post, Roster, Rules, Strictness
from scheduling.publishing.refreshing import refresh_months
from scheduling.setup.posts.services import require_room_for
from scheduling.setup.rosters.forms import NewRosterForm
from scheduling.setup.rosters.joining import join_months
from scheduling.setup.rosters.starting_points import StartingPoint, ranks_by_grade
from scheduling.setup.spellings import find_or_add_qualification


@transaction.atomic
def found_roster(*, form: NewRosterForm, actor: Person) -> Roster:
    """Make the roster with its rules and posts, and give it the months that are open or ahead."""
    Unit.lock()
    roster, chosen = form.instance, form.cleaned_data
    require_room_for(posts=len(form.start.posts))
    if roster.pk is None:
        roster.first_month = chosen.get("first_month")
        place_among_the_others(roster, name=chosen["name"], first_name=chosen.get("first_name"))
    save_audited(form=form, actor=actor, area=Area.RULES)
    standing = Rules.objects.filter(pk=roster.standing_rules().pk)
    for rules in (standing, Rules.objects.filter(month__roster=roster, month__current=None)):
        # Few small rosters can keep the weekend rules in every month.
        rules.update(
            method=chosen["method"],
            rest_days=chosen["rest_days"],
            weekends_apart=Strictness.IF_POSSIBLE,
            weekend_caps=Strictness.IF_POSSIBLE,
        )
    _add_posts(roster, form.start, chosen)
    join_months()
    refresh_months()
    return roster


def place_among_the_others(roster: Roster, *, name: str, first_name: str | None) -> None:
    """Give an unsaved roster its name, its address and the last place, and name the first too."""
    if first_name:
        Roster.objects.filter(name="").update(name=first_name)
    roster.name, roster.slug = name, _free_slug(name)
    roster.place = max(Roster.objects.values_list("place", flat=True), default=0) + 1


def _free_slug(name: str) -> str:
    """A month's address takes letters, digits and hyphens, and a letter first."""
    stem = slugify(name.replace("_", " "))[:60]
    if not re.match("[a-z]", stem):
        stem = f"r-{stem}".strip("-")
    taken = set(Roster.objects.values_list("slug", flat=True))
    slug, numbers = stem, count(2)
    while slug in taken:
        slug = f"{stem}-{next(numbers)}"
    return slug


def _add_posts(roster: Roster, start: StartingPoint, chosen: dict[str, Any]) -> None:
    grades = ranks_by_grade()
    first_start = datetime.combine(date.min, chosen["starts_at"])
    for place, outline in enumerate(start.posts):
        post = Post(
            roster=roster,
            name=str(outline.name) or chosen["name"],
            code=str(outline.code),
            place=place,
            on_working_days=chosen[f"on_working_days_{place}"],
            on_red_days=chosen[f"on_red_days_{place}"],
            starts_at=(first_start + timedelta(hours=outline.turn * chosen["hours"])).time(),
            hours=chosen["hours"],
        )
        if not (post.on_working_days or post.on_red_days):
            continue
        if name := str(outline.qualification):
            post.qualification = find_or_add_qualification(name)
        post.save()
        if not start.has_one_post:  # An only post is open to all the members.
            post.ranks.set(grades[outline.grade])
