"""The usual kinds of roster, for a new one to start from."""

from dataclasses import dataclass
from datetime import time
from enum import Enum, auto
from typing import NamedTuple

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from people.models import Rank
from people.unit.rank_names import RankNames
from scheduling.models import Method

Words = str | Promise


class Grade(Enum):
    """Ranks in words that fit every force."""

    ANY = auto()
    PRIVATE = auto()
    CORPORAL = auto()
    JUNIOR_SERGEANT = auto()


class PostOutline(NamedTuple):
    name: Words  # A roster's only post has none, and takes the roster's.
    people: int
    grade: Grade = Grade.ANY
    qualification: Words = ""
    code: Words = ""  # Where its initials would be those of another post.
    turn: int = 0  # How many duties of the day come before it.


@dataclass(frozen=True)
class StartingPoint:
    title: Words
    summary: Words
    posts: tuple[PostOutline, ...]
    method: Method = Method.WISHES
    starts_at: time = time(8)
    hours: int = 24
    rest_days: int = 2
    is_blank: bool = False  # Its title is no name for a roster.

    @property
    def has_one_post(self) -> bool:
        return len(self.posts) == 1


COMMANDER = pgettext_lazy("short code of the guard commander", "CMD")
CORPORAL = pgettext_lazy("short code of the corporal of the guard", "CPL")

STARTING_POINTS = {
    "guard": StartingPoint(
        _("Guard"),
        _("A commander, corporals, sentries and a driver, by wishes."),
        (
            PostOutline(_("Guard commander"), 1, Grade.JUNIOR_SERGEANT, code=COMMANDER),
            PostOutline(_("Corporal of the guard"), 2, Grade.CORPORAL, code=CORPORAL),
            PostOutline(_("Sentry"), 9, Grade.PRIVATE),
            PostOutline(_("Duty driver"), 1, Grade.PRIVATE, qualification=_("Driver")),
        ),
    ),
    "officer": StartingPoint(
        _("Officer of the day"),
        _("One person a day, of the ranks that you tick, by queue."),
        (PostOutline("", 1),),
        method=Method.QUEUE,
    ),
    "night": StartingPoint(
        _("Night reinforcement"),
        _("From 18:00 to 08:00, with 24 hours of rest."),
        (PostOutline("", 3, Grade.PRIVATE),),
        starts_at=time(18),
        hours=14,
        rest_days=1,
    ),
    "turns": StartingPoint(
        _("Day and night turns"),
        _("Two turns of 12 hours."),
        (PostOutline(_("Day turn"), 1), PostOutline(_("Night turn"), 1, turn=1)),
        starts_at=time(7),
        hours=12,
    ),
    "other": StartingPoint(
        _("Something else"),
        _("One post to begin with. Add the others later."),
        (PostOutline("", 1),),
        is_blank=True,
    ),
}


def ranks_by_grade() -> dict[Grade, list[Rank]]:
    """Counted from the corporal. In a table with none, every grade is open to any rank."""
    ranks = list(Rank.objects.order_by("level"))
    names = RankNames(ranks)
    corporal = names.find("Corporal") or names.find("Petty Officer Third Class")
    if corporal is None:
        return {grade: [] for grade in Grade}
    place = ranks.index(corporal)
    return {
        Grade.ANY: [],
        Grade.PRIVATE: ranks[:place],
        Grade.CORPORAL: [corporal],
        Grade.JUNIOR_SERGEANT: ranks[place + 1 : place + 2],
    }
