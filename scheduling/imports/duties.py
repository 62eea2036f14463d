"""The roster that the unit kept before Escala: its columns, and the duties that it shows."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date

from django.core.exceptions import ValidationError
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from common.text import fold
from people.importing import contents
from people.importing.directory import MONTH_OR_YEAR, WHO, WHO_IS_NEEDED, Directory
from people.importing.plans import Plan, about, count_of_people, shown_day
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
from people.models import Person, Unit
from people.unit import clock
from people.unit.rank_names import RankNames
from people.unit.regions import holidays_in
from scheduling.imports.crediting import ON_CALL_WORDS, Crediting, is_on_call
from scheduling.imports.past import Past, Served
from scheduling.models import Post, Roster
from scheduling.queue.last_duties import FURTHEST_AHEAD
from scheduling.roster.snapshot import red_days

DUTY, ON_CALL = Post.Kind.DUTY, Post.Kind.ON_CALL
GRID = Grid(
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
)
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
    grid=GRID,
    names_field="server",
    unused=r"\b(fim|termino|saida|end|promocao|praca|emissao|dia da semana|weekday)\b",
    void=r"(servico )?(cancelad|anulad|faltou|nao (tirou|cumpriu|houve)|cancel+ed|no.show)",
)


def marks_of_posts() -> dict[str, str]:
    """What the names and short codes of the unit's posts mean in a grid."""
    posts = list(Post.objects.all())
    stated = {fold(post.code) for post in posts}
    marks = {}
    for post in posts:
        code = fold(post.short_code)
        # Initials may be anyone's letter: "FE" is leave before it is a post.
        if code in stated or not GRID.meaning_of(code):
            marks[code] = post.kind
    return marks | {fold(post.name): post.kind for post in posts}


def plan_duties(roster: Roster, records: Sequence[Record], ranks: RankNames) -> Plan[Person]:
    """`roster` takes its members' duties that name no other roster, nor a post of another.

    Nothing is counted twice: a count only rises to what the file shows, and a date only moves on.
    """
    plan = Plan[Person]()
    crediting = Crediting(roster)
    served = list(dict.fromkeys(_served(records, Directory(ranks), crediting, plan.faults)))
    for each in served:
        kind = ON_CALL if each.is_on_call else DUTY
        plan.rows.append(about(each.person) | {"date": each.day, "kind": kind})
    if not served:
        return plan
    days = {each.day for each in served}
    plan.notes += [*dict.fromkeys(crediting.notes), *_notes_on_days(days)]
    past = Past(min(days), max(days))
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
    records: Sequence[Record], directory: Directory, crediting: Crediting, faults: list[str]
) -> Iterator[Served]:
    for record in records:
        post = crediting.post_of(record)
        try:
            for person in _people_of(record, directory):
                roster = crediting.roster_of(record, post, person)
                for day in record.values["day"]:
                    yield Served(roster, person, day, is_on_call(record, post))
        except ValidationError as refusal:
            faults += refusal.messages


def _people_of(record: Record, directory: Directory) -> list[Person]:
    named = [name for name in (*WHO_IS_NEEDED, "server") if name in record.values]
    if "server" in named or named in (["full_name"], ["war_name"]):
        return directory.people_in(record, named[-1])
    return [directory.person_of(record)]


def _notes_on_days(days: Collection[date]) -> Iterator[str]:
    if max(days) > clock.today() + FURTHEST_AHEAD:
        yield gettext("Some days are far ahead, for a roster already served. Check the year.")
    holidays = holidays_in(Unit.load().region, sorted({day.year for day in days}))
    red = red_days(min(days), max(days))
    if unmarked := [day for day in holidays if day in days and day not in red]:
        note = gettext(
            "These holidays count as black days: %(days)s. If your unit kept them, "
            "add them in the calendar before you confirm."
        )
        yield note % {"days": ", ".join(map(shown_day, unmarked))}
