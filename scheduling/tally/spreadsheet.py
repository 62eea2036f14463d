"""The tally, laid out for a spreadsheet."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from people.models import Person
from scheduling.roster.colours import TITLES
from scheduling.roster.spreadsheets import Spreadsheet, Value, person_cells, person_headings
from scheduling.tally.accounts import Account


def tally_table(tally: list[tuple[Person, Account]], colours: Sequence[str] = ()) -> Spreadsheet:
    """`colours` are the further ones to show."""
    kinds = (_("Black days"), _("Red days"), _("On call"), *(TITLES[each] for each in colours))
    measures = (_("done"), _("fair share"), _("balance"))

    def figures(account: Account) -> list[Value]:
        by_kind = list(zip(account.served, account.share, account.ahead, strict=True))
        by_kind += [account.of_colour(colour) for colour in colours]
        return [round(figure, 2) or 0 for of_kind in by_kind for figure in of_kind]

    return Spreadsheet(
        name=_("Tally"),
        headings=[*person_headings(), *(f"{k}: {measure}" for k in kinds for measure in measures)],
        rows=[[*person_cells(person), *figures(account)] for person, account in tally],
        name_columns=2,
    )
