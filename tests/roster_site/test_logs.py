import logging
import re
from concurrent.futures import wait
from smtplib import SMTPAuthenticationError, SMTPRecipientsRefused

import pytest
from celery import Celery
from django.db import IntegrityError, OperationalError, transaction

from people.models import Person
from roster_site.logs import LARGEST_LOG_BYTES, DiscreetFormatter, SharedFile

log = logging.getLogger(__name__)


@pytest.fixture
def written(caplog):
    return lambda: "\n".join(map(DiscreetFormatter().format, caplog.records))


@pytest.mark.parametrize(
    ("message", "kept"),
    [
        ("Internal Server Error: /feeds/s3cret.ics", "Internal Server Error: /feeds/…"),
        ("while serving /welcome/a:s3cret/ to", "while serving /welcome/… to"),
        ("/login/?next=/activate/?code=s3cret", "/login/?next=/activate/…"),
        ("redis://:s3@cret@host/0 is down", "redis://:…@host/0 is down"),
        ("/months/\nERROR forged", "/months/ ERROR forged"),
    ],
)
def test_secrets_in_addresses_are_cut_out(written, message, kept):
    log.error("%s", message)
    assert written() == kept


def test_an_error_is_logged_by_kind_and_place_without_the_data_it_quotes(unit, written):
    number = unit.soldiers[0].service_number
    try:
        try:
            with transaction.atomic():
                Person.objects.create(service_number=number)
        except IntegrityError as error:
            raise ValueError(unit.soldiers[0].full_name) from error
    except ValueError as error:
        log.exception("Task raised %r", error)
    assert written().startswith("Task raised ValueError\n")
    assert re.search("\nIntegrityError: .*(?i:unique)", written())
    assert "test_logs.py" in written()
    assert f"({number})" not in written()
    assert "Soldier00" not in written()


def test_a_fault_of_the_installation_keeps_its_reason(written):
    log.error("Failed.", exc_info=OperationalError("database or disk is full"))
    assert written().endswith("OperationalError: database or disk is full")


def test_a_failed_task_is_logged_as_discreetly(written):
    @Celery(set_as_current=False, fixups=[]).task(shared=False)
    def fail():
        raise KeyError("soldier00".upper())

    fail.apply()
    assert "raised unexpected: KeyError\n" in written()
    assert "in fail" in written()
    assert "SOLDIER00" not in written()


def raised_by(mistake):
    try:
        mistake()
    except (TypeError, AttributeError) as error:
        return error


@pytest.mark.parametrize(
    ("error", "ending"),
    [
        (FileNotFoundError("Could not find module 'ortools.dll'"), "module 'ortools.dll'"),
        (OSError(28, "No space left on device"), "No space left on device"),
        (raised_by(lambda: wait(by_name="Silva")), "unexpected keyword argument 'by_name'"),
        (raised_by(lambda: "Silva".rank), "'str' object has no attribute 'rank'"),
        (SMTPAuthenticationError(535, b"silva@unit.example: no"), "Error: code 535"),
        (SMTPRecipientsRefused({"silva@unit.example": (550, b"")}), "\nSMTPRecipientsRefused"),
        (TypeError("Field 'id' expected a number but got <Person: Silva>."), "\nTypeError"),
    ],
)
def test_an_error_names_its_cause_but_no_person(written, error, ending):
    log.error("Failed.", exc_info=error.with_traceback(None))
    assert written().endswith(ending)
    assert "silva" not in written().lower()


def test_the_log_file_starts_afresh_when_large_and_keeps_the_last_one(tmp_path):
    path = tmp_path / "escala.log"
    path.write_bytes(b"x" * (LARGEST_LOG_BYTES + 1))
    for _process in range(2):
        SharedFile(path).handle(logging.makeLogRecord({"msg": "Atenção"}))
    assert path.read_text(encoding="utf-8") == "Atenção\nAtenção\n"
    assert (tmp_path / "escala.old.log").stat().st_size == LARGEST_LOG_BYTES + 1
