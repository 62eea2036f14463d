"""An amendment in words, a line for each thing that it changes."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from typing import Any

from django.template.defaultfilters import yesno
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.dates import short_day
from people.models import Person
from scheduling.models import Part, Post
from scheduling.publishing.amendments import Amendment, RowChange, Values
from scheduling.roster.rules import setting_fields


def describe_amendment(amendment: Amendment) -> list[str]:
    if not amendment:
        return []
    posts = defaultdict(str, Post.objects.values_list("pk", "name"))
    named = [change.key.get("person_id") for change in amendment]
    people = {p.pk: str(p) for p in Person.objects.filter(pk__in=named).select_related("rank")}
    lines, dates = [], defaultdict(list)
    for change in amendment:
        after = change.after or {}
        if change.table == "rules":
            lines += _rules(change)
        elif change.table == "month":
            lines += _month(after, posts)
        elif change.table == "demand":
            lines += _demand(change, posts[change.key["post_id"]])
        elif change.table == "date":
            day = short_day(date.fromisoformat(change.key["date"]))
            dates[posts[change.key["post_id"]], after.get("demand")].append(day)
        else:
            lines.append(_personal(change) % {"person": people.get(change.key["person_id"], "")})
    line = _("%(post)s needs %(places)s: %(dates)s")
    for (post, places), days in dates.items():
        lines.append(line % {"post": post, "places": places, "dates": ", ".join(days)})
    return lines


def _month(after: Values, posts: Mapping[int, str]) -> list[str]:
    line = _("Rest after %(post)s: at most %(hours)s h")
    caps = after.get("rest_caps", {})
    lines = [line % {"post": posts[int(pk)], "hours": hours} for pk, hours in caps.items()]
    if "rest_caps" in after and not caps:
        lines.append(_("Every post has its usual rest again"))
    if "precedence" in after:
        lines.append(_("This roster is solved first"))
    return lines


def _rules(change: RowChange) -> list[str]:
    assert change.before
    assert change.after
    lines = []
    for field in setting_fields():
        if field.name in change.after:
            names = dict(field.flatchoices)
            old, new = (_shown(row[field.name], names) for row in (change.before, change.after))
            lines.append(f"{capfirst(field.verbose_name)}: {old} → {new}")
    return lines


def _shown(value: object, names: dict[Any, Any]) -> str:
    if isinstance(value, bool):
        return str(yesno(value))
    return "—" if value is None else str(names.get(value, value))


def _demand(change: RowChange, post: str) -> list[str]:
    labels = {
        "on_working_days": _("%(post)s, on a working day"),
        "on_red_days": _("%(post)s, on a red day"),
    }
    lines = []
    for name, places in (change.after or {}).items():
        was = f"{change.before[name]} → " if change.before else ""
        lines.append(f"{labels[name] % {'post': post}}: {was}{places}")
    return lines


def _personal(change: RowChange) -> str:
    if change.table == "pin":
        return _("A pin of %(person)s is removed")
    if change.table == "load":
        if change.after:
            return _("The special load of %(person)s changes")
        return _("The special load of %(person)s is removed")
    if change.after and change.after["part"] == Part.NONE:
        return _("%(person)s leaves the roster")
    return _("%(person)s joins the roster")
