"""Wishes from a form's export, for soldiers whose phones cannot reach the server."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from datetime import date, datetime
from functools import partial

from django.core.exceptions import ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from common.dates import short_day
from people.importing import contents
from people.importing.directory import MONTH_OR_YEAR, WHO, WHO_IS_NEEDED, with_people
from people.importing.plans import Change, Plan, about, count_of_people
from people.importing.records import Record
from people.importing.schema import (
    GRID_DAY,
    MARK,
    NOTHING,
    Field,
    Grid,
    Kind,
    Many,
    Meaning,
    Schema,
)
from people.models import Person
from people.unit.rank_names import RankNames
from preferences.models import Window, Wish
from preferences.selectors import wanted_day_too_near, wishes_in_force

WANTED, UNWANTED = Wish.Kind.WANTED, Wish.Kind.UNWANTED
LABELS = {WANTED: _("wanted days"), UNWANTED: _("avoided days")}
AGAINST = (
    r"\b(nao|evit\w+|indispon\w+|indesej\w+|imped\w+|bloque\w+|restri\w+|folga\w*|livres?"
    r"|not|cannot|can't|don't|avoid\w*|unwanted|unavailable|off|no (quiero|puedo))\b"
)
FOR = (
    r"\b(prefi?er\w+|prefir\w+|prefer\w*|quer\w*|quiero|desej\w+|gostaria|volunt\w+|want\w*|like)\b"
)


def _hold_days(cells: Sequence[str]) -> bool:
    """A comment box may ask "anything you do not want?" too."""
    return contents.are_days(cells) or not any(len(cell) > 25 for cell in cells)


def _days(kind: Wish.Kind, portuguese: str, english: str, *, phrase: str) -> Field:
    return Field(
        kind,
        LABELS[kind],
        Kind.DAYS,
        portuguese,
        english,
        suits=_hold_days,
        many=Many.GATHERED,
        phrase=phrase,
    )


SCHEMA = Schema(
    fields=(
        Field(
            "sent_at",
            _("time of the answer"),
            Kind.MOMENT,
            "carimbohora|marcatemporal hora(conclusao|envio)|(enviado|respondido)(em)?|envio "
            "e?hora|resposta|data",
            "timestamp completiontime|submitted(at|on)?|submission(time)?|date",
            in_template=False,
        ),
        *WHO,
        _days(UNWANTED, "(dias)?evitados?", "avoided(days)?", phrase=AGAINST),
        _days(WANTED, "(dias)?desejados?", "wanted(days)?", phrase=FOR),
        # Only a grid's heading gives it.
        Field("day", _("day"), Kind.DAYS, "", "", suits=lambda cells: False, in_template=False),
        MONTH_OR_YEAR,
        GRID_DAY,
    ),
    needs=(WHO_IS_NEEDED, (WANTED, UNWANTED, MARK)),
    may_be_blank=(WANTED, UNWANTED),
    grid=Grid(
        "day",
        meanings=(
            Meaning(NOTHING, _("no wish"), "tanto faz|indiferente|neutro|sem pref.*|no pref.*|0"),
            Meaning(UNWANTED, UNWANTED.label, f"n|no|.*{AGAINST}.*"),
            Meaning(WANTED, WANTED.label, f"s|sim|yes|q|.*{FOR}.*"),
        ),
        otherwise=None,
    ),
    unused=r"hora de inicio|start time|modifi|^id$"
    r"|motivo|justific|por ?que|reason|why|coment|comment",
)

Answer = dict[str, list[date]]  # By kind of wish, for the kinds that the form asks about.


def plan_wishes(
    window: Window | None,
    allowed: Collection[int] | None,
    records: Sequence[Record],
    ranks: RankNames,
) -> Plan[Person]:
    """Each person's latest answer replaces their wishes, as far as the month's limits allow.

    With no `window`, it is the open one that the days are in. `allowed` are the ids of the people
    whose wishes may be entered, if not everyone's.
    """
    plan = Plan[Person]()
    window = window or _window_of(records)
    answers = _latest_answers(records, ranks, window, plan)
    if window is None:
        plan.unstorable = gettext("No month is open for wishes on these days.")
    elif not window.is_open:
        plan.unstorable = gettext("Wishes for this month are closed.")
    elif records and not answers and not plan.faults:
        plan.faults.append(gettext("None of the file's days is in this month."))
    stored = _stored_marks(window)
    for person, (record, answer) in answers.items():
        is_allowed = allowed is None or person.pk in allowed
        if not (is_allowed and person.is_active and person.is_soldier):
            note = gettext("%(place)s is left out: %(person)s stands no duty in your rosters.")
            plan.notes.append(note % {"place": record.place, "person": person.label})
            continue
        before = stored[person.pk]
        marks = _within_limits(person, answer, before, window, plan)
        days = {kind: sorted(day for day in marks if marks[day] == kind) for kind in LABELS}
        plan.rows.append(about(person) | {str(kind): own for kind, own in days.items()})
        lines = [_line(kind, own) for kind, own in days.items()] if marks != before else []
        steps = [partial(_store, window, person, marks)] if window else []
        plan.note(Change(person, person.label, lines, steps), is_new=bool(marks) and not before)
    wishes = sum(len(row[kind]) for row in plan.rows for kind in LABELS)
    plan.summary = gettext("%(wishes)s of %(people)s.") % {
        "wishes": ngettext("%(count)s wish", "%(count)s wishes", wishes) % {"count": wishes},
        "people": count_of_people(len(plan.rows)),
    }
    return plan


def _days_in(record: Record) -> Answer:
    if MARK in record.values:
        return {WANTED: [], UNWANTED: []} | {record.values[MARK]: record.values["day"]}
    return {kind: record.values.get(kind, []) for kind in LABELS if kind in record.cells}


def _window_of(records: Sequence[Record]) -> Window | None:
    days = Counter(day for record in records for own in _days_in(record).values() for day in own)
    held = {
        window: sum(count for day, count in days.items() if _is_in(window, day))
        for window in Window.objects.filter(is_open=True)
    }
    return max((window for window in held if held[window]), key=held.__getitem__, default=None)


def _is_in(window: Window | None, day: date) -> bool:
    return window is None or window.first_day <= day <= window.last_day


def _latest_answers(
    records: Sequence[Record], ranks: RankNames, window: Window | None, plan: Plan[Person]
) -> dict[Person, tuple[Record, Answer]]:
    """By the time of the answer or, with none, by its row. A form may have served other months."""
    rows: dict[str, tuple[Person, Record, Answer]] = {}
    for record, person in with_people(records, ranks, plan.faults):
        answer = rows.setdefault(record.key, (person, record, defaultdict(list)))[2]
        for kind, days in _days_in(record).items():
            answer[kind] += days
    latest: dict[Person, tuple[Record, Answer]] = {}
    earliest = datetime.min  # noqa: DTZ901 A form's times have no zone.
    in_turn = sorted(rows.values(), key=lambda row: row[1].values.get("sent_at", earliest))
    for person, record, answer in in_turn:
        days = [day for own in answer.values() for day in own]
        about_row = {"place": record.place, "person": person.label}
        if days and not any(_is_in(window, day) for day in days):
            note = gettext("%(place)s is left out: %(person)s asks for another month.")
            plan.notes.append(note % about_row)
            continue
        if person in latest:
            note = gettext("%(place)s replaces an earlier answer of %(person)s.")
            plan.notes.append(note % about_row)
        latest[person] = record, answer
    return latest


def _stored_marks(window: Window | None) -> dict[int, dict[date, str]]:
    marks: dict[int, dict[date, str]] = defaultdict(dict)
    wishes = wishes_in_force(window).filter(for_on_call=False) if window else Wish.objects.none()
    for person_id, day, kind in wishes.values_list("person", "date", "kind"):
        marks[person_id][day] = kind
    return marks


def _within_limits(
    person: Person,
    answer: Answer,
    before: dict[date, str],
    window: Window | None,
    plan: Plan[Person],
) -> dict[date, str]:
    """Days count in the order in which they were written."""
    marks = {day: kind for day, kind in before.items() if kind not in answer}
    for kind in (UNWANTED, WANTED):
        refused: dict[str, list[date]] = defaultdict(list)
        for day in dict.fromkeys(answer.get(kind, [])):
            if why := _why_not(day, kind, marks, window):
                refused[why].append(day)
            else:
                marks[day] = kind
        for why, days in refused.items():
            note = gettext("%(person)s, not kept (%(why)s). %(days)s")
            plan.notes.append(
                note % {"person": person.label, "why": why, "days": _line(kind, days)}
            )
    return marks


def _why_not(day: date, kind: str, marks: dict[date, str], window: Window | None) -> str:
    if day in marks:
        return gettext("both wanted and avoided")
    if window is None:
        return ""
    if not _is_in(window, day):
        return gettext("not in this month")
    if list(marks.values()).count(kind) >= window.limit(kind):
        return gettext("over the limit of %(limit)s") % {"limit": window.limit(kind)}
    if kind == WANTED and wanted_day_too_near(window, marks, day):
        return gettext("under %(gap)s days from another wanted day") % {"gap": window.wanted_gap}
    return ""


def _line(kind: Wish.Kind, days: Sequence[date]) -> str:
    return f"{capfirst(LABELS[kind])}: {', '.join(map(short_day, days)) or '—'}"


def _store(window: Window, person: Person, marks: dict[date, str]) -> None:
    # The lock makes a soldier's own tap, and the closing of the month, take turns with this.
    if not Window.objects.select_for_update().get(pk=window.pk).is_open:
        raise ValidationError(gettext("Wishes for this month are closed."))
    window.wishes.filter(person=person, for_on_call=False).delete()
    Wish.objects.bulk_create(
        Wish(window=window, person=person, date=day, kind=kind) for day, kind in marks.items()
    )
