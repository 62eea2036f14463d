"""The roster that the unit kept before Escala: it gives rest, the queue's dates and the tally."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from common.text import fold
from people.importing import contents
from people.importing.directory import MONTH_OR_YEAR, WHO, WHO_IS_NEEDED, Directory
from people.importing.plans import Change, Plan, Step, about, assign, count_of_people, shown_day
from people.importing.ranks import is_just_a_rank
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
from people.importing.who import STATUS
from people.models import Person
from people.unit import clock
from people.unit.rank_names import RankNames
from scheduling.models import LastDuty, Month, OpeningBalance, Post, PriorDuty, Roster
from scheduling.queue.last_duties import FURTHEST_AHEAD, LABELS
from scheduling.roster.colours import WITHIN, Palette

DUTY, ON_CALL = Post.Kind.DUTY, Post.Kind.ON_CALL
ON_CALL_WORDS = r"\b(sobreaviso|reservas?|retem|on.?call|stand.?by|backup|reserve|supernumerary)\b"
SCHEMA = Schema(
    fields=(
        Field(
            "day",
            _("day"),
            Kind.DAYS,
            "datas?|fecha|(dias?|datas)(servicos?|escala|mes)? (ultimo)?servicos? inicio|entrada",
            "dates?|days?|duty(days?|dates)? start",
            suits=contents.are_days,
            fills_down=True,
            many=Many.GATHERED,
        ),
        Field(
            "post",
            _("post"),
            Kind.TEXT,
            "posto(servico)?|funcao|servico|local|tipo(servico)?",
            "duty|position|watch|role",
            most=200,
            suits=lambda cells: not all(map(is_just_a_rank, cells[:40])),
            fills_down=True,
        ),
        *WHO,
        Field(
            "server",
            _("people on the post in its heading"),
            Kind.TEXT,
            "",
            "",
            most=500,
            in_template=False,
            many=Many.RECORDS,
        ),
        Field("roster", _("roster"), Kind.TEXT, "escala", "", 200, in_template=False),
        STATUS,
        MONTH_OR_YEAR,
        GRID_DAY,
    ),
    needs=((*WHO_IS_NEEDED, "server", MARK), ("day", MARK)),
    grid=Grid(
        "day",
        meanings=(
            Meaning(DUTY, DUTY.label, "x|1|s|sv|svc"),
            Meaning(ON_CALL, ON_CALL.label, f"sa|sob|sav|sobr|r|res|oc|.*{ON_CALL_WORDS}.*"),
            Meaning(
                NOTHING,
                _("not a duty"),
                "0|f|fe|fer|fo|l|lv|lic|lts|dm|disp|af|a|u|exp|off|tdy"
                "|(folga|ferias|licenca|dispensa|curso|missao|afastad|atestado|baixad|expediente"
                "|descanso|falt|leave|absent|sick|course|pass$|rest$).*",
            ),
        ),
        otherwise=DUTY,
    ),
    names_field="server",
    unused=r"\b(fim|termino|saida|end|promocao|praca|emissao|dia da semana|weekday)\b",
    void=r"(servico )?(cancelad|anulad|faltou|nao (tirou|cumpriu|houve)|cancel+ed|no.show)",
)


class Served(NamedTuple):
    roster: Roster
    person: Person
    day: date
    is_on_call: bool


def marks_of_posts() -> dict[str, str]:
    """What the names and short codes of the unit's posts mean in a grid."""
    posts = list(Post.objects.all())
    by_code = {fold(post.short_code): post.kind for post in posts}
    # Initials may be anyone's letter: "FE" is leave before it is a post.
    stated = {fold(post.code) for post in posts}
    meanings = SCHEMA.grid.meanings if SCHEMA.grid else ()
    taken = {code for code in by_code for each in meanings if re.fullmatch(each.pattern, code)}
    by_code = {code: kind for code, kind in by_code.items() if code not in taken - stated}
    return by_code | {fold(post.name): post.kind for post in posts}


def plan_duties(roster: Roster, records: Sequence[Record], ranks: RankNames) -> Plan[Person]:
    """`roster` takes the duties that name no other roster, nor a post of another.

    Nothing is counted twice: a count only rises to what the file shows, and a date only moves on.
    """
    plan = Plan[Person]()
    served = list(dict.fromkeys(_served(roster, records, ranks, plan)))
    for each in served:
        kind = ON_CALL if each.is_on_call else DUTY
        plan.rows.append(about(each.person) | {"date": each.day, "kind": kind})
    if not served:
        return plan
    days = [each.day for each in served]
    past = _Past(min(days), max(days))
    by_person: dict[Person, list[Served]] = defaultdict(list)
    for each in served:
        if not past.is_published(each):
            by_person[each.person].append(each)
    if any(map(past.is_published, served)):
        plan.notes.append(gettext("Days that Escala has published are left out: it has them."))
    for person, own in by_person.items():
        change, is_new = past.change_for(person, own)
        plan.note(change, is_new=is_new and bool(change.lines))
    duties = ngettext("%(count)s duty", "%(count)s duties", len(served)) % {"count": len(served)}
    plan.summary = gettext("%(duties)s of %(people)s, from %(first)s to %(last)s.") % {
        "duties": duties,
        "people": count_of_people(len({each.person for each in served})),
        "first": shown_day(min(days)),
        "last": shown_day(max(days)),
    }
    return plan


