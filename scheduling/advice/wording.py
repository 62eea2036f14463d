"""The solver's reasons and remedies, in the sergeant's words and language."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cached_property
from typing import Any

from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from common.dates import short_day
from people.models import Person
from scheduling.models import Post
from scheduling.models.rules import scale_name
from scheduling.solver.advice.messages import PEOPLE_NAMED, runs_of
from scheduling.solver.advice.steps import Cut, Remedy, Step
from scheduling.solver.result import Reason


def is_applicable(remedy: Remedy) -> bool:
    """More soldiers is information: no click can bring them."""
    return all(step.code != "add_people" for step in remedy)


def list_days(days: Iterable[date]) -> str:
    parts = []
    for first, last in runs_of(days):
        ends = [short_day(day) for day in sorted({first, last})]
        parts.append(" – ".join(ends))
    return _joined(parts)


def _joined(parts: Sequence[str]) -> str:
    return str(get_text_list(list(parts), _("and")))


class Wording:
    """Each method gives a sentence, then lines of detail."""

    def __init__(self, *, of_repair: bool) -> None:
        self._of_repair = of_repair

    def reason(self, reason: Reason) -> list[str]:
        facts: dict[str, Any] = reason.facts
        words = facts | {
            "dates": list_days(map(date.fromisoformat, facts.get("dates", ()))),
            "people": self._people(facts.get("people", ())),
            "rules": _joined([self._rule(rule) for rule in facts.get("rules", ())]),
            "kind": _kind(facts.get("kind", "all")),
        }
        lines = [self._sentence(reason.code, facts) % words]
        if facts.get("posts"):
            lines.append(self._at(facts["posts"]))
        if "available" in facts and facts["rules"]:
            lines.append(_("This count allows for %(rules)s.") % words)
        return lines

    def _sentence(self, code: str, facts: dict[str, Any]) -> str:
        if code == "day":
            return ngettext(
                "%(dates)s needs %(needed)s soldier and you have %(available)s who can serve.",
                "%(dates)s needs %(needed)s soldiers and you have %(available)s who can serve.",
                facts["needed"],
            )
        if code == "loads_too_low" and self._of_repair:
            return _(
                "With one extra each, people can take %(load)s %(kind)s this month,"
                " and %(needed)s are needed."
            )
        return {
            "rest": _(
                "Rest lets nobody serve twice in %(dates)s, so those days need %(needed)s"
                " different soldiers and you have %(available)s."
            ),
            "weekends_apart": _(
                "Two neighbouring weekends (%(dates)s) need %(needed)s different soldiers"
                " and you have %(available)s."
            ),
            "weekend_caps": _(
                "The weekends have %(needed)s places (%(dates)s). With at most %(each)s each,"
                " your %(available)s soldiers can fill %(capacity)s."
            ),
            "stretch": _(
                "There are %(needed)s places in %(dates)s. With at most %(each)s each,"
                " your %(available)s soldiers can fill %(capacity)s."
            ),
            "pin_clash": _("What is pinned for %(people)s on %(dates)s goes against %(rules)s."),
            "too_many_pins": _("%(dates)s has more pins (%(pinned)s) than places (%(needed)s)."),
            "load_does_not_fit": _(
                "The load of %(people)s asks for %(load)s %(kind)s, and only %(capacity)s fit"
                " in the month."
            ),
            "loads_too_high": _(
                "The loads ask for %(load)s %(kind)s, and the month has only %(needed)s."
            ),
            "loads_too_low": _("The loads allow %(load)s %(kind)s, and %(needed)s are needed."),
            "rules_together": _(
                "No simple count shows it, but the demand cannot be met under all of these"
                " together: %(rules)s."
            ),
        }[code]

    def _rule(self, rule: str) -> str:
        load = _("one extra duty each") if self._of_repair else _("special loads")
        return {
            "rest": _("the rest scale"),
            "weekends_apart": _("the rule against two weekends in a row"),
            "weekend_caps": _("weekend limits"),
            "max_saturdays": _("the limit on Saturdays"),
            "max_sundays": _("the limit on Sundays"),
            "max_weekend_days": _("the limit on weekend days"),
            "load": load,
            "absence": _("absences"),
            "eligibility": _("who may serve each post"),
            "month_links": _("duties in the neighbouring months"),
            "pin": _("pins and waivers"),
        }[rule]

    def step(self, step: Step) -> list[str]:
        exceptions = _(
            "As few exceptions as possible, juniors first. You see each before publishing."
        )
        match step.code:
            case "unpin":
                pins = [
                    f"{self._people([pin.person])}, {self._posts[pin.post]}, {short_day(pin.date)}."
                    for pin in step.pins
                ]
                return [ngettext("Remove this pin.", "Remove these pins.", len(pins)), *pins]
            case "free_loads":
                people = [f"{self._people([person])}." for person in step.people]
                title = ngettext(
                    "Remove this special load.", "Remove these special loads.", len(people)
                )
                return [title, *people]
            case "extra_load":
                return [_("Allow two extra duties each."), _("For this repair only.")]
            case "weekends_apart":
                return [
                    _("Allow two weekends in a row, only if there is no other way."),
                    exceptions,
                ]
            case "weekend_caps":
                return [_("Exceed the weekend limits, only if there is no other way."), exceptions]
            case "drop_on_call":
                return [_("Do without on-call."), _("Pinned on-call days stay.")]
            case "rest":
                return [_("Shorten rest to %(scale)s.") % {"scale": scale_name(step.amount)}]
            case "lower_demand":
                return self._cuts(step.cuts)
            case "add_people":
                title = ngettext("Add %(count)s soldier.", "Add %(count)s soldiers.", step.amount)
                posts = self._at(step.posts) if step.posts else _("Able to serve at any post.")
                return [title % {"count": step.amount}, posts]

    def _cuts(self, cuts: Sequence[Cut]) -> list[str]:
        days = defaultdict(list)
        for cut in cuts:
            days[self._posts[cut.post], cut.before, cut.after].append(cut.date)
        total = sum(cut.before - cut.after for cut in cuts)
        title = ngettext(
            "Lower the demand by %(count)s place in all.",
            "Lower the demand by %(count)s places in all.",
            total,
        )
        line = _("%(post)s, %(after)s instead of %(before)s: %(dates)s.")
        return [title % {"count": total}] + [
            line % {"post": post, "before": before, "after": after, "dates": list_days(dates)}
            for (post, before, after), dates in sorted(days.items())
        ]

    def _at(self, posts: Iterable[str]) -> str:
        return _("For: %(posts)s.") % {"posts": _joined([self._posts[post] for post in posts])}

    def _people(self, ids: Sequence[str]) -> str:
        names = [self._names[pk] for pk in ids[:PEOPLE_NAMED]]
        others = [_("%(count)s more") % {"count": len(ids) - len(names)}]
        return _joined(names + others if len(ids) > len(names) else names)

    @cached_property
    def _posts(self) -> dict[str, str]:
        """Like `_names`, it has a stand-in for what was deleted after the run."""
        posts = Post.objects.values_list("pk", "name")
        return defaultdict(lambda: "?", {str(pk): name for pk, name in posts})

    @cached_property
    def _names(self) -> dict[str, str]:
        people = Person.objects.select_related("rank").only("war_name", "rank")
        return defaultdict(lambda: "?", {str(person.pk): str(person) for person in people})


def _kind(kind: str) -> str:
    kinds = {"duty": _("duties"), "on_call": _("on-call days"), "red": _("duties on red days")}
    return kinds.get(kind, _("duty and on-call days"))
