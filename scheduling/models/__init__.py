"""The tables of posts, rules, months, versions, swaps, notices, runs and the tally."""

from scheduling.models.feed import Feed
from scheduling.models.month import Month, MonthDemand, Pin, PriorDuty, SpecialLoad, Stage
from scheduling.models.notice import Notice
from scheduling.models.post import DateDemand, Post, RedDay
from scheduling.models.rules import Rules, Strictness
from scheduling.models.run import Pulse, Run
from scheduling.models.swap import Swap
from scheduling.models.tally import OpeningBalance, TallyLine
from scheduling.models.version import Assignment, Origin, Version

__all__ = [
    "Assignment",
    "DateDemand",
    "Feed",
    "Month",
    "MonthDemand",
    "Notice",
    "OpeningBalance",
    "Origin",
    "Pin",
    "Post",
    "PriorDuty",
    "Pulse",
    "RedDay",
    "Rules",
    "Run",
    "SpecialLoad",
    "Stage",
    "Strictness",
    "Swap",
    "TallyLine",
    "Version",
]
