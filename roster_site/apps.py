from importlib import import_module

from django.apps import AppConfig


class RosterSiteConfig(AppConfig):
    name = "roster_site"

    def ready(self) -> None:
        import_module("roster_site.celery")
        import_module("roster_site.configuration.checks")
        import_module("roster_site.status.warnings")
