"""The roster and the tally, laid out for a spreadsheet."""

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.dates import short_day
from people.models import Person
from scheduling.exports.wording import red_letter
from scheduling.ledger import Account
from scheduling.roster.spreadsheets import Table, Value
from scheduling.selectors.sheets import Sheet


def roster_table(sheet: Sheet) -> Table:
    days = [day for day in sheet.days if day.guards is not None]
    headings = _person_headings()
    dates = [short_day(day.date) + (f" ({red_letter()})" if day.is_red else "") for day in days]
    rows = []
    for person, served in sheet.posts_by_person.items():
        posts = (served[day.date].name if day.date in served else "" for day in days)
        on_call = sum(post.is_on_call for post in served.values())
        rows.append([*_person_cells(person), *posts, len(served) - on_call, on_call])
    return Table(
        name=_("Roster"),
        headings=[*headings, *dates, _("Duties"), _("On call")],
        rows=rows,
        name_columns=2,
        shaded_columns={n for n, day in enumerate(days, start=len(headings)) if day.is_red},
    )


def tally_table(tally: list[tuple[Person, Account]]) -> Table:
    kinds = (_("Black days"), _("Red days"), _("On call"))
    measures = (_("done"), _("fair share"), _("balance"))

    def figures(account: Account) -> list[Value]:
        by_kind = zip(account.served, account.share, account.ahead, strict=True)
        return [round(figure, 2) or 0 for of_kind in by_kind for figure in of_kind]

    return Table(
        name=_("Tally"),
        headings=[*_person_headings(), *(f"{k}: {measure}" for k in kinds for measure in measures)],
        rows=[[*_person_cells(person), *figures(account)] for person, account in tally],
        name_columns=2,
    )


def _person_headings() -> list[str]:
    headings = (_("rank"), _("war name"), _("service number"), _("full name"))
    return [capfirst(heading) for heading in headings]


def _person_cells(person: Person) -> list[Value]:
    return [str(person.rank or ""), person.war_name, person.service_number, person.full_name]
