"""What Escala asks of Windows and Wine cannot show. The calls are recorded, and never made."""

import subprocess
from types import SimpleNamespace
from unittest import mock

import pytest

from roster_site.configuration import folders
from roster_site.jobs import children

FLAGS = {
    "CREATE_NEW_PROCESS_GROUP": 0x200,
    "BELOW_NORMAL_PRIORITY_CLASS": 0x4000,
    "CREATE_NO_WINDOW": 0x8000000,
}


@pytest.fixture
def system(monkeypatch):
    recorder = mock.Mock(TimeoutExpired=subprocess.TimeoutExpired, **FLAGS)
    for module in (folders, children):
        monkeypatch.setattr(module, "sys", SimpleNamespace(platform="win32", executable="python"))
        monkeypatch.setattr(module, "subprocess", recorder)
    return recorder


def test_a_new_folder_admits_only_its_user_and_administrators(system, tmp_path, monkeypatch):
    for name, value in {
        "USERDOMAIN": "GUARDA",
        "USERNAME": "João Silva",
        "SYSTEMROOT": "W",
    }.items():
        monkeypatch.setenv(name, value)
    folders.create_private(tmp_path / "backups")
    program, folder, *options = system.run.call_args.args[0]
    assert (program.name, folder) == ("icacls.exe", tmp_path / "backups")
    assert options == [
        "/inheritance:r",
        "/grant:r",
        "GUARDA\\João Silva:(OI)(CI)F",
        "*S-1-5-18:(OI)(CI)F",
        "*S-1-5-32-544:(OI)(CI)F",
    ]


def test_a_job_starts_below_the_site_and_out_of_the_reach_of_ctrl_c(system):
    children.start("roster_site", "execute_run", "1")
    assert system.Popen.call_args.kwargs["creationflags"] == 0x4200
