"""The roster problem. docs/problem-file.md describes every field."""

import json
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

from scheduling.solver.consistency import check_consistency
from scheduling.solver.fields import (
    FAIL_FAST,
    MAX_COLOURS,
    MAX_DAYS,
    MAX_HOURS,
    MAX_PEOPLE,
    MAX_POSTS,
    RESERVED_COLOURS,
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
    red_first: StrictBool = False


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
    if type(value) is not int:
        raise ValueError("must be 1")
    return value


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
    red_before_juniors: StrictBool = False

    @property
    def days(self) -> tuple[date, ...]:
        return tuple(self.start + timedelta(n) for n in range((self.end - self.start).days + 1))

    def to_json(self) -> str:
        fields = self.model_dump(mode="json", by_alias=True, exclude_defaults=True)
        return json.dumps({"format": self.format, **fields}, ensure_ascii=False)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        check_consistency(self)
        return self
