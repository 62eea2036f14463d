"""The log: it names each error's cause, and holds no secret or personal data."""

import logging
import re
import traceback
from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from pathlib import Path
from smtplib import SMTPException, SMTPResponseException

from django.core.exceptions import DisallowedHost
from django.db import IntegrityError, InternalError, OperationalError

SECRET_PATH = re.compile(r"/(welcome|feeds|activate)/\S+")
PASSWORD_IN_URL = re.compile(r"(://[^/\s:@]*):\S+@")
# These speak of the installation. Any other error may quote a row or something typed.
QUOTABLE = (OperationalError, InternalError, DisallowedHost, ImportError, NameError)
# Python's own words for a mistake in the code, which name only functions and types.
OF_THE_CODE = re.compile(
    r"[\w.<>]+\(\) (got an unexpected keyword argument '\w+'|missing \d+ required .*|takes .*)"
    r"|(module|type object)? ?'[\w.]+' (object )?(has no attribute '\w+'|is not \w+)"
    r"|unsupported operand type.*"
)
LARGEST_LOG_BYTES = 2**20


class SharedFile(logging.Handler):
    """A log that any number of processes can write, also on Windows: none keeps it open."""

    def __init__(self, path: Path) -> None:
        super().__init__(logging.WARNING)
        self._path = path

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError):
            if self._path.stat().st_size > LARGEST_LOG_BYTES:
                self._path.replace(self._path.with_suffix(".old.log"))
        # With the disk full, the entry is still on standard error.
        with suppress(OSError), self._path.open("ab") as file:
            file.write(f"{self.format(record)}\n".encode(errors="replace"))


class DiscreetFormatter(logging.Formatter):
    """Shows where an error arose and its kind, but of its text only what cannot be personal."""

    def format(self, record: logging.LogRecord) -> str:
        errors = list(chain(record.exc_info[1] if record.exc_info else None))
        message = record.getMessage()
        for error in errors:
            message = _without_text_of(error, message)
        record = copy(record)
        # One line, so that nothing typed can pass for an entry of its own.
        record.msg = " ".join(SECRET_PATH.sub(r"/\1/…", message).splitlines())
        record.args = record.exc_info = record.exc_text = None
        entry = "\n".join([super().format(record), *map(_describe, reversed(errors))])
        return PASSWORD_IN_URL.sub(r"\1:…@", entry)


def _without_text_of(error: BaseException, message: str) -> str:
    quotes = [re.escape(text) for text in (repr(error), str(error)) if text]
    return re.sub("|".join(quotes), lambda _quote: name_of(error), message)


def chain(error: BaseException | None) -> Iterator[BaseException]:
    """The error, then what caused it, and so on."""
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__


def name_of(error: BaseException) -> str:
    """Its kind and cause, with nothing personal or secret."""
    kind, cause = type(error).__name__, _cause(error)
    return f"{kind}: {cause}" if cause else kind


def _cause(error: BaseException) -> str:
    """As much of an error's text as is sure to be about the installation or the code."""
    first_line = str(error).partition("\n")[0]
    if isinstance(error, SMTPException):  # The mail server's words may quote an address.
        return f"code {error.smtp_code}" if isinstance(error, SMTPResponseException) else ""
    # A database names the broken constraint first, and quotes the row below.
    if isinstance(error, (*QUOTABLE, OSError, IntegrityError)):
        return first_line
    is_of_the_code = isinstance(error, TypeError | AttributeError)
    return first_line if is_of_the_code and OF_THE_CODE.fullmatch(first_line) else ""


def _describe(error: BaseException) -> str:
    return "".join(["Traceback:\n", *traceback.format_tb(error.__traceback__), name_of(error)])
