"""The unit's old tally as a spreadsheet: its columns, and what it would change."""

from collections.abc import Sequence

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from people.importing.directory import WHO, WHO_IS_NEEDED, with_people_once_each
from people.importing.plans import Plan, about, count_of_people
from people.importing.records import Record
from people.importing.schema import Field, Kind, Many, Schema
from people.unit.rank_names import RankNames
from scheduling.models import OpeningBalance, Roster
from scheduling.models.tally import MAX_OPENING_COUNT
from scheduling.roster.colours import WITHIN

_OF = "(total|qtd|qtde|saldo|dias?|servicos?|sv|quadrinhos?)?(na|em)?(escala|esc)?"
_DONE = "(days?|duties)?(done|served|count)?"


def _count(name: str, label: StrOrPromise, portuguese: str, english: str) -> Field:
    return Field(
        name,
        label,
        Kind.COUNT,
        f"{_OF}({portuguese})(feit[ao]s|cumprid[ao]s|tirad[ao]s|atual)?",
        f"({english}){_DONE}",
        MAX_OPENING_COUNT,
        in_template=name not in WITHIN,
        many=Many.GATHERED,
    )


COUNTS = (
    _count("black", _("black days"), "pret[ao]s?|p|uteis|util|semana", "black|week|working"),
    _count("red", _("red days"), "vermelh[ao]s?|verm|v|fi[mn]s?semana|fds", "red|weekends?"),
    _count("on_call", _("on-call days"), "sobreavisos?|reservas?", "oncall|standby"),
    _count("brown", _("brown days"), "marro(m|ns)", "brown"),
    _count("purple", _("purple days"), "rox[ao]s?", "purple"),
)
NAMES = tuple(field.name for field in COUNTS)
SCHEMA = Schema(
    fields=(*WHO, *COUNTS),
    needs=(WHO_IS_NEEDED, NAMES),
    may_be_blank=NAMES,
    unused=r"^(total( geral)?|soma|sum|saldo|antiguidade|ano|year)$|cota justa|fair share"
    r"|: (saldo|balance)|\b(media|average|diferenca|ultim[oa]|last)\b",
)


def plan_tallies(
    roster: Roster, records: Sequence[Record], ranks: RankNames
) -> Plan[OpeningBalance]:
    """The counts replace those of an earlier import; they are never added to them."""
    plan = Plan[OpeningBalance]()
    stored = {balance.person_id: balance for balance in roster.opening_balances.all()}
    for record, person in with_people_once_each(records, ranks, plan.faults):
        counts = {name: record.values[name] for name in NAMES if name in record.values}
        if counts:
            plan.rows.append(about(person) | counts)
            balance = stored.get(person.pk) or OpeningBalance(roster=roster)
            balance.person = person
            plan.put(balance, _as_tallied(record, counts), person.label)
    read = [field for field in COUNTS if any(field.name in row for row in plan.rows)]
    if any(map(_counted_apart, records)):
        plan.notes.append(gettext("Brown days are added to the black ones, and purple to the red."))
    if first_month := roster.months.exclude(current=None).first():
        counted = gettext(
            "Escala adds what was served from %(month)s on."
            " If this file holds those duties too, they will count twice."
        )
        plan.notes.append(counted % {"month": first_month.name})
    plan.summary = gettext("Counts of %(people)s: %(fields)s.") % {
        "people": count_of_people(len(plan.rows)),
        "fields": ", ".join(str(field.label) for field in read),
    }
    return plan


def _counted_apart(record: Record) -> list[str]:
    """A unit's sheet counts each colour apart. Escala's, with a colon in its headings, does not."""
    filled = [colour for colour in WITHIN if colour in record.values]
    return [colour for colour in filled if ": " not in record.cells[colour].heading]


def _as_tallied(record: Record, counts: dict[str, int]) -> dict[str, int]:
    tallied = dict(counts)
    for colour in _counted_apart(record):
        whole = WITHIN[colour]
        if whole in record.cells:  # Without its column, the stored count is left as it is.
            tallied[whole] = min(counts.get(whole, 0) + counts[colour], MAX_OPENING_COUNT)
    return tallied
