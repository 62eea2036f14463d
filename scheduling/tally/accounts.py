"""The tally's arithmetic: days served, against the share that was owed."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from operator import add, sub
from typing import NamedTuple

from scheduling.roster.duties import Duty


class Counts(NamedTuple):
    black: float = 0
    red: float = 0
    on_call: float = 0

    @property
    def duties(self) -> float:
        return self.black + self.red

    def plus(self, other: "Counts") -> "Counts":
        return Counts(self.black + other.black, self.red + other.red, self.on_call + other.on_call)

    def minus(self, other: "Counts") -> "Counts":
        return Counts(self.black - other.black, self.red - other.red, self.on_call - other.on_call)


NOTHING = Counts()


class FurtherCounts(NamedTuple):
    """Parts of the black, red and on-call days, in that order."""

    brown: float = 0
    purple: float = 0
    red_on_call: float = 0

    def plus(self, other: "FurtherCounts") -> "FurtherCounts":
        return FurtherCounts(*map(add, self, other))

    def minus(self, other: "FurtherCounts") -> "FurtherCounts":
        return FurtherCounts(*map(sub, self, other))


NOTHING_FURTHER = FurtherCounts()


@dataclass(frozen=True)
class Account:
    served: Counts = NOTHING
    share: Counts = NOTHING
    further_served: FurtherCounts = NOTHING_FURTHER
    further_share: FurtherCounts = NOTHING_FURTHER

    def __add__(self, other: "Account") -> "Account":
        return Account(
            self.served.plus(other.served),
            self.share.plus(other.share),
            self.further_served.plus(other.further_served),
            self.further_share.plus(other.further_share),
        )

    @property
    def ahead(self) -> Counts:
        return self.served.minus(self.share)

    @property
    def further_ahead(self) -> FurtherCounts:
        return self.further_served.minus(self.further_share)

    def of_colour(self, colour: str) -> tuple[float, float, float]:
        """The days served of a further colour, their share, and the lead."""
        served, share = getattr(self.further_served, colour), getattr(self.further_share, colour)
        return served, share, served - share


def credit(
    duties: Iterable[Duty], red_days: Container[date], on_call_posts: Container[int]
) -> dict[int, Counts]:
    """By person id, the days that count as theirs."""
    kinds: dict[int, Counter[str]] = defaultdict(Counter)
    for duty in duties:
        colour = "red" if duty.date in red_days else "black"
        kinds[duty.credited_id]["on_call" if duty.post_id in on_call_posts else colour] += 1
    return {person_id: Counts(**counts) for person_id, counts in kinds.items()}


def further_credit(
    duties: Iterable[Duty],
    further_days: Mapping[str, Container[date]],
    red_days: Container[date],
    on_call_posts: Container[int],
) -> dict[int, FurtherCounts]:
    """As `credit`. `further_days` go by colour."""
    kinds: dict[int, Counter[str]] = defaultdict(Counter)
    for duty in duties:
        if duty.post_id in on_call_posts:
            kinds[duty.credited_id]["red_on_call"] += duty.date in red_days
            continue
        for colour, days in further_days.items():
            kinds[duty.credited_id][colour] += duty.date in days
    return {person_id: FurtherCounts(**counts) for person_id, counts in kinds.items()}


def day_bits(days: Iterable[date]) -> int:
    """Distinct days of one month as a number, with a bit for each."""
    return sum(1 << (day.day - 1) for day in days)


def fraction(part: int, whole: int) -> float:
    """How much of one set of `day_bits` lies in another."""
    return (part & whole).bit_count() / whole.bit_count() if whole else 0.0
