"""How many people each post needs on each day, and who may fill it."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from common.dates import days_between
from people.models import Person
from scheduling.models import DateDemand, Month, Post, RedDay
from scheduling.models.post import Demand

SATURDAY = 5


def red_days(first_day: date, last_day: date) -> dict[date, str]:
    """Non-working days with their names; a plain weekend day has none."""
    weekends = {day: "" for day in days_between(first_day, last_day) if day.weekday() >= SATURDAY}
    declared = RedDay.objects.filter(date__range=(first_day, last_day))
    return weekends | dict(declared.values_list("date", "name"))


@dataclass(frozen=True)
class Staffing:
    posts: list[Post]
    usual: dict[int, Demand]
    on_dates: dict[tuple[int, date], int]
    red_days: dict[date, str]
    starts_on: date

    @cached_property
    def post(self) -> dict[int, Post]:
        return {post.pk: post for post in self.posts}

    def demand(self, post_id: int, day: date) -> int:
        if day < self.starts_on:
            return 0
        usual = self.usual[post_id]
        ordinary = usual.on_red_days if day in self.red_days else usual.on_working_days
        return self.on_dates.get((post_id, day), ordinary)


def staffing_of(month: Month) -> Staffing:
    own = {demand.post_id: demand for demand in month.demands.all()}
    posts = list(
        Post.objects.filter(pk__in=own) if month.current_id else Post.objects.filter(is_active=True)
    )
    dates = DateDemand.objects.filter(date__range=(month.first_day, month.last_day))
    return Staffing(
        posts=posts,
        usual={post.pk: own.get(post.pk, post) for post in posts},
        on_dates={(row.post_id, row.date): row.demand for row in dates},
        red_days=red_days(month.first_day, month.last_day),
        starts_on=month.starts_on,
    )


def eligible_posts(
    people: Iterable[tuple[int, int | None]], posts: Collection[Post]
) -> dict[int, list[int]]:
    """Post ids by person id, for pairs of a person's id and their rank's."""
    ranks = defaultdict(set)
    for post_id, rank_id in Post.ranks.through.objects.values_list("post_id", "rank_id"):
        ranks[post_id].add(rank_id)
    holders = set(
        Person.qualifications.through.objects.values_list("person_id", "qualification_id")
    )

    def may_serve(person_id: int, rank_id: int | None, post: Post) -> bool:
        has_rank = post.pk not in ranks or rank_id in ranks[post.pk]
        needed = post.qualification_id
        return has_rank and (needed is None or (person_id, needed) in holders)

    return {pk: [post.pk for post in posts if may_serve(pk, rank, post)] for pk, rank in people}
