"""What Linux and Windows each do in their own way: a process's limits, priority and Ctrl-C."""

import os
import sys
from contextlib import suppress

if sys.platform == "win32":
    from common import windows
else:
    import resource

NICENESS = 10


def cap_memory(most_bytes: int, exit_code: int) -> None:
    """From now on, this process gets no more memory than that, and may crash quietly.

    Where the system does not refuse it more, it is ended with that code.
    """
    if sys.platform == "win32":
        windows.cap_memory(most_bytes, exit_code)
    else:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # The system may allow even less.
            resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))


def allow_open_files(wanted: int) -> None:
    """As far as the system lets us. Each connection is a file, and macOS starts with 256."""
    if sys.platform != "win32":
        allowed, ceiling = resource.getrlimit(resource.RLIMIT_NOFILE)
        if ceiling != resource.RLIM_INFINITY:
            wanted = min(wanted, ceiling)
        if allowed != resource.RLIM_INFINITY and allowed < wanted:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, ceiling))


def lower_priority() -> None:
    """On Linux this slows the calling thread and those it starts; elsewhere, the whole process."""
    if sys.platform == "win32":
        windows.lower_priority()
    else:
        os.nice(max(NICENESS - os.nice(0), 0))


def leave_ctrl_c_to_parent() -> None:
    """On Windows a child would end before its parent had heard why, and pass for a crash."""
    if sys.platform == "win32":
        windows.ignore_ctrl_c()
