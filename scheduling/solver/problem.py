"""The roster problem. docs/problem-file.md describes every field."""

import json
from collections.abc import Container, Iterable
from datetime import date, time, timedelta
from enum import StrEnum
from typing import Annotated, Literal, Self

from pydantic import (
    BeforeValidator,
    ConfigDict,
    Field,
    StrictBool,
    model_serializer,
    model_validator,
)

from scheduling.solver.fields import (
    FAIL_FAST,
    MAX_CELLS,
    MAX_COLOURS,
    MAX_DAYS,
    MAX_HOURS,
    MAX_PEOPLE,
    MAX_POSTS,
    Count,
    Day,
    Duration,
    DutyHours,
    Frozen,
    Id,
    Moment,
    RestHours,
    Span,
    Tally,
    TimeOfDay,
    Weight,
)

Kind = Literal["duty", "on_call"]
# "duty", "on_call", "red", "red_on_call", or the id of a colour.
LoadKind = str
Method = Literal["wishes", "queue"]
Breakable = Literal["weekends_apart", "weekend_caps"]
Days = Annotated[tuple[Day, ...], FAIL_FAST]

RESERVED_COLOURS = ("duty", "on_call", "black", "red", "red_on_call")


class Rule(StrEnum):
    """What a violation can break. The package `rules` declares each, but for demand."""

    DEMAND = "demand"
    LOAD = "load"
    REST = "rest"
    SHORT_REST = "short_rest"
    MAX_SATURDAYS = "max_saturdays"
    MAX_SUNDAYS = "max_sundays"
    MAX_WEEKEND_DAYS = "max_weekend_days"
    WEEKENDS_APART = "weekends_apart"
    COLOUR_APART = "colour_apart"
    ABSENCE = "absence"
    ELIGIBILITY = "eligibility"
    BARRED = "barred"
    EXCUSED = "excused"
    PIN = "pin"


class Rules(Frozen):
    rest_days: Annotated[Count, Field(le=MAX_DAYS)]
    consecutive_weekends: StrictBool
    max_saturdays: Count | None = None
    max_sundays: Count | None = None
    max_weekend_days: Count | None = None
    breakable: Annotated[tuple[Breakable, ...], FAIL_FAST] = ()
    least_rest_hours: RestHours | None = None


class Colour(Frozen):
    """A class of days whose duties are evened out, as those of red days are."""

    id: Id
    days: Days
    apart_days: Annotated[Count, Field(le=MAX_DAYS)] = 0


class Hours(Frozen):
    """When a post's duty starts on one day, its length and its rest, where these are unusual."""

    starts_at: TimeOfDay | None = None
    hours: DutyHours | None = None
    rest_hours: RestHours | None = None


class Post(Frozen):
    """With no `rest_hours`, a duty earns 24 for each of the rules' `rest_days`."""

    id: Id
    kind: Kind
    demand: Count
    demand_on: dict[Day, Count] = {}
    starts_at: TimeOfDay = time(9)
    hours: DutyHours = 24
    rest_hours: RestHours | None = None
    hours_on: dict[Day, Hours] = {}

    def demand_for(self, day: date) -> int:
        return self.demand_on.get(day, self.demand)


class Mark(Frozen):
    """A day that is wanted, unwanted or closed: at one post, or at any."""

    date: Day
    post: Id | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_bare_date(cls, value: object) -> object:
        return value if isinstance(value, dict | Mark) else {"date": value}

    @model_serializer
    def _to_bare_date(self) -> Day | dict[str, Day | str]:
        return self.date if self.post is None else {"date": self.date, "post": self.post}


Marks = Annotated[tuple[Mark, ...], FAIL_FAST]


class Pin(Frozen):
    """A day and a post that one person must be given."""

    date: Day
    post: Id


Shift = Pin  # Its name in release 1.


class Assignment(Frozen):
    """A person at a post on a day. A roster is a set of these."""

    person: Id
    date: Day
    post: Id


