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
from scheduling.models import Month, Post
from scheduling.models.rules import scale_name
from scheduling.solver.advice.messages import PEOPLE_NAMED, runs_of
from scheduling.solver.advice.steps import Remedy, easing_of
from scheduling.solver.result import Reason
from scheduling.solver.rules.catalogue import declared
from scheduling.solver.rules.easing import Cut, Step


def is_applicable(remedy: Remedy) -> bool:
    """Some remedies are only information: no click can bring more soldiers."""
    return not any(easing_of(step).by_hand for step in remedy)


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
            "rosters": self._rosters(facts.get("sources", ())),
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
        if code == "other_duties":
            return _in_the_way(len(facts["sources"]), are_drafts=facts["drafts"])
        if code == "unfilled":
            return ngettext(
                "The queue reaches nobody who can serve for %(missing)s place: %(dates)s.",
                "The queue reaches nobody who can serve for %(missing)s places: %(dates)s.",
                facts["missing"],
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

    def _rule(self, code: str) -> str:
        rule = declared(code)
        if self._of_repair and rule.name_in_repair:
            return _(rule.name_in_repair)
        return _(rule.name)

    def step(self, step: Step) -> list[str]:
        easing = easing_of(step)
        if isinstance(easing.sentence, str):
            sentence = _(easing.sentence)
        else:
            sentence = ngettext(*easing.sentence, step.count)
        words = {"count": step.count, "amount": step.amount, "scale": scale_name(step.amount)}
        details = self._details(step)
        if not details and easing.detail:
            details = [_(easing.detail)]
        return [sentence % words, *details]

    def _details(self, step: Step) -> list[str]:
        """A line for each thing that the step names."""
        lines = []
        for pin in step.pins:
            person, post = self._names[pin.person], self._posts[pin.post]
            lines.append(f"{person}, {post}, {short_day(pin.date)}.")
        lines += [f"{self._names[person]}." for person in step.people]
        lines += self._cuts(step.cuts)
        if step.sources:
            line = _(
                "Then %(rosters)s is solved again around it. That has not been tried,"
                " and may find no roster."
            )
            lines.append(line % {"rosters": self._rosters(step.sources)})
        if step.posts:
            lines.append(self._at(step.posts))
        return lines

    def _cuts(self, cuts: Sequence[Cut]) -> list[str]:
        days = defaultdict(list)
        for cut in cuts:
            days[self._posts[cut.post], cut.before, cut.after].append(cut.date)
        line = _("%(post)s, %(after)s instead of %(before)s: %(dates)s.")
        return [
            line % {"post": post, "before": before, "after": after, "dates": list_days(dates)}
            for (post, before, after), dates in sorted(days.items())
        ]

    def _at(self, posts: Iterable[str]) -> str:
        return _("For: %(posts)s.") % {"posts": _joined([self._posts[post] for post in posts])}

    def _rosters(self, month_ids: Sequence[str]) -> str:
        return _joined([str(month) for month in Month.objects.filter(pk__in=month_ids)])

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
        people = Person.objects.select_related("rank")
        return defaultdict(lambda: "?", {str(person.pk): str(person) for person in people})


def _in_the_way(named: int, *, are_drafts: bool) -> str:
    if not named:
        return _("There would be a roster but for duties that its people have elsewhere.")
    if not are_drafts:
        return _("There would be a roster but for the duties that its people have in %(rosters)s.")
    return ngettext(
        "There would be a roster but for the draft of %(rosters)s, which takes the same people.",
        "There would be a roster but for the drafts of %(rosters)s, which take the same people.",
        named,
    )


def _kind(kind: str) -> str:
    kinds = {"duty": _("duties"), "on_call": _("on-call days"), "red": _("duties on red days")}
    return kinds.get(kind, _("duty and on-call days"))
