"""What takes mail away. The installation supplies it, as the module in `settings.MAIL_CARRIER`."""

from importlib import import_module
from typing import Protocol, cast

from django.conf import settings
from django.core.mail import EmailMessage


class Carrier(Protocol):
    def is_set_up(self) -> bool: ...

    def site_address(self) -> str:
        """What links start with. It is empty if unknown."""

    def send(self, mail: EmailMessage) -> None:
        """Raises `OSError` or `ValueError` if the mail did not go."""


def carrier() -> Carrier:
    return cast(Carrier, import_module(settings.MAIL_CARRIER))