class Load(Frozen):
    """The least and most days of each kind. What is left out is derived."""

    duty: Span | None = None
    on_call: Span | None = None
    red: Span | None = None

    def of(self, kind: LoadKind) -> Span | None:
        """Only these three kinds can be stated."""
        return {"duty": self.duty, "on_call": self.on_call, "red": self.red}.get(kind)


class Balance(Frozen):
    """How far a person is ahead of their fair share, from earlier months."""

    duty: Tally = 0.0
    red: Tally = 0.0
    on_call: Tally = 0.0
    red_on_call: Tally = 0.0
    colours: dict[Id, Tally] = {}

    def of(self, kind: LoadKind) -> float:
        return getattr(self, kind) if kind in RESERVED_COLOURS else self.colours.get(kind, 0.0)


class OtherDuty(Frozen):
    """A duty that is not this roster's. Those with one `source` are blamed, or moved, together."""

    start: Moment
    hours: Annotated[Duration, Field(gt=0, le=MAX_HOURS)]
    rest_hours: RestHours
    source: Id | None = None
    draft: StrictBool = False

    @model_validator(mode="after")
    def _draft_has_source(self) -> Self:
        if self.draft and self.source is None:
            raise ValueError("a draft needs a source")
        return self


class LastServed(Frozen):
    """A person's last duty of each colour, which gives their place in the queue."""

    black: Day | None = None
    red: Day | None = None
    colours: dict[Id, Day] = {}

    def of(self, colour: str) -> date | None:
        return {"black": self.black, "red": self.red, **self.colours}.get(colour)


class Person(Frozen):
    id: Id
    weight: Weight = 1
    load: Load = Load()
    posts: Annotated[tuple[Id, ...], FAIL_FAST] | None = None
    wanted: Marks = ()
    unwanted: Marks = ()
    absent: Days = ()
    barred: Marks = ()
    excused: Marks = ()
    pinned: Annotated[tuple[Pin, ...], FAIL_FAST] = ()
    waived: Annotated[tuple[Pin, ...], FAIL_FAST] = ()
    adjacent_duties: Days = ()
    other_duties: Annotated[tuple[OtherDuty, ...], FAIL_FAST] = ()
    last_served: LastServed = LastServed()
    balance: Balance = Balance()
    duties_off: Count = 0
    posts_served: dict[Id, Count] = {}


class Credit(Assignment):
    """A published duty that the queue counts for someone other than its holder, or for nobody."""

    counts_for: Id | None


class Repair(Frozen):
    """The days before `from_` are frozen, and so is that day at the posts that have `begun`."""

    model_config = ConfigDict(populate_by_name=True)

    from_: Annotated[Day, Field(validation_alias="from", serialization_alias="from")]
    extra_load: Count
    published: Annotated[tuple[Assignment, ...], FAIL_FAST]
    begun: Annotated[tuple[Id, ...], FAIL_FAST] = ()
    most_ahead: Annotated[Tally, Field(ge=0)] | None = None
    credits: Annotated[tuple[Credit, ...], FAIL_FAST] = ()


def _no_lookalike(value: object) -> object:
    """To Python, `true` and `1.0` equal 1."""
    return value if type(value) is int else None