def _served(
    usual: Roster, records: Sequence[Record], ranks: RankNames, plan: Plan[Person]
) -> Iterator[Served]:
    directory = Directory(ranks)
    rosters = {fold(each.name): each for each in Roster.objects.exclude(name="")}
    posts = list(Post.objects.select_related("roster"))
    posts.sort(key=lambda post: (-len(post.name), post.roster != usual))
    for record in records:
        try:
            people = _people_of(record, directory)
        except ValidationError as refusal:
            plan.faults += refusal.messages
            continue
        called = [fold(text) for text in _post_names(record)]
        post = next((each for text in called for each in posts if _names(text, each)), None)
        titled = (
            rosters.get(fold(text)) for text in [record.values.get("roster", ""), *record.captions]
        )
        roster = next(filter(None, titled), post.roster if post else usual)
        if MARK in record.values:
            is_on_call = record.values[MARK] == ON_CALL
        else:
            is_on_call = post.is_on_call if post else _sounds_on_call(called)
        for day in record.values["day"]:
            if day > clock.today() + FURTHEST_AHEAD:
                cause = gettext(
                    "Some days are far ahead, for a roster already served. Check the year."
                )
                plan.notes[:] = dict.fromkeys([*plan.notes, cause])
            yield from (Served(roster, person, day, is_on_call) for person in people)


def _people_of(record: Record, directory: Directory) -> list[Person]:
    named = [name for name in (*WHO_IS_NEEDED, "server") if name in record.values]
    if "server" in named or named in (["full_name"], ["war_name"]):
        return directory.people_in(record, named[-1])
    return [directory.person_of(record)]


def _post_names(record: Record) -> list[str]:
    """Whatever may name a record's post, the likeliest first."""
    if MARK in record.cells:
        return [record.cells[MARK].text]
    if "post" in record.values:
        return [record.values["post"]]
    heading = record.cells["server"].column if "server" in record.cells else ""
    return [heading, next(filter(None, record.captions), "")]


def _names(text: str, post: Post) -> bool:
    """Hours or a number may follow the name, but no other word."""
    name = fold(post.name)
    is_named = text.startswith(name) and not re.match(r" ?[a-z]", text[len(name) :])
    return is_named or (bool(post.code) and text == fold(post.code))


def _sounds_on_call(texts: Sequence[str]) -> bool:
    """A title such as "Duty and on-call roster" says nothing of one row."""
    return bool(re.search(ON_CALL_WORDS, texts[0]) or re.match(ON_CALL_WORDS, texts[-1]))


class _Past:
    """What is stored about these days."""

    def __init__(self, first_day: date, last_day: date) -> None:
        self.palette = Palette()
        months = Month.objects.exclude(current=None).filter(last_day__gte=first_day)
        self.published = list(months.values_list("roster", "starts_on", "last_day"))
        prior = PriorDuty.objects.filter(date__range=(first_day, last_day))
        self.prior = set(prior.values_list("person", "date"))
        self.last = {(r.roster_id, r.person_id, r.colour): r for r in LastDuty.objects.all()}
        self.openings = {(r.roster_id, r.person_id): r for r in OpeningBalance.objects.all()}

    def is_published(self, served: Served) -> bool:
        return any(
            roster_id == served.roster.pk and first_day <= served.day <= last_day
            for roster_id, first_day, last_day in self.published
        )

    def change_for(self, person: Person, served: Sequence[Served]) -> tuple[Change[Person], bool]:
        """The change, and whether it is the first to count this person."""
        days = sorted({each.day for each in served if not each.is_on_call})
        new_days = [day for day in days if (person.pk, day) not in self.prior]
        lines = [", ".join(map(shown_day, new_days))] if new_days else []
        rows = [PriorDuty(person=person, date=day) for day in new_days]
        steps: list[Step] = [partial(PriorDuty.objects.bulk_create, rows)]
        rosters = dict.fromkeys(each.roster for each in served)
        for roster in rosters:
            own = [each for each in served if each.roster == roster]
            for row, said in [self._opening(roster, person, own), *self._last(roster, person, own)]:
                lines += [f"{roster}: {line}" if roster.name else line for line in said]
                steps += [row.save] if said else []
        is_new = not any((roster.pk, person.pk) in self.openings for roster in rosters)
        return Change(person, person.label, lines, steps), is_new

    def _colour(self, served: Served) -> str:
        rules = served.roster.rules
        return self.palette.colour_of(served.day, rules.further_colours if rules else ())

    def _opening(
        self, roster: Roster, person: Person, served: Sequence[Served]
    ) -> tuple[OpeningBalance, list[str]]:
        row = self.openings.get((roster.pk, person.pk))
        row = row or OpeningBalance(roster=roster, person=person)
        counts = Counter("on_call" if each.is_on_call else self._colour(each) for each in served)
        for colour, whole in WITHIN.items():
            counts[whole] += counts[colour]
        higher = {name: count for name, count in counts.items() if count > getattr(row, name)}
        return row, assign(row, dict(sorted(higher.items())))

    def _last(
        self, roster: Roster, person: Person, served: Sequence[Served]
    ) -> Iterator[tuple[LastDuty, list[str]]]:
        in_order = sorted(served, key=lambda each: each.day)
        latest = {self._colour(each): each.day for each in in_order if not each.is_on_call}
        for colour, day in sorted(latest.items()):
            row = self.last.get((roster.pk, person.pk, colour))
            if row is None or row.date < day:
                row = row or LastDuty(roster=roster, person=person, colour=colour)
                row.date = day
                yield row, [f"{str(LABELS[colour]).capitalize()}: {shown_day(day)}"]
