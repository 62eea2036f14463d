"""Whether the fields of a problem agree with each other. A fault's message names its field."""

from __future__ import annotations

from collections.abc import Container, Iterable
from datetime import date, timedelta
from typing import TYPE_CHECKING

from scheduling.solver.fields import MAX_CELLS, MAX_DAYS, RESERVED_COLOURS

if TYPE_CHECKING:  # A problem calls this module as it is made.
    from scheduling.solver.problem import (
        Assignment,
        Colour,
        Mark,
        Person,
        Pin,
        Post,
        Problem,
        Repair,
    )


def check_consistency(problem: Problem) -> None:
    """Raises `ValueError` at the first fault."""
    _check_size(problem)
    known = _Known(problem)
    for index, post in enumerate(problem.posts):
        _check_post(f"posts[{index}]", post, known)
    for index, colour in enumerate(problem.colours):
        if colour.id in RESERVED_COLOURS:
            raise ValueError(f"colours[{index}].id: {colour.id!r} already has a meaning")
    for index, person in enumerate(problem.people):
        _check_person(f"people[{index}]", person, known)
    if problem.repair:
        _check_repair(problem.repair, known)


class _Known:
    """The ids and the days that a field may refer to."""

    def __init__(self, problem: Problem) -> None:
        self.start, self.end, self.look_ahead = problem.start, problem.end, problem.look_ahead
        self.posts = _unique_ids("posts", problem.posts)
        self.people = _unique_ids("people", problem.people)
        self.colours = _unique_ids("colours", problem.colours)

    def check_day(self, field: str, day: date, days_ahead: int = 0) -> None:
        if not self.start <= day <= self.end + timedelta(days_ahead):
            ahead = f" and the {days_ahead} days ahead" if days_ahead else ""
            period = f"{self.start} to {self.end}{ahead}"
            raise ValueError(f"{field}: {day} is outside the period {period}")

    def check_posts(self, field: str, posts: Iterable[str]) -> None:
        _check_ids(field, "post", posts, self.posts)

    def check_entries(self, field: str, entries: Iterable[Mark | Pin | Assignment]) -> None:
        for entry in entries:
            self.check_day(field, entry.date)
            if entry.post is not None:
                self.check_posts(field, [entry.post])


def _check_size(problem: Problem) -> None:
    days = (problem.end - problem.start).days + 1
    if days < 1:
        raise ValueError(f"end: {problem.end} is before the start, {problem.start}")
    if days > MAX_DAYS:
        raise ValueError(f"end: the period has {days} days; the limit is {MAX_DAYS}")
    cells = len(problem.people) * (days + problem.look_ahead) * len(problem.posts)
    if cells > MAX_CELLS:
        raise ValueError(f"people: people × days × posts is {cells}; the limit is {MAX_CELLS}")


def _check_post(field: str, post: Post, known: _Known) -> None:
    for name in ("demand_on", "hours_on"):
        for day in getattr(post, name):
            known.check_day(f"{field}.{name}", day, known.look_ahead)


def _check_person(field: str, person: Person, known: _Known) -> None:
    known.check_posts(f"{field}.posts", person.posts or ())
    known.check_posts(f"{field}.posts_served", person.posts_served)
    for name in ("wanted", "unwanted", "pinned", "waived"):
        known.check_entries(f"{field}.{name}", getattr(person, name))
    for name in ("barred", "excused"):
        posts = [mark.post for mark in getattr(person, name) if mark.post is not None]
        known.check_posts(f"{field}.{name}", posts)
    for name in ("balance", "last_served"):
        colours = getattr(person, name).colours
        _check_ids(f"{field}.{name}.colours", "colour", colours, known.colours)
    for day in person.adjacent_duties:
        if known.start <= day <= known.end:
            raise ValueError(f"{field}.adjacent_duties: {day} is inside the period")


def _check_repair(repair: Repair, known: _Known) -> None:
    # The day after the end is allowed: it freezes the whole period.
    if repair.from_ != known.end + timedelta(1):
        known.check_day("repair.from", repair.from_)
    known.check_entries("repair.published", repair.published)
    holders = [assignment.person for assignment in repair.published]
    _check_ids("repair.published", "person", holders, known.people)
    known.check_posts("repair.begun", repair.begun)


def _unique_ids(field: str, entries: Iterable[Post | Person | Colour]) -> set[str]:
    ids: set[str] = set()
    for index, entry in enumerate(entries):
        if entry.id in ids:
            raise ValueError(f"{field}[{index}].id: {entry.id!r} is used twice")
        ids.add(entry.id)
    return ids


def _check_ids(field: str, noun: str, ids: Iterable[str], known: Container[str]) -> None:
    for name in ids:
        if name not in known:
            raise ValueError(f"{field}: there is no {noun} {name!r}")
