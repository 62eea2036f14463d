"""Keeps secrets and personal data out of the log."""

import logging
import re
import traceback
from collections.abc import Iterator
from copy import copy

from django.core.exceptions import DisallowedHost
from django.db import OperationalError

SECRET_PATH = re.compile(r"/(welcome|feeds|activate)/\S+")
PASSWORD_IN_URL = re.compile(r"(://[^/\s:@]*):\S+@")
# These speak of the installation. Any other error may quote a row or something typed.
QUOTABLE = (OperationalError, DisallowedHost, ImportError, PermissionError)


class DiscreetFormatter(logging.Formatter):
    """Shows where an error arose and its kind, but not its text."""

    def format(self, record: logging.LogRecord) -> str:
        errors = list(_chain(record.exc_info[1] if record.exc_info else None))
        message = record.getMessage()
        for error in errors:
            for quote in filter(None, (repr(error), str(error))):
                message = message.replace(quote, _name(error))
        record = copy(record)
        # One line, so that nothing typed can pass for an entry of its own.
        record.msg = " ".join(SECRET_PATH.sub(r"/\1/…", message).splitlines())
        record.args = record.exc_info = record.exc_text = None
        entry = "\n".join([super().format(record), *map(_describe, reversed(errors))])
        return PASSWORD_IN_URL.sub(r"\1:…@", entry)


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__


def _name(error: BaseException) -> str:
    kind = type(error).__name__
    return f"{kind}: {error}".splitlines()[0] if isinstance(error, QUOTABLE) else kind


def _describe(error: BaseException) -> str:
    return "".join(["Traceback:\n", *traceback.format_tb(error.__traceback__), _name(error)])
