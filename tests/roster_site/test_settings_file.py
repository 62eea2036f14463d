import os
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import pytest
from django.core.exceptions import ImproperlyConfigured

from roster_site.configuration import folders, settings_file


@pytest.fixture
def loaded(tmp_path):
    def load(content, **variables):
        (tmp_path / "settings.txt").write_bytes(content)
        with mock.patch.dict(os.environ, variables, clear=True):
            settings_file.load(tmp_path)
            return dict(os.environ)

    return load


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_file_is_read_however_windows_saved_it(loaded, encoding):
    text = '# A note\r\n\r\n pgpassword = "a#ç=$b" \r\nset SSL_CERT_FILE=C:\\new\\João.pem'
    values = {"PGPASSWORD": "a#ç=$b", "SSL_CERT_FILE": "C:\\new\\João.pem"}
    assert loaded(text.encode(encoding)) == values


def test_a_variable_wins_unless_it_is_empty(loaded):
    found = loaded(
        b"ESCALA_DEBUG=true\nESCALA_SOLVE_SECONDS=9", ESCALA_DEBUG="no", ESCALA_SOLVE_SECONDS=""
    )
    assert found == {"ESCALA_DEBUG": "no", "ESCALA_SOLVE_SECONDS": "9"}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("s3cret", "must be like NAME=value"),
        ("s3cret=", "is not a setting"),
        ("DATABSE_URL=s3cret", "Did you mean DATABASE_URL"),
        ("ESCALA_DATA_DIR=s3cret", "must be a variable"),
        ("PGPASSWORD=s3cret", "sets PGPASSWORD a second time"),
    ],
)
def test_a_bad_line_is_refused_by_number_and_never_quoted(loaded, line, words):
    with pytest.raises(ImproperlyConfigured, match=f"^Line 2 of .*{words}") as refusal:
        loaded(f"PGPASSWORD=first\n{line}".encode())
    assert "s3cret" not in str(refusal.value).lower()


def test_a_new_folder_gets_a_file_of_examples_that_sets_nothing(tmp_path):
    settings_file.load(tmp_path)
    assert "# ESCALA_PUBLIC_URL=" in (tmp_path / "settings.txt").read_text()
    assert settings_file.read(tmp_path / "settings.txt") == {}


def test_starts_at_once_agree_on_a_secret_on_a_disk_with_no_links(tmp_path, monkeypatch):
    monkeypatch.delattr(os, "link")
    with ThreadPoolExecutor(8) as pool:
        [secret] = set(pool.map(folders.stored_secret, [tmp_path / "key"] * 8))
    assert len(secret) >= 50


def test_a_secret_that_a_power_cut_left_empty_is_made_again(tmp_path, monkeypatch):
    monkeypatch.setattr(folders, "LONGEST_WRITE_SECONDS", 0)
    (tmp_path / "key").touch()
    assert len(folders.stored_secret(tmp_path / "key")) >= 50
