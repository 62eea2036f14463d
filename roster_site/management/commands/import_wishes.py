from roster_site.management.importing import ImportCommand, Options
from scheduling.imports import importers, wishes


class Command(ImportCommand):
    help = "Enter the wishes of an open month from a form's export."
    schema = wishes.SCHEMA

    def importer(self, options: Options) -> importers.Importer:
        return importers.wishes_for(None)
