import json

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import CommandError
from django.utils import translation
from django.utils.translation import gettext as _

from roster_site.demo import build_demo
from roster_site.management.commands import serve


class Command(serve.Command):
    help = "Run the site with an invented unit, in a data folder of its own."

    def prepare(self, address: str) -> serve.Welcome:
        if not settings.IS_DEMO:
            raise CommandError("Start the demo with `escala demo`, which keeps it from real data.")
        logins = settings.DATA_DIR / "logins.json"
        if not logins.exists():
            self.stdout.write(_("Inventing a unit and solving its month…"))
            call_command("flush", interactive=False)  # An earlier try may have been cut short.
            with translation.override(settings.LANGUAGE_CODE):
                logins.write_text(json.dumps(build_demo()))
        lines = [_("The unit is invented. Log in with a user name and its password:")]
        for name, password in json.loads(logins.read_text()).items():
            lines.append(f"  {name:10}{password}")
        return serve.Welcome(f"{address}/", lines)
