"""Runs a module, and then prints its peak memory in kB as the last line of standard error.

    python -m benchmarks.measured MODULE [ARGUMENT ...]

The peak that `wait4` gives a parent is no use: it is never below the parent's own at the fork.
"""

import runpy
import sys
from pathlib import Path


def peak_kilobytes() -> int:
    lines = Path("/proc/self/status").read_text().splitlines()
    [peak] = [line for line in lines if line.startswith("VmHWM:")]
    return int(peak.split()[1])


if __name__ == "__main__":
    del sys.argv[0]
    try:
        runpy.run_module(sys.argv[0], run_name="__main__")
    finally:
        print(peak_kilobytes(), file=sys.stderr)
