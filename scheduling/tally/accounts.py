"""The tally's arithmetic: days served, against the share that was owed."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable
from dataclasses import dataclass
from datetime import date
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


@dataclass(frozen=True)
class Account:
    served: Counts = NOTHING
    share: Counts = NOTHING

    def __add__(self, other: "Account") -> "Account":
        return Account(self.served.plus(other.served), self.share.plus(other.share))

    @property
    def ahead(self) -> Counts:
        return self.served.minus(self.share)


def credit(
    duties: Iterable[Duty], red_days: Container[date], on_call_posts: Container[int]
) -> dict[int, Counts]:
    """By person id, the days that count as theirs."""
    kinds: dict[int, Counter[str]] = defaultdict(Counter)
    for duty in duties:
        colour = "red" if duty.date in red_days else "black"
        kinds[duty.credited_id]["on_call" if duty.post_id in on_call_posts else colour] += 1
    return {person_id: Counts(**counts) for person_id, counts in kinds.items()}


def day_bits(days: Iterable[date]) -> int:
    """Distinct days of one month as a number, with a bit for each."""
    return sum(1 << (day.day - 1) for day in days)


def fraction(part: int, whole: int) -> float:
    """How much of one set of `day_bits` lies in another."""
    return (part & whole).bit_count() / whole.bit_count() if whole else 0.0
