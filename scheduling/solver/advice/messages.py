"""Reasons in English, for the command. The site words the same facts in the reader's language."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from scheduling.solver.result import Reason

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
}
_RULES = {
    "rest": "rest",
    "weekends_apart": "no two weekends in a row",
    "weekend_caps": "weekend limits",
    "max_saturdays": "the limit on Saturdays",
    "max_sundays": "the limit on Sundays",
    "max_weekend_days": "the limit on weekend days",
    "load": "stated loads",
    "absence": "absences",
    "eligibility": "who may serve each post",
    "month_links": "duties in the neighbouring months",
    "pin": "pins",
}
_KINDS = {"duty": "duties", "on_call": "on-call days", "red": "red-day duties", "all": "days"}


def reason(code: str, **facts: Any) -> Reason:
    people, posts = facts.get("people", []), facts.get("posts")
    others = len(people) - PEOPLE_NAMED
    words = facts | {
        "dates": ", ".join(
            str(first) if first == last else f"{first} to {last}"
            for first, last in runs_of(map(date.fromisoformat, facts.get("dates", ())))
        ),
        "posts": f" at {', '.join(posts)}" if posts else "",
        "people": ", ".join(people[:PEOPLE_NAMED]) + (f" and {others} more" if others > 0 else ""),
        "rules": ", ".join(_RULES[rule] for rule in facts.get("rules", ())),
        "kind": _KINDS.get(facts.get("kind", "")),
    }
    message = _SENTENCES[code].format_map(words)
    if "available" in facts and set(facts["rules"]) - {code}:
        message += f" The count allows for: {words['rules']}."
    return Reason(code=code, facts=facts, message=message)


def runs_of(days: Iterable[date]) -> list[tuple[date, date]]:
    """The first and last day of each unbroken run."""
    runs: list[tuple[date, date]] = []
    for day in sorted(days):
        first = runs.pop()[0] if runs and runs[-1][1] + timedelta(1) == day else day
        runs.append((first, day))
    return runs