class Problem(Frozen):
    format: Annotated[Literal[1], BeforeValidator(_no_lookalike)] = 1
    start: Day
    end: Day
    rules: Rules
    posts: Annotated[tuple[Post, ...], Field(max_length=MAX_POSTS), FAIL_FAST]
    people: Annotated[tuple[Person, ...], Field(max_length=MAX_PEOPLE), FAIL_FAST]
    red_days: Days = ()
    repair: Repair | None = None
    method: Method = "wishes"
    allow_unfilled: StrictBool = False
    look_ahead: Annotated[Count, Field(le=MAX_DAYS)] = 0
    colours: Annotated[tuple[Colour, ...], Field(max_length=MAX_COLOURS), FAIL_FAST] = ()
    even_red_on_call: StrictBool = False

    @property
    def days(self) -> tuple[date, ...]:
        return tuple(self.start + timedelta(n) for n in range((self.end - self.start).days + 1))

    def to_json(self) -> str:
        fields = self.model_dump(mode="json", by_alias=True, exclude_defaults=True)
        return json.dumps({"format": self.format, **fields}, ensure_ascii=False)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        self._check_size()
        posts, people = _unique_ids("posts", self.posts), _unique_ids("people", self.people)
        for index, post in enumerate(self.posts):
            for day in post.demand_on:
                self._check_inside(f"posts[{index}].demand_on", day, self.look_ahead)
            for day in post.hours_on:
                self._check_inside(f"posts[{index}].hours_on", day, self.look_ahead)
        for index, person in enumerate(self.people):
            self._check_person(f"people[{index}]", person, posts)
        self._check_colours()
        if self.repair:
            self._check_repair(self.repair, people, posts)
        return self

    def _check_size(self) -> None:
        days = (self.end - self.start).days + 1
        if days < 1:
            raise ValueError(f"end: {self.end} is before the start, {self.start}")
        if days > MAX_DAYS:
            raise ValueError(f"end: the period has {days} days; the limit is {MAX_DAYS}")
        if (cells := len(self.people) * (days + self.look_ahead) * len(self.posts)) > MAX_CELLS:
            raise ValueError(f"people: people × days × posts is {cells}; the limit is {MAX_CELLS}")

    def _check_inside(self, field: str, day: date, days_ahead: int = 0) -> None:
        if not self.start <= day <= self.end + timedelta(days_ahead):
            ahead = f" and the {days_ahead} days ahead" if days_ahead else ""
            period = f"{self.start} to {self.end}{ahead}"
            raise ValueError(f"{field}: {day} is outside the period {period}")

    def _check_colours(self) -> None:
        colours = _unique_ids("colours", self.colours)
        for index, colour in enumerate(self.colours):
            if colour.id in RESERVED_COLOURS:
                raise ValueError(f"colours[{index}].id: {colour.id!r} already has a meaning")
        for index, person in enumerate(self.people):
            for name in ("balance", "last_served"):
                for named in getattr(person, name).colours:
                    _check_known(f"people[{index}].{name}.colours", "colour", named, colours)

    def _check_person(self, field: str, person: Person, posts: set[str]) -> None:
        for post in person.posts or ():
            _check_known(f"{field}.posts", "post", post, posts)
        for post in person.posts_served:
            _check_known(f"{field}.posts_served", "post", post, posts)
        for name in ("wanted", "unwanted", "pinned", "waived"):
            self._check_entries(f"{field}.{name}", getattr(person, name), posts)
        for name in ("barred", "excused"):
            for mark in getattr(person, name):
                if mark.post is not None:
                    _check_known(f"{field}.{name}", "post", mark.post, posts)
        for day in person.adjacent_duties:
            if self.start <= day <= self.end:
                raise ValueError(f"{field}.adjacent_duties: {day} is inside the period")

    def _check_entries(
        self, field: str, entries: Iterable[Mark | Pin | Assignment], posts: set[str]
    ) -> None:
        for entry in entries:
            self._check_inside(field, entry.date)
            if entry.post is not None:
                _check_known(field, "post", entry.post, posts)

    def _check_repair(self, repair: Repair, people: set[str], posts: set[str]) -> None:
        # The day after the end is allowed: it freezes the whole period.
        if repair.from_ != self.end + timedelta(1):
            self._check_inside("repair.from", repair.from_)
        self._check_entries("repair.published", repair.published, posts)
        for assignment in repair.published:
            _check_known("repair.published", "person", assignment.person, people)
        for post in repair.begun:
            _check_known("repair.begun", "post", post, posts)


def _unique_ids(field: str, entries: Iterable[Post | Person | Colour]) -> set[str]:
    ids: set[str] = set()
    for index, entry in enumerate(entries):
        if entry.id in ids:
            raise ValueError(f"{field}[{index}].id: {entry.id!r} is used twice")
        ids.add(entry.id)
    return ids


def _check_known(field: str, noun: str, name: str, known: Container[str]) -> None:
    if name not in known:
        raise ValueError(f"{field}: there is no {noun} {name!r}")
