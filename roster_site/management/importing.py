"""What the import commands share: their options, their questions and their output."""

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError
from io import TextIOWrapper
from pathlib import Path
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError, connection
from django.utils import translation

from common.text import fold
from people.importing import limits
from people.importing.days import Order
from people.importing.forms import year_in
from people.importing.plans import Plan
from people.importing.reading import ColumnDoubt, Reading
from people.importing.records import Choices
from people.importing.schema import MARK, Schema
from people.importing.tables import Table, read_tables
from people.models import Rank
from roster_site.backups import saving
from scheduling.imports import services as imports
from scheduling.imports.importers import Importer
from scheduling.models import Roster

MOST_LINES_SHOWN = 50
REPEATED: dict[str, Any] = {"action": "append", "default": []}

Options = dict[str, Any]


class ImportCommand(BaseCommand):
    """Stores all of a file or none of it. What it leaves out or assumes goes to standard error."""

    schema: ClassVar[Schema]
    requires_system_checks = []

    def importer(self, options: Options) -> Importer:
        raise NotImplementedError

    def add_arguments(self, parser: ArgumentParser) -> None:
        add, fields = parser.add_argument, ", ".join(self.schema.by_name)
        add("file", type=Path, metavar="FILE")
        add("--dry-run", action="store_true", help="store nothing")
        add("--json", action="store_true", help="print what was read as JSON")
        add("--dates", choices=Order.values, help="how 01/02/2024 is meant, if the file is unclear")
        add("--column", metavar="HEADING=FIELD", help=f"one of {fields}", **REPEATED)
        add("--sheet", metavar="NAME", help="read only this sheet", **REPEATED)
        if grid := self.schema.grid:
            meanings = ", ".join(meaning.name for meaning in grid.meanings)
            add("--year", type=_year, help="of dates that have none")
            add("--month", type=int, choices=range(1, 13), metavar="1-12", help="of bare days")
            add("--mark", metavar="MARK=MEANING", help=f"in a grid: one of {meanings}", **REPEATED)

    @translation.override("en")
    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            with file.open("rb") as opened:
                data = opened.read(limits.limit("size") * limits.MEGABYTE + 1)
            tables = read_tables(data, self.schema)
            plan = self._import(tables, self.choices(tables, options), options)
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from error
        except DatabaseError as error:
            raise CommandError(f"Nothing was imported. The database said: {error}") from error
        except ValidationError as refusal:
            lines = ["Nothing was imported.", *_shortened(refusal.messages)]
            raise CommandError("\n".join(lines)) from refusal
        self._print(plan, options)

    def choices(self, tables: list[Table], options: Options) -> Choices:
        choices = Choices(order=options["dates"] and Order(options["dates"]))
        for heading, name in pairs("column", options["column"]).items():
            places = _columns_called(heading, tables)
            if not places or name not in ("", *self.schema.by_name):
                raise CommandError(
                    f"--column {heading}={name}: no such heading or field. See --help."
                )
            choices.columns |= dict.fromkeys(places, name)
        if missing := set(options["sheet"]) - {table.sheet for table in tables}:
            raise CommandError(f"--sheet {missing.pop()}: no sheet of this name holds a list.")
        if options["sheet"]:
            choices.tables = {n for n, each in enumerate(tables) if each.sheet in options["sheet"]}
        if grid := self.schema.grid:
            choices.year, choices.month = options["year"], options["month"]
            for mark, name in pairs("mark", options["mark"]).items():
                if name not in (meaning.name for meaning in grid.meanings):
                    raise CommandError(f"--mark {mark}={name}: no such meaning. See --help.")
                choices.marks[fold(mark)] = name
        return choices

    def preview(self, tables: list[Table], choices: Choices, options: Options) -> imports.Preview:
        if not has_ranks():
            raise ValidationError("This data folder has no people yet. Run import-people first.")
        if not options["dry_run"]:
            saving.migrate_safely()
        return imports.preview(importer=self.importer(options), tables=tables, choices=choices)

    def _import(self, tables: list[Table], choices: Choices, options: Options) -> Plan[Any]:
        preview = self.preview(tables, choices, options)
        reading, plan = preview.reading, preview.plan
        asides = [doubt for doubt in reading.column_doubts if not doubt.is_blocking]
        notes = [f"Not read: {_column_question(reading, doubt)}" for doubt in asides]
        notes += _shortened(_left_out(reading)) + _marks_read(reading) + preview.notes
        for note in notes:
            self.stderr.write(note, self.style.WARNING)
        if reading.has_questions or preview.faults:
            raise ValidationError(_questions(reading) + preview.faults)
        if options["dry_run"]:
            if plan.unstorable:
                self.stderr.write(plan.unstorable, self.style.WARNING)
            return plan
        if plan.unstorable:
            raise ValidationError(plan.unstorable)
        return imports.store(
            importer=self.importer(options),
            tables=tables,
            choices=choices,
            digest=preview.digest,
            actor=None,
        )

    def lines(self, plan: Plan[Any]) -> list[str]:
        return [f"{change.subject}: {'; '.join(change.lines)}" for change in plan.changes]

    def _print(self, plan: Plan[Any], options: Options) -> None:
        if isinstance(sys.stdout, TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")  # Whatever the locale is.
        self.stderr.write(plan.summary, str)
        if options["json"]:
            self.stdout.write(json.dumps(plan.rows, indent=1, ensure_ascii=False, default=str))
            return
        counts = f"{len(plan.added)} new, {len(plan.changed)} changed, {len(plan.unchanged)} as is."
        last = f"{counts} Nothing was stored." if options["dry_run"] else f"Imported: {counts}"
        self.stdout.write("\n".join([*self.lines(plan), last]))


class RosterImportCommand(ImportCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--roster", metavar="NAME", help="needed in a unit that has several")

    def roster(self, options: Options) -> Roster:
        rosters = list(Roster.objects.all())
        if options["roster"] is None and len(rosters) < 2:
            return Roster.main()
        for roster in rosters:
            if options["roster"] and fold(options["roster"]) in (fold(roster.name), roster.slug):
                return roster
        names = ", ".join(roster.name for roster in rosters if roster.name)
        raise CommandError(f"Give --roster, one of: {names}." if names else "No roster has a name.")


def has_ranks() -> bool:
    """Without creating a database where there is none."""
    if connection.vendor == "sqlite" and not Path(connection.settings_dict["NAME"]).exists():
        return False
    return Rank._meta.db_table in connection.introspection.table_names() and Rank.objects.exists()


def pairs(option: str, given: list[str]) -> dict[str, str]:
    if odd := [pair for pair in given if "=" not in pair]:
        raise CommandError(f'--{option} {odd[0]}: an "=" is missing. See --help.')
    return dict(pair.rsplit("=", 1) for pair in given)


def _year(text: str) -> int:
    if (year := year_in(text)) is None:
        raise ArgumentTypeError("a year of four digits is needed")
    return year


def _columns_called(name: str, tables: list[Table]) -> list[tuple[int, int]]:
    """By both rows of their heading, else by its lower row, else by their letter."""
    found: list[list[tuple[int, int]]] = [[], [], []]
    for number, table in enumerate(tables):
        for place, heading in enumerate(table.headings):
            for tier, text in enumerate((table.title(place), heading, table.letters[place])):
                if text.casefold() == name.casefold():
                    found[tier].append((number, place))
    return next(filter(None, found), [])


def _left_out(reading: Reading) -> list[str]:
    lines = []
    for number, table in enumerate(reading.tables):
        columns = reading.columns[number]
        unread = [table.title(place) for place in columns.places("") if columns.samples[place]]
        if number not in reading.chosen:
            lines.append(f"{table.sheet or 'The table'} from row {table.rows[0].number}")
        elif unread:
            lines.append(f"columns {', '.join(unread)}")
    return [f"Left out: {each}" for each in lines + reading.skipped]


def _marks_read(reading: Reading) -> list[str]:
    marks = [
        f"{each.record.cells[MARK].text}={each.meaning}"
        for each in reading.marks.values()
        if each.meaning
    ]
    return [f"Marks were read as: {', '.join(marks)}. Change one with --mark."] if marks else []


def _column_question(reading: Reading, doubt: ColumnDoubt) -> str:
    letter = reading.tables[doubt.table].letters[doubt.place]
    return f"{doubt.question} Add --column {letter}=FIELD, or --column {letter}= to leave it out."


def _questions(reading: Reading) -> list[str]:
    codes = ", ".join(rank.code for rank in reading.ranks.ranks)
    hint = 'unknown or ambiguous rank. Say which with --rank "{}=RANK", one of: {}.'
    questions = [
        record.fault("rank", hint.format(record.cells["rank"].text, codes))
        for record in reading.rank_doubts.values()
    ]
    if reading.rankless and reading.lacks_ranks:
        place = reading.rankless.place
        questions.append(f"{place}: no rank is given. Add --default-rank, one of: {codes}.")
    if reading.date_doubt:
        questions.append(f"{reading.date_doubt} It is ambiguous: add --dates dmy or --dates mdy.")
    if doubt := reading.dates.setting_doubt:
        options = "--year and --month" if reading.dates.lacks_month else "--year"
        questions.append(f"{doubt} Add {options}.")
    for record in reading.mark_doubts:
        questions.append(record.fault(MARK, "what does it mean? Say so with --mark."))
    blocking = (doubt for doubt in reading.column_doubts if doubt.is_blocking)
    return questions + [_column_question(reading, doubt) for doubt in blocking]


def _shortened(lines: list[str]) -> list[str]:
    more = len(lines) - MOST_LINES_SHOWN
    if more <= 0:
        return lines
    return [*lines[:MOST_LINES_SHOWN], f"And {more} more."]
