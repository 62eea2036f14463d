"""Starts the processes that solve, away from the one that answers pages."""

import os
import subprocess
import sys
from typing import Any

from roster_site.configuration import folders


def start(module: str, *arguments: str, **streams: Any) -> subprocess.Popen[bytes]:
    """With this very code, and in this folder, so that a relative path means the same."""
    paths = filter(None, [str(folders.PACKAGE.parent), os.environ.get("PYTHONPATH")])
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module, *arguments],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(paths)},
        **_set_apart(),
        **streams,
    )


def _set_apart() -> dict[str, Any]:
    """Ctrl-C is the server's to handle, and pages come first."""
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.BELOW_NORMAL_PRIORITY_CLASS
        return {"creationflags": flags}
    return {"process_group": 0}  # A session of its own would get an equal share of CPU.
