"""The second half of start.cmd, run by the Python in .venv: install if need be, then start."""

import hashlib
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
STAMP = ROOT / ".venv" / "installed-site"


def install() -> None:
    inputs = [ROOT / "pyproject.toml", ROOT / "constraints.txt", *ROOT.glob("locale/*/*/*.po")]
    wanted = hashlib.sha256(b"".join(path.read_bytes() for path in inputs)).hexdigest()
    if STAMP.exists() and STAMP.read_text() == wanted:
        return
    print("Installing Escala into .venv...", file=sys.stderr)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--constraint", "constraints.txt", "--editable", "."], cwd=ROOT):
        sys.exit("Could not install Escala. The first start needs the internet.")
    STAMP.write_text(wanted)


def start(arguments: list[str]) -> int:
    command = "demo" if "--demo" in arguments else "serve"
    options = [argument for argument in arguments if argument != "--demo"]
    signal.signal(signal.SIGINT, lambda *_: None)  # The site hears Ctrl-C too, and ends in order.
    return subprocess.call([sys.executable, "-m", "roster_site", command, "--open", *options])


if __name__ == "__main__":
    install()
    sys.exit(start(sys.argv[1:]))
