"""What a list of absences would change."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import Any

from django.utils.translation import gettext, ngettext

from common.text import fold
from people.importing.absence_columns import REASONS
from people.importing.date_cells import HALF_A_YEAR, Period, over_new_year
from people.importing.directory import with_people
from people.importing.plans import Plan, about, count_of_people, shown_day
from people.importing.records import Record
from people.importing.schema import MARK
from people.models import Absence, Person
from people.models.absence import LONGEST_ABSENCE_DAYS
from people.unit import clock
from people.unit.rank_names import RankNames

Values = dict[str, Any]
Reason = Absence.Reason

A_DAY = timedelta(1)
A_YEAR = range(364, 367)
LONGEST_NOTE = 200


def plan_absences(records: Sequence[Record], ranks: RankNames) -> Plan[Absence]:
    plan, stored = Plan[Absence](), defaultdict(list)
    for absence in Absence.objects.all():
        stored[absence.person_id].append(absence)
    by_person = _rows_by_person(records, ranks, plan)
    for person, rows in by_person.items():
        known = _matched(rows, stored[person.pk])
        for values in rows:
            absence = known.get(values["first_day"]) or Absence()
            absence.person = person
            plan.put(absence, values, person.label)
            span = {"first_day": absence.first_day, "last_day": absence.last_day}
            plan.rows.append(about(person) | span | {"reason": absence.reason})
    plan.summary = _summary(records, len(plan.rows), len(by_person))
    return plan


def _summary(records: Sequence[Record], absences: int, people: int) -> str:
    starts: dict[str, set[object]] = defaultdict(set)
    for record in records:
        if MARK not in record.values:
            cell = record.cells.get("first_day") or record.cells["period"]
            starts[record.key] |= {(cell, at) for at in range(len(_periods(record)))}
    periods = max(map(len, starts.values()), default=0)
    parts = {
        "absences": ngettext("%(count)s absence", "%(count)s absences", absences)
        % {"count": absences},
        "people": count_of_people(people),
        "periods": periods,
    }
    if periods > 1:
        return gettext("%(absences)s of %(people)s, from %(periods)s periods a row.") % parts
    return gettext("%(absences)s of %(people)s.") % parts


def _rows_by_person(
    records: Sequence[Record], ranks: RankNames, plan: Plan[Absence]
) -> dict[Person, list[Values]]:
    """An absence may be listed twice, if the rows do not disagree."""
    rows: dict[Person, list[Values]] = defaultdict(list)
    marked: dict[Person, list[Values]] = defaultdict(list)
    first: dict[tuple[Person, date], tuple[Record, Values]] = {}
    in_row = Counter(record.key for record in records)
    years = _YearCheck(plan)
    for record, person in with_people(records, ranks, plan.faults):
        for values in _absences_in(record, plan, has_others=in_row[record.key] > 1):
            years.check(record, values["first_day"], values["last_day"])
            earlier, its_values = first.setdefault((person, values["first_day"]), (record, values))
            if its_values != values:
                cause = gettext("this absence is listed twice with different details (%(place)s).")
                start = "period" if "period" in record.cells else "first_day"
                plan.faults.append(record.fault(start, cause % {"place": earlier.place}))
            elif its_values is values:
                (marked if MARK in record.values else rows)[person].append(values)
    for person, days in marked.items():
        rows[person] += _runs(days)
    return rows


class _YearCheck:
    """A plan may run over New Year, and then no one year fits all the dates that lack one."""

    def __init__(self, plan: Plan[Absence]) -> None:
        self.plan = plan
        self.earlier_in_row: dict[str, Period] = {}
        self.has_warned = False

    def check(self, record: Record, first_day: date, last_day: date) -> None:
        if MARK in record.values:
            return
        earlier = self.earlier_in_row.get(record.key)
        self.earlier_in_row[record.key] = first_day, last_day
        start = "period" if "period" in record.values else "first_day"
        if start not in record.undated:
            return
        if earlier and _may_be_of_next_year(first_day, earlier):
            cause = gettext("is this of the year after the period before it? Write its year.")
            self.plan.faults.append(record.fault(start, cause))
        elif last_day < clock.today() - HALF_A_YEAR and not self.has_warned:
            cause = gettext("read as %(day)s, which is long past. If it is not, write its year.")
            self.plan.notes.append(record.fault(start, cause % {"day": shown_day(first_day)}))
            self.has_warned = True


def _may_be_of_next_year(day: date, earlier: Period) -> bool:
    first_day, last_day = earlier
    return day < first_day and (last_day.year > day.year or first_day - day >= HALF_A_YEAR)


def _runs(days: list[Values]) -> list[Values]:
    """Marks of one kind on days that follow each other are one absence."""
    runs: list[Values] = []
    for day in sorted(days, key=lambda values: values["first_day"]):
        goes_on = runs and runs[-1]["last_day"] + A_DAY == day["first_day"]
        if goes_on and all(runs[-1].get(name) == day.get(name) for name in ("reason", "note")):
            runs[-1]["last_day"] = day["last_day"]
        else:
            runs.append(dict(day))
    return runs


def _periods(record: Record) -> list[Period]:
    """Empty where the end is missing."""
    read = record.values
    if "period" in read:
        first_day, last_day = read["period"][0]
        is_only_a_start = len(read["period"]) == 1 and first_day == last_day
        if is_only_a_start and read.get("days"):
            return [_lasting(first_day, read["days"])]
        return list(read["period"])
    if "last_day" not in read:
        return [_lasting(read["first_day"], read["days"])] if "days" in read else []
    period = read["first_day"], read["last_day"]
    if record.undated:
        period = over_new_year(*period, is_last_fixed="last_day" not in record.undated)
    return [period]


def _lasting(first_day: date, days: int) -> Period:
    return first_day, first_day + A_DAY * (days - 1)


def _absences_in(record: Record, plan: Plan[Absence], *, has_others: bool) -> Iterator[Values]:
    ends = (name for name in ("period", "last_day", "days") if name in record.values)
    end = next(ends, "last_day" if "last_day" in record.cells else "first_day")
    periods = _periods(record)
    if not periods:
        cause = gettext("it must be filled in.")
        lacks_column = gettext("this period has no last day.")
        plan.faults.append(record.fault(end, cause if end == "last_day" else lacks_column))
    elif _may_be_one_period(record, periods):
        cause = gettext("are these two days, or a period? Put a comma or “to” between them.")
        plan.faults.append(record.fault(end, cause))
        return
    for first_day, last_day in periods:
        length = (last_day - first_day).days
        if length < 0:
            cause = gettext("The last day cannot come before the first.")
            plan.faults.append(record.fault(end, cause))
        elif length > LONGEST_ABSENCE_DAYS:
            cause = gettext("An absence lasts at most five years. Check the year.")
            plan.faults.append(record.fault(end, cause))
        else:
            if length in A_YEAR:
                cause = gettext("this absence lasts a year. Check that it is no accrual period.")
                (plan.faults if has_others else plan.notes).append(record.fault(end, cause))
            yield {"first_day": first_day, "last_day": last_day} | _reason_and_note(record)


def _may_be_one_period(record: Record, periods: Sequence[Period]) -> bool:
    are_two_days = len(periods) == 2 and all(first == last for first, last in periods)
    return are_two_days and not re.search(r"[,;]|\b(e|and|y)\b", record.cells["period"].text)


def _matched(rows: list[Values], stored: list[Absence]) -> dict[date, Absence]:
    """By a row's first day, the stored absence that it updates. No two rows get the same one."""
    matched: dict[date, Absence] = {}
    for fits in (_starts_alike, _corrects_the_start):
        for values in rows:
            for absence in stored:
                if absence not in matched.values() and fits(values, absence):
                    matched.setdefault(values["first_day"], absence)
    return matched


