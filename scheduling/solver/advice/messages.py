"""Reasons in English, for the command. The site words the same facts in the reader's language."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from scheduling.solver.result import Reason
from scheduling.solver.rules.catalogue import declared

PEOPLE_NAMED = 5

_SENTENCES = {
    "day": "{dates} needs {needed} soldiers{posts} and you have {available} who can serve.",
    "rest": (
        "Rest lets nobody serve twice in {dates}, so those days need {needed} different"
        " soldiers{posts} and you have {available}."
    ),
    "weekends_apart": (
        "Two neighbouring weekends ({dates}) need {needed} different soldiers{posts}"
        " and you have {available}."
    ),
    "weekend_caps": (
        "The weekend days {dates} have {needed} places{posts}. With at most {each} each,"
        " your {available} soldiers can fill {capacity}."
    ),
    "stretch": (
        "The days {dates} have {needed} places{posts}. With at most {each} each,"
        " your {available} soldiers can fill {capacity}."
    ),
    "pin_clash": "The pins of {people} on {dates} break a rule: {rules}.",
    "too_many_pins": "{dates} has {pinned} pins{posts} and only {needed} places.",
    "load_does_not_fit": "The load of {people} asks for {load} {kind}, and only {capacity} fit.",
    "loads_too_high": "The stated loads ask for {load} {kind}, and there are only {needed}.",
    "loads_too_low": "The stated loads allow {load} {kind}, and {needed} are needed.",
    "rules_together": "No roster meets the demand under these rules together: {rules}.",
    "other_duties": "A roster exists but for the other duties{sources}.",
    "unfilled": "The queue finds nobody for {missing} of the places{posts} on {dates}.",
}
_KINDS = {"duty": "duties", "on_call": "on-call days", "red": "red-day duties", "all": "days"}


def reason(code: str, **facts: Any) -> Reason:
    """The reason with this code and these facts, with its English message."""
    posts, sources = facts.get("posts"), facts.get("sources")
    words = facts | {
        "dates": _dates(facts.get("dates", ())),
        "posts": f" at {', '.join(posts)}" if posts else "",
        "sources": f" from {', '.join(sources)}" if sources else "",
        "people": _people(facts.get("people", [])),
        "rules": ", ".join(declared(rule).name for rule in facts.get("rules", ())),
        "kind": _KINDS.get(facts.get("kind", "")),
    }
    message = _SENTENCES[code].format_map(words)
    if "available" in facts and set(facts["rules"]) - {code}:
        message += f" The count allows for: {words['rules']}."
    return Reason(code=code, facts=facts, message=message)


def _dates(dates: Iterable[str]) -> str:
    runs = runs_of(map(date.fromisoformat, dates))
    return ", ".join(str(first) if first == last else f"{first} to {last}" for first, last in runs)


def _people(people: list[str]) -> str:
    named = ", ".join(people[:PEOPLE_NAMED])
    others = len(people) - PEOPLE_NAMED
    return f"{named} and {others} more" if others > 0 else named


def runs_of(days: Iterable[date]) -> list[tuple[date, date]]:
    """The first and last day of each unbroken run."""
    runs: list[tuple[date, date]] = []
    for day in sorted(days):
        if runs and runs[-1][1] + timedelta(1) == day:
            runs[-1] = (runs[-1][0], day)
        else:
            runs.append((day, day))
    return runs
