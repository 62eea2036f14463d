"""The tables of rosters, posts, rules, months, versions, swaps, notices, runs and the tally."""

from scheduling.models.bulletin import Bulletin, Stationery
from scheduling.models.feed import Feed, Wall
from scheduling.models.hindrance import ImposedDuty, WeeklyUnavailability
from scheduling.models.hours import Hours
from scheduling.models.month import Month, MonthDemand, MonthKey, Pin, PriorDuty, SpecialLoad, Stage
from scheduling.models.notice import Notice
from scheduling.models.post import DateDemand, EarlierHours, Post, RedDay
from scheduling.models.roster import Keeper, LastDuty, Membership, Part, Roster
from scheduling.models.rules import AroundAbsences, Method, Rules, Strictness
from scheduling.models.run import Pulse, Run
from scheduling.models.swap import Swap
from scheduling.models.tally import OpeningBalance, TallyLine
from scheduling.models.version import Assignment, NoShow, Origin, Version

__all__ = [
    "AroundAbsences",
    "Assignment",
    "Bulletin",
    "DateDemand",
    "EarlierHours",
    "Feed",
    "Hours",
    "ImposedDuty",
    "Keeper",
    "LastDuty",
    "Membership",
    "Method",
    "Month",
    "MonthDemand",
    "MonthKey",
    "NoShow",
    "Notice",
    "OpeningBalance",
    "Origin",
    "Part",
    "Pin",
    "Post",
    "PriorDuty",
    "Pulse",
    "RedDay",
    "Roster",
    "Rules",
    "Run",
    "SpecialLoad",
    "Stage",
    "Stationery",
    "Strictness",
    "Swap",
    "TallyLine",
    "Version",
    "Wall",
    "WeeklyUnavailability",
]
