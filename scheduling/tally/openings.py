"""The unit's old tally as a spreadsheet: its columns, and what it would change."""

from collections.abc import Sequence

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from people.importing.directory import WHO, WHO_IS_NEEDED, with_people
from people.importing.plans import Plan
from people.importing.records import Record
from people.importing.schema import Field, Kind, Schema
from people.unit.rank_names import RankNames
from scheduling.models import OpeningBalance, Roster
from scheduling.models.tally import MAX_OPENING_COUNT

COUNT_OF = "(total|qtd|saldo|dias?|servicos?|quadrinhos?)?(na|em)?(escala)?"
COUNTS = tuple(
    Field(name, label, Kind.COUNT, portuguese, english, MAX_OPENING_COUNT)
    for name, label, portuguese, english in (
        ("black", _("black days"), f"{COUNT_OF}(pret[ao]s?|uteis)", "blackdays|w(eek|orking)days"),
        ("red", _("red days"), f"{COUNT_OF}vermelh[ao]s?", "reddays|weekends?"),
        ("on_call", _("on-call days"), f"{COUNT_OF}(sobreavisos?|reservas?)", "oncalldays|standby"),
    )
)
NAMES = tuple(field.name for field in COUNTS)
SCHEMA = Schema(fields=(*WHO, *COUNTS), needs=(WHO_IS_NEEDED, NAMES), may_be_blank=NAMES)


def plan_tallies(
    roster: Roster, records: Sequence[Record], ranks: RankNames
) -> Plan[OpeningBalance]:
    """The counts replace those of an earlier import; they are never added to them."""
    plan = Plan[OpeningBalance]()
    stored = {balance.person_id: balance for balance in roster.opening_balances.all()}
    first: dict[int, Record] = {}
    for record, person in with_people(records, ranks, plan.faults):
        counts = {name: record.values[name] for name in NAMES if name in record.values}
        if (earlier := first.setdefault(person.pk, record)) is not record:
            cause = gettext("this person is listed twice (%(place)s).") % {"place": earlier.place}
            plan.faults.append(record.fault(next(iter(record.values)), cause))
        elif counts:
            balance = stored.get(person.pk) or OpeningBalance(roster=roster)
            balance.person = person
            plan.put(balance, counts, person.label)
    return plan
