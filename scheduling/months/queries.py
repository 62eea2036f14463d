"""A month among the other rosters' months."""

from datetime import date
from typing import Any

from django.db.models import Min, QuerySet
from django.utils.translation import gettext as _

from people.models import Person
from scheduling.models import Assignment, Month, Stage
from scheduling.models.month import NOT_MADE_YET
from scheduling.publishing.amendments import as_if_amended
from scheduling.publishing.terms import terms_of, waiting_run
from scheduling.roster.crew import Crew
from scheduling.roster.gaps import Gap, empty_places_to_come
from scheduling.roster.keepers import keeps, rosters_kept_by, rosters_overseen_by
from scheduling.roster.picker import pick_month
from scheduling.roster.stored import live_months, months_on


def months_overseen_by(person: Person) -> QuerySet[Month]:
    return Month.objects.with_stages().filter(roster__in=rosters_overseen_by(person))


def frame(month: Month, page: str, reader: Person) -> dict[str, Any]:
    """What months/base.html needs around one of a month's pages."""
    siblings = list(months_overseen_by(reader).filter(window=month.window_id))
    return {
        "month": month,
        "siblings": siblings,
        "picker": pick_month(page, month, siblings),
        "is_keeper": keeps(reader, month.roster_id),
    }


def steps_of(month: Month, stage: Stage) -> tuple[list[str], int]:
    """The names of the month's steps, and the place among them of this stage."""
    labels, place = [str(label) for label in Stage.labels], list(Stage).index(stage)
    if month.rules.is_queue:
        return [str(NOT_MADE_YET), *labels[2:]], max(place - 1, 0)
    return labels, place


def takes_wishes(month: Month) -> bool:
    """Whether any roster of the calendar month goes by wishes."""
    return any(not each.rules.is_queue for each in months_on(month.first_day))


def why_wishes_stay_closed(month: Month) -> str:
    published = months_on(month.first_day).exclude(current=None).first()
    if published is None:
        return ""
    if not published.roster.name:
        return _("Only a closed month that is not yet published can be reopened.")
    return _("Wishes cannot be reopened: all rosters share them, and %(roster)s is published.") % {
        "roster": published.roster
    }


def why_it_must_stay(month: Month) -> str:
    """Why the calendar month cannot be deleted, if so."""
    published = months_on(month.first_day).exclude(current=None).first()
    if published is None:
        return ""
    return _("%(month)s is published, so the month cannot be deleted.") % {"month": published}


def latest_start(month: Month) -> date:
    """A published month cannot begin after its first duty."""
    duties = Assignment.objects.filter(version=month.current_id)
    first: date = duties.aggregate(first=Min("date", default=month.last_day))["first"]
    return first


def left_empty_by_draft(month: Month) -> list[Gap]:
    """What the waiting draft leaves uncovered among the duties to come, under its own settings."""
    run = waiting_run(month)
    terms = terms_of(run)
    if terms.amendment and run and not run.result.get("unfilled"):
        return []  # Spares the page a rehearsal.
    with as_if_amended(month, terms.amendment, terms.as_of) as amended:
        return empty_places_to_come(Crew(amended), month.draft)


def next_to_review(keeper: Person, *, after: Month) -> Month | None:
    """The keeper's next draft in another roster: of the same calendar month, if there is one."""
    kept = live_months().filter(roster__in=rosters_kept_by(keeper))
    waiting = kept.exclude(draft=None).exclude(roster=after.roster_id)
    return min(
        waiting,
        key=lambda month: (month.first_day != after.first_day, month.first_day, month.turn),
        default=None,
    )