def _starts_alike(values: Values, absence: Absence) -> bool:
    return bool(values["first_day"] == absence.first_day)


def _corrects_the_start(values: Values, absence: Absence) -> bool:
    """Overlapping is not enough: sick days within a leave must not replace the leave."""
    if values.get("reason", absence.reason) != absence.reason:
        return False
    starts, ends = (values["first_day"], absence.first_day), (values["last_day"], absence.last_day)
    shared, spanned = (min(ends) - max(starts)).days + 1, (max(ends) - min(starts)).days + 1
    return bool(values["last_day"] == absence.last_day or 2 * shared > spanned)


def _reason_and_note(record: Record) -> Values:
    words, note = record.values.get("reason", ""), record.values.get("note")
    if MARK in record.values:
        reason, words = record.values[MARK], record.cells[MARK].text
    elif words:
        reason = _reason_in(words) or Reason.OTHER
    else:  # Periods of several kinds may stand side by side, each under its own heading.
        reason = _reason_in((record.cells.get("first_day") or record.cells["period"]).column)
    if reason == Reason.OTHER:  # The unit's own word for it is kept.
        note = " · ".join(filter(None, (words, note)))[:LONGEST_NOTE]
    return {name: value for name, value in (("reason", reason), ("note", note)) if value}


def _reason_in(text: str) -> Reason | None:
    known = (reason for reason, pattern in REASONS.items() if re.search(pattern, fold(text)))
    return next(known, None)
