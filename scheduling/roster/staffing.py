"""A month's posts: how many people each needs on each day, and at what hours."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import NamedTuple

from scheduling.models import Hours, Month, Post
from scheduling.models.demand import Demand
from scheduling.models.timed import PostHours
from scheduling.roster.duties import Change
from scheduling.roster.snapshot import A_DAY, Snapshot

PostDay = tuple[int, date]  # A post's id, and a day.


class EarlierSettings(NamedTuple):
    """What a published month asked of the duties that began by a moment. Posts go by their ids."""

    until: str  # On the unit's wall clock.
    rest_days: int
    rest_caps: dict[str, int]
    demands: dict[str, tuple[int, int]]  # On a working day, and on a red day.


@dataclass(frozen=True)
class Staffing:
    month: Month
    snapshot: Snapshot

    @cached_property
    def posts(self) -> list[Post]:
        """A published month keeps the posts that it was made with."""
        month, fixed = self.month, self.snapshot.month_demands[self.month.pk]
        if month.current_id:
            return [post for post in self.snapshot.posts if post.pk in fixed]
        own = [post for post in self.snapshot.posts if post.roster_id == month.roster_id]
        return [post for post in own if post.is_in_use_on(month.first_day)]

    @cached_property
    def post(self) -> dict[int, Post]:
        return {post.pk: post for post in self.posts}

    @cached_property
    def usual(self) -> dict[int, Demand]:
        own = self.snapshot.month_demands[self.month.pk]
        return {post.pk: own.get(post.pk, post) for post in self.posts}

    @cached_property
    def red_days(self) -> dict[date, str]:
        red = self.snapshot.red_days
        return {day: red[day] for day in self.month.days if day in red}

    def demand(self, post_id: int, day: date) -> int:
        if not self._is_rostered(post_id, day):
            return 0
        working, red = self.usual[post_id].on_working_days, self.usual[post_id].on_red_days
        if earlier := self._settings_then(post_id, day):
            working, red = earlier.demands.get(str(post_id), (0, 0))
        ordinary = red if day in self.red_days else working
        return self.snapshot.date_demands.get((post_id, day), ordinary)

    def hours(self, post_id: int, day: date) -> Hours:
        """As they were, or will be, on that day."""
        rest_days, rest_caps = self.month.rules.rest_days, self.month.rest_caps
        if earlier := self._settings_then(post_id, day):
            rest_days, rest_caps = earlier.rest_days, earlier.rest_caps
        hours = self._post_hours(post_id, day).under_scale(rest_days)
        if str(post_id) in rest_caps:
            return hours._replace(rest=min(hours.rest, rest_caps[str(post_id)]))
        return hours

    def has_begun(self, post_id: int, day: date) -> bool:
        now = self.snapshot.now
        if day != self._today:
            return day < self._today
        return self.hours(post_id, day).start(day) <= now

    def touches_the_past(self, change: Change) -> bool:
        return any(self.has_begun(d.post_id, d.date) for d in change.removed + change.added)

    @cached_property
    def first_day_to_come(self) -> date:
        """The first day on which some post has not begun. It can lie outside the month."""
        today = self._today
        is_spent = self.posts and all(self.has_begun(post.pk, today) for post in self.posts)
        return today + A_DAY if is_spent else today

    @property
    def is_over(self) -> bool:
        return self.first_day_to_come > self.month.last_day

    @cached_property
    def _today(self) -> date:
        return self.snapshot.now.date()

    @cached_property
    def _any_post(self) -> dict[int, Post]:
        return {post.pk: post for post in self.snapshot.posts}

    def settings_until_now(self) -> EarlierSettings:
        demands = {str(pk): (d.on_working_days, d.on_red_days) for pk, d in self.usual.items()}
        month, now = self.month, self.snapshot.now.isoformat(timespec="seconds")
        return EarlierSettings(now, month.rules.rest_days, month.rest_caps, demands)

    def _settings_then(self, post_id: int, day: date) -> EarlierSettings | None:
        """Those under which a duty began, if the month has had others since."""
        for earlier in map(EarlierSettings._make, self.month.earlier_settings):
            start = datetime.combine(day, self._post_hours(post_id, day).starts_at)
            if start <= datetime.fromisoformat(earlier.until):
                return earlier
        return None

    def _post_hours(self, post_id: int, day: date) -> PostHours:
        for earlier in self.snapshot.earlier_hours[post_id]:
            if day < earlier.until:
                return earlier
        return self._any_post[post_id]

    def _is_rostered(self, post_id: int, day: date) -> bool:
        month = self.month
        if day < month.starts_on or not self.post[post_id].is_in_use_on(day):
            return False
        if day == month.starts_on and month.starts_after:
            return self.hours(post_id, day).starts_at > month.starts_after
        return True


def staffing_of(month: Month) -> Staffing:
    return Staffing(month, Snapshot([month]))
