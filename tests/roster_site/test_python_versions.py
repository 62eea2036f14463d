"""The install script and the bundle take only a Python that OR-Tools is built for."""

import shutil
import subprocess
import sys
import tomllib
from zipfile import ZipFile

import pytest

from scripts.python_fits import NEWEST, OLDEST, fits
from tests.servers import ROOT


def test_the_package_and_the_scripts_name_the_same_versions():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert project["requires-python"] == f">=3.{OLDEST[1]},<3.{NEWEST[1] + 1}"
    for name in ("scripts/install", "scripts/start.cmd", "docs/operations.md"):
        assert f"3.{OLDEST[1]} to 3.{NEWEST[1]}" in (ROOT / name).read_text()


@pytest.mark.parametrize(
    ("version", "platform", "is_64_bit", "expected"),
    [
        ((3, 11), "win-amd64", True, True),
        ((3, 14), "linux-aarch64", True, True),
        ((3, 10), "linux-x86_64", True, False),
        ((3, 15), "linux-x86_64", True, False),
        ((3, 12), "linux-armv7l", False, False),
        ((3, 12), "win32", False, False),
        ((3, 12), "win-arm64", True, False),
    ],
)
def test_which_pythons_fit(version, platform, is_64_bit, expected):
    assert fits(version, platform, is_64_bit, is_free_threaded=False) == expected


def test_with_no_fitting_python_the_install_script_says_so_and_makes_nothing(tmp_path):
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    (tmp_path / "dirname").symlink_to(shutil.which("dirname"))
    (tmp_path / "python3").symlink_to(shutil.which("false"))
    install = tmp_path / "scripts" / "install"
    done = subprocess.run(install, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert done.returncode == 1
    assert "needs a 64-bit Python" in done.stderr
    assert not (tmp_path / ".venv").exists()


@pytest.mark.parametrize(
    ("name", "machine", "refusal"),
    [("python315", b"\x64\x86", "is Python 3.15"), ("python313", b"\x4c\x01", "(64-bit)")],
)
def test_no_bundle_is_made_of_a_python_that_cannot_solve(tmp_path, name, machine, refusal):
    with ZipFile(tmp_path / "python.zip", "w") as python:
        python.writestr(f"{name}._pth", "")
        python.writestr("python.exe", b"MZ PE\0\0" + machine)
    bundle = [sys.executable, ROOT / "scripts" / "bundle", "python.zip", "--output=out"]
    done = subprocess.run(bundle, cwd=tmp_path, capture_output=True, text=True)
    assert refusal in done.stderr
    assert not (tmp_path / "out").exists()
