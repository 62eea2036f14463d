from roster_site.management.importing import Options, RosterImportCommand
from scheduling.imports import duties, importers


class Command(RosterImportCommand):
    help = "Take last duties, the queue's dates and the opening tally from a past roster."
    schema = duties.SCHEMA

    def importer(self, options: Options) -> importers.Importer:
        return importers.duties_of(self.roster(options))
