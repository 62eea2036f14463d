from roster_site.management.importing import Options, RosterImportCommand
from scheduling.imports import importers
from scheduling.tally import openings


class Command(RosterImportCommand):
    help = "Set the opening tally from the unit's old one: everyone's, or nobody's."
    schema = openings.SCHEMA

    def importer(self, options: Options) -> importers.Importer:
        return importers.tallies_of(self.roster(options))
