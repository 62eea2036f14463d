from people.importing import absence_columns
from roster_site.management.importing import ImportCommand, Options
from scheduling.imports import importers


class Command(ImportCommand):
    help = "Add and update absences from a leave plan: all of them, or none."
    schema = absence_columns.SCHEMA

    def importer(self, options: Options) -> importers.Importer:
        return importers.ABSENCES
