"""Most tests start with the same unit, month and solve. Each process makes those only once.

A test that takes `settings` or `monkeypatch` gets its month and its solves made anew.
"""

import copy
import json
from dataclasses import replace
from datetime import time
from functools import cache
from inspect import signature
from typing import Any, NamedTuple
from unittest import mock

import pytest
from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, transaction
from django.utils import timezone

from people.unit import clock
from scheduling.worker import jobs


class Outcome(NamedTuple):
    result: Any
    changed_tables: dict
    ended_at: str


_outcomes = {}
_answers = {}


def _is_tampered_with(request):
    # pytest-django takes `monkeypatch` for every test, so only the test's own asking counts.
    return (
        "settings" in request.fixturenames
        or "monkeypatch" in signature(request.function).parameters
    )


@pytest.fixture
def remembered(request, db, travel):
    """Gives `build(*arguments)`. From the same rows and time as before, it only copies its rows."""

    def build_or_copy(build, *arguments):
        arguments = copy.deepcopy(arguments)  # The test's own stay the same, built or copied.
        if arguments and _is_tampered_with(request):  # Nothing of that changes a bare unit.
            return build(*arguments)
        before = _read_tables()
        key = (build, f"{timezone.now():%F %R}", repr(before))
        if outcome := _outcomes.get(key):
            _write_tables(outcome.changed_tables)
            travel(outcome.ended_at)  # So that what the test does comes later.
            return copy.deepcopy(outcome.result)
        result = build(*arguments)
        changed = {model: rows for model, rows in _read_tables().items() if rows != before[model]}
        _outcomes[key] = Outcome(copy.deepcopy(result), changed, clock.now().isoformat())
        return result

    return build_or_copy


@cache
def _models():
    every = apps.get_models(include_auto_created=True)
    return [model for model in every if model._meta.app_label not in ("auth", "contenttypes")]


def _read_tables():
    tables = {}
    with connection.cursor() as cursor:
        for model in _models():
            cursor.execute(f"SELECT * FROM {model._meta.db_table} ORDER BY 1")
            tables[model] = [list(map(_storable, row)) for row in cursor.fetchall()]
    return tables


def _storable(value):
    """SQLite gives a time of day, but does not take one."""
    return str(value) if isinstance(value, time) else value


def _write_tables(tables):
    with transaction.atomic(), connection.cursor() as cursor:
        for model, rows in tables.items():
            cursor.execute(f"DELETE FROM {model._meta.db_table}")
            if rows:
                marks = ", ".join(["%s"] * len(rows[0]))
                cursor.executemany(f"INSERT INTO {model._meta.db_table} VALUES ({marks})", rows)
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables)):
            cursor.execute(statement)


@pytest.fixture(autouse=True)
def _solving_each_problem_once(request):
    shortened = {kind: replace(job, compute=_once(job.compute)) for kind, job in jobs.JOBS.items()}
    with mock.patch.dict(jobs.JOBS, {} if _is_tampered_with(request) else shortened):
        yield


def _once(compute):
    def compute_or_copy(problem, params, options):
        search = (params.time_limit, params.seed, params.method)
        key = (compute, problem.to_json(), search, json.dumps(options))
        if key in _answers:
            return copy.deepcopy(_answers[key])
        answer = compute(problem, params, options)
        if not params.should_stop():
            _answers[key] = copy.deepcopy(answer)
        return answer

    return compute_or_copy
