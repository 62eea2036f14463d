"""What a change of set-up takes away, found by comparing the unit before and after it."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from common.dates import short_day
from people.models import Person
from people.unit import clock
from scheduling.models import DateDemand, Month, Pin, Post, Roster, Swap
from scheduling.roster.colours import Palette
from scheduling.roster.crew import crews_of
from scheduling.roster.fitness import Fitness
from scheduling.roster.stored import duties_by_month, duties_of, live_months

Cell = tuple[date, int, int]  # A day, a post id and a person id.
Place = tuple[date, int]


class Loss(NamedTuple):
    title: str
    items: list[str]


@dataclass(frozen=True)
class Holdings:
    duties: set[Cell]  # Published, not begun, and within their holders' means.
    surplus: Counter[Place]  # People rostered beyond the demand.
    swaps: dict[int, str]
    pins: dict[int, str]
    rosters: dict[int, str]
    posts: dict[int, str]
    palette: Palette
    past_demands: dict[Place, int]
    closed_from: dict[int, date]  # By post id.

    @classmethod
    def read(cls) -> "Holdings":
        duties, surplus = _duties_to_come()
        pins = Pin.objects.select_related("person__rank", "post")
        past = DateDemand.objects.filter(date__lt=clock.today())
        posts = Post.objects.select_related("roster")
        return cls(
            duties=duties,
            surplus=surplus,
            swaps={swap.pk: str(swap) for swap in Swap.objects.pending().with_names()},
            pins={pin.pk: str(pin) for pin in pins},
            rosters=dict(Roster.objects.values_list("pk", "name")),
            posts={post.pk: post.label for post in posts},
            palette=Palette(),
            past_demands={(row.date, row.post_id): row.demand for row in past},
            closed_from={post.pk: post.closed_from or date.max for post in posts},
        )


def losses_between(before: Holdings, after: Holdings) -> list[Loss]:
    rosters = _gone(before.rosters, after.rosters)
    losses = [
        Loss(
            _("These published duties are taken from those who hold them"),
            _name_duties(before.duties - after.duties),
        ),
        Loss(
            _("A repair will take people off these published duties"),
            _name_surplus(after.surplus - before.surplus),
        ),
        Loss(_("These requests for a swap lapse"), _gone(before.swaps, after.swaps)),
        Loss(_("These pinned duties are dropped"), _gone(before.pins, after.pins)),
        Loss(
            _("These duties change colour in the tally"),
            _name_recoloured(before.palette, after.palette),
        ),
        Loss(
            _("These days have passed, and what everyone owed for them changes"),
            _name_past_days(before, after),
        ),
        Loss(
            _("This roster is removed, with its posts, list of members and opening tally"),
            rosters,
        ),
        Loss(
            _("This post is removed, with its demand on single dates"),
            [] if rosters else _gone(before.posts, after.posts),
        ),
    ]
    return [loss for loss in losses if loss.items]


def _duties_to_come() -> tuple[set[Cell], Counter[Place]]:
    months = list(live_months().exclude(current=None))
    by_month = duties_by_month(months, date__gte=clock.today())
    cells: set[Cell] = set()
    surplus: Counter[Place] = Counter()
    for crew in crews_of(months):
        staffing, fitness = crew.staffing, Fitness(crew)
        held: Counter[Place] = Counter()
        for duty in by_month[crew.month.pk]:
            if not staffing.has_begun(duty.post_id, duty.date) and fitness.can_serve(duty):
                cells.add(duty.cell)
                held[duty.date, duty.post_id] += 1
        for (day, post_id), people in held.items():
            surplus[day, post_id] = max(people - staffing.demand(post_id, day), 0)
    return cells, surplus


def _gone(before: dict[int, str], after: dict[int, str]) -> list[str]:
    return [before[pk] for pk in sorted(before.keys() - after.keys())]


def _post_labels() -> dict[int, str]:
    return {post.pk: post.label for post in Post.objects.select_related("roster")}


def _name_duties(cells: set[Cell]) -> list[str]:
    posts = _post_labels()
    people = Person.objects.select_related("rank").in_bulk({cell[2] for cell in cells})
    return [
        f"{short_day(day)} · {posts[post_id]} · {people[person_id].label}"
        for day, post_id, person_id in sorted(cells)
    ]


def _name_surplus(surplus: Counter[Place]) -> list[str]:
    posts, names = _post_labels(), []
    for (day, post_id), count in sorted(surplus.items()):
        fewer = ngettext("%(count)s person fewer", "%(count)s people fewer", count)
        names.append(f"{short_day(day)} · {posts[post_id]} · {fewer % {'count': count}}")
    return names


def _name_recoloured(before: Palette, after: Palette) -> list[str]:
    """A holiday that is added ahead takes nothing from anyone, so its duties are left out."""
    changed = (before.holidays ^ after.holidays) | (before.feasts ^ after.feasts)
    eves = {day - timedelta(1) for day in changed}  # They are brown where that is counted.
    days = {day for day in changed | eves if day <= clock.today()}
    days |= before.holidays - after.holidays
    cells = set()
    for month in Month.objects.filter(first_day__in={day.replace(day=1) for day in days}):
        further = month.rules.further_colours
        own = [d for d in days if before.colour_of(d, further) != after.colour_of(d, further)]
        duties = duties_of(month.current, date__in=own, post__kind=Post.Kind.DUTY)
        cells |= {duty.cell for duty in duties}
    return _name_duties(cells)


def _name_past_days(before: Holdings, after: Holdings) -> list[str]:
    published = Month.objects.exclude(current=None)
    rostered = set(published.values_list("first_day", "demands__post"))
    changed = before.past_demands.items() ^ after.past_demands.items()
    posts, names = _post_labels(), []
    for day, post_id in sorted({place for place, _demand in changed}):
        if (day.replace(day=1), post_id) in rostered and day < before.closed_from[post_id]:
            names.append(f"{short_day(day)} · {posts[post_id]}")
    return names
