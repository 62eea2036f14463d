from argparse import ArgumentParser
from typing import Any

from django.core.exceptions import ValidationError

from people.importing import personnel, seniority
from people.importing.plans import Plan
from people.importing.reading import Reading
from people.importing.records import Choices
from people.importing.tables import Table
from people.models import Force, Unit
from people.unit.rank_names import RankNames, rank_key
from people.unit.rank_tables import ranks_of
from people.unit.ranks import install_ranks
from roster_site.backups import saving
from roster_site.management.importing import REPEATED, ImportCommand, Options, has_ranks, pairs
from scheduling.imports import importers
from scheduling.imports.services import Preview


class Command(ImportCommand):
    help = "Add and update people from a spreadsheet or a text: all of them, or none."
    schema = personnel.SCHEMA

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        add = parser.add_argument
        add("--rank", metavar="SPELLING=RANK", help="what a spelling of a rank means", **REPEATED)
        add("--default-rank", metavar="RANK", default="", help="for a list that gives none")
        add("--armed-force", choices=Force.values, help="whose ranks an empty data folder gets")

    def importer(self, options: Options) -> importers.Importer:
        return importers.PEOPLE

    def choices(self, tables: list[Table], options: Options) -> Choices:
        choices = super().choices(tables, options)
        spellings = pairs("rank", options["rank"])
        choices.ranks = {rank_key(text): code for text, code in spellings.items()}
        choices.default_rank = options["default_rank"]
        return choices

    def preview(self, tables: list[Table], choices: Choices, options: Options) -> Preview:
        force = options["armed_force"]
        if has_ranks():
            if force and force != (own := Unit.load().force):
                raise ValidationError(f"This unit's force is {own}. Change it on the site.")
            return super().preview(tables, choices, options)
        preview = _in_an_empty_unit(tables, choices, force or Force.AIR_FORCE)
        # A file that is refused leaves the folder empty, so that another force can be tried.
        if options["dry_run"] or not preview.is_ready:
            return preview
        saving.migrate_safely()
        unit = Unit.load()
        unit.force = force or unit.force
        unit.save()
        install_ranks(force=unit.force)
        return super().preview(tables, choices, options)

    def lines(self, plan: Plan[Any]) -> list[str]:
        people = [change.record for change in plan.changes] + plan.unchanged
        lines = [f"{each.label} · {each.full_name}" for each in seniority.most_senior_first(people)]
        return lines + [f"{change.subject}: {'; '.join(change.lines)}" for change in plan.changed]


def _in_an_empty_unit(tables: list[Table], choices: Choices, force: str) -> Preview:
    ranks = RankNames(ranks_of(force))
    for rank in ranks.ranks:
        rank.pk = rank.level  # A person's name shows only a rank that has an id.
    reading = Reading(tables, personnel.SCHEMA, ranks, choices)
    return Preview(reading, personnel.plan_people(reading.records, known=[]))
