import json
import sys
from argparse import ArgumentParser
from io import TextIOWrapper
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError, connection
from django.utils import translation

from people.importing import limits, personnel
from people.importing.days import Order
from people.importing.plans import Plan
from people.importing.records import Choices, Reading
from people.importing.tables import Table, read_tables
from people.models import Force, Person, Rank, Unit
from people.unit.rank_names import RankNames, rank_key
from people.unit.rank_tables import ranks_of
from people.unit.ranks import install_ranks
from roster_site import backups
from scheduling.imports import services as imports

MOST_FAULTS_SHOWN = 50
FIELDS = [field.name for field in personnel.SCHEMA.fields]


class Command(BaseCommand):
    help = "Add and update people from a CSV, TSV, xlsx, xls or ods file: all of them, or none."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("file", type=Path, metavar="FILE")
        add("--dry-run", action="store_true", help="store nothing")
        add("--json", action="store_true", help="print the people as JSON, most senior first")
        add("--dates", choices=Order.values, help="how 01/02/2024 is meant, if the file is unclear")
        many: dict[str, Any] = {"action": "append", "default": []}
        add("--rank", metavar="SPELLING=RANK", help="what a spelling of a rank means", **many)
        add("--column", metavar="HEADING=FIELD", help=f"one of {', '.join(FIELDS)}", **many)
        add("--sheet", metavar="NAME", help="read only this sheet", **many)

    @translation.override("en")
    def handle(self, *args: Any, file: Path, dry_run: bool, **options: Any) -> None:
        try:
            with file.open("rb") as opened:
                data = opened.read(limits.limit("size") * limits.MEGABYTE + 1)
            tables = read_tables(data, personnel.SCHEMA)
            plan = self._import(tables, _choices(tables, options), dry_run=dry_run)
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from error
        except DatabaseError as error:
            raise CommandError(f"Nothing was imported. The database said: {error}") from error
        except ValidationError as refusal:
            raise CommandError(_listed(refusal.messages)) from refusal
        self._print(plan, dry_run=dry_run, as_json=options["json"])

    def _import(self, tables: list[Table], choices: Choices, *, dry_run: bool) -> Plan[Person]:
        if not dry_run:
            backups.migrate_safely()
            install_ranks(force=Unit.load().force)
        if _has_ranks():
            preview = imports.preview(importer=imports.PEOPLE, tables=tables, choices=choices)
        else:
            ranks = RankNames(ranks_of(Force.AIR_FORCE))
            for rank in ranks.ranks:
                rank.pk = rank.level  # A person's name shows only a rank that has an id.
            reading = Reading(tables, personnel.SCHEMA, ranks, choices)
            preview = imports.Preview(reading, personnel.plan_people(reading.records, known=[]))
        for note in _left_out(preview.reading)[:MOST_FAULTS_SHOWN] + preview.plan.notes:
            self.stderr.write(note, self.style.WARNING)
        if not preview.is_ready:
            raise ValidationError(_questions(preview.reading) + preview.faults)
        if dry_run:
            return preview.plan
        return imports.store(
            importer=imports.PEOPLE,
            tables=tables,
            choices=choices,
            digest=preview.digest,
            actor=None,
        )

    def _print(self, plan: Plan[Person], *, dry_run: bool, as_json: bool) -> None:
        people = [change.record for change in plan.changes] + plan.unchanged
        people = personnel.most_senior_first(people)
        if isinstance(sys.stdout, TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")  # Whatever the locale is.
        if as_json:
            shown = ("service_number", "rank", "full_name", "war_name")
            listed = [{name: str(getattr(person, name)) for name in shown} for person in people]
            self.stdout.write(json.dumps(listed, indent=1, ensure_ascii=False))
            return
        lines = [f"{person.label} · {person.full_name}" for person in people]
        lines += [f"{change.subject}: {'; '.join(change.lines)}" for change in plan.changed]
        counts = f"{len(plan.added)} new, {len(plan.changed)} changed, {len(plan.unchanged)} as is."
        lines.append(f"{counts} Nothing was stored." if dry_run else f"Imported: {counts}")
        self.stdout.write("\n".join(lines))


def _has_ranks() -> bool:
    """Without creating a database where there is none."""
    if connection.vendor == "sqlite" and not Path(connection.settings_dict["NAME"]).exists():
        return False
    return Rank._meta.db_table in connection.introspection.table_names() and Rank.objects.exists()


def _pairs(option: str, given: list[str]) -> dict[str, str]:
    if odd := [pair for pair in given if "=" not in pair]:
        raise CommandError(f'--{option} {odd[0]}: an "=" is missing. See --help.')
    return dict(pair.rsplit("=", 1) for pair in given)


def _choices(tables: list[Table], options: dict[str, Any]) -> Choices:
    choices = Choices(order=options["dates"] and Order(options["dates"]))
    choices.ranks = {rank_key(text): code for text, code in _pairs("rank", options["rank"]).items()}
    for heading, name in _pairs("column", options["column"]).items():
        places = [
            (number, place)
            for number, table in enumerate(tables)
            for place in range(len(table.headings))
            if table.title(place).casefold() == heading.casefold()
        ]
        if not places or name not in ("", *FIELDS):
            raise CommandError(f"--column {heading}={name}: no such heading or field. See --help.")
        choices.columns |= dict.fromkeys(places, name)
    if missing := set(options["sheet"]) - {table.sheet for table in tables}:
        raise CommandError(f"--sheet {missing.pop()}: no sheet of this name holds a list.")
    if options["sheet"]:
        choices.tables = {n for n, table in enumerate(tables) if table.sheet in options["sheet"]}
    return choices


def _left_out(reading: Reading) -> list[str]:
    unread = [table for number, table in enumerate(reading.tables) if number not in reading.chosen]
    tables = [f"{table.sheet or 'The table'} from row {table.rows[0].number}" for table in unread]
    return [f"Left out: {each}" for each in tables + reading.skipped]


def _questions(reading: Reading) -> list[str]:
    codes = ", ".join(rank.code for rank in reading.ranks.ranks)
    hint = 'unknown or ambiguous rank. Say which with --rank "{}=RANK", one of: {}.'
    questions = [
        record.fault("rank", hint.format(record.cells["rank"].text, codes))
        for record in reading.rank_doubts.values()
    ]
    if reading.date_doubt:
        questions.append(f"{reading.date_doubt} It is ambiguous: add --dates dmy or --dates mdy.")
    return questions


def _listed(faults: list[str]) -> str:
    more = len(faults) - MOST_FAULTS_SHOWN
    lines = faults[:MOST_FAULTS_SHOWN] + ([f"And {more} more."] if more > 0 else [])
    return "\n".join(["Nothing was imported.", *lines])
